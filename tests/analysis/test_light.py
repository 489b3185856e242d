import io
import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from propagators import by_sgp4, in_the_light, in_view, mean_ellipse, run_lengths, sun_from_earth
from scipy.stats import qmc
from sgp4.propagation import gstime
from support import tle_text

import ergowidgets as ew

MADRID = ew.Station(40.43, -4.25, min_elevation=10)
BY_DAY = replace(MADRID, sun_elevation=(10, 90))
BY_NIGHT = replace(MADRID, sun_elevation=(-90, -6), sunlit_only=True)
INCLINED = ew.Orbit.circular(900, 53)
IMAGER = ew.Orbit.sun_synchronous(800, ltan=20.5, epoch="2026-01-01")


def seen(positions, sun, station):
    return in_view(positions, station, ew.EARTH) & in_the_light(positions, sun, station, ew.EARTH)


def sampled_over_years(orbits, stations, years):
    """Whether each station sees each satellite, at moments that are spread evenly over whole years."""
    epoch = IMAGER.epoch
    seconds = (
        np.random.default_rng(0).random(2**21) * 1000 + qmc.Sobol(1, seed=0).random(2**21)[:, 0] * years * 31556925
    )
    sun = sun_from_earth(epoch, seconds)
    meridian = gstime(epoch.timestamp() / 86400 + 2440587.5)
    for orbit in orbits:
        positions = mean_ellipse(
            orbit, seconds, np.radians([orbit.mean_anomaly or 0, 0, orbit.raan or 0]) - [0, 0, meridian]
        )
        yield [seen(positions, sun, station) for station in stations]


@pytest.mark.parametrize("station", [BY_DAY, BY_NIGHT], ids=["day", "night"])
@pytest.mark.parametrize("text", [tle_text(revs=14), tle_text(i=98.7, revs=14.2), tle_text(i=55, revs=2.0056)])
def test_a_forecast_is_that_of_sgp4(text, station):
    (orbit,) = ew.read_orbits(io.StringIO(text))
    seconds = np.arange(0, 60 * 86400, 10.0)
    positions = by_sgp4(text, seconds)
    plain = in_view(positions, MADRID, ew.EARTH).mean()
    lit = seen(positions, sun_from_earth(orbit.epoch, seconds), station)
    found = ew.contacts(orbit, station, days=60)
    assert found.ratio == pytest.approx(lit.mean(), abs=0.015 * plain + 5e-5)
    assert found.ratio == pytest.approx(ew.view_ratio(orbit, station, days=60), rel=1e-12)
    assert found.longest_gap_minutes == pytest.approx(run_lengths(~lit).max() / 6, rel=0.01)


@pytest.mark.parametrize("orbit", [INCLINED, IMAGER], ids=["drifting", "Sun-synchronous"])
def test_the_long_run_is_that_of_a_propagator(orbit):
    lisbon = ew.Station(38.7, -9.1, sun_elevation=(-20, 20))
    ((by_day, by_night, at_dusk),) = sampled_over_years([orbit], [BY_DAY, BY_NIGHT, lisbon], years=60)
    plain = ew.view_ratio(orbit, MADRID)
    assert ew.view_ratio(orbit, BY_DAY) == pytest.approx(by_day.mean(), abs=0.01 * plain)
    assert ew.view_ratio(orbit, BY_NIGHT) == pytest.approx(by_night.mean(), abs=0.01 * plain)
    assert ew.view_ratio(orbit, [BY_NIGHT, lisbon]) == pytest.approx((by_night | at_dusk).mean(), abs=0.01 * plain)
    assert ew.common_view(orbit, [BY_NIGHT, lisbon]).all == pytest.approx((by_night & at_dusk).mean(), abs=0.01 * plain)


@pytest.mark.parametrize("station", [BY_DAY, BY_NIGHT], ids=["day", "night"])
def test_night_falls_on_a_whole_constellation_at_once(station):
    pattern = ew.Walker(53, 6, 3, 1, altitude=6000)
    count = sum(flags.astype(int) for (flags,) in sampled_over_years(pattern.orbits, [station], years=60))
    assert ew.coverage(pattern, station).shares == pytest.approx(
        np.bincount(count, minlength=7) / len(count), abs=0.004
    )
    assert ew.revisit(pattern, station).ratio == pytest.approx(np.mean(count > 0), abs=0.004)
    crowd = [ew.Orbit.circular(6000 + 100 * number, 53) for number in range(30)]
    assert 0.35 < ew.coverage(crowd, station).any < 0.46


