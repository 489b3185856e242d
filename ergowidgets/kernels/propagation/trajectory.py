"""A mean orbit's motion along some legs.

Progress along a leg runs from 0 to 1, evenly in eccentric anomaly. That needs no solving of Kepler's equation,
and takes shorter steps of time at periapsis, where the satellite is quick.
"""

from __future__ import annotations

import math

import numpy as np

from ergowidgets.kernels.maths import Array, Indices
from ergowidgets.kernels.motion.kepler import eccentric_from_mean
from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit
from ergowidgets.kernels.motion.positions import Direction, direction_from_node, highest_radius, true_radius

from .legs import Legs, track_pace


class Trajectory:
    """Where the satellite is at any progress along any leg, and when that is."""

    def __init__(self, orbit: MeanOrbit, legs: Legs) -> None:
        self._orbit = orbit
        self._start = _angles_at_start(orbit, legs)
        self._mean_anomaly_a_leg = orbit.rates.mean_anomaly * legs.seconds
        self._first_anomaly = eccentric_from_mean(self._start.mean_anomaly, orbit.e)
        last_anomaly = eccentric_from_mean(self._start.mean_anomaly + self._mean_anomaly_a_leg, orbit.e)
        self._anomaly_swept = last_anomaly - self._first_anomaly

        self.leg_count = len(legs.begins)
        self.periapsis_radius = orbit.a * (1 - orbit.e)
        self.highest_radius = highest_radius(orbit)
        self.longest_track = track_pace(orbit) * float(self._anomaly_swept.max())
        """A bound on the radians that the ground track moves for each unit of progress."""

    def direction(self, leg: Indices, progress: Array) -> Direction:
        """On the mean ellipse, over the turning body. It is in float32, whose sines are far quicker."""
        orbit = self._orbit
        index = leg if self.leg_count > 1 else 0
        anomaly = self._first_anomaly[index] + self._anomaly_swept[index] * progress
        small_anomaly = _as_small_angle(anomaly)
        mean_anomaly_swept = anomaly - self._start.mean_anomaly[index] - orbit.e * np.sin(small_anomaly)
        seconds = mean_anomaly_swept * (1 / orbit.rates.mean_anomaly)

        periapsis = _as_small_angle(self._start.periapsis[index] + orbit.rates.periapsis * seconds)
        node = _as_small_angle(self._start.node[index] + orbit.rates.node * seconds)
        from_node = direction_from_node(orbit, eccentric_anomaly=small_anomaly, periapsis=periapsis)
        return from_node.turned_east(cos=np.cos(node), sin=np.sin(node))

    def true_radius(self, direction: Direction) -> Array:
        """The satellite's own radius, which is a few km off the mean ellipse."""
        return true_radius(self._orbit, r=direction.r, sin_lat=direction.z)

    def moment(self, leg: Indices, progress: Array) -> Array:
        """The time, counted in legs. A leg's two ends are exact."""
        anomaly = self._first_anomaly[leg] + self._anomaly_swept[leg] * progress
        mean_anomaly_swept = anomaly - self._orbit.e * np.sin(anomaly) - self._start.mean_anomaly[leg]
        share_of_leg = np.clip(mean_anomaly_swept / self._mean_anomaly_a_leg, 0, 1)
        return np.where(progress % 1 == 0, progress, share_of_leg) + leg.astype(float)


def _angles_at_start(orbit: MeanOrbit, legs: Legs) -> Angles[Array]:
    """Of each leg."""
    spare_rows = iter(legs.spare_angles)
    angles = []
    for known, rate in zip(orbit.start, orbit.rates, strict=True):
        at_epoch = next(spare_rows) if known is None else known
        angles.append((at_epoch + rate * legs.begins) % math.tau)
    return Angles(*angles)


def _as_small_angle(angle: Array) -> np.ndarray:
    """Within half a turn of 0, where float32 has digits enough."""
    return (angle - math.tau * np.rint(angle * (1 / math.tau))).astype(np.float32)
