"""Tracks: each is one satellite's steady motion along one leg.

Progress along a track runs from 0 to 1, evenly in eccentric anomaly. That needs no solving of Kepler's equation,
and takes shorter steps of time at periapsis, where the satellite is quick.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Real, as_small_angle, in_float32, in_float64
from ergowidgets.kernels.motion.kepler import eccentric_from_mean
from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit, OrbitArray, PlacedOrbits
from ergowidgets.kernels.motion.positions import Direction, direction_from_node, true_radius
from ergowidgets.kernels.records import mapped

from .legs import Legs
from .reach import Bearing

_ALL_KNOWN = Angles(mean_anomaly=True, periapsis=True, node=True)


class Tracks(NamedTuple):
    """Each array is a column, with a row for each track or with one for all."""

    orbits: OrbitArray
    """With their angles at the start of the leg."""
    first_anomaly: Array
    anomaly_swept: Array
    """Both eccentric."""
    seconds: float
    """The length of each."""
    origin: Array
    """The whole number from which its time is counted, in legs. These rise from row to row."""


def spare_start(orbit: MeanOrbit, spare_angles: Array) -> Angles[Real]:
    """A row of the spare angles for each that the orbit does not know, and 0 for the others."""
    spare_rows = iter(spare_angles)
    return Angles(*(next(spare_rows) if known is None else 0.0 for known in orbit.start))


def tracks_along(orbit: MeanOrbit, legs: Legs) -> Tracks:
    """One orbit's, so that leg k runs from k to k + 1."""
    by_leg = orbit.at(legs.begins, spare_start(orbit, legs.spare_angles), lasting=legs.seconds)
    # Drifting elements pass through the true position already.
    radius_terms = orbit if orbit.drift is None else orbit.on_mean_ellipse()
    return _tracks(by_leg, radius_terms, seconds=legs.seconds, origin=np.arange(len(legs.begins), dtype=float))


def tracks_of_each(orbits: OrbitArray, legs: Legs, *, offsets: Angles[Array] | None = None) -> Tracks:
    """One empty leg lies between each orbit's legs and the next one's. `offsets` are added to the angles."""
    leg_count = len(legs.begins)
    placed = PlacedOrbits(a=orbits.a, e=orbits.e, i=orbits.i, rates=orbits.rates, start=orbits.start)
    if offsets is not None:
        placed = placed._replace(start=Angles(*map(np.add, orbits.start, offsets)))
    by_leg = placed._replace(start=placed.angles_at(legs.begins))
    origin = np.arange(orbits.size)[:, None] * (leg_count + 1.0) + np.arange(leg_count)
    flat = by_leg if leg_count == 1 else mapped(by_leg, lambda numbers: np.broadcast_to(numbers, origin.shape).ravel())
    return _tracks(flat, orbits, seconds=legs.seconds, origin=origin.ravel())


def end_on_end(groups: Sequence[Tracks], legs: Legs, *, copies: int = 1) -> Tracks:
    """The groups one after another, so many times over, laid out as by `tracks_of_each`."""

    def columns_of(tracks: Tracks) -> list[Array]:
        columns: list[Array] = []
        mapped(tracks, lambda column: columns.append(np.broadcast_to(column, tracks.origin.shape)))
        return columns

    by_field = (np.tile(np.concatenate(alike), (copies, 1)) for alike in zip(*map(columns_of, groups), strict=True))
    joined = mapped(groups[0], lambda _: next(by_field))
    orbit, leg = np.divmod(np.arange(len(joined.origin))[:, None], len(legs.begins))
    return joined._replace(origin=orbit * (len(legs.begins) + 1.0) + leg)


