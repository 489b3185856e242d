"""Ellipses in compiled code: blocks of cases, their pieces sorted by kind, and each kind's rule in vector code."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ergowidgets.kernels.maths import Array, Real
from ergowidgets.kernels.one_station import ellipse
from ergowidgets.kernels.one_station.case import Case
from ergowidgets.kernels.one_station.ellipse import (
    FIRST_CUT_ROW,
    FIRST_KIND_ROW,
    FIRST_PART,
    INNER_TERM_COUNT,
    PREPARED_ROWS,
    SENSOR_PART,
    SPLIT_ROW,
    TERM_COUNT,
    Terms,
)
from ergowidgets.kernels.one_station.pieces import EMPTY, FIRST_OUTER_KIND, KINDS, PIECES
from ergowidgets.kernels.one_station.quadrature import Grade, Integrator

from .jit import compiled
from .numba_blocks import (
    BLOCK,
    BLOCK_BITS,
    CASE_ROWS,
    WIDTH,
    Broadcast,
    Ratios,
    find_columns,
    gather_columns,
    load_block,
)
from .simd import ColumnLoop, Table, over_columns

# A table of cases has the fields of Case, and then the part.
_PART_ROW = CASE_ROWS
_INPUT_ROWS = _PART_ROW + 1

# A batch has a column for each piece: its two ends, and then its case's terms.
_LOW_ROW = 0
_HIGH_ROW = 1
_FIRST_TERM_ROW = 2
_BATCH_ROWS = _FIRST_TERM_ROW + TERM_COUNT

# One piece of one case has a 16-bit ticket: the piece's number above BLOCK_BITS, and the case's column below.
_COLUMN_MASK = BLOCK - 1


class _Scratch(NamedTuple):
    """Working memory, which each block uses again."""

    prepared: Table
    tickets: NDArray[np.uint16]
    """Those of all the pieces that are not empty."""
    queues: NDArray[np.uint16]
    """The same, with a row for each kind."""
    queue_lengths: NDArray[np.uint32]
    batch: Table
    integrals: Table
    """One row, with the integral over each piece of the batch."""


def _prepared_rows(xp: Integrator, rows: list[Array]) -> list[Real]:
    return ellipse.prepare(xp, Case._make(rows[:CASE_ROWS]), rows[_PART_ROW]).rows()


def _integrating_loop(kind: int) -> ColumnLoop:
    def integral_row(xp: Integrator, rows: list[Array]) -> list[Real]:
        terms = Terms._make(rows[_FIRST_TERM_ROW:])
        return [ellipse.integrate(xp, kind, low=rows[_LOW_ROW], high=rows[_HIGH_ROW], terms=terms)]

    return over_columns(integral_row, _BATCH_ROWS)


_prepare = over_columns(_prepared_rows, _INPUT_ROWS)
# Numba cannot index a list of these, so each has a name.
_integrate_inner_clear = _integrating_loop(Grade.CLEAR)
_integrate_inner_ordinary = _integrating_loop(Grade.ORDINARY)
_integrate_inner_crowded = _integrating_loop(Grade.CROWDED)
_integrate_outer_clear = _integrating_loop(FIRST_OUTER_KIND + Grade.CLEAR)
_integrate_outer_ordinary = _integrating_loop(FIRST_OUTER_KIND + Grade.ORDINARY)
_integrate_outer_crowded = _integrating_loop(FIRST_OUTER_KIND + Grade.CROWDED)
_CLEAR = int(Grade.CLEAR)
_ORDINARY = int(Grade.ORDINARY)
_CROWDED = int(Grade.CROWDED)


@compiled
def _queue_pieces(scratch: _Scratch, count: int) -> None:
    """Puts the ticket of each piece of `count` prepared cases in the queue of its kind."""
    prepared = scratch.prepared
    tickets = scratch.tickets
    queues = scratch.queues
    lengths = scratch.queue_lengths

    # Most pieces are empty, at random: dropping them without a branch is far quicker.
    found = np.uint64(0)
    for piece in range(PIECES):
        kinds = prepared[FIRST_KIND_ROW + piece]
        for column in range(count):
            tickets[found] = (piece << BLOCK_BITS) + column
            found += np.uint64(kinds[column] < EMPTY)

    lengths[:] = 0
    for ticket in tickets[:found]:
        kind = np.uint8(prepared[FIRST_KIND_ROW + (ticket >> BLOCK_BITS), ticket & _COLUMN_MASK])
        queues[kind, lengths[kind]] = ticket
        lengths[kind] += 1


@compiled
def _add_pieces(scratch: _Scratch, kind: int, tickets: NDArray[np.uint16], ratios: Ratios) -> None:
    """Integrates up to BLOCK pieces of one kind, and adds each to the ratio of its case."""
    prepared = scratch.prepared
    batch = scratch.batch
    integrals = scratch.integrals
    count = len(tickets)

    for place in range(count):
        cut_row = FIRST_CUT_ROW + (tickets[place] >> BLOCK_BITS)
        column = tickets[place] & _COLUMN_MASK
        batch[_LOW_ROW, place] = prepared[cut_row, column]
        batch[_HIGH_ROW, place] = prepared[cut_row + 1, column]
        # Two loops of fixed length, which the compiler unrolls.
        for term in range(INNER_TERM_COUNT):
            batch[_FIRST_TERM_ROW + term, place] = prepared[term, column]
        if kind >= FIRST_OUTER_KIND:
            for term in range(INNER_TERM_COUNT, TERM_COUNT):
                batch[_FIRST_TERM_ROW + term, place] = prepared[term, column]

    if kind == _CLEAR:
        _integrate_inner_clear(batch, integrals, count)
    elif kind == _ORDINARY:
        _integrate_inner_ordinary(batch, integrals, count)
    elif kind == _CROWDED:
        _integrate_inner_crowded(batch, integrals, count)
    elif kind == FIRST_OUTER_KIND + _CLEAR:
        _integrate_outer_clear(batch, integrals, count)
    elif kind == FIRST_OUTER_KIND + _ORDINARY:
        _integrate_outer_ordinary(batch, integrals, count)
    else:
        _integrate_outer_crowded(batch, integrals, count)

    for place in range(count):
        ratios[tickets[place] & _COLUMN_MASK] += integrals[0, place]


@compiled
def _block_ratios(scratch: _Scratch, cases: Table, count: int, ratios: Ratios) -> None:
    """Sets the first `count` ratios to the integrals of the first `count` cases, each over the part that it names."""
    _prepare(cases, scratch.prepared, count)
    _queue_pieces(scratch, count)
    ratios[:count] = 0
    for kind in range(KINDS):
        queue = scratch.queues[kind, : scratch.queue_lengths[kind]]
        for taken in range(0, len(queue), BLOCK):
            _add_pieces(scratch, kind, queue[taken : taken + BLOCK], ratios)


@compiled
def ellipse_ratios(broadcast: Broadcast, begin: int, end: int, out: Ratios) -> None:
    """Fills `out` from `begin` to `end` with the view ratios of those cases."""
    # Ones keep the spare lanes of the last vector harmless.
    cases = np.ones((_INPUT_ROWS, WIDTH), out.dtype)
    cases[_PART_ROW] = FIRST_PART
    split_cases = np.ones((_INPUT_ROWS, WIDTH), out.dtype)
    split_cases[_PART_ROW] = SENSOR_PART
    split_columns = np.empty(WIDTH, np.uint16)
    sensor_parts = np.empty(WIDTH, out.dtype)
    scratch = _Scratch(
        prepared=np.empty((PREPARED_ROWS, WIDTH), out.dtype),
        tickets=np.empty(PIECES * WIDTH, np.uint16),
        queues=np.empty((KINDS, PIECES * WIDTH), np.uint16),
        queue_lengths=np.empty(KINDS, np.uint32),
        # Digits are lost in placing the cuts, not between them, so nodes are always evaluated in float32.
        batch=np.ones((_BATCH_ROWS, WIDTH), np.float32),
        integrals=np.empty((1, WIDTH), np.float32),
    )

    for start in range(begin, end, BLOCK):
        count = min(BLOCK, end - start)
        ratios = out[start : start + count]
        load_block(broadcast, start, count, start == begin, cases)
        _block_ratios(scratch, cases, count, ratios)

        split_count = find_columns(scratch.prepared[SPLIT_ROW], 1, count, split_columns)
        if split_count:
            gather_columns(cases, CASE_ROWS, split_columns[:split_count], split_cases)
            _block_ratios(scratch, split_cases, split_count, sensor_parts)
            for place in range(split_count):
                ratios[split_columns[place]] += sensor_parts[place]
