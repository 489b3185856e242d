import io
from contextlib import closing

import ipywidgets as ui
import pytest
from panel_tools import choose, control, words
from support import tle_text

import ergowidgets as ew

pytestmark = pytest.mark.filterwarnings("error::ergowidgets.ErgodicityWarning")


def test_the_notice_stands_in_place_until_a_mission_is_set():
    with closing(ew.Explorer()) as explorer:
        choose(explorer, "Molniya")
        assert "critical inclination" in words(explorer)
        control(explorer, "Forecast", ui.Checkbox).value = True
        assert "mean over Ω, M" in words(explorer)
        control(explorer, "Ascending node").value = 30
        control(explorer, "M", ui.Checkbox).value = True
        assert "Longest gap" in words(explorer)
        assert explorer.ratio == ew.view_ratio(explorer.orbit, explorer.stations, days=365)


def test_real_satellites_open_with_a_forecast():
    orbits = ew.read_orbits(io.StringIO(tle_text(90001) + tle_text(90002, anomaly=20)))
    with closing(ew.Explorer(orbits[0])) as explorer, closing(ew.ConstellationPanel(orbits)) as fleet:
        assert (explorer.days, fleet.days) == (90, 3)
        assert fleet.coverage == ew.coverage(orbits, fleet.stations, days=3)
        fleet.days = None
        assert "phased" in words(fleet)


def test_the_running_share_settles_on_the_limit_only_if_the_orbit_is_ergodic():
    with closing(ew.Convergence(elapsed=3600)) as panel:
        assert panel.share == pytest.approx(panel.ratio, abs=1e-3)
        for case in ("Fails: Molniya", "Fails: geostationary", "Fails: no J2"):
            choose(panel, case)
            assert "need not settle" in words(panel)
            assert abs(panel.share - panel.ratio) > 0.05
