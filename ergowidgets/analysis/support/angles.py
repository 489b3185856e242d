"""An orbit's three angles: where they start and how fast they turn."""

from __future__ import annotations

import math
from datetime import datetime

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Angles, secular_rates
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.body import Body, is_earth
from ergowidgets.model.dates import SECONDS_A_DAY, seconds_after_j2000
from ergowidgets.model.orbit import Orbit

_DAYS_A_CENTURY = 36525


def rates(orbit: Orbit) -> Angles[Numbers]:
    """In rad/s. The node's is over the turning body."""
    return rates_around(orbit.body, a=orbit.a, e=orbit.e, i=np.radians(orbit.i))


def rates_around(body: Body, *, a: Numbers, e: Numbers, i: Numbers) -> Angles[Numbers]:
    """The same from bare elements, with `a` in km and `i` in radians."""
    return secular_rates(a, e, i, mu=body.mu, radius=body.radius, j2=body.j2, spin=body.spin)


def sidereal_angle(moment: datetime) -> float:
    """Greenwich mean sidereal time in radians (IAU 1982), with UTC standing in for UT1."""
    days = seconds_after_j2000(moment) / SECONDS_A_DAY
    degrees = 280.46061837 + 360.98564736629 * days + 0.000387933 * (days / _DAYS_A_CENTURY) ** 2
    return math.radians(degrees % 360)


def start_angles(orbit: Orbit) -> Angles[float | None]:
    """The angles of one orbit at its epoch, in radians. The node is an east longitude. `None` is unknown."""
    node = _radians_if_known(orbit.raan)
    if node is not None and orbit.epoch is not None and is_earth(orbit.body):
        node -= sidereal_angle(orbit.epoch)
    return Angles(
        mean_anomaly=_radians_if_known(orbit.mean_anomaly), periapsis=_radians_if_known(orbit.argp), node=node
    )


def _radians_if_known(degrees: Numbers | None) -> float | None:
    return None if degrees is None else math.radians(degrees)


def days_to_turn(rate: Numbers) -> float:
    """How long an angle takes to go round once, at this many rad/s. Infinite if it stands still."""
    speed = abs(float(rate))
    return math.tau / SECONDS_A_DAY / speed if speed > 1e-19 else math.inf


def rate_of_one_turn(days: float) -> float:
    """The rad/s of an angle that goes round once in this many days."""
    return math.tau / SECONDS_A_DAY / days
