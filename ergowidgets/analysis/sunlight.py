"""The Sun's angle to the orbit's plane, and the time spent in the body's shadow."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.lattice_mean import lattice
from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit, PlacedOrbits
from ergowidgets.kernels.motion.positions import cartesian, position_at
from ergowidgets.kernels.motion.resonance import periapsis_matters
from ergowidgets.model.arrays import Array, Numbers, float_if_single
from ergowidgets.model.body import Body, is_earth
from ergowidgets.model.dates import SECONDS_A_DAY
from ergowidgets.model.orbit import Orbit, check_orbit
from ergowidgets.model.scenario import check_days

from .support.cases import each_orbit, orbit_shape
from .support.records import mean_orbit
from .support.sampling import moments_of_mission
from .support.sun import STILL, is_sun_synchronous, seasons_of, sun_direction, sun_longitude_from_earth
from .support.warning import warn, warn_at_caller

_POINTS = 1 << 17
_SUN_RATE_IF_UNKNOWN = 1e-7
"""In rad/s. It sets only how long a year of samples lasts."""


@dataclass(frozen=True)
class Sunlight:
    """What `sunlight` returns. Each figure is a float, or an array if the orbit had arrays.

    β is the Sun's angle from the orbit's plane. It is positive on the side from which the orbit runs anticlockwise.

    Attributes
    ----------
    mean_abs_beta, min_beta, max_beta : float or ndarray
        The mean of the magnitude of β, and the extremes of β, in degrees.
    eclipse : float or ndarray
        The share of time, from 0 to 1, in the body's shadow, taken as a cylinder.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> round(ew.sunlight(ew.Orbit.circular(420, 51.6)).max_beta)
    75
    """

    mean_abs_beta: Numbers
    min_beta: Numbers
    max_beta: Numbers
    eclipse: Numbers


def sunlight(orbit: Orbit, *, days: float | None = None) -> Sunlight:
    """The Sun's angle to an orbit's plane, and the share of time in eclipse.

    Parameters
    ----------
    orbit : Orbit
        The satellite's mean elements. The node's place against the Sun needs Earth, `raan` and `epoch`.
    days : float, optional
        Mission length in days from the orbit's epoch. By default, all seasons.

    Returns
    -------
    Sunlight
        The β angle in degrees, and the share of time in eclipse.

    Warns
    -----
    ErgodicityWarning
        If the answer depends on a node or a periapsis that hardly turns, and the orbit does not give it.
    UserWarning
        If the body has no obliquity.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> round(ew.sunlight(ew.Orbit.circular(420, 51.6)).eclipse, 2)
    0.34
    """
    shape = orbit_shape(check_orbit(orbit))
    days = check_days(days)
    body = orbit.body
    if body.obliquity is None and not is_earth(body):
        warn_at_caller(f"{body.name} has no obliquity, so it is taken as 0. Pass Body(..., obliquity=).", UserWarning)

    mean_abs_beta, min_beta, max_beta, eclipse = (np.empty(shape) for _ in range(4))
    doubt = ""
    for index, one in each_orbit(orbit):
        samples = _sample(one, days)
        beta = _beta(samples)
        mean_abs_beta[index] = np.abs(beta).mean()
        min_beta[index] = beta.min()
        max_beta[index] = beta.max()
        eclipse[index] = _share_in_shadow(samples, body)
        doubt = doubt or _why_only_a_mean(one)
    warn(doubt)
    return Sunlight(
        mean_abs_beta=float_if_single(mean_abs_beta),
        min_beta=float_if_single(min_beta),
        max_beta=float_if_single(max_beta),
        eclipse=float_if_single(eclipse),
    )


class _Samples(NamedTuple):
    """Equally likely moments, in the body's equatorial frame, which does not turn."""

    orbits: PlacedOrbits
    seconds: Array
    """After the epoch."""
    sun: Array
    """Unit vectors."""


