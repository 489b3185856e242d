"""An orbit's three angles: where they start and how fast they turn."""

from __future__ import annotations

import math

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Angles, secular_rates
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.body import Body, is_earth
from ergowidgets.model.dates import SECONDS_A_DAY, sidereal_degrees
from ergowidgets.model.orbit import Orbit, is_circle, is_equatorial

_AXIS_ITERATIONS = 40


def rates(orbit: Orbit) -> Angles[Numbers]:
    """In rad/s. The node's is over the turning body."""
    return rates_around(orbit.body, a=orbit.a, e=orbit.e, i=np.radians(orbit.i))


def rates_around(body: Body, *, a: Numbers, e: Numbers, i: Numbers) -> Angles[Numbers]:
    """The same from bare elements, with `a` in km and `i` in radians."""
    return secular_rates(a, e, i, mu=body.mu, radius=body.radius, j2=body.j2, spin=body.spin)


def start_angles(orbit: Orbit) -> Angles[Numbers | None]:
    """The angles at the epoch, in radians, of orbits of one kind. The node is an east longitude. `None` is unknown.

    An angle with no meaning is only a part of the next one's origin. So it is known, as 0, just when that one is.
    """
    mean_anomaly = _radians_if_known(orbit.mean_anomaly)
    periapsis = _radians_if_known(orbit.argp)
    node = _radians_if_known(orbit.raan)
    if is_circle(orbit):
        periapsis = _known_with(mean_anomaly, periapsis)
    if is_equatorial(orbit):
        node = _known_with(periapsis, node)
    if node is not None and orbit.epoch is not None and is_earth(orbit.body):
        node = node - math.radians(sidereal_degrees(orbit.epoch))
    return Angles(mean_anomaly=mean_anomaly, periapsis=periapsis, node=node)


def _radians_if_known(degrees: Numbers | None) -> Numbers | None:
    return None if degrees is None else degrees * (math.pi / 180)


def _known_with(next_angle: Numbers | None, angle: Numbers | None) -> Numbers | None:
    if next_angle is None:
        return None
    return 0.0 if angle is None else angle


def days_to_turn(rate: Numbers) -> float:
    """How long an angle takes to go round once, at this many rad/s. Infinite if it stands still."""
    speed = abs(float(rate))
    return math.tau / SECONDS_A_DAY / speed if speed > 1e-19 else math.inf


def rate_of_one_turn(days: float) -> float:
    """The rad/s of an angle that goes round once in this many days."""
    return math.tau / SECONDS_A_DAY / days


def revolutions_a_turn(orbit: Orbit) -> float:
    """Node to node, for each turn of the body under the orbit's plane. The ground track closes if it is a fraction."""
    rate = rates(orbit)
    return float(rate.mean_anomaly + rate.periapsis) / abs(float(rate.node)) if rate.node else math.inf


def axis_for_revolutions(orbit: Orbit, wanted: float) -> float:
    """The semi-major axis, in km, that gives this orbit so many `revolutions_a_turn`. It may lie underground."""
    a = float(orbit.a)
    for _ in range(_AXIS_ITERATIONS):
        rate = rates_around(orbit.body, a=a, e=orbit.e, i=math.radians(orbit.i))
        found = float(rate.mean_anomaly + rate.periapsis) / abs(float(rate.node))
        a *= abs(found / wanted) ** (2 / 3)  # Kepler's third law, which J2 bends only a little.
        if a < orbit.body.radius / 2:
            break
    return a
