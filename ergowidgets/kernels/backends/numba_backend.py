"""The tuned CPU path: shares the cases among threads, and hands them to compiled code."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ergowidgets.kernels.one_station.ellipse import Case, is_circular
from ergowidgets.kernels.threads import run_chunks, worker_count

from .numba_blocks import BLOCK
from .numba_circle import circle_ratios
from .numba_ellipse import ellipse_ratios
from .strides import flat_with_strides


def single_ratio(case: Case, shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    axes, size = shape or (1,), math.prod(shape)
    buffers, strides = flat_with_strides(np, case, axes)
    for buffer in buffers:  # One array type, so one compilation.
        buffer.flags.writeable = False
    # Cases are copied in runs along the last axis, so axes of length one must go.
    kept = [axis for axis, length in enumerate(axes) if length != 1] or [0]
    arguments = (tuple(buffers), np.ascontiguousarray(strides[:, kept]), np.array(axes, dtype=np.int64)[kept])
    out = np.empty(size, dtype)
    chunk = min(max(size // (8 * worker_count() * BLOCK) + 1, 8), 256) * BLOCK
    ratios = circle_ratios if is_circular(case) else ellipse_ratios
    run_chunks(lambda start, stop: ratios(*arguments, start, stop, out), size, chunk)
    return out.reshape(shape)
