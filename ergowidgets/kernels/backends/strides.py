"""Broadcasting without copies: flat buffers and their strides, for compiled code to walk."""

from __future__ import annotations

from types import ModuleType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ergowidgets.kernels.maths import Array, Real


class Flattened(NamedTuple):
    """One input of a broadcast."""

    buffer: Array
    """Its values in float64, with none repeated by broadcasting."""
    strides: NDArray[np.int64]
    """The step through the buffer, in elements, along each axis of the broadcast. It is in host memory."""


def flatten(xp: ModuleType, value: Real, axis_count: int) -> Flattened:
    """A number or an array, for a broadcast with this many axes. `xp` is NumPy or CuPy, whichever holds it."""
    array = xp.asarray(value, dtype=np.float64)
    if 0 in array.strides:
        without_repeats = tuple(slice(None) if stride else slice(0, 1) for stride in array.strides)
        array = array[without_repeats]
    strides = np.zeros(axis_count, dtype=np.int64)
    step = 1
    # Broadcasting lines axes up from the last.
    for axis in range(-1, -array.ndim - 1, -1):
        if array.shape[axis] > 1:
            strides[axis] = step
        step *= array.shape[axis]
    return Flattened(buffer=array.ravel(), strides=strides)
