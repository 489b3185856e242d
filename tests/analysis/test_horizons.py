"""Walls, either direction of listing, and elevations below the horizontal."""

import math

import numpy as np
import pytest
from propagators import in_view, mean_ellipse
from support import SPHERE, on_host

import ergowidgets as ew

ORBIT = ew.Orbit.circular(700, 60, body=SPHERE)
WALLED_WEST = [
    [(0, 0), (180, 0), (180, 40), (360, 40)],
    [(-180, 40), (0, 40), (0, 0), (180, 0)],
    [(360, 40), (180, 40), (180, 0), (0, 0)],
]


@pytest.mark.parametrize("horizon", WALLED_WEST)
def test_a_wall_halves_the_sky_however_it_is_listed(horizon, backend):
    halves = ew.view_ratio(ORBIT, ew.Station(40, min_elevation=[0, 40])).mean()
    assert ew.view_ratio(ORBIT, ew.Station(40, horizon=horizon), backend=backend) == pytest.approx(halves, rel=1e-3)


def test_an_outline_that_doubles_back_is_refused():
    with pytest.raises(ValueError, match="doubles back at azimuth 200"):
        ew.Station(0, horizon=[(0, 0), (100, 5), (200, 5), (150, 30), (300, 0)])


@pytest.mark.parametrize("elevation", [-2, -5])
def test_below_the_horizontal_a_pole_sees_a_wider_cap(elevation, backend):
    polar = ew.Orbit.circular(700, 90, body=SPHERE)
    dip = math.radians(elevation)
    footprint = math.acos(SPHERE.radius / polar.a * math.cos(dip)) - dip
    found = ew.view_ratio(polar, ew.Station([90], min_elevation=elevation), backend=backend)
    assert on_host(found)[0] == pytest.approx(footprint / math.pi, abs=1e-6)


@pytest.mark.parametrize("half_fov", [90, 64, 50])
def test_below_the_horizontal_with_a_sensor(half_fov, backend):
    """At 64° the sensor loses the station near the horizontal, and finds it again below."""
    station = ew.Station(40, min_elevation=-5)
    positions = mean_ellipse(ORBIT, np.random.default_rng(0).permutation(np.arange(0, 4e7, 97.0)))
    expected = in_view(positions, station, SPHERE, half_fov).mean()
    assert ew.view_ratio(ORBIT, station, half_fov=half_fov, backend=backend) == pytest.approx(expected, rel=0.01)


def test_a_low_skyline_is_not_cut_off_in_silence():
    with pytest.warns(UserWarning, match="min_elevation=-5"):
        ew.Station(40, horizon=[(0, -2)])
    mountain = ew.Station(40, min_elevation=-5, horizon=[(0, -2)])
    assert ew.view_ratio(ORBIT, mountain) == pytest.approx(ew.view_ratio(ORBIT, ew.Station(40, min_elevation=-2)), 1e-4)
