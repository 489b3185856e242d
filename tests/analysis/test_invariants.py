"""What must hold for every orbit and station."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ergowidgets as ew

angles = st.floats(0, 360)
stations = st.builds(ew.Station, st.floats(-90, 90), st.floats(-180, 180), min_elevation=st.floats(-5, 60))
missions = st.one_of(st.none(), st.floats(0.05, 20))
half_fovs = st.one_of(st.just(90.0), st.floats(5, 89))
NOISE = 1e-4
"""What two rules of quadrature, or two searches, may differ by."""


@st.composite
def orbits(draw):
    e = draw(st.one_of(st.just(0.0), st.floats(0, 0.7)))
    a = draw(st.floats(6700, 30000)) / (1 - e)
    return ew.Orbit(a, e, draw(st.floats(0, 180)), argp=draw(angles), raan=draw(angles), mean_anomaly=draw(angles))


@given(orbits(), stations, stations, half_fovs, missions)
def test_another_station_never_lowers_coverage_and_their_order_is_nothing(orbit, first, second, half_fov, days):
    def ratio(*network):
        return ew.view_ratio(orbit, network, half_fov=half_fov, days=days)

    assert ratio(first) - NOISE <= ratio(first, second) <= ratio(first) + ratio(second) + NOISE
    assert ratio(first, second) == pytest.approx(ratio(second, first), abs=1e-9)


@settings(max_examples=30)
@given(st.lists(orbits(), min_size=2, max_size=4), stations, missions)
def test_another_satellite_never_lowers_coverage_and_their_order_is_nothing(fleet, station, days):
    whole = ew.coverage(fleet, station, days=days)
    assert whole.any >= ew.coverage(fleet[1:], station, days=days).any - NOISE
    assert whole.shares == pytest.approx(ew.coverage(fleet[::-1], station, days=days).shares, abs=1e-7)


@given(orbits(), stations, half_fovs, missions, st.floats(0, 20))
def test_a_stricter_limit_never_raises_it(orbit, station, half_fov, days, step):
    loose = ew.view_ratio(orbit, station, half_fov=half_fov, days=days) + NOISE
    higher = replace(station, min_elevation=station.min_elevation + step)
    walled = replace(station, horizon=[(0, 0), (90, step), (200, 0)])
    assert ew.view_ratio(orbit, higher, half_fov=half_fov, days=days) <= loose
    assert ew.view_ratio(orbit, walled, half_fov=half_fov, days=days) <= loose
    assert ew.view_ratio(orbit, station, half_fov=half_fov / (1 + step), days=days) <= loose


@given(orbits(), stations, st.floats(0.05, 5))
def test_an_angle_with_no_meaning_changes_nothing(orbit, station, days):
    circle = replace(orbit, e=0, argp=0)
    assert ew.view_ratio(replace(circle, argp=None), station, days=days) == ew.view_ratio(circle, station, days=days)
    level = replace(orbit, i=0, raan=0)
    assert ew.view_ratio(replace(level, raan=None), station, days=days) == ew.view_ratio(level, station, days=days)


@given(orbits(), stations, missions, st.floats(-180, 180))
def test_turning_station_and_node_together_changes_nothing(orbit, station, days, turn):
    turned = ew.view_ratio(replace(orbit, raan=orbit.raan + turn), replace(station, lon=station.lon + turn), days=days)
    assert turned == pytest.approx(ew.view_ratio(orbit, station, days=days), abs=NOISE)


@given(orbits(), stations, half_fovs, missions)
def test_a_tiny_change_makes_no_jump(orbit, station, half_fov, days):
    nudged = replace(orbit, a=orbit.a + 1e-5, e=orbit.e + 1e-9, i=abs(orbit.i - 1e-7))
    before = ew.view_ratio(orbit, station, half_fov=half_fov, days=days)
    after = ew.view_ratio(nudged, station, half_fov=half_fov, days=days and days * (1 + 1e-9))
    assert after == pytest.approx(before, abs=NOISE)


@given(orbits(), stations, st.floats(0.05, 20))
def test_passes_and_gaps_add_up_to_the_mission(orbit, station, days):
    found = ew.contacts(orbit, station, days=days)
    passes = round(found.passes_per_day * days)
    if passes:
        gaps = (days * 1440 - passes * found.mean_pass_minutes) / found.mean_gap_minutes
        assert gaps == pytest.approx(round(gaps), abs=1e-4)
        assert abs(round(gaps) - passes) <= 1
    else:
        assert found.ratio in (0, 1)
