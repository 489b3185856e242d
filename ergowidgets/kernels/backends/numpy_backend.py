"""The path that is always there, and answers a small call at once."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ergowidgets.kernels.one_station import circle
from ergowidgets.kernels.one_station import ellipse as single
from ergowidgets.kernels.one_station.ellipse import KINDS, PIECES, Case, Terms, is_circular
from ergowidgets.kernels.one_station.quadrature import Rule

_BLOCK = 2048


class _Arrays:
    """NumPy, and the one operation that the formulae need beyond it."""

    def __getattr__(self, name: str) -> Any:
        return getattr(np, name)

    @staticmethod
    def weighted_sum(f: Callable[[Any], Any], rule: Rule) -> Any:
        return np.einsum("n,np->p", rule.weights, f(rule.nodes[:, None]))


def _block_ratio(case: Case, count: int, sensor_part: float = 0.0) -> np.ndarray:
    xp = _Arrays()
    terms, cuts, split = single.prepare(xp, case, sensor_part)
    table = np.empty((len(terms) + len(cuts) + PIECES, count))
    kinds = (single.kind(xp, k, cuts[k], cuts[k + 1], terms) for k in range(PIECES))
    for row, values in enumerate((*terms, *cuts, *kinds)):
        table[row] = values
    term_rows, cut_rows, kind_rows = np.split(table, [len(terms), -PIECES])
    total = np.zeros(count)
    for kind in range(KINDS):
        piece, column = np.nonzero(kind_rows == kind)
        if len(piece):
            low, high = cut_rows[piece, column], cut_rows[piece + 1, column]
            total += np.bincount(column, single.integrate(xp, kind, low, high, Terms(*term_rows[:, column])), count)
    if not sensor_part and split.any():
        again = np.broadcast_to(split > 0, count)
        rest = Case(*(value if np.ndim(value) == 0 else value[again] for value in case))
        total[again] += _block_ratio(rest, int(again.sum()), 1.0)
    return total


def _circle_ratio(case: Case, count: int) -> np.ndarray:
    xp = _Arrays()
    terms, grades = circle.prepare(xp, case)
    table, total = np.empty((len(terms) + 1, count)), np.empty(count)
    for row, values in enumerate((*terms, grades)):
        table[row] = values
    for grade in range(circle.GRADES):
        if (chosen := table[-1] == grade).any():
            total[chosen] = circle.integrate(xp, grade, circle.Terms(*table[:-1, chosen]))
    return total


def single_ratio(case: Case, shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    size = math.prod(shape)
    spread = [value if np.ndim(value) == 0 else np.broadcast_to(value, shape) for value in case]
    out, ratio = np.empty(size, dtype), _circle_ratio if is_circular(case) else _block_ratio
    for start in range(0, size, _BLOCK):
        stop = min(start + _BLOCK, size)
        block = Case(*(value if np.ndim(value) == 0 else value.flat[start:stop] for value in spread))
        out[start:stop] = ratio(block, stop - start)
    return out.reshape(shape)
