"""The single integral in compiled code: blocks of cases, their pieces sorted by rule, each rule in vector code."""

from __future__ import annotations

from typing import Any

import numpy as np

from ergowidgets.kernels.one_station import ellipse as single
from ergowidgets.kernels.one_station.ellipse import KINDS, PIECES, Case, Terms

from .jit import compiled
from .numba_blocks import BLOCK, BLOCK_BITS, WIDTH, load_block
from .simd import over_columns

_INPUTS, _TERMS = len(Case._fields), len(Terms._fields)
_CUTS, _KIND_ROWS = _TERMS, _TERMS + PIECES + 1
_SPLIT = _KIND_ROWS + PIECES


def _prepare_rows(xp: Any, rows: list[Any]) -> list[Any]:
    terms, cuts, split = single.prepare(xp, Case(*rows[:_INPUTS]), rows[_INPUTS])
    return [*terms, *cuts, *(single.kind(xp, k, cuts[k], cuts[k + 1], terms) for k in range(PIECES)), split]


def _integrator(kind: int) -> Any:
    return over_columns(lambda xp, rows: [single.integrate(xp, kind, rows[0], rows[1], Terms(*rows[2:]))], 2 + _TERMS)


_prepare = over_columns(_prepare_rows, _INPUTS + 1)
_low_clear, _low_ordinary, _low_crowded, _high_clear, _high_ordinary, _high_crowded = map(_integrator, range(KINDS))


@compiled
def _sort_pieces(prepared: Any, count: int, queues: Any, lengths: Any) -> None:
    """Lists the pieces of each kind, as piece × block size + column."""
    # Most pieces are empty, at random: dropping them without a branch is far quicker.
    filled, found = queues[KINDS], np.uint64(0)
    for piece in range(PIECES):
        kinds = prepared[_KIND_ROWS + piece]
        for column in range(count):
            filled[found] = piece * BLOCK + column
            found += np.uint64(kinds[column] < KINDS)
    lengths[:] = 0
    for entry in filled[:found]:
        kind = np.uint8(prepared[_KIND_ROWS + (entry >> BLOCK_BITS), entry & (BLOCK - 1)])
        queues[kind, lengths[kind]] = entry
        lengths[kind] += 1


@compiled
def _integrate(kind: int, batch: Any, prepared: Any, pieces: Any, totals: Any) -> None:
    size = len(batch)
    for k in range(size):
        cut, case = _CUTS + (batch[k] >> BLOCK_BITS), batch[k] & (BLOCK - 1)
        pieces[0, k], pieces[1, k] = prepared[cut, case], prepared[cut + 1, case]
        for term in range(3):
            pieces[2 + term, k] = prepared[term, case]
        if kind >= KINDS // 2:
            for term in range(3, _TERMS):
                pieces[2 + term, k] = prepared[term, case]
    parts = pieces[-1:]
    if kind == 0:
        _low_clear(pieces, parts, size)
    elif kind == 1:
        _low_ordinary(pieces, parts, size)
    elif kind == 2:
        _low_crowded(pieces, parts, size)
    elif kind == 3:
        _high_clear(pieces, parts, size)
    elif kind == 4:
        _high_ordinary(pieces, parts, size)
    else:
        _high_crowded(pieces, parts, size)
    for k in range(size):
        totals[batch[k] & (BLOCK - 1)] += parts[0, k]


@compiled
def _block_ratios(cases: Any, count: int, scratch: Any, totals: Any) -> None:
    prepared, pieces, queues, lengths = scratch
    _prepare(cases, prepared, count)
    _sort_pieces(prepared, count, queues, lengths)
    totals[:count] = 0
    for kind in range(KINDS):
        for taken in range(0, lengths[kind], BLOCK):
            _integrate(kind, queues[kind, taken : min(taken + BLOCK, lengths[kind])], prepared, pieces, totals)


@compiled
def ellipse_ratios(buffers: Any, strides: Any, shape: Any, begin: int, end: int, out: Any) -> None:
    cases, again = np.ones((_INPUTS + 1, WIDTH), out.dtype), np.ones((_INPUTS + 1, WIDTH), out.dtype)
    cases[_INPUTS] = 0
    # Digits are lost in placing the cuts, not between them, so nodes are always evaluated in float32.
    prepared, pieces = np.empty((_SPLIT + 1, WIDTH), out.dtype), np.ones((_TERMS + 3, WIDTH), np.float32)
    scratch = (prepared, pieces, np.empty((KINDS + 1, PIECES * WIDTH), np.uint16), np.empty(KINDS, np.uint32))
    owners, extra = np.empty(WIDTH, np.uint16), np.empty(WIDTH, out.dtype)
    for start in range(begin, end, BLOCK):
        count = min(BLOCK, end - start)
        totals = out[start : start + count]
        load_block(buffers, strides, shape, start, count, start == begin, cases)
        _block_ratios(cases, count, scratch, totals)
        found = 0
        for column in range(count):
            owners[found] = column
            found += prepared[_SPLIT, column] > 0
        if found:
            for row in range(_INPUTS):
                for k in range(found):
                    again[row, k] = cases[row, owners[k]]
            _block_ratios(again, found, scratch, extra)
            for k in range(found):
                totals[owners[k]] += extra[k]
