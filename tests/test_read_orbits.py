import io
import math
from datetime import UTC, datetime

import pytest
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
