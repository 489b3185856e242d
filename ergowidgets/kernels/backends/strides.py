"""Broadcasting without copies: flat buffers and a table of strides, for compiled code to walk."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np


def flat_with_strides(xp: Any, values: Sequence[Any], shape: tuple[int, ...]) -> tuple[list[Any], np.ndarray]:
    """Each value as a flat float64 buffer, and its step in elements along each axis of `shape`."""
    buffers, strides = [], np.zeros((len(values), len(shape)), dtype=np.int64)
    for row, value in enumerate(values):
        array = xp.asarray(value, dtype=np.float64)
        if 0 in array.strides:
            array = array[tuple(slice(None) if stride else slice(0, 1) for stride in array.strides)]
        step = 1
        for axis in range(-1, -array.ndim - 1, -1):
            if array.shape[axis] > 1:
                strides[row, axis] = step
            step *= array.shape[axis]
        buffers.append(array.ravel())
    return buffers, strides
