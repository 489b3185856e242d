"""Stretches of time in view."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array
from ergowidgets.kernels.rings.arcs import Arcs

from .legs import Legs

_TOUCHING = 1e-12


class Intervals(NamedTuple):
    """In order and apart. Time is counted in legs, so that leg k runs from k to k + 1."""

    start: Array
    end: Array

    def share_of(self, legs: Legs) -> float:
        """The share of all the legs' time that the intervals fill."""
        return float((self.end - self.start).sum()) / len(legs.begins)

    def as_arcs(self, legs: Legs) -> Arcs:
        """With all the legs bent into one circle, so that the tools for arcs can count overlaps."""
        radians_a_leg = math.tau / len(legs.begins)
        return Arcs(start=self.start[None] * radians_a_leg, length=(self.end - self.start)[None] * radians_a_leg)


def union(parts: Sequence[Intervals]) -> Intervals:
    """The times that are in any of the parts."""
    start = np.sort(np.concatenate([np.empty(0), *(part.start for part in parts)]))
    end = np.sort(np.concatenate([np.empty(0), *(part.end for part in parts)]))
    is_gap = start[1:] > end[:-1] + _TOUCHING
    return Intervals(start=np.append(start[:1], start[1:][is_gap]), end=np.append(end[:-1][is_gap], end[-1:]))
