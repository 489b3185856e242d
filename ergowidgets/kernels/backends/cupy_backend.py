"""The GPU path: launches the fused kernel on device arrays."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from types import ModuleType

import numpy as np
from numpy.typing import DTypeLike

from ergowidgets.kernels.maths import Array
from ergowidgets.kernels.one_station.case import Case

from .cuda_source import KERNEL_NAME, CType, cuda_source
from .strides import flatten

_THREADS_PER_BLOCK = 128


@cache
def _kernel(cupy: ModuleType, real: CType) -> Callable[[tuple[int], tuple[int], tuple[object, ...]], None]:
    """Called with the number of blocks, the threads in each, and the kernel's arguments."""
    return cupy.RawKernel(cuda_source(real), KERNEL_NAME)


def single_ratio(case: Case, shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """The view ratio of each case, in a device array of this shape and type."""
    import cupy

    size = math.prod(shape)
    out = cupy.empty(size, dtype)
    if size == 0:
        return out.reshape(shape)

    lengths = shape or (1,)
    buffers = []
    strides = []
    for value in case:
        # Each input is compacted where it lies, so that a broadcast view is not expanded on its way over.
        holder = cupy if isinstance(value, cupy.ndarray) else np
        flattened = flatten(holder, value, len(lengths))
        buffers.append(cupy.asarray(flattened.buffer))
        strides.append(flattened.strides)

    arguments = (
        *buffers,
        cupy.asarray(np.array(strides)),
        cupy.asarray(np.array(lengths, dtype=np.int64)),
        np.int64(len(lengths)),
        np.int64(size),
        out,
    )
    kernel = _kernel(cupy, "float" if np.dtype(dtype) == np.float32 else "double")
    blocks = math.ceil(size / _THREADS_PER_BLOCK)
    kernel((blocks,), (_THREADS_PER_BLOCK,), arguments)
    return out.reshape(shape)
