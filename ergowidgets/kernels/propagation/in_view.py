"""An even sample of the states in which a network sees a satellite, in a mission. See "The sky" in docs/method.md."""

from __future__ import annotations

import numpy as np

from ergowidgets.kernels.maths import Array, Flags
from ergowidgets.kernels.motion.kepler import eccentric_from_mean
from ergowidgets.kernels.motion.mean_orbit import MeanOrbit
from ergowidgets.kernels.motion.positions import true_radius
from ergowidgets.kernels.motion.states import States, states_from_node

from .intervals import Intervals
from .legs import PLASTIC_STEPS, Legs
from .tracks import spare_start


def moments_within(seen: Intervals, count: int) -> Array:
    """One in each of so many equal parts of the time. A jitter keeps them from falling in step with the passes."""
    time_so_far = np.append(0, np.cumsum(seen.end - seen.start))
    part = np.arange(count)
    time = (part + (part * PLASTIC_STEPS[0] + 0.5) % 1) * (time_so_far[-1] / count)
    interval = np.minimum(time_so_far.searchsorted(time, side="right"), len(seen.start)) - 1
    return seen.start[interval] + (time - time_so_far[interval])


def is_within(seen: Intervals, moments: Array) -> Flags:
    """Whether each lies in one of the intervals."""
    return seen.start.searchsorted(moments, side="right") > seen.end.searchsorted(moments)


def states_at(orbit: MeanOrbit, legs: Legs, moments: Array) -> States:
    """The moments are counted in legs, as `Intervals` are."""
    leg = np.minimum(moments.astype(np.intp), len(legs.begins) - 1)
    placed = orbit.at(legs.begins, spare_start(orbit, legs.spare_angles), lasting=legs.seconds).take(leg)
    angles = placed.angles_at((moments - leg) * legs.seconds)
    anomaly = eccentric_from_mean(angles.mean_anomaly, placed.e)
    states = states_from_node(placed, eccentric_anomaly=anomaly, periapsis=angles.periapsis)
    position = states.position._replace(lon=states.position.lon + angles.node)
    if orbit.drift is None:  # Drifting elements pass through the true position already.
        position = position._replace(r=true_radius(orbit, r=position.r, sin_lat=position.sin_lat))
    return states._replace(position=position)