def _sample(orbit: Orbit, days: float | None) -> _Samples:
    """The long run is a year of seasons, in which only the angles that do not average out are followed."""
    seasons = seasons_of(orbit.body)
    when, place, *spare_turns, season = lattice(_POINTS, 6) + 0.5 / _POINTS
    mean = _in_inertial_frame(orbit)
    if days is None:
        followed = Angles(
            mean_anomaly=None,
            periapsis=mean.start.periapsis if _periapsis_is_stuck(orbit) else None,
            node=mean.start.node if _node_is_stuck(orbit) else None,
        )
        mean = mean._replace(start=followed)
        seconds = when * (math.tau / (seasons.sun_rate or _SUN_RATE_IF_UNKNOWN))
    else:
        seconds = moments_of_mission(mean, days * SECONDS_A_DAY, revolution=when, place=place)

    is_dated = mean.epoch is not None and is_earth(orbit.body)
    longitude = sun_longitude_from_earth((mean.epoch or 0.0) + seconds) if is_dated else math.tau * season
    return _Samples(
        orbits=mean.placed(if_unknown=Angles(*(math.tau * turns for turns in spare_turns))),
        seconds=seconds,
        sun=sun_direction(longitude, seasons.obliquity),
    )


def _in_inertial_frame(orbit: Orbit) -> MeanOrbit:
    """With its node counted from the equinox, if that can be known."""
    mean = mean_orbit(orbit)
    node = math.radians(orbit.raan) if orbit.raan is not None and _node_is_placed(orbit) else None
    return mean._replace(
        rates=mean.rates._replace(node=mean.rates.node + orbit.body.spin), start=mean.start._replace(node=node)
    )


def _beta(samples: _Samples) -> Array:
    """In degrees: the arcsine of the Sun's direction along the orbit's normal."""
    node = samples.orbits.angles_at(samples.seconds).node
    sun_x, sun_y, sun_z = samples.sun.T
    inclination = samples.orbits.i
    along_normal = (sun_x * np.sin(node) - sun_y * np.cos(node)) * np.sin(inclination) + sun_z * np.cos(inclination)
    return np.degrees(np.arcsin(np.clip(along_normal, -1, 1)))


def _share_in_shadow(samples: _Samples, body: Body) -> float:
    # Stretched along the axis, the body is a sphere and its shadow a round cylinder.
    stretch = np.array([1, 1, 1 / (1 - body.flattening)])
    position = cartesian(position_at(samples.orbits, samples.seconds)) * stretch
    sun = samples.sun * stretch
    sunward = (position * sun).sum(axis=1) / np.linalg.norm(sun, axis=1)
    off_axis2 = (position * position).sum(axis=1) - sunward**2
    return float(((sunward < 0) & (off_axis2 < body.radius**2)).mean())


def _node_is_placed(orbit: Orbit) -> bool:
    return orbit.raan is not None and orbit.epoch is not None and is_earth(orbit.body)


def _node_is_stuck(orbit: Orbit) -> bool:
    """Whether it keeps its place against the Sun or the stars, where that makes a difference."""
    mean = _in_inertial_frame(orbit)
    is_tilted = math.sin(mean.i) > 0.05
    has_seasons = seasons_of(orbit.body).obliquity > 0.1
    keeps_to_the_stars = abs(mean.rates.node) < STILL and has_seasons
    return is_tilted and (keeps_to_the_stars or bool(is_sun_synchronous(orbit)))


def _periapsis_is_stuck(orbit: Orbit) -> bool:
    mean = mean_orbit(orbit)
    matters = periapsis_matters(a=mean.a, e=mean.e, sin_i=math.sin(mean.i), radius=orbit.body.radius)
    return bool(matters) and abs(mean.rates.periapsis) < STILL


def _why_only_a_mean(orbit: Orbit) -> str:
    """Empty unless the answer depends on an angle that the orbit does not give."""
    if _node_is_stuck(orbit) and not _node_is_placed(orbit):
        cause = "is sun-synchronous" if is_sun_synchronous(orbit) else "has a node that hardly turns"
        cure = "Give it raan and epoch." if is_earth(orbit.body) else "The node can be placed only around Earth."
        return f"This orbit {cause}, so its sunlight depends on the node; this is a mean over all nodes. {cure}"
    if _periapsis_is_stuck(orbit) and orbit.argp is None:
        return "This orbit's periapsis hardly turns, so its eclipses depend on it; this is a mean. Give it argp."
    return ""
