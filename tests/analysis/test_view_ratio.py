import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from support import SPHERE, on_host, table

import ergowidgets as ew

R = SPHERE.radius


@pytest.mark.parametrize(("name", "body", "tolerance"), [("sphere", SPHERE, 1e-6), ("wgs84", ew.EARTH, 1e-4)])
@pytest.mark.parametrize("circles_only", [False, True])
def test_reference_rows(backend, name, body, tolerance, circles_only):
    rows = table(f"view_ratio_{name}.csv")
    rows = rows[rows["e"] == 0] if circles_only else rows
    orbit = ew.Orbit(rows["a_km"], rows["e"], rows["i_deg"], body=body)
    height = rows["height_m"] if name == "wgs84" else 0
    station = ew.Station(rows["lat_deg"], height_m=height, min_elevation=rows["min_elevation_deg"])
    ratio = ew.view_ratio(orbit, station, half_fov=rows["half_fov_deg"], backend=backend)
    assert np.abs(on_host(ratio) - rows["rho"]).max() < tolerance


def test_a_polar_station_sees_the_arc_of_a_polar_orbit_above_its_horizon(backend):
    ratio = ew.view_ratio(ew.Orbit(2 * R, 0, 90, body=SPHERE), ew.Station(90), backend=backend)
    assert ratio == pytest.approx(1 / 3, abs=1e-6)


def test_sensor_reach_matches_vallado():
    # Fundamentals of Astrodynamics and Applications, 4th ed., pp. 859–860: 25° from 800 km reaches 1.5984°.
    ratio = ew.view_ratio(ew.Orbit.circular(800), ew.Station(0), half_fov=12.5)
    assert ratio * 180 == pytest.approx(1.5984, abs=1e-4)


def test_arrays_broadcast(backend):
    a, i, lat = (
        np.array([8000.0, 20000])[:, None, None],
        np.array([10.0, 70, 140])[:, None],
        np.arange(4) * 20.0,
    )
    ratio = on_host(ew.view_ratio(ew.Orbit(a, 0.1, i), ew.Station(lat), half_fov=[40, 50, 60, 90], backend=backend))
    assert ratio.shape == (2, 3, 4)
    assert ratio[1, 2, 1] == pytest.approx(ew.view_ratio(ew.Orbit(20000, 0.1, 140), ew.Station(20), half_fov=50))


def test_an_array_that_changes_nothing_still_shapes_the_answer(backend):
    assert ew.view_ratio(ew.Orbit(8000), ew.Station(0, [1, 2, 3]), backend=backend).shape == (3,)
    assert ew.view_ratio(ew.Orbit(np.empty((0, 2))), ew.Station(0), backend=backend).shape == (0, 2)


@st.composite
def cases(draw):
    e = draw(st.sampled_from([0, 1e-9]) | st.floats(0, 0.9))
    i, lat = draw(st.floats(0, 180)), draw(st.floats(-90, 90))
    return (
        (R + draw(st.floats(100, 40000))) / (1 - e),
        e,
        i,
        lat,
        draw(st.floats(0, 80)),
        draw(st.floats(1, 90)),
    )


def ratio_of(a, e, i, lat, elevation, half_fov, **more):
    return ew.view_ratio(
        ew.Orbit(a, e, i, body=SPHERE), ew.Station(lat, min_elevation=elevation), half_fov=half_fov, **more
    )


@given(cases())
def test_mirror_images_agree_and_tighter_limits_never_help(case):
    a, e, i, lat, elevation, half_fov = case
    ratio = ratio_of(*case)
    assert 0 <= ratio <= 0.5
    assert ratio_of(a, e, 180 - i, -lat, elevation, half_fov) == pytest.approx(ratio, abs=1e-6)
    assert ratio_of(a, e, i, lat, elevation + 5, half_fov / 2) <= ratio + 1e-6
    assert ratio_of(*case, backend="numba") == pytest.approx(ratio, abs=1e-6)


@given(cases())
def test_the_station_and_the_orbits_pole_can_change_places(case):
    a, e, i, lat, *limits = case
    assert ratio_of(a, e, 90 - lat, 90 - i, *limits) == pytest.approx(ratio_of(*case), abs=1e-6)


def test_the_mean_over_all_stations_is_the_footprints_share_of_the_globe():
    sines, weights = np.polynomial.legendre.leggauss(400)
    mean = ratio_of(2 * R, 0, 37, np.degrees(np.arcsin(sines)), 0, 90) @ weights / 2
    assert mean == pytest.approx((1 - 1 / 2) / 2, abs=1e-5)


@pytest.mark.parametrize("i", [50, 90, 130])
def test_density_integrates_to_one_and_has_the_known_moments(i):
    orbit, top = ew.Orbit(12000, 0.3, i), min(i, 180 - i)

    def moment(f):
        def over_latitude(r):
            return quad(lambda lat: f(r, lat) * ew.density(orbit, r, lat), -top, top, epsrel=1e-6)[0]

        x, w = np.polynomial.chebyshev.chebgauss(12)
        return (
            2
            * math.pi
            * math.radians(3600)
            * sum(w * np.sqrt(1 - x * x) * [over_latitude(12000 + 3600 * k) for k in x])
        )

    assert moment(lambda r, lat: 1) == pytest.approx(1, rel=1e-5)
    assert moment(lambda r, lat: r) == pytest.approx(12000 * (1 + 0.3**2 / 2), rel=1e-5)


def test_density_of_a_circle_ignores_radius_and_is_zero_outside_the_band():
    circle = ew.Orbit(8000, 0, 30)
    assert ew.density(circle, [1, 8000], 0) == pytest.approx([1 / math.pi**2] * 2)
    assert ew.density(circle, 8000, 31) == 0
    assert ew.density(ew.Orbit(12000, 0.3, 50), 8000, 0) == 0
