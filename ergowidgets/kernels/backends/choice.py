"""Which backends are present, and which one a call should get."""

from __future__ import annotations

import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from ergowidgets.kernels.one_station.ellipse import Case, is_circular
from ergowidgets.kernels.rings import shares as ring_arrays
from ergowidgets.kernels.rings.shares import Rings
from ergowidgets.kernels.visibility.network import Network, Sites

NAMES = ("numpy", "numba", "cupy")
_SMALL = 512
"""Up to this many cases NumPy answers within a frame."""
_WORTH_LOADING = 8192
_WORTH_WAITING = 1_000_000
"""From this many cases NumPy would take longer than the compiler does."""
_CASES_PER_STATION = 64
"""NumPy takes about as long for these as for one station's rings."""
_RINGS = "rings"

_ready: set[str] = set()
_warming: set[str] = set()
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


def single_ratio(name: str, case: Case, shape: tuple[int, ...], dtype: Any = float) -> Any:
    ratio = load(name).single_ratio(case, shape, dtype)
    if name == "numba" and ratio.size:
        _ready.add(kernel_name(is_circular(case), dtype))
    return ratio


def covered_share(name: str, rings: Rings, network: Network) -> float:
    """Terrain has no compiled form, and runs on NumPy under the name "numba" too."""
    if name != "numba" or network.skylines:
        return ring_arrays.covered_share(import_module("cupy") if name == "cupy" else np, rings, network)
    share = import_module(f"{__package__}.numba_rings").covered_share(rings, network.sites)
    _ready.add(_RINGS)
    return share


def to_device(array: Any) -> Any:
    return import_module("cupy").asarray(array)


def kernel_name(circular: bool, dtype: Any) -> str:
    return f"{'circle' if circular else 'ellipse'} {np.dtype(dtype).name}"


def numba_ready(kernel: str) -> bool:
    return kernel in _ready


def load_kernel(kernel: str) -> None:
    if kernel == _RINGS:
        covered_share("numba", Rings(*np.ones((3, 2))), Network(Sites(*np.ones((len(Sites._fields), 2))), {}))
    else:
        shape, dtype = kernel.split()
        single_ratio(
            "numba", Case(2.0, 0.1 * (shape == "ellipse"), 1.0, 0.5, 0.0, 0.1, 1.0, 1.0, 0.0, 1.0, 1.0), (), dtype
        )


def _prepare_kernel(kernel: str) -> None:
    # In this process the compiler would hold the GIL for seconds and stall every slider, so another
    # one fills the disk cache first.
    code = f"import sys; sys.path[:] = sys.argv[2:]; import {__name__} as b; b.load_kernel(sys.argv[1])"
    with suppress(OSError):
        command = [sys.executable, "-c", code, kernel, *map(str, sys.path)]
        subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    with suppress(RuntimeError):  # The interpreter is ending.
        # Not a daemon: ending the interpreter inside LLVM can crash it.
        threading.Thread(target=load_kernel, args=(kernel,), daemon=False).start()


def warm_numba(kernel: str) -> None:
    """Gets a Numba kernel ready in the background, once."""
    with _lock:
        if kernel not in _warming and not getattr(sys, "frozen", False):
            _warming.add(kernel)
            threading.Thread(target=_prepare_kernel, args=(kernel,), daemon=True).start()


def _choose(work: int, kernel: str) -> str:
    """Never waits for a compiler unless that pays."""
    if work <= _SMALL or why_absent("numba"):
        return "numpy"
    if numba_ready(kernel) or work >= _WORTH_WAITING:
        return "numba"
    if work >= _WORTH_LOADING:
        warm_numba(kernel)
    return "numpy"


def choose(cases: int, kernel: str) -> str:
    """The backend for the single integral, with the cases in host memory."""
    return "cupy" if cases >= _WORTH_WAITING and not why_absent("cupy") else _choose(cases, kernel)


def choose_for_rings(stations_times_cases: int) -> str:
    return _choose(stations_times_cases * _CASES_PER_STATION, _RINGS)
