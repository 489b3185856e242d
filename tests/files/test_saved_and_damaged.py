import io
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import ELEMENTS, HORIZONS, ORBITS, STATIONS, workbook

import ergowidgets as ew
from ergowidgets.files import source

TEXTS = [
    *((ew.read_orbits, text) for text in (*ORBITS.values(), ELEMENTS)),
    *((ew.read_stations, text) for text in STATIONS.values()),
    *((ew.read_horizon, text) for text in HORIZONS.values()),
]
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", " \n\n"])
def test_how_a_file_was_saved_changes_nothing(encoding, line_end):
    for read, text in TEXTS:
        assert read(io.BytesIO(text.replace("\n", line_end).encode(encoding))) == read(io.StringIO(text))


def test_a_code_page_is_not_guessed_in_silence():
    data = "name,lat,lon\nЩёлково,56,38\n".encode("cp1251")
    with pytest.warns(UserWarning, match="line 2.*encoding="):
        ew.read_stations(io.BytesIO(data))
    assert ew.read_stations(io.BytesIO(data), encoding="cp1251")[0].name == "Щёлково"


def test_limits(monkeypatch):
    monkeypatch.setattr(source, "MAX_RECORDS", 3)
    with pytest.raises(ValueError, match="limit of 3 records"):
        ew.read_orbits(io.StringIO(ORBITS["tle"] * 4))
    monkeypatch.setattr(source, "MAX_BYTES", 10)
    with pytest.raises(ValueError, match="over the limit"):
        ew.read_stations(io.StringIO(STATIONS["csv"]))


PIECES = [
    b"",
    b"\n",
    b",",
    b'"',
    b"-",
    b"9" * 400,
    b"e999",
    b"nan",
    b"null",
    b"[]",
    b"{}",
    b"\x00",
    b"\xff",
    b"<",
    b" ",
    b"0",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 3, 40, 9999]), st.sampled_from(PIECES) | st.binary(max_size=3)),
    min_size=1,
    max_size=3,
)


@settings(max_examples=1500)
@given(st.sampled_from([*((read, text.encode()) for read, text in TEXTS), (ew.read_stations, workbook())]), EDITS)
def test_a_damaged_file_gives_a_result_or_a_value_error(sample, edits):
    read, data = sample
    for place, removed, inserted in edits:
        at = int(place * len(data))
        data = data[:at] + inserted + data[at + removed :]
    with suppress(ValueError):
        assert len(read(io.BytesIO(data))) > 0
