"""`days` and `start`, real satellites, and the edges of a forecast."""

import io
import pickle
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from propagators import by_sgp4, in_view, mean_ellipse
from support import tle_text

import ergowidgets as ew

MADRID = ew.Station(40.43, -4.25, min_elevation=10)
MOLNIYA = ew.Orbit(26554, 0.72, 63.4, argp=270, raan=0, mean_anomaly=180)
HIGH_SETS = {
    "drifting": tle_text(i=3, e=0.0004, anomaly=0, revs=1.0031),
    "molniya": tle_text(i=62.8, e=0.7, argp=280, revs=2.0061),
    "navigation": tle_text(i=55, e=0.01, revs=2.00563),
}


def read(text):
    return ew.read_orbits(io.StringIO(text))[0]


def test_a_circle_needs_no_periapsis_and_an_equatorial_orbit_no_node():
    ring = [ew.Orbit.circular(8062, 0, mean_anomaly=anomaly) for anomaly in range(0, 360, 60)]
    assert ew.coverage(ring, ew.Station(0, min_elevation=10), days=3).any == pytest.approx(1)


def test_passes_and_gaps_that_the_ends_cut_count_as_they_are():
    seconds = np.arange(0.5, 0.7 * 86400)
    seen = in_view(mean_ellipse(MOLNIYA, seconds, np.radians([180, 270, 0])), ew.Station(90), ew.EARTH)
    minutes = np.diff([0, *np.flatnonzero(np.diff(seen)) + 1, len(seen)]) / 60
    found = ew.contacts(MOLNIYA, ew.Station(90), days=0.7)
    assert seen[0]
    assert found.mean_pass_minutes == pytest.approx(minutes[::2].mean(), rel=1e-3)
    assert found.mean_gap_minutes == pytest.approx(minutes[1::2].mean(), rel=1e-3)
    assert found.longest_gap_minutes == pytest.approx(minutes[1::2].max(), rel=1e-3)


@pytest.mark.parametrize("text", HIGH_SETS.values(), ids=HIGH_SETS)
def test_a_high_satellite_follows_sgp4_for_a_year(text):
    station = ew.Station(50, -40, min_elevation=25)
    seen = in_view(by_sgp4(text, np.arange(60, 365 * 86400, 120.0)), station, ew.EARTH)
    assert ew.view_ratio(read(text), station, days=365) == pytest.approx(seen.mean(), abs=1e-3)
    later = read(text).epoch + timedelta(days=300)
    assert ew.view_ratio(read(text), station, days=65, start=later) == pytest.approx(seen[300 * 720 :].mean(), abs=1e-3)


def test_an_element_set_is_kept_while_it_is_good_and_no_longer():
    real = read(HIGH_SETS["molniya"])
    kept = [
        pickle.loads(pickle.dumps(real)),
        replace(real, name="Other"),
        eval(repr(real), vars(ew) | {"Orbit": ew.Orbit}),
    ]
    assert all(orbit.element_set == real.element_set is not None for orbit in kept)
    for change in ({"a": 26000}, {"raan": 1}, {"epoch": "2025-01-01"}, {"body": ew.SPHERICAL_EARTH}):
        assert replace(real, **change).element_set is None
    typed = replace(real, element_set=None)
    assert abs(ew.view_ratio(typed, MADRID, days=365) - ew.view_ratio(real, MADRID, days=365)) > 0.002


@pytest.mark.parametrize("days", [None, 1, 1000])
@pytest.mark.parametrize("epoch", [None, "2026-05-01T07:00"])
def test_a_geostationary_satellite_never_drifts(days, epoch):
    overhead = ew.Station(0, [30, 32], min_elevation=89)
    assert ew.view_ratio(ew.Orbit.geostationary(30, epoch=epoch), overhead, days=days).tolist() == [1, 0]


def test_every_question_takes_a_mission():
    north, south = ew.Station(65), ew.Station(-65)
    share_north = (mean_ellipse(MOLNIYA, np.arange(30.0, 30 * 86400, 60), np.radians([180, 270, 0]))[:, 2] > 0).mean()
    assert ew.average(MOLNIYA, lambda points: points.lat > 0, days=30).mean == pytest.approx(share_north, abs=2e-3)
    ratio = ew.view_ratio(MOLNIYA, north, days=30)
    assert ew.common_view(MOLNIYA, [north, north], days=30).all == pytest.approx(ratio)
    assert ew.best_stations(MOLNIYA, [south, north], 1, days=30) == [north]
    grid = ew.sweep(north, a=[26554], e=0.72, i=63.4, argp=270, raan=0, mean_anomaly=180, days=30)
    assert float(grid[0]) == pytest.approx(ratio)


def test_two_missions_end_to_end_make_up_the_whole():
    orbit = replace(MOLNIYA, epoch="2026-01-01")
    first = ew.view_ratio(orbit, MADRID, days=0.3)
    second = ew.view_ratio(orbit, MADRID, days=timedelta(hours=7.2), start="2026-01-01T07:12")
    assert first != pytest.approx(second, abs=0.01)
    assert ew.view_ratio(orbit, MADRID, days=0.6) == pytest.approx((first + second) / 2, abs=1e-5)
    with pytest.raises(ValueError, match="Pass days too"):
        ew.view_ratio(orbit, MADRID, start="2026-01-01")


def test_a_satellite_at_the_zenith_is_seen_through_the_narrowest_cone():
    assert ew.view_ratio(ew.Orbit.geostationary(0), ew.Station(0, min_elevation=89.99)) == 1


def test_sunlight_has_no_cliff_beside_a_sun_synchronous_orbit():
    dawn = {"raan": 90, "argp": 0, "mean_anomaly": 0, "epoch": "2026-03-20"}
    eclipse = ew.sunlight(ew.Orbit.circular(500, np.arange(97.4, 97.85, 0.1), **dawn)).eclipse
    assert eclipse[2:4] == pytest.approx(0.06, abs=0.01)
    assert np.abs(np.diff(eclipse)).max() < 0.02


def test_other_libraries_types():
    from astropy import units
    from astropy.time import Time

    assert ew.Orbit(7000, epoch=Time("2026-03-20")).epoch == datetime(2026, 3, 20, tzinfo=UTC)
    with pytest.raises(ValueError, match="not a date"):
        ew.Orbit(7000, epoch=pd.NaT)
    with pytest.raises(ValueError, match="carries a unit"):
        ew.Orbit([7000 * units.km, 8000 * units.km])
    with pytest.raises(ValueError, match="paired by position"):
        ew.view_ratio(ew.Orbit(xr.DataArray([7000, 8000], dims="a")), ew.Station(xr.DataArray([0, 9], dims="lat")))


def test_results_that_hold_arrays_can_be_compared():
    orbits = ew.Orbit([7000, 8000], 0, 50)
    assert ew.contacts(orbits, MADRID) == ew.contacts(orbits, MADRID) != ew.contacts(orbits, ew.Station(0))
