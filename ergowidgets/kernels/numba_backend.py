"""The tuned CPU path: blocks of cases, their pieces sorted by rule, each rule in vector code."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from . import single
from .jit import compiled
from .layout import flat_with_strides
from .simd import LANES, over_columns
from .single import KINDS, PIECES, Case, Terms
from .threads import Progress, run_chunks, worker_count

_BLOCK_BITS = 8
_BLOCK = 1 << _BLOCK_BITS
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
def _load(buffers: Any, strides: Any, shape: Any, start: int, count: int, first: bool, cases: Any) -> None:
    """Copies `count` cases, from flat position `start` of the broadcast, into the columns of `cases`."""
    last = len(shape) - 1
    for row in range(_INPUTS):
        source, target, step = buffers[row], cases[row], strides[row, last]
        if len(source) == 1:
            if first:
                for column in range(_BLOCK):
                    target[column] = source[0]
            continue
        done = 0
        while done < count:
            rest, offset = start + done, 0
            run = min(count - done, shape[last] - rest % shape[last])
            for axis in range(last, -1, -1):
                offset += rest % shape[axis] * strides[row, axis]
                rest //= shape[axis]
            into, values = target[done:], source[offset:]
            if step:
                for column in range(run):
                    into[column] = values[column]
            else:
                for column in range(run):
                    into[column] = values[0]
            done += run


@compiled
def _sort_pieces(prepared: Any, count: int, queues: Any, lengths: Any) -> None:
    """Lists the pieces of each kind, as piece × block size + column."""
    # Most pieces are empty, at random: dropping them without a branch is far quicker.
    filled, found = queues[KINDS], np.uint64(0)
    for piece in range(PIECES):
        kinds = prepared[_KIND_ROWS + piece]
        for column in range(count):
            filled[found] = piece * _BLOCK + column
            found += np.uint64(kinds[column] < KINDS)
    lengths[:] = 0
    for entry in filled[:found]:
        kind = np.uint8(prepared[_KIND_ROWS + (entry >> _BLOCK_BITS), entry & (_BLOCK - 1)])
        queues[kind, lengths[kind]] = entry
        lengths[kind] += 1


@compiled
def _integrate(kind: int, batch: Any, prepared: Any, pieces: Any, totals: Any) -> None:
    size = len(batch)
    for k in range(size):
        cut, case = _CUTS + (batch[k] >> _BLOCK_BITS), batch[k] & (_BLOCK - 1)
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
        totals[batch[k] & (_BLOCK - 1)] += parts[0, k]


@compiled
def _block_ratios(cases: Any, count: int, scratch: Any, totals: Any) -> None:
    prepared, pieces, queues, lengths = scratch
    _prepare(cases, prepared, count)
    _sort_pieces(prepared, count, queues, lengths)
    totals[:count] = 0
    for kind in range(KINDS):
        for taken in range(0, lengths[kind], _BLOCK):
            _integrate(kind, queues[kind, taken : min(taken + _BLOCK, lengths[kind])], prepared, pieces, totals)


@compiled
def _ratios(buffers: Any, strides: Any, shape: Any, begin: int, end: int, out: Any) -> None:
    width = _BLOCK + LANES  # Padded, so that the rows do not all fall in one cache set.
    cases, again = np.ones((_INPUTS + 1, width), out.dtype), np.ones((_INPUTS + 1, width), out.dtype)
    cases[_INPUTS] = 0
    prepared, pieces = np.empty((_SPLIT + 1, width), out.dtype), np.ones((_TERMS + 3, width), out.dtype)
    scratch = (prepared, pieces, np.empty((KINDS + 1, PIECES * width), np.uint16), np.empty(KINDS, np.uint32))
    owners, extra = np.empty(width, np.uint16), np.empty(width, out.dtype)
    for start in range(begin, end, _BLOCK):
        count = min(_BLOCK, end - start)
        totals = out[start : start + count]
        _load(buffers, strides, shape, start, count, start == begin, cases)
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


def single_ratio(case: Case, shape: tuple[int, ...], dtype: Any, progress: Progress | None = None) -> np.ndarray:
    axes, size = shape or (1,), math.prod(shape)
    buffers, strides = flat_with_strides(np, case, axes)
    for buffer in buffers:  # One array type, so one compilation.
        buffer.flags.writeable = False
    arguments = (tuple(buffers), strides, np.array(axes, dtype=np.int64))
    out = np.empty(size, dtype)
    chunk = min(max(size // (8 * worker_count() * _BLOCK), 8), 256) * _BLOCK
    run_chunks(lambda start, stop: _ratios(*arguments, start, stop, out), size, chunk, progress)
    return out.reshape(shape)
