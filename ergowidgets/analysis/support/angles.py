"""An orbit's three angles: where they start and how fast they turn."""

from __future__ import annotations

import math
from datetime import UTC, datetime

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Rates, secular_rates
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.body import Body, is_earth
from ergowidgets.model.orbit import ANGLES, Orbit

DAY = 86400.0
J2000 = datetime(2000, 1, 1, 12, tzinfo=UTC)


def rates(orbit: Orbit) -> Rates:
    body = orbit.body
    return secular_rates(orbit.a, orbit.e, np.radians(orbit.i), body.mu, body.radius, body.j2, body.spin)


def sidereal_angle(moment: datetime) -> float:
    """Greenwich mean sidereal time in radians (IAU 1982), with UTC standing in for UT1."""
    days = (moment - J2000).total_seconds() / DAY
    return math.radians((280.46061837 + 360.98564736629 * days + 0.000387933 * (days / 36525) ** 2) % 360)


def start_angles(orbit: Orbit) -> tuple[Numbers, Numbers, Numbers]:
    """Mean anomaly, argument of periapsis and the node's east longitude, in radians; `None` if unknown."""
    anomaly, periapsis, node = (
        None if angle is None else np.radians(angle) for angle in (orbit.mean_anomaly, orbit.argp, orbit.raan)
    )
    if node is not None and orbit.epoch is not None and is_earth(orbit.body):
        node = node - sidereal_angle(orbit.epoch)
    return anomaly, periapsis, node


def revolutions(orbit: Orbit, days: float) -> Numbers:
    return rates(orbit).anomaly * days * DAY / math.tau


def is_fully_known(orbit: Orbit) -> bool:
    return all(getattr(orbit, name) is not None for name in ANGLES)


def synchronous_radius(body: Body) -> float:
    """The mean semi-major axis at which an equatorial circle hangs over one place."""
    if not body.spin:
        return math.inf
    kepler = (body.mu / body.spin**2) ** (1 / 3)
    return kepler * (1 + 2 * body.j2 * (body.radius / kepler) ** 2)
