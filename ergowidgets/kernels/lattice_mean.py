"""Means over a torus by shifted lattice rules, which can be doubled in size with no point wasted.

For a smooth periodic function the error falls geometrically, as the trapezoid rule's does; for a step it
still falls faster than on a grid. The scatter between the shifts measures it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

SHIFTS = 8
_GENERATOR = np.array([1, 182667, 469891, 498753, 110447, 446247])
_OFFSETS = np.random.default_rng(2021).random((SHIFTS, len(_GENERATOR)))
_SAFETY = 3.5
"""Student's t for 99%, with seven degrees of freedom."""


def lattice(count: int, dimensions: int, index: Any = None) -> np.ndarray:
    """Points in the unit cube, a column for each. `count` is a power of two."""
    index = np.arange(count) if index is None else index
    return np.outer(_GENERATOR[:dimensions], index) % count / count


class RunningMean:
    """`sample` takes points of the unit cube, and gives a weight and a row of values for each."""

    def __init__(self, sample: Callable[[np.ndarray], tuple[Any, Any]], dimensions: int, batch: int) -> None:
        self._sample, self._dimensions, self._batch = sample, dimensions, batch
        self._count = 0
        self._centre: Any = None
        self._sums: Any = 0.0
        self.samples: list[tuple[np.ndarray, np.ndarray]] = []
        """Weights and values, kept only of a scalar."""

    @property
    def points(self) -> int:
        return SHIFTS * self._count

    def refine(self, first: int) -> None:
        """Starts with `first` points for each shift, and then doubles them."""
        count = 2 * self._count or first
        index, step = np.arange(1, count, 2) if self._count else np.arange(count), max(self._batch // SHIFTS, 1)
        for start in range(0, len(index), step):
            base = lattice(count, self._dimensions, index[start : start + step])
            shifted = (base[:, None] + _OFFSETS.T[: self._dimensions, :, None]) % 1
            self._add(*self._sample(shifted.reshape(self._dimensions, SHIFTS * base.shape[1])))
        self._count = count

    def _add(self, weight: np.ndarray, values: np.ndarray) -> None:
        if values.shape[1] == 1:
            self.samples.append((weight, values[:, 0]))
        if self._centre is None:  # Sums about a rough mean keep a small variance's digits.
            self._centre = values[0] + (values - values[0]).mean(axis=0)
        offset = values - self._centre
        terms = np.stack([np.ones_like(offset), offset, offset * offset, np.abs(values)]) * weight[:, None]
        self._sums = self._sums + terms.reshape(4, SHIFTS, -1, values.shape[1]).sum(axis=2)

    def estimate(self) -> tuple[Any, Any, Any, float]:
        """Mean, variance, the mean's error, and the larger relative error of those two."""
        first, second, size = self._sums[1:] / self._sums[0]
        shift, scale = first.mean(axis=0), size.mean(axis=0).max()
        variance = np.maximum(second.mean(axis=0) - shift * shift, 0)
        error, spread_error = (_SAFETY * x.std(axis=0, ddof=1) / SHIFTS**0.5 for x in (first, second))
        relative = max(error.max() / scale, spread_error.max() / (4 * (scale**2 + variance.max()))) if scale else 0.0
        return self._centre + shift, variance, error + 1e-15 * scale, float(relative)
