"""The GPU path: launches the fused kernel on device arrays."""

from __future__ import annotations

import math
from functools import cache
from typing import Any

import numpy as np

from ergowidgets.kernels.one_station.ellipse import Case

from .cuda_source import KERNEL_NAME, cuda_source
from .strides import flat_with_strides

_THREADS = 128


@cache
def _kernel(cupy: Any, real: str) -> Any:
    return cupy.RawKernel(cuda_source(real), KERNEL_NAME)


def single_ratio(case: Case, shape: tuple[int, ...], dtype: Any) -> Any:
    import cupy

    axes, size = shape or (1,), math.prod(shape)
    # Each input is compacted where it lies, so that a broadcast view is not expanded on its way over.
    laid = [flat_with_strides(cupy if isinstance(x, cupy.ndarray) else np, [x], axes) for x in case]
    buffers = [cupy.asarray(flat) for (flat,), _ in laid]
    strides = cupy.asarray(np.concatenate([row for _, row in laid]))
    out = cupy.empty(size, dtype)
    if size:
        extent = (cupy.asarray(np.array(axes, dtype=np.int64)), np.int64(len(axes)), np.int64(size))
        kernel = _kernel(cupy, "float" if np.dtype(dtype) == np.float32 else "double")
        kernel((-(-size // _THREADS),), (_THREADS,), (*buffers, strides, *extent, out))
    return out.reshape(shape)
