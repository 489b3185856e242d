"""Circular orbits in compiled code: the easiest rule for every case, then harder ones for those that need them."""

from __future__ import annotations

import numpy as np

from ergowidgets.kernels.maths import Array, Real
from ergowidgets.kernels.one_station import circle
from ergowidgets.kernels.one_station.case import Case
from ergowidgets.kernels.one_station.circle import GRADE_ROW, PREPARED_ROWS, TERM_COUNT, Terms
from ergowidgets.kernels.one_station.quadrature import Grade, Integrator

from .jit import compiled
from .numba_blocks import BLOCK, CASE_ROWS, WIDTH, Broadcast, Ratios, find_columns, gather_columns, load_block
from .simd import ColumnLoop, over_columns

_ORDINARY = int(Grade.ORDINARY)
_CROWDED = int(Grade.CROWDED)


def _prepared_rows(xp: Integrator, rows: list[Array]) -> list[Real]:
    return circle.prepare(xp, Case._make(rows)).rows()


def _integrating_loop(grade: Grade) -> ColumnLoop:
    def ratio_row(xp: Integrator, rows: list[Array]) -> list[Real]:
        return [circle.integrate(xp, grade, Terms._make(rows))]

    return over_columns(ratio_row, TERM_COUNT)


_prepare = over_columns(_prepared_rows, CASE_ROWS)
_integrate_clear = _integrating_loop(Grade.CLEAR)
_integrate_ordinary = _integrating_loop(Grade.ORDINARY)
_integrate_crowded = _integrating_loop(Grade.CROWDED)


@compiled
def circle_ratios(broadcast: Broadcast, begin: int, end: int, out: Ratios) -> None:
    """Fills `out` from `begin` to `end` with the view ratios of those cases."""
    # Ones keep the spare lanes of the last vector harmless.
    cases = np.ones((CASE_ROWS, WIDTH), out.dtype)
    prepared = np.empty((PREPARED_ROWS, WIDTH), out.dtype)
    # The terms are differences that have been formed already, so float32 loses nothing more.
    terms = np.ones((TERM_COUNT, WIDTH), np.float32)
    results = np.empty((1, WIDTH), np.float32)
    columns = np.empty(WIDTH, np.uint16)

    for start in range(begin, end, BLOCK):
        count = min(BLOCK, end - start)
        ratios = out[start : start + count]
        load_block(broadcast, start, count, start == begin, cases)
        _prepare(cases, prepared, count)

        # Most cases are clear, so it is quicker to integrate all of them than to pick those out.
        for row in range(TERM_COUNT):
            for column in range(count):
                terms[row, column] = prepared[row, column]
        _integrate_clear(terms, results, count)
        for column in range(count):
            ratios[column] = results[0, column]

        for grade in (_ORDINARY, _CROWDED):
            found = find_columns(prepared[GRADE_ROW], grade, count, columns)
            gather_columns(prepared, TERM_COUNT, columns[:found], terms)
            if grade == _ORDINARY:
                _integrate_ordinary(terms, results, found)
            else:
                _integrate_crowded(terms, results, found)
            for place in range(found):
                ratios[columns[place]] = results[0, place]