def _tracks(placed: PlacedOrbits, radius_terms: MeanOrbit | OrbitArray, *, seconds: float, origin: Array) -> Tracks:
    def column(numbers: Real) -> Array:
        return np.asarray(numbers).reshape(-1, 1)

    orbits = OrbitArray(
        a=column(placed.a),
        e=column(placed.e),
        i=column(placed.i),
        rates=Angles(*map(column, placed.rates)),
        start=Angles(*(column(angle % math.tau) for angle in placed.start)),
        is_known=_ALL_KNOWN,
        j2_radius2=radius_terms.j2_radius2,
        j3_offset=radius_terms.j3_offset,
    )
    at_both_ends = orbits.start.mean_anomaly + orbits.rates.mean_anomaly * np.array([0, seconds])
    anomaly = eccentric_from_mean(at_both_ends, orbits.e)
    first_anomaly = anomaly[:, :1]
    return Tracks(
        orbits=orbits,
        first_anomaly=first_anomaly,
        anomaly_swept=anomaly[:, 1:] - first_anomaly,
        seconds=seconds,
        origin=column(origin),
    )


class Place:
    """Where the satellite is at some progress along the tracks. It is in float32, whose sines are far quicker."""

    def __init__(self, tracks: Tracks, progress: Array, *, meridian: Real) -> None:
        """Longitudes count from the `meridian`."""
        orbits = tracks.orbits
        anomaly = tracks.first_anomaly + tracks.anomaly_swept * progress
        small_anomaly = as_small_angle(anomaly)
        self._orbits = orbits._replace(
            a=in_float32(orbits.a),
            e=in_float32(orbits.e),
            i=in_float32(orbits.i),
            j2_radius2=in_float32(orbits.j2_radius2),
            j3_offset=in_float32(orbits.j3_offset),
        )
        mean_anomaly_swept = anomaly - orbits.start.mean_anomaly - self._orbits.e * np.sin(small_anomaly)
        seconds = mean_anomaly_swept * (1 / orbits.rates.mean_anomaly)
        periapsis = as_small_angle(orbits.start.periapsis + orbits.rates.periapsis * seconds)
        node = as_small_angle(orbits.start.node - meridian + orbits.rates.node * seconds)

        self._cos_node = np.cos(node)
        self._sin_node = np.sin(node)
        from_node = direction_from_node(self._orbits, eccentric_anomaly=small_anomaly, periapsis=periapsis)
        self.direction: Direction = from_node.turned_east(cos=self._cos_node, sin=self._sin_node)
        """On the mean ellipse."""

    def true_radius(self) -> Array:
        """The satellite's own, a few km off the mean ellipse. It is in float64, which an elevation near 90° needs."""
        return in_float64(true_radius(self._orbits, r=self.direction.r, sin_lat=self.direction.z))

    def bearing_of(self, *, sin_lat: Array, cos_lat: Array) -> Bearing:
        """That of the point on the meridian at this geocentric latitude."""
        sin_i = np.sin(self._orbits.i)
        normal_x = sin_i * self._sin_node
        normal_y = -sin_i * self._cos_node
        normal_z = np.cos(self._orbits.i)
        _, x, y, z = self.direction
        forward_x = normal_y * z - normal_z * y
        forward_z = normal_x * y - normal_y * x
        cos_angle = x * cos_lat + z * sin_lat
        return Bearing(
            cos_angle=cos_angle,
            sin_off_plane=normal_x * cos_lat + normal_z * sin_lat,
            ahead=np.arctan2(forward_x * cos_lat + forward_z * sin_lat, cos_angle),
        )


def moment_at(tracks: Tracks, progress: Array) -> Array:
    """The time, counted in legs. A leg's two ends are exact."""
    orbits = tracks.orbits
    anomaly = tracks.first_anomaly + tracks.anomaly_swept * progress
    mean_anomaly_swept = anomaly - orbits.e * np.sin(anomaly) - orbits.start.mean_anomaly
    share_of_leg = np.clip(mean_anomaly_swept / (orbits.rates.mean_anomaly * tracks.seconds), 0, 1)
    return tracks.origin + np.where(progress == np.floor(progress), progress, share_of_leg)
