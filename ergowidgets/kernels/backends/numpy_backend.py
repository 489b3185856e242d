"""The path that is always there, and answers a small call at once."""

from __future__ import annotations

import math
from collections.abc import Callable
from types import SimpleNamespace
from typing import cast

import numpy as np
from numpy.typing import DTypeLike

from ergowidgets.kernels.maths import Array, Real
from ergowidgets.kernels.one_station import circle, ellipse
from ergowidgets.kernels.one_station.case import Case, flat_cases, is_circular
from ergowidgets.kernels.one_station.pieces import KINDS
from ergowidgets.kernels.one_station.quadrature import Grade, Integrator, Rule
from ergowidgets.kernels.progress import in_turn

_BLOCK = 2048
"""The cases taken at a time, which bounds the memory."""


def _weighted_sum(integrand: Callable[[Array], Array], rule: Rule) -> Array:
    by_node_and_case = integrand(rule.nodes[:, np.newaxis])
    return np.einsum("n,nc->c", rule.weights, by_node_and_case)


_NUMPY = cast("Integrator", SimpleNamespace(**vars(np), weighted_sum=_weighted_sum))


def single_ratio(case: Case, shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """The view ratio of each case, in an array of this shape and type."""
    size = math.prod(shape)
    block_ratios = _circle_ratios if is_circular(case) else _ellipse_ratios
    out = np.empty(size, dtype)

    def fill(start: int) -> None:
        stop = min(start + _BLOCK, size)
        out[start:stop] = block_ratios(flat_cases(case, shape, slice(start, stop)), stop - start)

    in_turn(fill, range(0, size, _BLOCK), total=math.ceil(size / _BLOCK))
    return out.reshape(shape)


def _table(rows: list[Real], count: int) -> Array:
    """The rows stacked, with a column for each of `count` cases."""
    table = np.empty((len(rows), count))
    for row, values in enumerate(rows):
        table[row] = values
    return table


def _circle_ratios(case: Case, count: int) -> Array:
    table = _table(circle.prepare(_NUMPY, case).rows(), count)
    ratios = np.empty(count)
    for grade in Grade:
        chosen = table[circle.GRADE_ROW] == grade.value
        if chosen.any():
            terms = circle.Terms._make(table[: circle.TERM_COUNT, chosen])
            ratios[chosen] = circle.integrate(_NUMPY, grade, terms)
    return ratios


def _ellipse_ratios(case: Case, count: int) -> Array:
    first_part = ellipse.prepare(_NUMPY, case, ellipse.FIRST_PART)
    ratios = _sum_of_pieces(first_part, count)
    if first_part.split.any():
        split = np.flatnonzero(np.broadcast_to(first_part.split > 0, count))
        split_cases = Case._make(value if np.ndim(value) == 0 else np.take(value, split) for value in case)
        sensor_part = ellipse.prepare(_NUMPY, split_cases, ellipse.SENSOR_PART)
        ratios[split] += _sum_of_pieces(sensor_part, len(split))
    return ratios


def _sum_of_pieces(prepared: ellipse.Prepared, count: int) -> Array:
    """Integrates all the pieces of one kind at once, and adds each to its case."""
    table = _table(prepared.rows(), count)
    terms = table[: ellipse.TERM_COUNT]
    cuts = table[ellipse.FIRST_CUT_ROW : ellipse.FIRST_KIND_ROW]
    kinds = table[ellipse.FIRST_KIND_ROW : ellipse.SPLIT_ROW]
    ratios = np.zeros(count)
    for kind in range(KINDS):
        piece, column = np.nonzero(kinds == kind)
        if len(piece):
            integrals = ellipse.integrate(
                _NUMPY,
                kind,
                low=cuts[piece, column],
                high=cuts[piece + 1, column],
                terms=ellipse.Terms._make(terms[:, column]),
            )
            ratios += np.bincount(column, weights=integrals, minlength=count)
    return ratios
