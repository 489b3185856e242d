"""The Sun's path, as seen from a body."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Flags
from ergowidgets.model.arrays import Array
from ergowidgets.model.body import EARTH, Body, is_earth
from ergowidgets.model.dates import SECONDS_A_DAY
from ergowidgets.model.orbit import Orbit

from .angles import rate_of_one_turn, rates
from .slow_angles import PERIAPSIS_PATIENCE

STILL = rate_of_one_turn(PERIAPSIS_PATIENCE)
"""An angle that turns more slowly than this, in rad/s, does not average out."""


class Seasons(NamedTuple):
    """A body's year. What is unknown is 0."""

    obliquity: float
    """In radians."""
    sun_rate: float
    """The Sun's mean rate along its path, in rad/s."""


def seasons_of(body: Body) -> Seasons:
    """A user's own model of Earth has Earth's seasons, unless it gives others."""
    fallback = EARTH if is_earth(body) else body
    obliquity = fallback.obliquity if body.obliquity is None else body.obliquity
    year_days = body.year_days or fallback.year_days or math.inf
    return Seasons(obliquity=math.radians(obliquity or 0), sun_rate=rate_of_one_turn(year_days))


def is_sun_synchronous(orbit: Orbit) -> Flags:
    """Whether the node keeps pace with the Sun."""
    sun_rate = seasons_of(orbit.body).sun_rate
    inertial_node_rate = rates(orbit).node + orbit.body.spin
    return np.abs(inertial_node_rate - sun_rate) < min(STILL, sun_rate / 25)


def sun_longitude_from_earth(seconds_after_j2000: Array) -> Array:
    """Along the ecliptic, in radians: the Astronomical Almanac's formula, good to 0.01°."""
    days = seconds_after_j2000 / SECONDS_A_DAY
    mean_longitude = 280.460 + 0.9856474 * days
    mean_anomaly = np.radians(357.528 + 0.9856003 * days)
    return np.radians(mean_longitude + 1.915 * np.sin(mean_anomaly) + 0.020 * np.sin(2 * mean_anomaly))


def sun_direction(longitude: Array, obliquity: float) -> Array:
    """Unit vectors in the body's equatorial frame, with x towards the equinox. Both angles are in radians."""
    across = np.sin(longitude)
    return np.stack([np.cos(longitude), across * math.cos(obliquity), across * math.sin(obliquity)], axis=-1)
