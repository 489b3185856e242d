"""Which stretches of a mission to propagate: all of it if that is possible, or else a sample."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Flags, Real
from ergowidgets.kernels.motion.mean_orbit import MeanOrbit, OrbitArray
from ergowidgets.kernels.motion.sgp4_theory import KNOT_SPACING
from ergowidgets.kernels.visibility.footprint import typical_footprint
from ergowidgets.kernels.visibility.network import Network

_LONGEST_WHOLE = 2e6
"""Radians of ground track up to which a mission is propagated whole: some 50 years in low orbit."""
_SAMPLE_LENGTH = 4e4
"""Radians of ground track in a sample."""
_LEGS_A_SAMPLE = 610
_GOLDEN_STEP = 0.6180339887498949
PLASTIC_STEPS = (0.7548776662466927, 0.5698402909980532)
"""In turns. The multiples of these two fill a square evenly."""
_SUN_STEPS = (math.sqrt(91), math.sqrt(187))
"""With those two, these spread the season evenly against both the time of day and the local time of the node."""
_SPARE_ROWS = 5
_LIT_SAMPLE_LENGTH = 4e5
_LEGS_A_LIT_SAMPLE = 4181
"""Light has no exact average to be blended with, so its sample is larger."""
_LEGS_FOR_A_LIT_CROWD = 1597
_CROWD = 16
_USUAL_FOOTPRINT = 0.25
"""In radians. A smaller one has fewer passes, and gets a longer sample."""


class Legs(NamedTuple):
    """Stretches of an orbit's motion, all equally long, that together stand for a mission."""

    seconds: float
    """The length of each."""
    begins: Array
    """When each begins, in seconds after the epoch."""
    spare_angles: Array
    """Radians, with a column for each leg. Unknown angles take the first three rows in turn, and the Sun the rest."""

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
        spare_angles=np.zeros((_SPARE_ROWS, count)),
    )


def mission_legs(seconds: float, network: Network, *orbits: MeanOrbit) -> Legs:
    """The whole mission if that is possible. Otherwise a sample, spread over it and over the unknown angles."""
    if not network.lacks_a_date and all(can_follow(orbit, seconds) for orbit in orbits):
        return whole_mission(seconds, *orbits)

    most_legs = _LEGS_A_SAMPLE
    sample_length = _SAMPLE_LENGTH
    if network.lights:
        most_legs = _LEGS_A_LIT_SAMPLE if len(orbits) < _CROWD else _LEGS_FOR_A_LIT_CROWD
        sample_length = _LIT_SAMPLE_LENGTH * rarity_of_passes(orbits[0], network) / len(orbits) ** 0.75
    radians = max(track_radians(orbit, seconds) for orbit in orbits)
    slices = math.ceil(most_legs * radians / sample_length)
    if any(orbit.drift is not None for orbit in orbits):
        slices = max(slices, math.ceil(seconds / KNOT_SPACING))
    if slices <= most_legs:
        leg = np.arange(most_legs // slices * slices)
        slice_of_leg = (leg % slices).astype(float)
    else:
        # A regular choice of slices could fall in step with the orbit.
        leg = np.arange(most_legs)
        slice_of_leg = np.floor(leg * _GOLDEN_STEP % 1 * slices)
    leg_seconds = seconds / slices
    return Legs(seconds=leg_seconds, begins=slice_of_leg * leg_seconds, spare_angles=_spread_angles(len(leg)))


def rarity_of_passes(orbit: MeanOrbit, network: Network) -> float:
    """How much longer than usual a sample must be, to hold enough passes. It is 8 at most."""
    widest = float(typical_footprint(orbit.a, orbit.e, network.sites, network.limits).max())
    least = 0.25 if network.lights else 1  # Light makes long passes dear.
    return min(max(_USUAL_FOOTPRINT / max(widest, 1e-9), least), 8) / math.sqrt(len(network))


def from_many_starts(mission: Legs, starts: int) -> Legs:
    """The mission again and again, each time with other values for the unknown angles."""
    spare_angles = _spread_angles(starts).repeat(len(mission.begins), axis=1)
    return Legs(seconds=mission.seconds, begins=np.tile(mission.begins, starts), spare_angles=spare_angles)


def _spread_angles(count: int) -> Array:
    leg = np.arange(count)
    turns = [(leg + 0.5) / count, *(leg * step % 1 for step in (*PLASTIC_STEPS, *_SUN_STEPS))]
    return math.tau * np.array(turns)
