"""From osculating to mean elements, to first order in J2.

The short-period terms are Brouwer's, in polar-nodal variables, which stay regular for a circle and for
an equatorial orbit. The semi-major axis comes from the energy, which is conserved exactly.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .body import Body


def _mean_from_true(true: Any, e: Any) -> Any:
    anomaly = true - 2 * np.arctan2(e * np.sin(true), 1 + np.sqrt(1 - e * e) + e * np.cos(true))
    return anomaly - e * np.sin(anomaly)


def _true_from_mean(mean: Any, e: Any) -> Any:
    """By bisection, since the true anomaly is within half a turn of the mean."""
    true = mean
    for halving in range(1, 54):
        true = true + np.pi / 2**halving * np.sign(mean - _mean_from_true(true, e))
    return true


def mean_elements(body: Body, a: Any, e: Any, i: Any, argp: Any, raan: Any, mean: Any) -> tuple[Any, ...]:
    """The same six, in km and radians."""
    true = _true_from_mean(mean, e)
    p, eta, c, s2 = a * (1 - e * e), np.sqrt(1 - e * e), np.cos(i), np.sin(i) ** 2
    kappa, sigma, centre, argument = e * np.cos(true), e * np.sin(true), true - mean, argp + true
    r, cos2, sin2 = p / (1 + kappa), np.cos(2 * argument), np.sin(2 * argument)
    oblateness = body.j2 * body.radius**2
    small = -oblateness / (4 * p * p)

    mean_r = r - small * p * ((2 - 3 * s2) * (kappa / (1 + eta) + 2 * eta / (1 + kappa) + 1) - s2 * cos2)
    # Radial speed over √(μ/p), and angular momentum over its osculating value.
    climb = sigma - small * (
        2 * (1 + kappa) ** 2 * s2 * sin2 - (2 - 3 * s2) * sigma * (eta + (1 + kappa) ** 2 / (1 + eta))
    )
    momentum = 1 + small * s2 * ((3 + 4 * kappa) * cos2 + 2 * sigma * sin2)
    node = raan - small * c * (6 * centre - (3 + 4 * kappa) * sin2 + 2 * sigma * (3 + cos2))
    mean_argument = argument - small * (
        -3 * (4 - 5 * s2) * centre
        + (3 - 3.5 * s2 + (4 - 6 * s2) * kappa) * sin2
        - 2 * sigma * (5 - 6 * s2 + (2 + kappa) / (1 + eta) * (1 - 1.5 * s2) + (1 - 2 * s2) * cos2)
    )

    along, across = p * momentum**2 / mean_r - 1, climb * momentum
    mean_e, mean_true, cos_i = np.hypot(along, across), np.arctan2(across, along), np.clip(c / momentum, -1, 1)
    periapsis = mean_argument - mean_true
    phase = periapsis + _mean_from_true(mean_true, np.minimum(mean_e, 1))

    binding = 1 / a - oblateness * (3 * s2 * np.sin(argument) ** 2 - 1) / r**3
    mean_a = 1 / binding
    for _ in range(4):
        mean_a = (1 + oblateness * (3 * cos_i**2 - 1) / (2 * mean_a**2 * np.abs(1 - mean_e**2) ** 1.5)) / binding

    # Forecasts add J3's frozen eccentricity back, as SGP4 does.
    vector = mean_e * np.exp(1j * periapsis) + 1j * pear_offset(body) * np.sqrt(s2) / p
    return mean_a, np.abs(vector), np.arccos(cos_i), np.angle(vector), node, phase - np.angle(vector)


def pear_offset(body: Body) -> float:
    """The km by which J3 raises an orbit over the north pole, and lowers it over the south."""
    return body.j3 / body.j2 * body.radius / 2 if body.j2 else 0.0
