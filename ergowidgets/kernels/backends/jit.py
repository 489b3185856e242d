"""How functions are handed to Numba."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import ParamSpec, TypeVar, cast

import numba

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def source_key(folder: Path) -> str:
    """A checksum of every Python file in the folder and its subfolders."""
    checksum = 0
    for path in sorted(folder.rglob("*.py")):
        checksum = zlib.crc32(path.read_bytes(), checksum)
    return f"{checksum:08x}"


_KERNELS_KEY = source_key(Path(__file__).parents[1])


def compiled(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Compiled at its first call and cached on disk. It releases the GIL, and does not check a division."""
    # Numba's cache watches only the function's own file, but the formulae come from others.
    # The cache's files are named after the function, so the key goes into its name.
    function.__qualname__ += f"_{_KERNELS_KEY}"
    try:
        dispatcher = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # Neither the install folder nor the user's cache folder can be written.
        dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    return cast("Callable[Parameters, Result]", dispatcher)
