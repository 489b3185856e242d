"""Searches for the set of stations that covers most: greedy from several starts, then swaps."""

from __future__ import annotations

from itertools import combinations
from math import comb

import numpy as np

from .arcs import TURN, Arcs, merged

_EXHAUSTIVE = 400
_STARTS = 12
_EFFORT = 4e8
"""Arc comparisons after which no further start is tried."""

Choice = frozenset[int]


class Search:
    def __init__(self, arcs: Arcs, weight: np.ndarray) -> None:
        """`arcs` has the axes ring, station and arc."""
        self._arcs, self._weight, self._stations = arcs, weight / TURN, arcs.start.shape[1]
        seen = arcs.length > 0
        self._ring, self._owner, _ = np.nonzero(seen)
        self._start, self._length = (arcs.start[seen] % TURN).astype(np.float32), arcs.length[seen].astype(np.float32)
        self._with_each: dict[Choice, np.ndarray] = {}
        self._effort = 0

    def leaders(self, count: int) -> list[tuple[float, Choice]]:
        """Sets of `count` stations with their shares, best first."""
        if comb(self._stations, count - 1) <= _EXHAUSTIVE:
            for rest in combinations(range(self._stations), count - 1):
                self._extended(frozenset(rest))
        else:
            for first in np.argsort(-self._extended(frozenset()))[:_STARTS].tolist():
                self._improve(frozenset([first]), count)
                if self._effort > _EFFORT:
                    break
        found = {
            rest | {int(last)}: float(shares[last])
            for rest, shares in self._with_each.items()
            if len(rest) == count - 1
            for last in np.argsort(-shares)[:4]
            if last not in rest
        }
        return sorted(((share, choice) for choice, share in found.items()), key=lambda pair: -pair[0])

    def _improve(self, chosen: Choice, count: int) -> None:
        best = -1.0
        while len(chosen) < count:
            chosen |= {int(self._extended(chosen).argmax())}
        while True:
            rest = max((chosen - {out} for out in chosen), key=lambda rest: self._extended(rest).max())
            shares = self._extended(rest)
            if shares.max() <= best + 1e-7:
                return
            best, chosen = shares.max(), rest | {int(shares.argmax())}

    def _extended(self, chosen: Choice) -> np.ndarray:
        """The share that `chosen` covers with each other station added; −1 for its own members."""
        if chosen not in self._with_each:
            new, held = self._length.copy(), 0.0
            if chosen:
                rings = len(self._weight)
                taken = merged(np, Arcs(*(part[:, list(chosen)].reshape(rings, -1) for part in self._arcs)))
                held = taken.length.sum(axis=1) @ self._weight
                for start, length in zip((taken.start % TURN).T, taken.length.T, strict=True):
                    offset = start.astype(np.float32)[self._ring] - self._start
                    offset += np.float32(TURN) * (offset < 0)
                    end = offset + length.astype(np.float32)[self._ring]
                    new -= np.maximum(np.minimum(end, self._length) - offset, 0)
                    new -= np.minimum(np.maximum(end - TURN, 0), self._length)
                self._effort += 3 * taken.start.shape[1] * len(new)
            shares = held + np.bincount(self._owner, new * self._weight[self._ring], self._stations)
            shares[list(chosen)] = -1
            self._with_each[chosen] = shares
        return self._with_each[chosen]
