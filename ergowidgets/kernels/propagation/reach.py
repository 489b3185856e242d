"""What one look at the middle of a stretch says of when, within it, the satellite may be in view.

Time is counted in some angle that grows about as fast as the orbit is run round, and a pace is radians for each of
those. All is in float32. See "Propagation" in docs/method.md.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Flags, Real, in_float32

FLOAT32_ROUND_OFF = 3e-6
_WIDEST_NARROWED = 1.3
"""Radians of footprint beyond which the station's place ahead says nothing."""


class Bearing(NamedTuple):
    """Where a point of the ground lies from the satellite, in angles at the body's centre."""

    cos_angle: Array
    sin_off_plane: Array
    """Of its angle from the orbit's plane."""
    ahead: Array
    """The radians along that plane to the point's foot on it, from −π to π."""


class StretchBounds(NamedTuple):
    """Over one stretch."""

    footprint: Array
    slowest_pace: Array
    fastest_pace: Array
    """Both of the true anomaly."""


class TrackBounds(NamedTuple):
    """Over a whole track."""

    footprint: Real
    plane_pace: Real
    """That at which the orbit's plane turns over the ground."""
    periapsis_pace: Real
    ground_pace: Real
    """That of the ground track."""


class Reach(NamedTuple):
    soonest: Array
    latest: Array
    """Both count from the middle, and may lie beyond the stretch."""
    is_possible: Flags


def reach_of(station: Bearing, *, half: Array, nearby: StretchBounds, anywhere: TrackBounds) -> Reach:
    """For a stretch that runs `half` to each side of the look."""
    footprint = nearby.footprint

    # Whatever the orbit, the satellite cannot come nearer than its fastest pace allows.
    farthest = np.minimum(footprint + half * in_float32(anywhere.ground_pace), math.pi)
    is_within_reach = station.cos_angle >= np.cos(farthest) - FLOAT32_ROUND_OFF

    # The plane cuts a chord of the footprint. The sum is a lower bound on the arcsine, and the factor allows for
    # the sphere's curve.
    plane_turn = half * in_float32(anywhere.plane_pace)
    sine = np.abs(station.sin_off_plane)
    least_off_plane = np.maximum(sine + sine * sine * sine * (1 / 6) - plane_turn, 0)
    bounded = np.minimum(anywhere.footprint, _WIDEST_NARROWED)
    curve = in_float32(np.sin(bounded) / (bounded * np.cos(bounded)))
    half_chord = np.sqrt(np.maximum(footprint * footprint - least_off_plane * least_off_plane, 0) * curve)

    # The satellite gains on the station at a pace between these two.
    least_cosine = np.maximum(np.sqrt(np.maximum(1 - sine * sine, 0)) - plane_turn, 1e-3)
    frame_pace = in_float32(anywhere.periapsis_pace) + in_float32(anywhere.plane_pace) / least_cosine
    slowest = nearby.slowest_pace - frame_pace
    fastest = nearby.fastest_pace + frame_pace
    meets_chord_once = np.abs(station.ahead) + half * fastest + half_chord < math.tau
    can_narrow = (slowest > 0.1) & meets_chord_once & (anywhere.footprint < _WIDEST_NARROWED)

    to_near_end = station.ahead - half_chord - FLOAT32_ROUND_OFF
    to_far_end = station.ahead + half_chord + FLOAT32_ROUND_OFF
    soonest = to_near_end / np.where(to_near_end > 0, fastest, np.maximum(slowest, 0.1))
    latest = to_far_end / np.where(to_far_end < 0, fastest, np.maximum(slowest, 0.1))
    return Reach(
        soonest=np.where(can_narrow, soonest, -2 * half),
        latest=np.where(can_narrow, latest, 2 * half),
        is_possible=is_within_reach & (least_off_plane < footprint),
    )
