"""Circular orbits in compiled code: the easiest rule for every case, then harder ones for those that need them."""

from __future__ import annotations

from typing import Any

import numpy as np

from ergowidgets.kernels.one_station import circle
from ergowidgets.kernels.one_station.circle import GRADES, Terms
from ergowidgets.kernels.one_station.ellipse import Case

from .jit import compiled
from .numba_blocks import BLOCK, WIDTH, load_block
from .simd import over_columns

_INPUTS, _TERMS = len(Case._fields), len(Terms._fields)


def _prepare_rows(xp: Any, rows: list[Any]) -> list[Any]:
    found, grade = circle.prepare(xp, Case(*rows))
    return [*found, grade]


def _integrator(grade: int) -> Any:
    return over_columns(lambda xp, rows: [circle.integrate(xp, grade, Terms(*rows))], _TERMS)


_prepare = over_columns(_prepare_rows, _INPUTS)
_clear, _ordinary, _crowded = map(_integrator, range(GRADES))


@compiled
def circle_ratios(buffers: Any, strides: Any, shape: Any, begin: int, end: int, out: Any) -> None:
    cases, prepared = np.ones((_INPUTS, WIDTH), out.dtype), np.empty((_TERMS + 1, WIDTH), out.dtype)
    # The terms are differences that have been formed already, so float32 loses nothing more.
    terms, ratios = np.ones((_TERMS, WIDTH), np.float32), np.empty((1, WIDTH), np.float32)
    owners = np.empty(WIDTH, np.uint16)
    for start in range(begin, end, BLOCK):
        count = min(BLOCK, end - start)
        totals = out[start : start + count]
        load_block(buffers, strides, shape, start, count, start == begin, cases)
        _prepare(cases, prepared, count)
        for term in range(_TERMS):
            for column in range(count):
                terms[term, column] = prepared[term, column]
        _clear(terms, ratios, count)
        for column in range(count):
            totals[column] = ratios[0, column]
        for grade in range(1, GRADES):
            found = np.uint64(0)
            for column in range(count):
                owners[found] = column
                found += np.uint64(prepared[_TERMS, column] == grade)
            for k in range(found):
                for term in range(_TERMS):
                    terms[term, k] = prepared[term, owners[k]]
            if grade == 1:
                _ordinary(terms, ratios, np.int64(found))
            else:
                _crowded(terms, ratios, np.int64(found))
            for k in range(found):
                totals[owners[k]] = ratios[0, k]
