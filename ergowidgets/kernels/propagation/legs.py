"""Which stretches of a mission to propagate: all of it if that is possible, or else a sample."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Flags, Indices, Real
from ergowidgets.kernels.motion.mean_orbit import MeanOrbit, OrbitArray
from ergowidgets.kernels.motion.sgp4_theory import KNOT_SPACING

_LONGEST_WHOLE = 2e6
"""Radians of ground track up to which a mission is propagated whole: some 50 years in low orbit."""
_SAMPLE_LENGTH = 4e4
"""Radians of ground track in a sample."""
_LEGS_A_SAMPLE = 610
_GOLDEN_STEP = 0.6180339887498949
PLASTIC_STEPS = (0.7548776662466927, 0.5698402909980532)
"""In turns. The multiples of these two fill a square evenly."""


class Legs(NamedTuple):
    """Stretches of an orbit's motion, all equally long, that together stand for a mission."""

    seconds: float
    """The length of each."""
    begins: Array
    """When each begins, in seconds after the epoch."""
    spare_angles: Array
    """Three rows of radians, with a column for each leg. The orbit's unknown angles take them in turn."""

    @property
    def total_seconds(self) -> float:
        return len(self.begins) * self.seconds

    def take(self, chosen: slice) -> Legs:
        return Legs(seconds=self.seconds, begins=self.begins[chosen], spare_angles=self.spare_angles[:, chosen])


def track_pace(orbit: MeanOrbit | OrbitArray) -> Real:
    """An upper bound on the ground track's radians for each radian of eccentric anomaly."""
    at_periapsis = ((1 + orbit.e) / (1 - orbit.e)) ** 0.5
    frame_rate = np.abs(orbit.rates.periapsis) + np.abs(orbit.rates.node)
    return at_periapsis + frame_rate / orbit.rates.mean_anomaly * (1 + orbit.e)


def track_radians(orbit: MeanOrbit, seconds: float) -> float:
    """A bound on the ground track's length, which measures the cost of propagating it."""
    return float(track_pace(orbit)) * orbit.rates.mean_anomaly * seconds


def can_follow(orbit: MeanOrbit, seconds: float) -> bool:
    """Whether the whole mission can be propagated."""
    return orbit.is_fully_known and track_radians(orbit, seconds) <= _LONGEST_WHOLE


def can_follow_each(orbits: OrbitArray, seconds: float) -> Flags:
    """The same, as a column."""
    return (track_radians_of_each(orbits, seconds) <= _LONGEST_WHOLE) & all(orbits.is_known)


def track_radians_of_each(orbits: OrbitArray, seconds: float) -> Array:
    """As `track_radians`, in a column."""
    return track_pace(orbits) * orbits.rates.mean_anomaly * seconds


def whole_mission(seconds: float, *orbits: MeanOrbit) -> Legs:
    """Legs end to end: one, unless some orbit's elements drift. Unknown angles start at 0."""
    drifts = any(orbit.drift is not None for orbit in orbits)
    return end_to_end(seconds, min(math.ceil(seconds / KNOT_SPACING), _LEGS_A_SAMPLE) if drifts else 1)


def end_to_end(seconds: float, count: int) -> Legs:
    """A mission cut into this many legs."""
    return Legs(
        seconds=seconds / count,
        begins=np.arange(count, dtype=np.float64) * (seconds / count),
        spare_angles=np.zeros((3, count)),
    )


def mission_legs(seconds: float, *orbits: MeanOrbit) -> Legs:
    """The whole mission if that is possible. Otherwise a sample, spread over it and over the unknown angles."""
    if all(can_follow(orbit, seconds) for orbit in orbits):
        return whole_mission(seconds, *orbits)

    radians = max(track_radians(orbit, seconds) for orbit in orbits)
    slices = math.ceil(_LEGS_A_SAMPLE * radians / _SAMPLE_LENGTH)
    if slices <= _LEGS_A_SAMPLE:
        leg = np.arange(_LEGS_A_SAMPLE // slices * slices)
        slice_of_leg = (leg % slices).astype(float)
    else:
        # A regular choice of slices could fall in step with the orbit.
        leg = np.arange(_LEGS_A_SAMPLE)
        slice_of_leg = np.floor(leg * _GOLDEN_STEP % 1 * slices)
    leg_seconds = seconds / slices
    return Legs(seconds=leg_seconds, begins=slice_of_leg * leg_seconds, spare_angles=_spread_angles(leg))


def _spread_angles(leg: Indices) -> Array:
    turns = [(leg + 0.5) / len(leg), leg * PLASTIC_STEPS[0] % 1, leg * PLASTIC_STEPS[1] % 1]
    return math.tau * np.array(turns)
