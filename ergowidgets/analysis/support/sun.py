"""The Sun's path as seen from a body, and orbits that keep pace with it."""

from __future__ import annotations

import math
from datetime import datetime

import numpy as np

from ergowidgets.kernels.maths import Flags
from ergowidgets.kernels.motion.sun import Sun, SunAngles, SunPath
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.body import EARTH, Body, is_earth, sun_rate
from ergowidgets.model.dates import J2000, mean_sun_degrees, perihelion_degrees, sidereal_degrees
from ergowidgets.model.orbit import Orbit

from .angles import rate_of_one_turn, rates
from .slow_angles import PERIAPSIS_PATIENCE

STILL = rate_of_one_turn(PERIAPSIS_PATIENCE)
"""An angle that turns more slowly than this, in rad/s, does not average out."""
_EARTHS_ECCENTRICITY = 0.016709


def sun_of(body: Body, date: datetime | None) -> Sun:
    """A date places it only from Earth, a user's own model included. Any other body's year is taken as even."""
    obliquity = EARTH.obliquity if body.obliquity is None and is_earth(body) else body.obliquity
    path = SunPath(
        obliquity=math.radians(obliquity or 0),
        rate=sun_rate(body),
        spin=body.spin,
        e=_EARTHS_ECCENTRICITY if is_earth(body) else 0.0,
        perihelion=math.radians(perihelion_degrees(date or J2000)),
    )
    if date is None or not is_earth(body):
        return Sun(path=path, start=None)
    start = SunAngles(
        mean_longitude=math.radians(mean_sun_degrees(date)), meridian=math.radians(sidereal_degrees(date))
    )
    return Sun(path=path, start=start)


def local_time_rate(orbit: Orbit) -> Numbers:
    """The rad/s at which the node gains on the Sun."""
    return rates(orbit).node + orbit.body.spin - sun_rate(orbit.body)


def is_sun_synchronous(orbit: Orbit) -> Flags:
    """Whether the node keeps pace with the Sun."""
    return np.abs(local_time_rate(orbit)) < min(STILL, sun_rate(orbit.body) / 25)
