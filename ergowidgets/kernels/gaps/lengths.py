"""Turns times in view into lengths of passes and of gaps."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Flags
from ergowidgets.kernels.propagation.intervals import Intervals


class Lengths(NamedTuple):
    """In seconds, and each as likely as any other. One that never ends is infinite."""

    passes: Array
    gaps: Array
    ratio: float
    """The share of the time in view."""
    followed: float = math.inf
    """The seconds that an infinite one is known to outlast."""
    is_a_sample: bool = False


NEVER_IN_VIEW = Lengths(passes=np.empty(0), gaps=np.array([math.inf]), ratio=0.0)
ALWAYS_IN_VIEW = Lengths(passes=np.array([math.inf]), gaps=np.empty(0), ratio=1.0)


class Stretches(NamedTuple):
    """Passes and gaps, in order, along runs of time that are each 1 long. A run's ends cut them."""

    start: Array
    end: Array
    is_pass: Flags

    @property
    def length(self) -> Array:
        return self.end - self.start

    @property
    def ratio(self) -> float:
        return float(self.length[self.is_pass].sum() / self.end[-1])

    def lengths(self, lengths: Array, chosen: Flags) -> Lengths:
        """Those of the chosen stretches."""
        return Lengths(passes=lengths[chosen & self.is_pass], gaps=lengths[chosen & ~self.is_pass], ratio=self.ratio)


def stretches_of(seen: Intervals, run_count: int) -> Stretches:
    """Run k goes from k to k + 1."""
    changes = np.column_stack(seen).ravel()
    edges = np.sort(np.concatenate([changes, np.arange(run_count + 1.0)]), kind="stable")
    edges = edges[np.diff(edges, prepend=-1) > 0]
    is_pass = changes.searchsorted(edges[:-1], side="right") % 2 == 1
    return Stretches(start=edges[:-1], end=edges[1:], is_pass=is_pass)
