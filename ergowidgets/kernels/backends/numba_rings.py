"""The covered share of rings in compiled code: arcs in vector instructions, then a sort and a merge.

The stations come as a table with a column for each. Its rows are the numbers of `Site` and `Limits`, then longitude.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ergowidgets.kernels.maths import Array, Maths, Real
from ergowidgets.kernels.rings.ring import Rings
from ergowidgets.kernels.threads import run_chunks
from ergowidgets.kernels.visibility.limits import LIMIT_NUMBERS, Limits
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.kernels.visibility.ring_arc import half_width
from ergowidgets.kernels.visibility.site import Site

from .jit import compiled
from .simd import over_columns

_RINGS_A_BLOCK = 64
_ARCS_A_THREAD = 1 << 16
_MOST_FOR_INSERTION_SORT = 48
_RING_ROWS = 3
"""A block's table starts with r, sin_lat and cos_lat. One station's numbers follow, repeated in each column."""
_SITE_ROWS = len(Site._fields)
_STATION_ROWS = _SITE_ROWS + len(LIMIT_NUMBERS)
_LON_ROW = _STATION_ROWS


def _half_width_of_column(xp: Maths, rows: Sequence[Real]) -> list[Real]:
    station_rows = rows[_RING_ROWS:]
    site = Site._make(station_rows[:_SITE_ROWS])
    limits = Limits._make([*station_rows[_SITE_ROWS:], *Limits._field_defaults.values()])
    return [half_width(xp, r=rows[0], sin_lat=rows[1], cos_lat=rows[2], site=site, limits=limits)]


_half_widths = over_columns(_half_width_of_column, _RING_ROWS + _STATION_ROWS)


@compiled
def _sort(values: Array, count: int) -> None:
    """The first `count` values, in place. They come nearly sorted, which Numba's quicksort is slow on."""
    if count > _MOST_FOR_INSERTION_SORT:
        values[:count] = values[np.argsort(values[:count], kind="mergesort")]
        return
    for unsorted in range(1, count):
        value = values[unsorted]
        place = unsorted
        while place and values[place - 1] > value:
            values[place] = values[place - 1]
            place -= 1
        values[place] = value


@compiled
def _fill_shares(r: Array, sin_lat: Array, stations: Array, shares: Array) -> None:
    station_count = stations.shape[1]
    block = np.ones((_RING_ROWS + _STATION_ROWS, _RINGS_A_BLOCK))
    half = np.empty((station_count, _RINGS_A_BLOCK))
    starts = np.empty(station_count)
    ends = np.empty(station_count)
    for first in range(0, len(r), _RINGS_A_BLOCK):
        ring_count = min(_RINGS_A_BLOCK, len(r) - first)
        for ring in range(ring_count):
            sine = sin_lat[first + ring]
            block[0, ring] = r[first + ring]
            block[1, ring] = sine
            block[2, ring] = math.sqrt((1 - sine) * (1 + sine))

        # Every station's arc on every ring of the block.
        for station in range(station_count):
            for row in range(_STATION_ROWS):
                for ring in range(_RINGS_A_BLOCK):
                    block[_RING_ROWS + row, ring] = stations[row, station]
            _half_widths(block, half[station:], ring_count)

        for ring in range(ring_count):
            # An empty arc is written too, and then written over: that is quicker than a branch.
            found = 0
            for station in range(station_count):
                start = stations[_LON_ROW, station] - half[station, ring]
                starts[found] = start + math.tau * (start < 0)
                ends[found] = starts[found] + 2 * half[station, ring]
                found += half[station, ring] > 0

            # Their union, as in `rings.arcs.merged`.
            _sort(starts, found)
            _sort(ends, found)
            reached = ends[max(found - 1, 0)] - math.tau
            length = 0.0
            for arc in range(found):
                length += max(ends[arc] - max(starts[arc], reached), 0.0)
                reached = max(reached, ends[arc])
            shares[first + ring] = length / math.tau


def covered_of_each(rings: Rings, network: Network) -> Array:
    """As `rings.shares.covered_of_each`, for a network with no terrain."""
    lon = network.lon % math.tau
    limit_rows = [getattr(network.limits, name) for name in LIMIT_NUMBERS]
    table = np.array([*network.sites, *limit_rows, lon])
    # In order of longitude, the arcs come nearly sorted.
    stations = np.ascontiguousarray(table[:, np.argsort(lon)])

    shares = np.empty(len(rings.r))

    def fill(start: int, stop: int) -> None:
        _fill_shares(rings.r[start:stop], rings.sin_lat[start:stop], stations, shares[start:stop])

    run_chunks(fill, len(shares), max(_ARCS_A_THREAD // len(network), _RINGS_A_BLOCK))
    return shares


def load() -> None:
    """Compiles the kernel, or reads it from the cache, by running it on numbers that mean nothing."""
    _fill_shares(np.ones(2), np.ones(2), np.ones((_LON_ROW + 1, 2)), np.ones(2))
