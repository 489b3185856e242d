"""The count of things that are in view independently of each other."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ergowidgets.model.checks import Range
from ergowidgets.model.coverage import Coverage

_RATIOS = Range("ratios", 0, 1, "each is a share of time from 0 to 1. Divide a percentage by 100.")


def independent(ratios: Any) -> Coverage:
    """How many satellites are in view, if each is for its share of time, regardless of the others.

    `ratios` has an entry for each satellite; an entry may be an array.
    """
    shares = _RATIOS.check(list(ratios) if isinstance(ratios, Iterable) and not hasattr(ratios, "shape") else ratios)
    if isinstance(shares, float):
        raise ValueError(f"ratios={shares:g} is one number. Pass a list, with an entry for each satellite.")
    return summed(list(two_states(shares)) or [np.ones((*shares.shape[1:], 1))])


def two_states(ratio: Any) -> np.ndarray:
    """The shares of a count that is 0 or 1."""
    return np.stack([1 - ratio, ratio], axis=-1)


def summed(counts: list[np.ndarray]) -> Coverage:
    """The distribution of the sum of independent counts. No term is negative, so even the far tails keep digits."""
    while len(counts) > 1:
        pairs = zip(counts[::2], counts[1::2], strict=False)
        counts = [_convolved(*pair) for pair in pairs] + counts[len(counts) & ~1 :]
    return Coverage(counts[0])


def _convolved(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    if first.ndim == second.ndim == 1:
        return np.convolve(first, second)
    width = first.shape[-1]
    total = np.zeros((*np.broadcast_shapes(first.shape[:-1], second.shape[:-1]), width + second.shape[-1] - 1))
    for k in range(second.shape[-1]):
        total[..., k : k + width] += first * second[..., k, None]
    return total


def independent_satellites_needed(ratio: float, target: float, k: int = 1) -> int | None:
    """The fewest satellites of this ρ that give at least k in view for `target` of the time."""

    def enough(count: int) -> bool:
        terms = (
            math.log(math.comb(count, j)) + j * math.log(ratio) + (count - j) * math.log1p(-ratio) for j in range(k)
        )
        return 1 - sum(map(math.exp, terms)) >= target

    if ratio >= 1:
        return k
    low, high = k - 1, 10**7
    if ratio <= 0 or target >= 1 or not enough(high):
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high
