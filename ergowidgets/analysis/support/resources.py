"""What long work needs of the machine: memory, and a way to show progress."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import psutil

Step = TypeVar("Step")
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def free_memory() -> int:
    """In bytes. In a container, as on Binder, the host's free memory may be far more than is allowed."""
    free = psutil.virtual_memory().available
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            free = min(free, int(Path(path).read_text()))
    return free


def with_progress(steps: Sequence[Step], unit: str, *, shown: bool = True) -> Iterable[Step]:
    """A bar appears on the error stream, or in the notebook, once the work has taken a second."""
    if not shown or len(steps) < 2:
        return steps
    from tqdm.auto import tqdm

    return tqdm(steps, unit=unit, delay=1, leave=False)
