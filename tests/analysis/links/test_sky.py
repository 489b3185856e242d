import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from propagators import by_sgp4, count_passes, in_view, look_angles, mean_ellipse
from support import SPHERE, table, tle_text

import ergowidgets as ew

VALLEY = ew.Station(45, 7, min_elevation=3, horizon=[(0, 25), (100, 4), (250, 12)], max_elevation=55, max_range=1700)


@pytest.mark.parametrize("row", table("sky.csv"))
def test_the_reference(row):
    limits = {"max_elevation": row["max_elevation_deg"], "max_range": row["max_range_km"]}
    station = ew.Station(row["lat_deg"], min_elevation=row["min_elevation_deg"], **limits)
    found = ew.sky(ew.Orbit(row["a_km"], row["e"], row["i_deg"]), station)
    figures = [found.ratio, found.elevation.mean, found.range.mean, found.range.quantile(0.5), found.range_rate.std]
    names = ["rho", "mean_elevation_deg", "mean_range_km", "median_range_km", "range_rate_std"]
    assert figures == pytest.approx([row[name] for name in names], rel=0.003)
    shares = [found.elevation.share_above(40), 1 - found.azimuth.share_above(90) + found.azimuth.share_above(270)]
    assert shares == pytest.approx([row["above_40_deg"], row["northern_half"]], abs=0.003)


def test_every_call_honours_the_keyhole_and_the_range_as_sgp4_does():
    (orbit,) = ew.read_orbits(io.StringIO(tle_text()))
    seconds = np.arange(0, 5 * 86400, 1.0)
    positions = by_sgp4(tle_text(), seconds)
    seen = in_view(positions, VALLEY, ew.EARTH)
    found = ew.sky(orbit, VALLEY, days=5)
    timetable = ew.passes(orbit, VALLEY, days=5)
    ratios = [
        found.ratio,
        ew.view_ratio(orbit, VALLEY, days=5),
        ew.coverage(orbit, VALLEY, days=5).any,
        ew.revisit(orbit, VALLEY, days=5).ratio,
        timetable.minutes.sum() / (5 * 1440),
    ]
    assert ratios == pytest.approx([seen.mean()] * 5, rel=0.01)
    assert len(timetable) == count_passes(seen)

    elevation, azimuth, distance = look_angles(positions, VALLEY, ew.EARTH)
    pairs = [(found.elevation, elevation), (found.azimuth, azimuth), (found.range, distance)]
    for distribution, sampled in [*pairs, (found.range_rate, np.gradient(distance))]:
        levels = np.quantile(sampled[seen], [0.2, 0.5, 0.8])
        assert distribution.share_above(levels) == pytest.approx([0.8, 0.5, 0.2], abs=0.01)


def test_the_long_run_under_terrain_against_propagation():
    orbit = ew.Orbit(7300, 0.05, 70)
    positions = mean_ellipse(orbit, np.random.default_rng(1).uniform(0, 3e9, 1_500_000))
    seen = in_view(positions, VALLEY, ew.EARTH)
    elevation, azimuth, _ = look_angles(positions[seen], VALLEY, ew.EARTH)
    found = ew.sky(orbit, VALLEY)
    assert [found.ratio, found.elevation.mean] == pytest.approx([seen.mean(), elevation.mean()], rel=0.025)
    low_in_the_east = found.density.sel(azimuth=slice(45, 135), elevation=slice(0, 30)).sum()
    assert float(low_in_the_east) == pytest.approx(((abs(azimuth - 90) < 45) & (elevation < 30)).mean(), abs=0.012)
    assert float(found.density.sum()) == pytest.approx(1)


@settings(max_examples=20, deadline=None, derandomize=True)
@given(altitude=st.floats(300, 20000), i=st.floats(20, 160), lat=st.floats(-20, 20), top=st.floats(20, 85))
def test_on_a_sphere_each_limit_is_a_ring(altitude, i, lat, top):
    orbit = ew.Orbit.circular(altitude, i, body=SPHERE)
    whole, above = (ew.view_ratio(orbit, ew.Station(lat, min_elevation=lowest)) for lowest in (0, top))
    up = SPHERE.radius * np.sin(np.radians(top))
    distance = np.sqrt(orbit.a**2 - SPHERE.radius**2 + up**2) - up
    assert ew.view_ratio(orbit, ew.Station(lat, max_elevation=top)) == pytest.approx(whole - above, abs=2e-6)
    assert ew.view_ratio(orbit, ew.Station(lat, max_range=distance)) == pytest.approx(above, abs=2e-6)
    found = ew.sky(orbit, ew.Station(lat))
    assert found.elevation.share_above(top) == pytest.approx(above / whole, abs=0.002)
    assert abs(found.range_rate.mean) < 0.01 * found.range_rate.std


def test_a_satellite_that_stands_still_or_never_rises():
    overhead = ew.sky(ew.Orbit.geostationary(0), ew.Station(0, 30))
    assert (overhead.ratio, overhead.azimuth.mean, overhead.range_rate.max) == pytest.approx((1, 270, 0), abs=1e-3)
    never = ew.sky(ew.Orbit.circular(500, 10), ew.Station(80))
    assert (never.ratio, len(never.elevation.values), float(never.density.sum())) == (0, 0, 0)


def test_a_satellite_that_passes_right_overhead_but_out_of_range():
    orbit = ew.Orbit(20000, 0.05, 0, argp=0, mean_anomaly=0)
    assert ew.view_ratio(orbit, ew.Station(0, max_range=5000), days=3650) == 0


def test_the_two_limits_come_from_a_file_and_bad_ones_are_refused():
    text = "name,lat,lon,max elevation,max_range_km\nRadar,10,20,80,1500\nDish,1,2,,\n"
    radar, dish = ew.read_stations(io.StringIO(text))
    assert (radar.max_elevation, radar.max_range, dish.max_elevation, dish.max_range) == (80, 1500, 90, None)
    with pytest.raises(ValueError, match="leaves no sky"):
        ew.Station(0, min_elevation=30, max_elevation=20)
    with pytest.raises(ValueError, match="each has its own sky"):
        ew.sky(ew.Orbit(7000), [radar, dish])
