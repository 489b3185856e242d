"""A mean orbit's motion along some legs.

Progress along a leg runs from 0 to 1, evenly in eccentric anomaly. That needs no solving of Kepler's equation,
and takes shorter steps of time at periapsis, where the satellite is quick.
"""

from __future__ import annotations

import math

import numpy as np

from ergowidgets.kernels.maths import Array, Indices
from ergowidgets.kernels.motion.kepler import eccentric_from_mean
from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit, PlacedOrbits
from ergowidgets.kernels.motion.positions import Direction, direction_from_node, highest_radius, true_radius

from .legs import Legs, track_pace


class Trajectory:
    """Where the satellite is at any progress along any leg, and when that is."""

    def __init__(self, orbit: MeanOrbit, legs: Legs) -> None:
        self._orbit = orbit
        self._by_leg = by_leg = orbits_by_leg(orbit, legs)
        self._leg_seconds = legs.seconds
        self._first_anomaly = eccentric_from_mean(by_leg.start.mean_anomaly, by_leg.e)
        last_anomaly = eccentric_from_mean(by_leg.angles_at(legs.seconds).mean_anomaly, by_leg.e)
        self._anomaly_swept = last_anomaly - self._first_anomaly

        self.leg_count = len(legs.begins)
        self.periapsis_radius = float(np.min(by_leg.a * (1 - by_leg.e)))
        self.highest_radius = highest_radius(orbit, by_leg)
        self.longest_track = float(np.max(track_pace(by_leg) * self._anomaly_swept))
        """A bound on the radians that the ground track moves for each unit of progress."""

    def direction(self, leg: Indices, progress: Array) -> Direction:
        """On the mean ellipse, over the turning body. It is in float32, whose sines are far quicker."""
        index = leg if self.leg_count > 1 else 0
        orbit = self._by_leg.take(index)
        anomaly = self._first_anomaly[index] + self._anomaly_swept[index] * progress
        small_anomaly = _as_small_angle(anomaly)
        mean_anomaly_swept = anomaly - orbit.start.mean_anomaly - orbit.e * np.sin(small_anomaly)
        seconds = mean_anomaly_swept * (1 / orbit.rates.mean_anomaly)

        periapsis = _as_small_angle(orbit.start.periapsis + orbit.rates.periapsis * seconds)
        node = _as_small_angle(orbit.start.node + orbit.rates.node * seconds)
        from_node = direction_from_node(orbit, eccentric_anomaly=small_anomaly, periapsis=periapsis)
        return from_node.turned_east(cos=np.cos(node), sin=np.sin(node))

    def true_radius(self, direction: Direction) -> Array:
        """The satellite's own radius, which is a few km off the mean ellipse."""
        return true_radius(self._orbit, r=direction.r, sin_lat=direction.z)

    def moment(self, leg: Indices, progress: Array) -> Array:
        """The time, counted in legs. A leg's two ends are exact."""
        orbit = self._by_leg.take(leg)
        anomaly = self._first_anomaly[leg] + self._anomaly_swept[leg] * progress
        mean_anomaly_swept = anomaly - orbit.e * np.sin(anomaly) - orbit.start.mean_anomaly
        share_of_leg = np.clip(mean_anomaly_swept / (orbit.rates.mean_anomaly * self._leg_seconds), 0, 1)
        return np.where(progress % 1 == 0, progress, share_of_leg) + leg.astype(float)


def orbits_by_leg(orbit: MeanOrbit, legs: Legs) -> PlacedOrbits:
    """The steady orbit along each leg, with its angles at that leg's start."""
    spare_rows = iter(legs.spare_angles)
    if_unknown = Angles(*(next(spare_rows) if known is None else 0.0 for known in orbit.start))
    by_leg = orbit.at(legs.begins, if_unknown, lasting=legs.seconds)
    return by_leg._replace(start=Angles(*(angle % math.tau for angle in by_leg.start)))


def _as_small_angle(angle: Array) -> np.ndarray:
    """Within half a turn of 0, where float32 has digits enough."""
    return (angle - math.tau * np.rint(angle * (1 / math.tau))).astype(np.float32)
