"""A program written against a release keeps working, and what it stored still opens."""

import csv
import io
import json
import pickle
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import released_cases as cases
import xarray as xr

import ergowidgets as ew

STORED = Path(__file__).parent / "version_1"
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
NO_DEFAULT = "<class 'inspect._empty'>"


def stored_text(name):
    return (STORED / name).read_text(encoding="utf-8")


def stored_json(name):
    return json.loads(stored_text(name))


@pytest.fixture(scope="module")
def interfaces():
    return stored_json("interface.json"), cases.describe_interface()


def test_every_name_member_trait_and_flag_is_still_there(interfaces):
    released, today = interfaces
    assert set(released["names"]) <= set(today["names"])
    for kind in ("members", "flags"):
        for owner, names in released[kind].items():
            assert set(names) <= set(today[kind][owner]), owner
    for panel, traits in released["traits"].items():
        assert traits.items() <= today["traits"][panel].items(), panel


def test_every_released_call_still_binds(interfaces):
    released, today = interfaces
    for name, before in released["signatures"].items():
        now = today["signatures"][name]
        for position, parameter in enumerate(before):
            if parameter["kind"] in POSITIONAL:
                assert now[position] == parameter, name
            elif parameter["kind"] == "VAR_KEYWORD":
                assert now[-1]["kind"] == "VAR_KEYWORD", name
            else:
                assert parameter in now, name
        known = {parameter["name"] for parameter in before}
        added = [each for each in now if each["name"] not in known and not each["kind"].startswith("VAR")]
        assert all(each["default"] != NO_DEFAULT for each in added), name


@pytest.mark.parametrize("expression", cases.RESULTS)
def test_a_result_is_the_released_one(expression):
    released = stored_json("results.json")[expression]
    found = cases.as_numbers(cases.evaluate(expression))
    np.testing.assert_allclose(found, released, rtol=0, atol=cases.RESULTS[expression])


@pytest.mark.parametrize("name", cases.PICKLED)
def test_a_pickle_opens_whole_and_can_be_stored_again(name):
    maker, readers = cases.PICKLED[name]
    opened = pickle.loads((STORED / "pickles" / f"{name}.pickle").read_bytes())
    for value in (opened, pickle.loads(pickle.dumps(opened))):
        assert type(value) is type(cases.evaluate(maker))
        for reader, released in zip(readers, stored_json("pickles/readings.json")[name], strict=True):
            found = cases.as_numbers(cases.evaluate(reader, value=value))
            np.testing.assert_allclose(found, released, rtol=1e-9, atol=1e-6 * ("view_ratio" in reader), err_msg=reader)


@pytest.mark.parametrize("name", ["orbit", "array_orbit", "station", "network", "walker", "body", "coverage", "field"])
def test_a_pickled_value_equals_a_new_one(name):
    assert pickle.loads((STORED / "pickles" / f"{name}.pickle").read_bytes()) == cases.evaluate(cases.PICKLED[name][0])


def test_each_pickle_opens_in_a_program_that_has_imported_nothing():
    for path in sorted((STORED / "pickles").glob("*.pickle")):
        code = "import pickle, sys; repr(pickle.load(open(sys.argv[1], 'rb')))"
        opened = subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True)
        assert opened.returncode == 0, opened.stderr


def test_a_stored_sweep_opens_and_lines_up_with_a_new_one():
    stored = xr.open_zarr(STORED / "sweep.zarr", consolidated=False)["view_ratio"].load()
    today = cases.evaluate(cases.SWEEP)
    xr.testing.assert_allclose(stored, today, rtol=0, atol=1e-6)
    assert stored.attrs.keys() <= today.attrs.keys()


@pytest.mark.parametrize("name", cases.PANELS)
def test_copied_python_still_gives_its_answer(name):
    found = cases.run_exported_code(stored_text(f"exports/{name}.py.txt"), cases.PANELS[name][1])
    np.testing.assert_allclose(found, stored_json("exports/answers.json")[name], rtol=0, atol=1e-3)


def assert_same_table(released_text, today_text):
    """Later releases may add columns at the end."""
    released, today = (list(csv.reader(io.StringIO(text))) for text in (released_text, today_text))
    assert len(today) == len(released)
    if released[0][0] == "a":  # Orbits come best first, so round-off may swap two that tie.
        released[1:], today[1:] = sorted(released[1:]), sorted(today[1:])
    for before, now in zip(released, today, strict=True):
        for title, old, new in zip(released[0], before, now, strict=False):
            try:
                number = float(old)
            except ValueError:
                assert new == old
            else:
                # Pass figures were released as good to 2%.
                is_pass_figure = "pass" in title or "gap" in title
                assert float(new) == pytest.approx(number, rel=0.02 * is_pass_figure, abs=1e-3), title


@pytest.mark.parametrize("name", cases.PANELS)
def test_a_panels_table_keeps_its_columns_and_figures(name):
    with closing(cases.evaluate(cases.PANELS[name][0])) as panel:
        assert_same_table(stored_text(f"exports/{name}.csv"), panel.to_csv())


def test_an_exported_station_reads_back():
    assert ew.read_stations(STORED / "exports" / "explorer_real.csv") == [cases.NAMES["madrid"]]


def test_the_command_keeps_its_output(tmp_path):
    assert_same_table(stored_text("exports/ratio_command.csv"), cases.ratio_command(tmp_path, "--csv"))
    today = json.loads(cases.ratio_command(tmp_path, "--json"))
    for before, now in zip(stored_json("exports/ratio_command.json"), today, strict=True):
        for key, value in before.items():
            assert now[key] == (pytest.approx(value, rel=0.02) if isinstance(value, float) else value), key
