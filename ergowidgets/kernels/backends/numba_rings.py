"""The covered share of rings in compiled code: arcs in vector instructions, then a sort and a merge."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ergowidgets.kernels.rings.shares import Rings
from ergowidgets.kernels.threads import run_chunks
from ergowidgets.kernels.visibility.network import Sites, half_width

from .jit import compiled
from .simd import over_columns

_BLOCK, _ARCS_A_THREAD = 64, 1 << 16
_FIELDS = len(Sites._fields)
_half_widths = over_columns(lambda xp, rows: [half_width(xp, rows[0], rows[1], rows[2], Sites(*rows[3:]))], 3 + _FIELDS)


@compiled
def _sort(values: Any, count: int) -> None:
    if count > 48:
        # Numba's quicksort is slow on input that is nearly sorted.
        values[:count] = values[np.argsort(values[:count], kind="mergesort")]
        return
    for k in range(1, count):
        value, place = values[k], k
        while place and values[place - 1] > value:
            values[place] = values[place - 1]
            place -= 1
        values[place] = value


@compiled
def _covered_share(r: Any, sin_lat: Any, weight: Any, sites: Any) -> float:
    stations = sites.shape[1]
    table, half = np.ones((3 + _FIELDS, _BLOCK)), np.empty((stations, _BLOCK))
    starts, ends, total = np.empty(stations), np.empty(stations), 0.0
    for first in range(0, len(r), _BLOCK):
        count = min(_BLOCK, len(r) - first)
        for k in range(count):
            sine = sin_lat[first + k]
            table[0, k], table[1, k], table[2, k] = r[first + k], sine, math.sqrt((1 - sine) * (1 + sine))
        for station in range(stations):
            for field in range(_FIELDS):
                for k in range(_BLOCK):
                    table[3 + field, k] = sites[field, station]
            _half_widths(table, half[station:], count)
        for k in range(count):
            found = 0
            for station in range(stations):
                start = sites[-1, station] - half[station, k]
                starts[found] = start + math.tau * (start < 0)
                ends[found] = starts[found] + 2 * half[station, k]
                found += half[station, k] > 0
            _sort(starts, found)
            _sort(ends, found)
            reached, length = ends[max(found - 1, 0)] - math.tau, 0.0
            for arc in range(found):
                length += max(ends[arc] - max(starts[arc], reached), 0.0)
                reached = max(reached, ends[arc])
            total += length * weight[first + k]
    return total / math.tau


def covered_share(rings: Rings, sites: Sites) -> float:
    # In order of longitude, the arcs come nearly sorted.
    table = np.array(sites._replace(lon=sites.lon % math.tau))
    table, chunk = np.ascontiguousarray(table[:, np.argsort(table[-1])]), max(_ARCS_A_THREAD // len(sites.lon), _BLOCK)
    parts = np.zeros(len(rings.r) // chunk + 1)

    def fill(start: int, stop: int) -> None:
        parts[start // chunk] = _covered_share(*rings.take(slice(start, stop)), table)

    run_chunks(fill, len(rings.r), chunk)
    return float(parts.sum())
