"""What long work needs of the machine: memory, and a way to show progress."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeVar

import psutil

from ergowidgets.kernels.container import memory_left

Step = TypeVar("Step")


def free_memory() -> int:
    """In bytes."""
    return int(min(psutil.virtual_memory().available, memory_left()))


def with_progress(steps: Sequence[Step], unit: str, *, shown: bool = True) -> Iterable[Step]:
    """A bar appears on the error stream, or in the notebook, once the work has taken a second."""
    if not shown or len(steps) < 2:
        return steps
    from tqdm.auto import tqdm

    return tqdm(steps, unit=unit, delay=1, leave=False)
