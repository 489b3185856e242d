"""Turns times in view into lengths of passes and of gaps."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Flags, Indices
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

    @property
    def mean_gap(self) -> float:
        return float(self.gaps.mean()) if len(self.gaps) else 0.0

    @property
    def longest_gap(self) -> float:
        return float(self.gaps.max(initial=0))

    @property
    def mean_wait(self) -> float:
        """A random moment falls in a gap in proportion to its length, and then waits for half of it."""
        if not 0 < self.mean_gap < math.inf:
            return self.mean_gap
        return (1 - self.ratio) * float((self.gaps**2).sum() / self.gaps.sum()) / 2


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


def gaps_of_each(run: Indices, seen: Intervals, run_count: int) -> tuple[Array, Indices]:
    """For passes in order of their runs, each from 0 to 1: the gaps of all the runs, and the index of each one's first.

    A run's start is followed by a gap, and so is each pass. It may have no length.
    """
    pass_count = np.bincount(run, minlength=run_count)
    first_gap = np.cumsum(pass_count + 1) - (pass_count + 1)
    gap_before_pass = np.arange(len(run)) + run
    gaps = np.zeros(len(run) + run_count)
    gaps[first_gap + pass_count] = 1
    gaps[gap_before_pass] = seen.start
    gaps[gap_before_pass + 1] -= seen.end
    return gaps, first_gap


def stretches_of(seen: Intervals, run_count: int) -> Stretches:
    """Run k goes from k to k + 1."""
    changes = np.column_stack(seen).ravel()
    edges = np.sort(np.concatenate([changes, np.arange(run_count + 1.0)]), kind="stable")
    edges = edges[np.diff(edges, prepend=-1) > 0]
    is_pass = changes.searchsorted(edges[:-1], side="right") % 2 == 1
    return Stretches(start=edges[:-1], end=edges[1:], is_pass=is_pass)
