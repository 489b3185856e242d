"""Stretches of time in view."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Indices
from ergowidgets.kernels.rings.arcs import Arcs

from .legs import Legs

_TOUCHING = 1e-12
_ROUND_OFF = 1e-15


class Intervals(NamedTuple):
    """In order and apart. Time is counted in legs, so that leg k runs from k to k + 1."""

    start: Array
    end: Array

    def share_of(self, legs: Legs) -> float:
        """The share of all the legs' time that the intervals fill."""
        return float((self.end - self.start).sum()) / len(legs.begins)

    def share_of_each(self, legs: Legs) -> Array:
        """The same for each leg."""
        lengths = np.column_stack([np.zeros(len(self.start)), self.end - self.start]).ravel()
        moments = np.append(-1, np.column_stack(self).ravel())
        return np.diff(np.interp(np.arange(len(legs.begins) + 1), moments, np.append(0, np.cumsum(lengths))))

    def by_orbit(self, legs: Legs) -> tuple[Indices, Intervals]:
        """Of those found along `tracks_of_each`: each one's orbit, and the intervals in their own orbits' time."""
        legs_an_orbit = len(legs.begins) + 1
        orbit = ((self.start + 0.5) * (1 / legs_an_orbit)).astype(np.intp)
        origin = orbit * float(legs_an_orbit)
        return orbit, Intervals(start=self.start - origin, end=self.end - origin)

    def as_arcs(self, legs: Legs) -> Arcs:
        """With all the legs bent into one circle, so that the tools for arcs can count overlaps."""
        radians_a_leg = math.tau / len(legs.begins)
        return Arcs(start=self.start[None] * radians_a_leg, length=(self.end - self.start)[None] * radians_a_leg)


def union(parts: Sequence[Intervals], *, depth: int = 1) -> Intervals:
    """The times that are in at least `depth` of the parts' intervals."""
    start = np.sort(np.concatenate([np.empty(0), *(part.start for part in parts)]))
    end = np.sort(np.concatenate([np.empty(0), *(part.end for part in parts)]))
    if depth > 1:
        # The count rises to `depth` at a start, if that comes before the end of the one so many places earlier.
        start = start[depth - 1 :]
        end = end[: len(start)]
        start, end = start[start < end], end[start < end]
    is_gap = start[1:] > end[:-1] * (1 + _ROUND_OFF) + _TOUCHING
    return Intervals(start=np.append(start[:1], start[1:][is_gap]), end=np.append(end[:-1][is_gap], end[-1:]))


def without(seen: Intervals, lost: Intervals) -> Intervals:
    """The times that are in the first and not in the second."""
    not_lost = Intervals(start=np.append(-math.inf, lost.end), end=np.append(lost.start, math.inf))
    return union([seen, not_lost], depth=2)


def by_station_as_arcs(by_station: Sequence[Intervals], legs: Legs) -> Arcs:
    """The time cut into equal stretches, each bent into a circle. The axes are circle, station and arc.

    There are as many circles as the busiest station has passes, so each holds only a few arcs.
    """
    circles = max(1, *(len(seen.start) for seen in by_station))
    start = np.concatenate([seen.start for seen in by_station]) * (circles / len(legs.begins))
    end = np.concatenate([seen.end for seen in by_station]) * (circles / len(legs.begins))
    station = np.repeat(np.arange(len(by_station)), [len(seen.start) for seen in by_station])

    # A pass gives a piece to each circle that it touches.
    first_circle = np.minimum(start.astype(int), circles - 1)
    piece_counts = np.minimum(end.astype(int), circles - 1) - first_circle + 1
    owner = np.repeat(np.arange(len(start)), piece_counts)
    circle = first_circle[owner] + _ranks(owner)
    piece_start = np.maximum(start[owner] - circle, 0)
    piece_end = np.minimum(end[owner] - circle, 1)

    rank = _ranks(station[owner] * circles + circle)
    shape = (circles, len(by_station), int(rank.max(initial=0)) + 1)
    arcs = Arcs(start=np.zeros(shape), length=np.zeros(shape))
    arcs.start[circle, station[owner], rank] = math.tau * piece_start
    arcs.length[circle, station[owner], rank] = math.tau * (piece_end - piece_start)
    return arcs


def _ranks(groups: Indices) -> Indices:
    """Each entry's place within its group. The groups are in order."""
    return np.arange(len(groups)) - np.searchsorted(groups, groups)
