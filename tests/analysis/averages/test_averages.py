import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from propagators import mean_ellipse
from scipy.special import ive
from support import SPHERE

import ergowidgets as ew
from ergowidgets import fields


@settings(max_examples=25)
@given(st.sampled_from([0.0]) | st.floats(0, 0.95), st.floats(0, 180))
def test_closed_forms(e, i):
    a, eta = 7000 / (1 - e), math.sqrt(1 - e * e)
    for f, expected in [
        (fields.radius, a * (1 + e * e / 2)),
        (lambda p: 1 / p.r, 1 / a),
        (lambda p: p.r**-2, 1 / (a * a * eta)),
        (lambda p: np.linalg.norm(p.xyz, axis=-1) ** -3, 1 / (a * eta) ** 3),
        (lambda p: p.speed**2, SPHERE.mu / a),
        (lambda p: 1 + np.sin(np.radians(p.lat)) ** 2, 1 + math.sin(math.radians(i)) ** 2 / 2),
    ]:
        assert ew.average(ew.Orbit(a, e, i, body=SPHERE), f).mean == pytest.approx(expected, rel=1e-9, abs=0)


def test_variance_and_a_tensor():
    orbit = ew.Orbit(12000, 0.3, 50)
    assert ew.average(orbit, fields.altitude).variance == pytest.approx(12000**2 * (0.3**2 / 2 - 0.3**4 / 4), rel=1e-9)
    polar = ew.EARTH.mu / (12000 * math.sqrt(0.91)) ** 3 * (1.5 * math.sin(math.radians(50)) ** 2 - 1)
    gradient = ew.average(orbit, fields.gravity_gradient)
    assert gradient.mean == pytest.approx(np.diag([-0.5, -0.5, 1]) * polar, abs=1e-9 * abs(polar))
    assert gradient.std.shape == gradient.error.shape == (3, 3)


def test_a_sharp_peak_at_periapsis():
    a, e, scale = 24400, 0.73, 30
    found = ew.average(ew.Orbit(a, e, 27), lambda p: np.exp((a * (1 - e) - p.r) / scale))
    assert found.mean == pytest.approx(ive(0, a * e / scale) - e * ive(1, a * e / scale), rel=1e-9)


def test_a_step_is_within_its_reported_error():
    found = ew.average(
        ew.Orbit(7000, 0, 60, body=SPHERE), lambda p: (p.lat > -40) & (p.lat < 0) & (abs(p.lon + 40) < 45)
    )
    exact = math.asin(math.sin(math.radians(40)) / math.sin(math.radians(60))) / math.pi / 4
    assert abs(found.mean - exact) < found.error < 1e-3 * exact


def test_coordinates_that_are_not_read_are_not_sampled():
    seen = []
    ew.average(ew.Orbit(9000, 0.2, 50), lambda p: seen.append(p) or p.r)
    assert all(np.ptp(p.lon) == np.ptp(p.geocentric_lat) == 0 for p in seen)


def test_geodetic_coordinates_give_the_point_back():
    def miss(p):
        lat, squash2 = np.radians(p.lat), (1 - ew.SATURN.flattening) ** 2
        normal = ew.SATURN.radius / np.sqrt(1 - (1 - squash2) * np.sin(lat) ** 2)
        return 1 + np.abs((normal * squash2 + p.height) * np.sin(lat) - p.xyz[:, 2])

    assert ew.average(ew.Orbit(70000, 0.1, 80, body=ew.SATURN), miss).mean == pytest.approx(1, abs=1e-7)


def test_the_distribution_follows_keplers_equation():
    radius = ew.average(ew.Orbit([12000, 15000], 0.3, 50), fields.radius)
    assert radius.share_above(12000)[0] == pytest.approx(0.5 + 0.3 / math.pi, abs=1e-4)
    assert radius.quantile([0, 0.5 - 0.3 / math.pi, 1])[1] == pytest.approx([10500, 15000, 19500], abs=1)
    with pytest.raises(ValueError, match="one component"):
        ew.average(ew.Orbit(9000), lambda p: p.xyz).quantile(0.5)


def test_it_warns_of_nan_of_no_convergence_and_of_an_orbit_that_is_not_ergodic():
    orbit = ew.Orbit(9000, 0.2, 50)
    with pytest.warns(RuntimeWarning, match="NaN"):
        assert math.isnan(ew.average(orbit, lambda p: np.where(p.lat > 40, np.nan, 1)).mean)
    with pytest.warns(RuntimeWarning, match="did not converge"):
        ew.average(orbit, lambda p: p.lon > p.lat, tolerance=1e-9, max_points=10_000)
    with pytest.warns(ew.ErgodicityWarning, match="critical"):
        ew.average(ew.Orbit(26554, 0.72, 63.4), lambda p: p.lat)


@pytest.mark.parametrize("f", [3, lambda p: None, lambda p: p.xyz.T, lambda p: p.r * 1j])
def test_a_bad_function_is_refused(f):
    with pytest.raises(ValueError, match=r"^f"):
        ew.average(ew.Orbit(9000), f)


@pytest.mark.parametrize("body", [ew.MOON, ew.MARS, ew.JUPITER, ew.SATURN], ids=repr)
def test_view_ratio_on_other_bodies_agrees_with_counting(body):
    from propagators import in_view
    from scipy.stats import qmc

    orbit, station = ew.Orbit(1.5 * body.radius, 0.2, 50, body=body), ew.Station(42, min_elevation=15)
    positions = mean_ellipse(orbit, 0.0, 2 * np.pi * qmc.Sobol(3, seed=1).random(2**20).T)
    assert ew.view_ratio(orbit, station, half_fov=40) == pytest.approx(
        in_view(positions, station, body, 40).mean(), abs=1.5e-4
    )
