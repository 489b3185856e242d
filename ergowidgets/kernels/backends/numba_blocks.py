"""Compiled code works on a block of cases at a time, held as a table with a column for each case.

Here and in the other compiled files, copies are plain loops: Numba's slice assignment is slower to run and to compile.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ergowidgets.kernels.maths import Array
from ergowidgets.kernels.one_station.case import Case

from .jit import compiled
from .simd import Table
from .vector_code import MOST_LANES

BLOCK_BITS = 8
BLOCK = 1 << BLOCK_BITS
"""The cases in a block."""
WIDTH = BLOCK + MOST_LANES
"""The columns of a table. It is padded, so that the rows do not all fall in one cache set."""
CASE_ROWS = len(Case._fields)

Ratios: TypeAlias = NDArray[np.floating]
Columns: TypeAlias = NDArray[np.uint16]
"""A list of some of a block's columns."""


class Broadcast(NamedTuple):
    """Every case of a call, as `strides.flatten` lays it out."""

    buffers: tuple[Array, ...]
    """One for each field of `Case`."""
    strides: NDArray[np.int64]
    """A row for each buffer, and a column for each axis."""
    shape: NDArray[np.int64]


@compiled
def load_block(broadcast: Broadcast, start: int, count: int, is_first_block: bool, cases: Table) -> None:
    """Copies `count` cases, from flat position `start` of the broadcast, into the columns of `cases`."""
    buffers, strides, shape = broadcast
    last_axis = len(shape) - 1
    for row in range(len(buffers)):
        source = buffers[row]
        target = cases[row]
        if len(source) == 1:
            # A single number stays in its row from one block to the next.
            if is_first_block:
                for column in range(BLOCK):
                    target[column] = source[0]
            continue

        # Cases are copied in runs along the last axis, where the source either steps by one or stands still.
        varies_along_run = strides[row, last_axis] != 0
        done = 0
        while done < count:
            position = start + done
            run = min(count - done, shape[last_axis] - position % shape[last_axis])
            offset = 0
            for axis in range(last_axis, -1, -1):
                offset += position % shape[axis] * strides[row, axis]
                position //= shape[axis]
            run_source = source[offset:]
            run_target = target[done:]
            if varies_along_run:
                for column in range(run):
                    run_target[column] = run_source[column]
            else:
                for column in range(run):
                    run_target[column] = run_source[0]
            done += run


@compiled
def find_columns(row: Ratios, value: int, count: int, columns: Columns) -> int:
    """Lists in `columns` those of the first `count` where the row has this value, and returns how many there are."""
    # Matches come at random, so a branch would be mispredicted. An unsigned index needs no check for wrapping.
    found = np.uint64(0)
    for column in range(count):
        columns[found] = column
        found += np.uint64(row[column] == value)
    return int(np.int64(found))


@compiled
def gather_columns(source: Table, row_count: int, columns: Columns, target: Table) -> None:
    """Packs the listed columns of the first rows of `source` at the left of `target`."""
    for row in range(row_count):
        for place in range(len(columns)):
            target[row, place] = source[row, columns[place]]
