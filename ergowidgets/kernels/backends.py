"""Which backends are present, and which one a call should get."""

from __future__ import annotations

import threading
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from .single import Case

NAMES = ("numpy", "numba", "cupy")
_SMALL = 512
"""Up to this many cases NumPy answers within a frame."""
_WORTH_LOADING = 8192
_WORTH_WAITING = 1_000_000
"""From this many cases NumPy would take longer than the compiler does."""

_ready: set[str] = set()
_loaders: dict[str, threading.Thread] = {}
_lock = threading.Lock()


def load(name: str) -> Any:
    return import_module(f"{__package__}.{name}_backend")


@cache
def why_absent(name: str) -> str:
    """Why a backend cannot run here; empty if it can."""
    if name == "numba" and find_spec("numba") is None:
        return "Numba is not installed. Run `pip install numba`"
    if name == "cupy":
        try:
            import cupy
        except ImportError:
            return "it needs an NVIDIA GPU and CuPy, which is not installed. Install the extra `gpu`"
        try:
            if cupy.cuda.runtime.getDeviceCount() == 0:
                return "CuPy found no CUDA device. Run on a machine with an NVIDIA GPU"
        except RuntimeError as error:
            return f"CuPy found no CUDA device ({error}). Run on a machine with an NVIDIA GPU"
    return ""


def single_ratio(name: str, case: Case, shape: tuple[int, ...], dtype: Any = float, progress: Any = None) -> Any:
    ratio = load(name).single_ratio(case, shape, dtype, progress)
    if name == "numba" and ratio.size:
        _ready.add(np.dtype(dtype).name)
    return ratio


def numba_ready(dtype: Any = float) -> bool:
    return np.dtype(dtype).name in _ready


def warm_numba(dtype: Any = float) -> threading.Thread:
    """Loads or compiles the Numba kernel on a thread of its own, once."""
    with _lock:
        name = np.dtype(dtype).name
        if name not in _loaders:
            sample = Case(2.0, 0.1, 1.0, 0.5, 0.0, 0.1, 1.0, 1.0, 0.0, 1.0, 1.0)
            # Not a daemon: ending the interpreter inside LLVM can crash it, and would lose the cache.
            _loaders[name] = threading.Thread(target=single_ratio, args=("numba", sample, (), dtype))
            _loaders[name].start()
        return _loaders[name]


def choose(work: int, dtype: Any = float) -> str:
    """The backend for `work` cases in host memory. It never waits for a compiler unless that pays."""
    if work <= _SMALL:
        return "numpy"
    if work >= _WORTH_WAITING and not why_absent("cupy"):
        return "cupy"
    if why_absent("numba"):
        return "numpy"
    if numba_ready(dtype) or work >= _WORTH_WAITING:
        return "numba"
    if work >= _WORTH_LOADING:
        warm_numba(dtype)
    return "numpy"
