"""A long-run answer warns when it would mislead, and is quiet when it would not."""

import io
import re
import warnings
from dataclasses import replace

import numpy as np
import pytest
from support import SPHERE, tle_text

import ergowidgets as ew

MADRID = ew.Station(40.43, -4.25, min_elevation=10)
MOLNIYA = ew.Orbit(26554, 0.72, 63.4, argp=270, raan=0, mean_anomaly=0)
GPS = ew.Orbit(26561.8, 0, 55)


def heard(question, *arguments, **keywords):
    with warnings.catch_warnings(record=True, action="always") as caught:
        question(*arguments, **keywords)
    return " ".join(str(warning.message) for warning in caught)


def repeating(revolutions, turns, i):
    """By the textbook's rates, which share no code with the package."""
    body = ew.EARTH
    cos_i = np.cos(np.radians(i))
    a = 7000.0
    for _ in range(40):
        n = np.sqrt(body.mu / a**3)
        k = 0.75 * body.j2 * n * (body.radius / a) ** 2
        a *= ((n + k * (8 * cos_i**2 - 2)) / (body.spin + 2 * k * cos_i) * turns / revolutions) ** (2 / 3)
    return ew.Orbit(a, 0, i)


@pytest.mark.parametrize(("revolutions", "turns", "half_fov"), [(29, 2, 30), (43, 3, 20), (233, 16, 7.5), (127, 10, 1)])
def test_tracks_that_lie_far_apart_for_the_footprint(revolutions, turns, half_fov):
    orbit = repeating(revolutions, turns, 98.3)
    assert f"{revolutions} revolutions" in heard(ew.contacts, orbit, ew.Station(40, 9.31), half_fov=half_fov)


def test_the_same_long_cycle_is_harmless_under_a_wide_footprint():
    assert not heard(ew.contacts, repeating(233, 16, 98.2), MADRID)


def test_a_warning_gives_the_size_that_a_forecast_finds():
    message = heard(ew.view_ratio, MOLNIYA, ew.Station(65))
    said = float(re.search(r"about (0\.\d+)", message)[1])
    assert said == pytest.approx(ew.view_ratio(MOLNIYA, ew.Station(65), days=15 * 365.25), abs=0.03)
    assert "days=" in message


@pytest.mark.parametrize("seed", range(12))
def test_it_warns_just_when_a_lifetime_differs(seed):
    """Near the critical inclination, where the harm runs from none to much. The body has no short-period terms."""
    random = np.random.default_rng(seed)
    angles = dict(zip(("argp", "raan", "mean_anomaly"), random.uniform(0, 360, 3), strict=True))
    orbit = ew.Orbit(random.uniform(16e3, 22e3), random.uniform(0, 0.5), random.uniform(55, 72), **angles, body=SPHERE)
    harm = abs(ew.view_ratio(orbit, MADRID, days=15 * 365.25) / ew.view_ratio(orbit, MADRID) - 1)
    assert bool(heard(ew.view_ratio, orbit, MADRID)) == (harm > 0.05)


def test_a_satellite_that_stays_on_the_far_side():
    (parked,) = ew.read_orbits(io.StringIO(tle_text(i=5, e=0.0003, raan=0, argp=0, anomaly=80, revs=1.0027)))
    alaska = ew.Station(64.8, -147.7, min_elevation=5)
    assert ew.view_ratio(parked, alaska, days=365) == 0
    assert "does not describe" in heard(ew.view_ratio, parked, alaska)


def test_an_average_warns_only_of_what_it_reads():
    assert not heard(ew.average, MOLNIYA, ew.fields.altitude)
    assert not heard(ew.average, GPS, ew.fields.altitude)
    assert "days=" in heard(ew.average, MOLNIYA, lambda points: points.lat > 0)


def test_phased_orbits_are_found_wherever_they_stand_in_the_list():
    first = ew.Orbit(7000, 0, 50, raan=0, mean_anomaly=0)
    between = ew.Orbit(7000.1, 0.05, 100, argp=0, raan=0, mean_anomaly=0)
    assert "phased" in heard(ew.coverage, [first, between, replace(first, a=7000.2, mean_anomaly=90)], MADRID)


def with_drag(text, bstar):
    name, first, second = text.splitlines()
    first = first[:53] + bstar + first[61:68]
    return "\n".join([name, first + str(sum(int(c) if c.isdigit() else c == "-" for c in first) % 10), second])


def test_drag_that_matters_is_named():
    (falling,) = ew.read_orbits(io.StringIO(with_drag(tle_text(name="FALLING", revs=16.1), " 30000-2")))
    (steady,) = ew.read_orbits(io.StringIO(with_drag(tle_text(name="STEADY", revs=14.2), " 10000-4")))
    assert re.search(r"FALLING \(view ratio -\d+%, down within", heard(ew.view_ratio, falling, MADRID, days=90))
    assert not heard(ew.view_ratio, steady, MADRID, days=90)


def test_epochs_far_apart_are_named():
    old, new = ew.read_orbits(io.StringIO(tle_text(name="OLD", day=10) + tle_text(90002, "NEW", day=300)))
    message = heard(ew.coverage, [old, new], MADRID, days=1)
    assert "OLD" in message
    assert "NEW" not in message


def test_models_say_when_they_are_not_used_as_meant():
    assert "1,000 km" in heard(ew.average, ew.Orbit.circular(35000, 0), ew.fields.air_density)
    assert "no difference" in heard(ew.fields.trapped_radiation, date="2026-01-01")
    assert ew.fields.air_density(model="NRLMSISE-00").frame == "NRLMSISE-00"
