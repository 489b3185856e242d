"""Compiled code works on a block of cases at a time, held as a table with a column for each case."""

from __future__ import annotations

from typing import Any

from .jit import compiled
from .simd import MOST_LANES

BLOCK_BITS = 8
BLOCK = 1 << BLOCK_BITS
WIDTH = BLOCK + MOST_LANES
"""Padded, so that the rows do not all fall in one cache set."""


@compiled
def load_block(buffers: Any, strides: Any, shape: Any, start: int, count: int, first: bool, cases: Any) -> None:
    """Copies `count` cases, from flat position `start` of the broadcast, into the columns of `cases`."""
    last = len(shape) - 1
    for row in range(len(buffers)):
        source, target, step = buffers[row], cases[row], strides[row, last]
        if len(source) == 1:
            if first:
                for column in range(BLOCK):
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
