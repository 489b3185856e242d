"""The Sun's angle to the orbit's plane, and the time spent in the body's shadow."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ergowidgets.analysis.support.angles import DAY, J2000, rates
from ergowidgets.analysis.support.arguments import check_days, check_orbit
from ergowidgets.analysis.support.records import as_path, each_orbit
from ergowidgets.analysis.support.sampling import spread_over_span
from ergowidgets.analysis.support.warning import warn, warn_at_caller
from ergowidgets.kernels.lattice_mean import lattice
from ergowidgets.kernels.motion.mean_orbit import cartesian, position_at
from ergowidgets.kernels.motion.resonance import periapsis_matters
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.body import EARTH, Body, is_earth
from ergowidgets.model.checks import common_shape
from ergowidgets.model.orbit import Orbit, orbit_numbers

from .ergodicity import PERIAPSIS_PATIENCE

_POINTS = 1 << 17
_STILL = math.tau / (PERIAPSIS_PATIENCE * DAY)
"""An angle that turns more slowly than this, in rad/s, does not mix."""


@dataclass(frozen=True)
class Sunlight:
    """β is in degrees, and positive when the Sun is on the side from which the orbit runs anticlockwise."""

    mean_abs_beta: Numbers
    min_beta: Numbers
    max_beta: Numbers
    eclipse: Numbers
    """The share of time in the body's shadow, taken as a cylinder."""


def _seasons(body: Body) -> tuple[float, float]:
    """The obliquity in radians, and the Sun's mean rate in rad/s."""
    known: Any = EARTH if is_earth(body) else body
    obliquity = known.obliquity if body.obliquity is None else body.obliquity
    return math.radians(obliquity or 0), math.tau / DAY / (body.year_days or known.year_days or math.inf)


def is_sun_synchronous(orbit: Orbit) -> Any:
    sun_rate = _seasons(orbit.body)[1]
    return np.abs(rates(orbit).node + orbit.body.spin - sun_rate) < min(_STILL, sun_rate / 25)


def _sun_longitude(days: Any) -> Any:
    """Seen from Earth, in radians, `days` after J2000: the Astronomical Almanac's formula, good to 0.01°."""
    anomaly = np.radians(357.528 + 0.9856003 * days)
    return np.radians(280.460 + 0.9856474 * days + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))


def sunlight(orbit: Orbit, *, days: float | None = None) -> Sunlight:
    """Over all seasons, or over `days` from the epoch. The node's place needs Earth, `raan` and `epoch`."""
    shape, days, body = common_shape(orbit_numbers(check_orbit(orbit))), check_days(days), orbit.body
    if body.obliquity is None and not is_earth(body):
        warn_at_caller(f"{body.name} has no obliquity, so it is taken as 0. Pass Body(..., obliquity=).", UserWarning)
    figures, doubts = np.empty((*shape, 4)), []
    for index, one in each_orbit(orbit, shape):
        figures[index], doubt = _sunlight(one, days)
        doubts.append(doubt)
    warn(next(filter(None, doubts), ""))
    return Sunlight(*(np.moveaxis(figures, -1, 0) if shape else figures.tolist()))


def _sunlight(orbit: Orbit, days: float | None) -> tuple[tuple[float, ...], str]:
    body, path, cube = orbit.body, as_path(orbit), lattice(_POINTS, 6) + 0.5 / _POINTS
    speeds, (obliquity, sun_rate) = path.rates._replace(node=path.rates.node + body.spin), _seasons(body)
    synchronous, tilted = bool(is_sun_synchronous(orbit)), math.sin(path.i) > 0.05
    node_stuck = tilted and (synchronous or (abs(speeds.node) < _STILL and obliquity > 0.1))
    periapsis_stuck = (
        periapsis_matters(orbit.a, orbit.e, math.sin(path.i), body.radius) and abs(speeds.periapsis) < _STILL
    )
    dated = orbit.epoch is not None and is_earth(body)
    placed = dated and orbit.raan is not None

    # The long run is a year of seasons, in which only the angles that do not mix are followed.
    follow = (days is not None, days is not None or periapsis_stuck, placed and (days is not None or node_stuck))
    known = (path.start[0], path.start[1], math.radians(orbit.raan or 0))
    start: Any = [
        x if used and x is not None else math.tau * free for x, used, free in zip(known, follow, cube[2:5], strict=True)
    ]
    span = days * DAY if days else math.tau / (sun_rate or 1e-7)
    seconds = spread_over_span(path, span, cube[0], cube[1]) if days else span * cube[0]
    since_j2000 = ((orbit.epoch or J2000) - J2000).total_seconds() + seconds
    season = _sun_longitude(since_j2000 / DAY) if dated else math.tau * cube[5]
    sun = np.stack(
        [np.cos(season), np.sin(season) * math.cos(obliquity), np.sin(season) * math.sin(obliquity)], axis=-1
    )

    node = start[2] + speeds.node * seconds
    across = (sun[:, 0] * np.sin(node) - sun[:, 1] * np.cos(node)) * math.sin(path.i) + sun[:, 2] * math.cos(path.i)
    beta = np.degrees(np.arcsin(np.clip(across, -1, 1)))
    # Stretched along the axis, the body is a sphere and its shadow a round cylinder.
    stretch = np.array([1, 1, 1 / (1 - body.flattening)])
    position, sun = cartesian(*position_at(path._replace(rates=speeds, start=start), seconds)) * stretch, sun * stretch
    sunward = (position * sun).sum(axis=1) / np.linalg.norm(sun, axis=1)
    shaded = (sunward < 0) & ((position * position).sum(axis=1) - sunward**2 < body.radius**2)

    doubt = ""
    if node_stuck and not placed:
        cause = "is sun-synchronous" if synchronous else "has a node that hardly turns"
        cure = "Give it raan and epoch." if is_earth(body) else "The node can be placed only around Earth."
        doubt = f"This orbit {cause}, so its sunlight depends on the node; this is a mean over all nodes. {cure}"
    elif periapsis_stuck and orbit.argp is None:
        doubt = "This orbit's periapsis hardly turns, so its eclipses depend on it; this is a mean. Give it argp."
    return (np.abs(beta).mean(), beta.min(), beta.max(), shaded.mean()), doubt
