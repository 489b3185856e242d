"""The tuned CPU path: shares the cases among threads, and hands them to compiled code."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import DTypeLike

from ergowidgets.kernels.maths import Array
from ergowidgets.kernels.one_station.case import Case, is_circular
from ergowidgets.kernels.threads import run_chunks, worker_count

from .numba_blocks import BLOCK, Broadcast
from .numba_circle import circle_ratios
from .numba_ellipse import ellipse_ratios
from .strides import flatten

_CHUNKS_PER_THREAD = 8
"""Several, so that the threads finish together though some cases take longer."""
_FEWEST_BLOCKS_PER_CHUNK = 8
"""Fewer would not repay the call."""
_MOST_BLOCKS_PER_CHUNK = 256
"""More would keep an interrupt waiting."""


def single_ratio(case: Case, shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """The view ratio of each case, in an array of this shape and type."""
    size = math.prod(shape)
    broadcast = _lay_out(case, shape or (1,))
    fill = circle_ratios if is_circular(case) else ellipse_ratios
    out = np.empty(size, dtype)
    run_chunks(lambda start, stop: fill(broadcast, start, stop, out), size, _chunk_size(size))
    return out.reshape(shape)


def _lay_out(case: Case, shape: tuple[int, ...]) -> Broadcast:
    inputs = [flatten(np, value, len(shape)) for value in case]
    # To Numba a read-only array is another type. With all of one type, there is one compilation.
    for flattened in inputs:
        flattened.buffer.flags.writeable = False
    strides = np.array([flattened.strides for flattened in inputs])
    # Cases are copied in runs along the last axis, so axes of length one must go.
    kept_axes = [axis for axis, length in enumerate(shape) if length != 1] or [0]
    return Broadcast(
        buffers=tuple(flattened.buffer for flattened in inputs),
        strides=np.ascontiguousarray(strides[:, kept_axes]),
        shape=np.array(shape, dtype=np.int64)[kept_axes],
    )


def _chunk_size(size: int) -> int:
    """How many cases a thread takes at a time: a whole number of blocks."""
    blocks = size // (_CHUNKS_PER_THREAD * worker_count() * BLOCK) + 1
    return min(max(blocks, _FEWEST_BLOCKS_PER_CHUNK), _MOST_BLOCKS_PER_CHUNK) * BLOCK
