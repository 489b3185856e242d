import io
import json
import math
from datetime import UTC, datetime

import pytest
from samples import ELEMENTS, OMM, ORBITS
from sgp4.api import Satrec
from support import tle_text

import ergowidgets as ew


def read(text):
    return ew.read_orbits(io.StringIO(text))


def test_a_tle_gives_mean_elements_angles_and_epoch():
    (orbit,) = read(tle_text())
    satellite = Satrec.twoline2rv(*tle_text().splitlines()[1:])
    radii = [math.hypot(*satellite.sgp4_tsince(minute)[1]) for minute in range(1440)]
    assert orbit.a == pytest.approx(sum(radii) / len(radii), abs=3)
    assert (orbit.e, orbit.i, orbit.raan, orbit.argp, orbit.mean_anomaly) == pytest.approx((0.001, 51.6, 40, 90, 10))
    assert (orbit.name, orbit.norad_id, orbit.epoch) == ("TESTSAT", 90001, datetime(2024, 4, 9, 12, tzinfo=UTC))


@pytest.mark.parametrize("form", ORBITS)
def test_every_form_gives_the_same_orbit(form):
    (orbit,), (expected,) = read(ORBITS[form]), read(tle_text())
    assert orbit.a == pytest.approx(expected.a, abs=1e-9)
    assert ew.Orbit(**vars(orbit) | {"a": expected.a}) == expected


def test_names_and_numbers():
    orbits = read(
        tle_text("A0001", "0 ALPHA") + tle_text("    7", "") + tle_text(8, "1998-067A") + tle_text(9, "2 PAC")
    )
    assert [(o.name, o.norad_id) for o in orbits] == [("ALPHA", 100001), ("7", 7), ("1998-067A", 8), ("2 PAC", 9)]
    (late,) = read(json.dumps(OMM | {"NORAD_CAT_ID": 799500001, "EPOCH": "2024-100T12:00:00"}))
    assert (late.norad_id, late.epoch) == (799500001, orbits[0].epoch)
    assert len(read(ORBITS["kvn"] * 3)) == 3


def test_a_plain_table():
    a = ew.EARTH.radius + 1500
    assert read(ELEMENTS) == [ew.Orbit(a, 1000 / a, 28.5, raan=10, name="Probe")]
    assert read("i;a [m];e\n98,2;7100000;0,01\n") == [ew.Orbit(7100, 0.01, 98.2)]


def test_a_fallen_object_is_left_out_aloud():
    with pytest.warns(UserWarning, match="line 5: 'FALLEN'.*left out"):
        assert len(read(tle_text() + tle_text(2, "FALLEN", revs=17.2))) == 1


GOOD = tle_text()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GOOD + GOOD.replace("51.6", "51.7"), "line 6: its checksum"),
        (GOOD + GOOD[:-20], "line 6: it is cut short"),
        (GOOD + "\n".join(GOOD.splitlines()[:2]), "line 6: element line 2"),
        (GOOD + "LOST\n" + GOOD, "line 4: 'LOST' has no element lines"),
        (GOOD[:-70] + tle_text(5)[-70:], "line 3: it is for satellite"),
        ("<!DOCTYPE html><html><title>403 Forbidden</title>", "403 Forbidden.*error page"),
        ("No GP data found", "error message"),
        (" \n", "empty"),
        (json.dumps([OMM | {"REF_FRAME": "GCRF"}]), "record 1: REF_FRAME"),
        (ORBITS["kvn"].replace("51.6", "0.9 [rad]"), "unit 'rad'"),
        (ORBITS["kvn"][:-60], "line"),
        ("a,e,i\n550,0,53\n", "line 2: .*counts from the centre"),
        ("a,e,i,epoch\n7000,0,53,01/02/2024\n", "line 2: .*ambiguous"),
        ("altitude,e,i\n5000,0.2,53\n", "ambiguous"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, words):
    with pytest.raises(ValueError, match=words):
        read(text)