@pytest.mark.parametrize("body", [ew.EARTH, ew.MARS, ew.SATURN], ids=str)
def test_the_sun_is_up_half_the_time_at_the_equator(body):
    orbit = ew.Orbit(1.5 * body.radius, 0.1, 40, body=body)
    day, night = (ew.Station(0, sun_elevation=limits) for limits in ((0, 90), (-90, 0)))
    plain = ew.view_ratio(orbit, ew.Station(0))
    assert ew.view_ratio(orbit, day) == pytest.approx(plain / 2)
    assert ew.view_ratio(orbit, [day, day]) == pytest.approx(plain / 2, rel=0.02)
    assert ew.view_ratio(orbit, [day, night]) == pytest.approx(plain, rel=1e-4)


def test_a_stationary_satellite_is_lost_only_in_eclipse():
    parked = ew.Orbit.geostationary(0)
    found = ew.revisit(parked, ew.Station(0, sunlit_only=True))
    assert found.ratio == pytest.approx(1 - ew.sunlight(parked).eclipse, abs=3e-4)
    assert found.gaps.max == pytest.approx(1440 * math.asin(ew.EARTH.radius / parked.a) / math.pi, rel=0.005)


@settings(max_examples=15)
@given(lat=st.floats(-90, 90), cut=st.floats(-60, 60), i=st.floats(0, 180), e=st.sampled_from([0, 0.3]))
def test_two_ranges_of_the_sun_add_up_to_the_whole(lat, cut, i, e):
    orbit = ew.Orbit(11000, e, i, argp=10, raan=20, mean_anomaly=30, epoch="2026-05-01")
    below, above, whole = (
        ew.view_ratio(orbit, ew.Station(lat, 70, sun_elevation=limits), days=20)
        for limits in ((-90, cut), (cut, 90), (-90, 90))
    )
    assert below + above == pytest.approx(whole, abs=2e-5)


def test_arrays_sweeps_and_the_choice_of_stations_honour_it():
    for station in (BY_DAY, BY_NIGHT):
        each = [ew.view_ratio(ew.Orbit(a, 0, 53), station) for a in (7500, 9000)]
        assert ew.view_ratio(ew.Orbit([7500, 9000], 0, 53), station) == pytest.approx(each, rel=1e-5)
        assert ew.contacts(ew.Orbit([7500, 9000], 0, 53), station).ratio == pytest.approx(each, rel=1e-5)
        assert ew.sweep(station, a=[7500, 9000], i=53).values == pytest.approx(each, rel=1e-5)
    poorer = ew.Station(20, 100, min_elevation=10)
    assert ew.best_stations(INCLINED, [MADRID, poorer], 1) == [MADRID]
    assert ew.best_stations(INCLINED, [BY_NIGHT, poorer], 1) == [poorer]


def test_contacts_and_revisit_agree():
    found, contacts = (ask(IMAGER, BY_NIGHT) for ask in (ew.revisit, ew.contacts))
    expected = (contacts.mean_gap_minutes, contacts.mean_pass_minutes)
    assert (found.gaps.mean, found.passes.mean) == pytest.approx(expected, rel=0.02)


def test_landsat_sees_the_equator_by_daylight_every_16_days():
    landsat = ew.Orbit.repeating(233, 16, ltan=22.2)
    for days in (None, 200):
        found = ew.revisit(landsat, ew.Station(0, sun_elevation=(10, 90)), half_fov=7.5, days=days)
        assert found.gaps.max / 1440 == pytest.approx(16, abs=0.001)


def test_the_polar_night_is_the_longest_gap():
    found = ew.revisit(INCLINED.circular(900, 80), ew.Station(90, sun_elevation=(0, 90)))
    assert found.gaps.max / 1440 == pytest.approx(178.8, abs=0.3)  # From the September equinox to March's.


@pytest.mark.parametrize("ask", [ew.view_ratio, ew.contacts, ew.coverage, ew.revisit, ew.common_view])
def test_a_local_time_that_is_not_given_is_warned_of(ask):
    with pytest.warns(ew.ErgodicityWarning, match=r"depends on the local time.*Give it ltan"):
        ask(ew.Orbit.sun_synchronous(800), BY_DAY)
    with pytest.warns(ew.ErgodicityWarning, match=r"depends on the local time.*Give it raan"):
        ask(INCLINED, BY_DAY, days=5, start="2026-06-01")
    with warnings.catch_warnings(action="error"):
        ask(IMAGER, BY_DAY)
        ask(INCLINED, BY_DAY)
        ask(replace(INCLINED, raan=0), BY_DAY, days=5, start="2026-06-01")


def test_a_date_that_is_not_given_is_warned_of():
    with pytest.warns(ew.ErgodicityWarning, match=r"depends on the date.*start="):
        ew.view_ratio(ew.Orbit.geostationary(0), ew.Station(60, sun_elevation=(10, 90)), days=30)
    with pytest.warns(ew.ErgodicityWarning, match="local time"):
        ew.sweep(BY_DAY, a=IMAGER.a, i=[40, IMAGER.i])
