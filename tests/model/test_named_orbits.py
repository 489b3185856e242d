import math
from dataclasses import replace

import numpy as np
import pytest
from propagators import mean_ellipse, sun_from_earth
from sgp4.propagation import gstime

import ergowidgets as ew


def test_published_orbits():
    assert ew.Orbit.repeating(233, 16).i == pytest.approx(98.2, abs=0.05)
    assert ew.Orbit.repeating(143, 10).a - ew.EARTH.radius == pytest.approx(786, abs=0.5)
    assert ew.Orbit.sun_synchronous([500, 800]).i == pytest.approx([97.4, 98.6], abs=0.01)
    assert ew.Orbit.repeating(1, 1, 0).a == pytest.approx(ew.Orbit.geostationary(0).a)


@pytest.mark.parametrize(
    ("revolutions", "days", "i", "body"),
    [(233, 16, None, ew.EARTH), (127, 10, 66, ew.EARTH), (2, 1, 125, ew.EARTH), (13, 1, None, ew.MARS)],
)
def test_the_track_closes(revolutions, days, i, body):
    orbit = ew.Orbit.repeating(revolutions, days, i, body=body)
    period = math.tau * math.sqrt(orbit.a**3 / body.mu)
    seconds = np.linspace(0, (revolutions + 0.6) * period * 1.01, 400 * revolutions)
    x, y, z = mean_ellipse(orbit, seconds, (0, 0, 0)).T
    before = np.flatnonzero((z[:-1] < 0) & (z[1:] >= 0))[revolutions - 1]
    lon = np.interp(0, z[before : before + 2], np.arctan2(y, x)[before : before + 2])
    assert lon == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize("ltan", [0.5, 10.5, 18])
def test_the_node_keeps_its_local_time(ltan):
    orbit = ew.Orbit.sun_synchronous(700, ltan=ltan, epoch="2026-04-15T05:00")
    meridian = gstime(orbit.epoch.timestamp() / 86400 + 2440587.5)
    # On 15 April the equation of time is 0.
    seconds = 10 * 365.2422 * 86400 + np.arange(0, 6000.0)
    positions = mean_ellipse(orbit, seconds, (0, 0, math.radians(orbit.raan) - meridian))
    node = np.flatnonzero((positions[:-1, 2] < 0) & (positions[1:, 2] >= 0))[0]
    sun = sun_from_earth(orbit.epoch, seconds)[node]
    from_sun = math.atan2(*positions[node, 1::-1]) - math.atan2(*sun[1::-1])
    assert (12 + from_sun * 24 / math.tau) % 24 == pytest.approx(ltan, abs=0.01)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ew.Orbit.sun_synchronous(7000), "nearest that can be is 5,974 km"),
        (lambda: ew.Orbit.repeating(20, 1), "underground. The nearest possible is 17 in 1"),
        (lambda: ew.Orbit.repeating(3, 1), "nearest possible is 7 in 1, or pass i"),
        (lambda: ew.Orbit.repeating(16, 233), "swapped"),
        (lambda: ew.Orbit.repeating(14.5, 1), "not a whole number"),
        (lambda: ew.Orbit.sun_synchronous(700, ltan=1030), "10:30 is 10.5"),
        (lambda: ew.Orbit.sun_synchronous(700, ltan=10, raan=5), "one of them"),
        (lambda: ew.Orbit.sun_synchronous(400, ltan=10, body=ew.MARS), "only from Earth"),
        (lambda: ew.Orbit.sun_synchronous(400, body=replace(ew.EARTH, j2=0)), "no J2"),
        (lambda: ew.Orbit.repeating(14, 1, 50, body=replace(ew.EARTH, spin=0)), "does not spin"),
        (lambda: ew.Station(0, sun_elevation=10), "not a pair"),
        (lambda: ew.Station(0, sun_elevation=(90, 10)), "leaves no time"),
        (lambda: ew.Station(0, sun_elevation=(0, 100)), "out of range"),
        (lambda: ew.Station(0, sunlit_only="no"), "not True or False"),
    ],
)
def test_an_impossible_request_names_the_cure(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_the_nearest_that_is_named_is_possible():
    assert ew.Orbit.sun_synchronous(5974).i > 179
    assert ew.Orbit.repeating(17, 1).a > ew.EARTH.radius
    assert ew.Orbit.repeating(7, 1).i > 140
