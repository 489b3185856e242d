"""What a Linux container allows, which may be far less than its host has. Binder gives one CPU and 2 GB."""

from __future__ import annotations

import math
from contextlib import suppress
from pathlib import Path

CGROUP_ROOT = Path("/sys/fs/cgroup")
OWN_CGROUPS = Path("/proc/self/cgroup")


def cpu_quota() -> float:
    """In cores, or infinite."""
    quotas = [math.inf]
    for folder in _folders("cpu"):
        limit = _numbers(folder / "cpu.max") or _numbers(folder / "cpu.cfs_quota_us", folder / "cpu.cfs_period_us")
        if len(limit) == 2 and min(limit) > 0:
            microseconds, period = limit
            quotas.append(microseconds / period)
    return min(quotas)


def memory_left() -> float:
    """In bytes, or infinite. Files that are only cached count as free."""
    left = [math.inf]
    for folder in _folders("memory"):
        limit = _numbers(folder / "memory.max") or _numbers(folder / "memory.limit_in_bytes")
        used = _numbers(folder / "memory.current") or _numbers(folder / "memory.usage_in_bytes")
        if limit:
            left.append(max(limit[0] - max(sum(used) - _cached_bytes(folder), 0), 0))
    return min(left)


def _folders(controller: str) -> list[Path]:
    """This process's group and those above it, in versions 2 and 1 of cgroups. Any of them may hold a limit."""
    groups = [Path()]
    with suppress(OSError):
        for line in OWN_CGROUPS.read_text().splitlines():
            own = Path(line.rpartition(":")[2].lstrip("/"))
            groups += [own, *own.parents]
    return [root / group for root in (CGROUP_ROOT, CGROUP_ROOT / controller) for group in set(groups)]


def _numbers(*files: Path) -> list[int]:
    """None if a file is missing, or says "max"."""
    try:
        return [int(word) for file in files for word in file.read_text().split()]
    except (OSError, ValueError):
        return []


def _cached_bytes(folder: Path) -> int:
    with suppress(OSError, ValueError):
        statistics = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
        return int(statistics.get("total_inactive_file", statistics.get("inactive_file", 0)))
    return 0
