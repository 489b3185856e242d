"""Why an average would mislead. Each `why_` function gives empty text if it has no doubt."""

from __future__ import annotations

import math
from collections.abc import Collection

import numpy as np

from ergowidgets.analysis.doubts.harm import LIFETIME_SECONDS, TRIGGER, Harm, harm_by_waves
from ergowidgets.analysis.doubts.long_run import doubt_in_words
from ergowidgets.analysis.support.records import mean_orbit
from ergowidgets.analysis.support.sampling import positions_of_mission
from ergowidgets.analysis.support.sun import is_sun_synchronous
from ergowidgets.kernels.lattice_mean import lattice
from ergowidgets.kernels.motion.mean_orbit import Angles
from ergowidgets.kernels.motion.positions import Position, position_from_node
from ergowidgets.kernels.motion.sgp4_theory import BeyondSgp4
from ergowidgets.kernels.motion.slow_waves import Patches, slow_waves
from ergowidgets.model.arrays import Array, largest
from ergowidgets.model.orbit import Orbit

from .earth_models import TOP_OF_AIR_MODELS
from .field import effort_for, follows_sun
from .points import Coordinate, PointFunction, Points, evaluate

_MOST_POINTS = 1 << 14
_FEATURE_RADIUS = 0.3
_MOST_COMPONENTS = 9


def why_inexact(relative_error: float, tolerance: float, most_points: int) -> str:
    """Empty if the tolerance was met."""
    if math.isnan(relative_error):
        return "f returned NaN or infinity at some points, so its mean is not a number. Check where f is defined."
    if relative_error > tolerance:
        return (
            f"The mean did not converge: with max_points={most_points:,} its relative error is {relative_error:.1g}, "
            f"over the tolerance of {tolerance:g}. Raise max_points, or pass a larger tolerance."
        )
    return ""


def why_local_time_matters(orbit: Orbit, f: PointFunction) -> str:
    """Empty unless the function follows the Sun, and the orbit does too."""
    if follows_sun(f) and np.any(is_sun_synchronous(orbit)):
        return (
            "A sun-synchronous orbit keeps its local time, but this mean is over all local times: take it as a guide."
        )
    return ""


def why_beyond_the_air(orbit: Orbit, f: PointFunction) -> str:
    """The air at periapsis decides the mean, so only that height need be within the model."""
    height = largest(orbit.a * (1 - orbit.e)) - orbit.body.radius
    if follows_sun(f) and height > TOP_OF_AIR_MODELS:
        return (
            f"The model of the air reaches up to {TOP_OF_AIR_MODELS:,.0f} km, and this orbit stays above "
            f"{height:,.0f} km. The figure is an extrapolation: take the air there as negligible."
        )
    return ""


def why_mean_misleads(orbit: Orbit, f: PointFunction, *, coordinates: Collection[Coordinate], most_points: int) -> str:
    """For the long-run mean on one orbit, of a function that reads these coordinates."""
    mean = mean_orbit(orbit)
    waves = slow_waves(mean, seconds=LIFETIME_SECONDS, feature_radius=_FEATURE_RADIUS)
    if "lon" not in coordinates:
        waves = waves.take(waves.multiples.node == 0)
    reads_a_direction = "lat" in coordinates or "lon" in coordinates
    if not reads_a_direction or not (len(waves.rate) or mean.drift):
        return ""

    count = min(_MOST_POINTS, 2 ** int(math.log2(most_points / 8)))
    cube = lattice(count, 5) + 0.5 / count
    anomaly, periapsis, node = math.tau * cube[:3]
    position = position_from_node(mean, eccentric_anomaly=anomaly, periapsis=periapsis)
    weighted = _values(orbit, f, position._replace(lon=position.lon + node)) * (position.r / (mean.a * count))
    scale = float(np.abs(weighted).sum(axis=1).max())
    centre = Angles(mean_anomaly=anomaly - mean.e * np.sin(anomaly), periapsis=periapsis, node=node)
    patches = [Patches(centre=centre, half_width=np.zeros(count), weight=row) for row in weighted]
    harms = [harm_by_waves(orbit, waves, each, scale=scale) for each in patches]
    if mean.drift is not None:
        harms = _by_sgp4(orbit, f, cube, harms)

    worst = max(harms, key=lambda harm: harm.size)
    if not worst.size > TRIGGER * scale:
        return ""
    name = "the mean" if len(harms) == 1 else "one part of the mean"
    return doubt_in_words("this orbit", name, worst, is_share=False, can_be_negative=bool(weighted.min() < 0))


def _by_sgp4(orbit: Orbit, f: PointFunction, cube: Array, by_j2: list[Harm]) -> list[Harm]:
    try:
        met = _values(orbit, f, positions_of_mission(mean_orbit(orbit), LIFETIME_SECONDS, cube)).mean(axis=1)
    except BeyondSgp4:
        return by_j2
    return [harm._replace(low=value, high=value) for harm, value in zip(by_j2, met.tolist(), strict=True)]


def _values(orbit: Orbit, f: PointFunction, position: Position) -> Array:
    """With a row for each component."""
    batch = effort_for(f).batch
    parts = []
    for first in range(0, len(position.r), batch):
        some = Position._make(numbers[first : first + batch] for numbers in position)
        parts.append(evaluate(f, Points(orbit, some)).reshape(len(some.r), -1))
    return np.concatenate(parts).T[:_MOST_COMPONENTS]
