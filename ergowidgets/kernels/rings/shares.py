"""Rings: with its other angles fixed, the satellite is anywhere on a circle of latitude, evenly.

Each station sees arcs of that circle, so every question about a network is one about arcs.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ergowidgets.kernels.threads import run_chunks
from ergowidgets.kernels.visibility.network import Network, Sites, Skyline, clearance, half_width

from .arcs import Arcs, covered, depth_shares, joined, merged, sole_shares

_CELLS = 1 << 14
"""Arcs handled at once: few enough to stay in the cache."""


class Rings(NamedTuple):
    r: Any
    sin_lat: Any
    weight: Any

    def take(self, index: Any) -> Rings:
        return Rings(*(field[index] for field in self))


def blocks(count: int, width: int, cells: int = _CELLS) -> Iterator[slice]:
    step = max(cells // width, 1)
    return (slice(start, start + step) for start in range(0, count, step))


def arc_count(network: Network) -> int:
    """A measure of the work for one ring."""
    return len(network.sites.lon) + 8 * len(network.skylines)


def arcs_seen(xp: Any, r: Any, sin_lat: Any, network: Network, *, each_once: bool = False) -> Arcs:
    """A row of arcs for each ring. With `each_once`, a station's arcs come as a set of their own, on axis 1."""
    r, sin_lat = xp.asarray(r)[:, None], xp.asarray(sin_lat)[:, None]
    cos_lat, sites = xp.sqrt((1 - sin_lat) * (1 + sin_lat)), Sites(*map(xp.asarray, network.sites))
    sensor = bool(network.sites.sin_fov[0] < 1)
    # Array operations are quickest along the longer axis.
    if len(r) > len(sites.lon):
        half = half_width(xp, r.T, sin_lat.T, cos_lat.T, sites.take((slice(None), None)), sensor).T.copy()
    else:
        half = half_width(xp, r, sin_lat, cos_lat, sites, sensor)
    split = {
        index: _terrain_arcs(xp, r, sin_lat, cos_lat, half[:, index], sites.take(index), skyline)
        for index, skyline in network.skylines.items()
    }
    if each_once:
        most = max((arcs.start.shape[1] for arcs in split.values()), default=1)
        start, length = xp.zeros((2, *half.shape, most))
        start[..., 0], length[..., 0] = sites.lon - half, 2 * half
        for index, arcs in split.items():
            start[:, index, : arcs.start.shape[1]], length[:, index, : arcs.start.shape[1]] = arcs
        return Arcs(start, length)
    if not split:
        return Arcs(sites.lon - half, 2 * half)
    half[:, list(split)] = 0
    return joined(xp, Arcs(sites.lon - half, 2 * half), *split.values())


def _terrain_arcs(xp: Any, r: Any, sin_lat: Any, cos_lat: Any, outer: Any, site: Sites, skyline: Skyline) -> Arcs:
    """Terrain decides only between the arcs of its lowest and its highest point; those stretches are searched."""
    rings, rows = len(outer), xp.nonzero(outer > 0)[0]
    r, sin_lat, cos_lat, outer = r[rows], sin_lat[rows], cos_lat[rows], outer[rows, None]
    inner = half_width(xp, r, sin_lat, cos_lat, site._replace(sin_el=math.sin(skyline[1].max())))
    steps = min(max(len(skyline[0]), 24), 96)
    # The outer end is doubled, and its copy hidden, so that every arc has both its ends in the row.
    east = inner + (outer - inner) * xp.asarray(np.append(np.linspace(0, 1, steps), 1))
    lon = xp.concatenate([-east[:, ::-1], east], axis=1)
    above = clearance(xp, r * cos_lat * xp.cos(lon), r * cos_lat * xp.sin(lon), r * sin_lat, site, skyline)
    middle = slice(steps, steps + 2)
    above[:, middle] = xp.where(inner > 0, xp.maximum(above[:, middle], 1e-12), above[:, middle])
    above[:, 0] = above[:, -1] = -1.0

    flips = (above[:, 1:] > 0) != (above[:, :-1] > 0)
    row, cell = xp.nonzero(flips)
    before, after = above[row, cell], above[row, cell + 1]
    rank = xp.cumsum(flips, axis=1)[row, cell] - 1
    ends = xp.zeros((rings, int(rank.max()) + 1 if len(rank) else 2))
    ends[rows[row], rank] = lon[row, cell] + (lon[row, cell + 1] - lon[row, cell]) * before / (before - after)
    return Arcs(site.lon + ends[:, ::2], ends[:, 1::2] - ends[:, ::2])


def covered_share(xp: Any, rings: Rings, network: Network) -> float:
    """The weighted share of the rings that at least one station sees."""
    shares = xp.empty(len(rings.r))

    def fill(start: int, stop: int) -> None:
        shares[start:stop] = covered(xp, arcs_seen(xp, rings.r[start:stop], rings.sin_lat[start:stop], network))

    if xp is np:
        run_chunks(fill, len(shares), max(2 * _CELLS // arc_count(network), 1))
    else:
        for block in blocks(len(shares), arc_count(network), _CELLS << 6):
            fill(block.start, block.stop)
    return float((shares * xp.asarray(rings.weight)).sum())


def station_counts(rings: Rings, network: Network) -> np.ndarray:
    """The share of time for which exactly 0, 1, ... stations see the satellite."""
    stations = len(network.sites.lon)
    shares = np.zeros(stations + 1)
    for block in blocks(len(rings.r), arc_count(network)):
        part = rings.take(block)
        shares += depth_shares(arcs_seen(np, part.r, part.sin_lat, network), part.weight, stations)
    shares[0] = max(1 - shares[1:].sum(), 0)
    return shares


def shares_alone(rings: Rings, network: Network) -> np.ndarray:
    """For each station, the share of time for which no other sees the satellite."""
    alone = np.zeros(len(network.sites.lon))
    for block in blocks(len(rings.r), arc_count(network)):
        part = rings.take(block)
        own = arcs_seen(np, part.r, part.sin_lat, network, each_once=True)
        alone += sole_shares(own, part.weight)
    return alone


def pattern_counts(r: Any, sin_lat: np.ndarray, lon: np.ndarray, weight: np.ndarray, network: Network) -> np.ndarray:
    """The share of time with 0, 1, ... satellites in view, as a rigid pattern turns about the axis.

    The arrays hold a row for each phase of the pattern, and a column for each satellite.
    """
    satellites = lon.shape[1]
    shares = np.zeros(satellites + 1)
    for block in blocks(len(lon), satellites * arc_count(network)):
        phases = len(lon[block])
        arcs = arcs_seen(np, np.broadcast_to(r, lon.shape)[block].ravel(), sin_lat[block].ravel(), network)
        if arcs.start.shape[1] > 1:
            arcs = merged(np, arcs)
        start = arcs.start - lon[block].reshape(-1, 1)
        shares += depth_shares(
            Arcs(start.reshape(phases, -1), arcs.length.reshape(phases, -1)), weight[block], satellites
        )
    return shares
