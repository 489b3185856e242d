"""A mission of finite length: averaged over the angles that average out in it, and propagated where they do not.

See "Forecasts" in docs/method.md.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from ergowidgets.kernels.backends import choice as backends
from ergowidgets.kernels.maths import Flags, Indices
from ergowidgets.kernels.motion.mean_orbit import MeanOrbit
from ergowidgets.kernels.motion.resonance import averaging_error
from ergowidgets.kernels.propagation.intervals import Intervals
from ergowidgets.kernels.propagation.legs import (
    Legs,
    can_follow_each,
    end_to_end,
    mission_legs,
    track_radians_of_each,
    whole_mission,
)
from ergowidgets.kernels.propagation.search import times_along_of_any, times_in_view_of_any
from ergowidgets.kernels.propagation.tracks import tracks_of_each
from ergowidgets.kernels.records import mapped
from ergowidgets.kernels.rings.lattices import Sheet
from ergowidgets.kernels.rings.mission_placement import mission_sheets
from ergowidgets.kernels.rings.ring import Rings
from ergowidgets.kernels.rings.shares import within_reach
from ergowidgets.kernels.threads import side_by_side
from ergowidgets.kernels.visibility.footprint import typical_footprint
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Array

from .batches import Batch, batch_of_one

Figure = TypeVar("Figure", float, Array)

_TOLERATED_ERROR = 0.004
"""The estimated relative error of an average at which propagation starts to take over. At twice this, it has."""
RADIANS_A_JOB = 3e5
"""Of ground track: some eight years in low orbit."""


def forecast_ratios(batch: Batch, seconds: float, *, backend: str) -> Array:
    """The share of a mission in view, by whichever method suits each row."""

    def averaged(some: Batch) -> Array:
        return backends.covered_shares(backend, _sheets(some, seconds), some.network, count=some.orbits.size)

    def followed_whole(some: Batch) -> Array:
        return followed(some, seconds, Passes.shares_in_view)

    def propagated(some: Batch) -> Array:
        return blend_each(
            (can_follow_each(some.orbits, seconds)[:, 0] & (not some.network.lacks_a_date)).astype(float),
            some,
            at_0=lambda others: sampled(others, seconds, Intervals.share_of),
            at_1=followed_whole,
        )

    return blend_each(propagation_weights(batch, seconds), batch, at_0=averaged, at_1=propagated)


def _footprint_of_each(batch: Batch) -> Array:
    """A column of radii, in radians."""
    radii = typical_footprint(batch.orbits.a, batch.orbits.e, batch.network.sites, batch.network.limits)
    return radii if len(batch.network) == 1 else np.median(radii, axis=1, keepdims=True)


def _sheets(batch: Batch, seconds: float) -> list[Sheet[Rings]]:
    return mission_sheets(batch.orbits, seconds=seconds, footprint_radius=_footprint_of_each(batch))


def rings_for_mission(orbit: MeanOrbit, network: Network, seconds: float) -> Rings:
    """The rings of the averaging method."""
    (sheet,) = _sheets(batch_of_one(orbit, network), seconds)
    rings = mapped(sheet.make(), np.ravel)
    return rings.take(within_reach(rings, network))


def propagation_weights(batch: Batch, seconds: float) -> Array:
    """From 0, for averaging, to 1. A satellite whose place is known is followed, if that can be done."""
    is_followed: Flags = can_follow_each(batch.orbits, seconds)[:, 0] | (batch.drifting is not None)
    if is_followed.all() or batch.network.lights:
        return np.ones(batch.orbits.size)
    return np.where(is_followed, 1.0, needs_to_propagate(batch, seconds))


def propagation_weight(orbit: MeanOrbit, network: Network, seconds: float) -> float:
    """The same for one case."""
    return float(propagation_weights(batch_of_one(orbit, network), seconds)[0])


def needs_to_propagate(batch: Batch, seconds: float, *, leniency: float = 1.0) -> Array:
    """From 0, where averaging is good enough, to 1. `leniency` multiplies the error that is tolerated."""
    if batch.network.lights:
        return np.ones(batch.orbits.size)
    error = averaging_error(batch.orbits, footprint_radius=_footprint_of_each(batch), seconds=seconds)[:, 0]
    excess = error / (_TOLERATED_ERROR * leniency) - 1
    progress = np.clip(excess, 0.0, 1.0)
    return progress * progress * (3 - 2 * progress)


def blend(weight: float, *, averaged: Callable[[], Figure], propagated: Callable[[], Figure]) -> Figure:
    """Cross-fades the two methods, so that a slider shows no jump between them. Only what is needed is run."""
    if weight == 0:
        return averaged()
    if weight == 1:
        return propagated()
    return (1 - weight) * averaged() + weight * propagated()


def blend_each(
    weights: Array, batch: Batch, *, at_0: Callable[[Batch], Array], at_1: Callable[[Batch], Array]
) -> Array:
    """As `blend`, with a weight for each row. Each method gets only the rows that need it."""
    blended = np.zeros(len(weights))
    for method, share in ((at_0, 1 - weights), (at_1, weights)):
        rows = np.flatnonzero(share)
        if len(rows):
            blended[rows] += share[rows] * method(batch if len(rows) == len(weights) else batch.take(rows))
    return blended


def sampled(batch: Batch, seconds: float, figure: Callable[[Intervals, Legs], float]) -> Array:
    """For each row, a figure of the times in view along legs that stand for its mission."""

    def of_row(row: int) -> float:
        orbit, network = batch.one(row)
        legs = mission_legs(seconds, network, orbit)
        return figure(times_in_view_of_any(orbit, legs, network), legs)

    return np.array(side_by_side(of_row, range(batch.orbits.size)))


class Passes(NamedTuple):
    """Those of some rows of a batch, row by row and in order. Times are shares of the mission."""

    row_count: int
    row: Indices
    start: Array
    end: Array

    def shares_in_view(self) -> Array:
        return np.asarray(np.bincount(self.row, weights=self.end - self.start, minlength=self.row_count), dtype=float)


def followed(batch: Batch, seconds: float, figures: Callable[[Passes], Array]) -> Array:
    """For each row, figures of every pass of its mission. All the angles must be known."""
    size = batch.orbits.size
    radians = float(track_radians_of_each(batch.orbits, seconds).sum())
    rows_a_job = 1 if batch.drifting else math.ceil(size / math.ceil(radians / RADIANS_A_JOB))

    def of_rows(first: int) -> Array:
        some = batch if rows_a_job == size else batch.take(np.arange(first, min(first + rows_a_job, size)))
        return figures(_passes(some, seconds))

    return np.concatenate(side_by_side(of_rows, range(0, size, rows_a_job)))


def _passes(batch: Batch, seconds: float) -> Passes:
    if batch.drifting:
        orbit, network = batch.one(0)
        legs = whole_mission(seconds, orbit)
        seen = times_in_view_of_any(orbit, legs, network)
    else:
        legs = end_to_end(seconds, 1)
        seen = times_along_of_any(tracks_of_each(batch.orbits, legs), legs, batch.network)
    leg_count = len(legs.begins)
    row, own = seen.by_orbit(legs)
    return Passes(row_count=batch.orbits.size, row=row, start=own.start / leg_count, end=own.end / leg_count)
