"""Sets of arcs on circles. The last axis lists the arcs of one circle; an arc of length 0 is padding."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

TURN = math.tau
_TICKS = 1 << 29


class Arcs(NamedTuple):
    start: Any
    length: Any


def joined(xp: Any, *sets: Arcs) -> Arcs:
    return Arcs(*(xp.concatenate(parts, axis=-1) for parts in zip(*sets, strict=True)))


def merged(xp: Any, arcs: Arcs) -> Arcs:
    """The same points, as arcs that do not overlap, in order.

    Starts and ends may be sorted apart: that leaves the number of arcs over every point as it was.
    """
    start = arcs.start - TURN * xp.floor(arcs.start * (1 / TURN))
    start, end = xp.sort(start), xp.sort(start + arcs.length)
    # What lies below the last end, a turn earlier, is counted at the far end.
    start = xp.maximum(start, end[..., -1:] - TURN)
    start[..., 1:] = xp.maximum(start[..., 1:], end[..., :-1])
    return Arcs(start, xp.maximum(end - start, 0.0))


def covered(xp: Any, arcs: Arcs) -> Any:
    """The share of each circle under at least one arc."""
    return (arcs if arcs.length.shape[-1] == 1 else merged(xp, arcs)).length.sum(axis=-1) / TURN


def depth_shares(arcs: Arcs, weight: np.ndarray, deepest: int) -> np.ndarray:
    """The weighted share of the circles that lies under exactly 0, 1, ... `deepest` arcs."""
    if not arcs.start.shape[-1]:
        return np.append(weight.sum(), np.zeros(deepest))
    start = np.rint(arcs.start * (_TICKS / TURN)).astype(np.int64) & (_TICKS - 1)
    end = np.rint((arcs.start + arcs.length) * (_TICKS / TURN)).astype(np.int64) & (_TICKS - 1)
    wraps = (end < start) | ((end == start) & (arcs.length > math.pi))
    # The lowest bit tells an end from a start, so a plain sort carries both.
    events = np.sort(np.concatenate([2 * start, 2 * end + 1], axis=-1).astype(np.int32))
    depth = wraps.sum(axis=-1, keepdims=True) + np.cumsum(1 - 2 * (events & 1), axis=-1)
    ticks = events >> 1
    lasts = np.diff(ticks, append=ticks[:, :1] + _TICKS) * (weight[:, None] / _TICKS)
    return np.bincount(np.minimum(depth, deepest).ravel(), lasts.ravel(), deepest + 1)


def sole_shares(own: Arcs, weight: np.ndarray) -> np.ndarray:
    """For each owner, the weighted share that it alone covers. The axes are circle, owner and arc."""
    start = own.start.reshape(len(weight), -1) % TURN
    end = start + own.length.reshape(start.shape)
    wraps, owner = end >= TURN, np.arange(start.shape[1]) // own.start.shape[2]
    ends = np.concatenate([start, end - TURN * wraps], axis=1)
    order = np.argsort(ends)
    # Where one arc alone is open, the running sum of the owners is its owner.
    depth, who = (
        (wraps @ steps)[:, None] + np.cumsum(np.concatenate([steps, -steps])[order], axis=1)
        for steps in (np.ones_like(owner), owner)
    )
    ends = np.take_along_axis(ends, order, axis=1)
    lasts = np.diff(ends, append=ends[:, :1] + TURN) * weight[:, None] / TURN
    single = (depth == 1) & (lasts > 0)
    return np.bincount(who[single], lasts[single], own.start.shape[1])
