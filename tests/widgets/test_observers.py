"""A user's observer runs outside any lock, may call the panel, and keeps its traceback."""

import threading
import warnings
from concurrent.futures import Future
from contextlib import closing

import ipywidgets as ui
import pytest
from panel_tools import control, words

import ergowidgets as ew

TWO = [ew.Station(40, -4), ew.Station(-35, 149)]


def without_hanging(action):
    """On a thread that can be left behind, so that a deadlock fails one test and not the run."""
    outcome = Future()

    def run():
        try:
            outcome.set_result(action())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome.result(timeout=120)


def always_in_the_background(panel):
    panel._desk.answer._quick_seconds = panel._desk.details._quick_seconds = 0


OUTPUTS = {
    "Explorer": "ratio",
    "ConstellationPanel": "coverage",
    "TradeSpace": "grid",
    "Convergence": "share",
}


@pytest.mark.parametrize("in_background", [False, True])
@pytest.mark.parametrize("name", OUTPUTS)
def test_an_observer_may_export(name, in_background):
    panel, tables = getattr(ew, name)(stations=TWO), []
    if in_background:
        always_in_the_background(panel)
    panel.observe(lambda _: tables.append(panel.to_csv()), OUTPUTS[name])

    def use():
        control(panel, "Latitude", ui.FloatSlider).value = 10
        panel._settle()
        return panel.to_csv()

    assert [without_hanging(use)] == tables
    panel.close()


def test_an_observer_of_a_slow_result_may_wait_export_and_ask_again():
    panel, means = ew.AveragesPanel(ew.Orbit(9000)), []

    def observer(change):
        if change.new is not None:
            means.append(round(panel.wait().mean))
            assert "Your function" in panel.to_csv()
            panel.orbit = ew.Orbit(10000)
            panel.wait()

    panel.observe(observer, "result")
    panel.field = lambda points: points.r
    without_hanging(panel.wait)
    assert means == [9000, 10000]
    panel.close()


def test_no_lock_is_held_even_within_a_dashboard():
    dashboard, tables = ew.Dashboard(stations=TWO), []

    def from_another_thread():
        dashboard.half_fov = 70
        return dashboard.to_csv()

    dashboard.panel.observe(lambda _: tables.append(without_hanging(from_another_thread)), "orbit")
    dashboard.orbit = ew.Orbit(9000, 0, 45)
    assert tables == [dashboard.to_csv()]
    assert dashboard.panel.half_fov == 70
    dashboard.close()


def broken_observer(change):
    raise ValueError("mine")


def test_an_observers_error_is_raised_with_its_traceback_and_the_panel_goes_on():
    with closing(ew.Dashboard()) as dashboard:
        explorer = dashboard.panel
        explorer.observe(broken_observer, "ratio")
        with pytest.raises(ValueError, match="mine") as raised:
            control(explorer, "Inclination").value = 70
        assert raised.traceback[-1].name == "broken_observer"
        assert "mine" not in words(explorer)
        assert dashboard.orbit.i == 70
        assert explorer.ratio == ew.view_ratio(dashboard.orbit, dashboard.stations)


def test_in_the_background_the_traceback_is_printed(capsys):
    with closing(ew.Explorer()) as explorer:
        always_in_the_background(explorer)
        explorer.observe(broken_observer, "ratio")
        for inclination in (70, 20):
            control(explorer, "Inclination").value = inclination
            explorer._settle()
            assert "in broken_observer" in capsys.readouterr().err
            assert explorer.ratio == ew.view_ratio(explorer.orbit, explorer.stations)


def test_an_observers_own_questions_still_warn():
    with closing(ew.Explorer()) as explorer, warnings.catch_warnings(record=True, action="always") as given:
        explorer.observe(lambda _: ew.view_ratio(ew.Orbit(26554, 0.72, 63.4), TWO), "ratio")
        explorer.half_fov = 20
        assert [warning.category for warning in given].count(ew.ErgodicityWarning) == 1


@pytest.mark.parametrize("name", ["Convergence", "Torus"])
def test_a_drag_is_answered_from_part_of_the_run_and_the_rest_follows(name):
    panel, runs = getattr(ew, name)(ew.Orbit(7200, 0.02, 70), TWO), []
    panel.observe(lambda _: runs.append(getattr(panel._run, "running", panel._run)), "share")
    control(panel, "Latitude", ui.FloatSlider).value = 10
    panel._settle()
    assert [run.is_whole for run in runs] == [False]
    whole = getattr(panel._run, "running", panel._run)
    assert whole.is_whole
    assert panel.share == pytest.approx(float(whole.share(panel.elapsed)), rel=1e-6)
    panel.close()
