"""The arcs that a network sees of each ring. `xp` is NumPy or CuPy."""

from __future__ import annotations

from types import ModuleType
from typing import NamedTuple

from ergowidgets.kernels.maths import Array, cosine_from_sine
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.kernels.visibility.ring_arc import half_width

from .arcs import Arcs, joined
from .terrain import arcs_over_terrain


class _Seen(NamedTuple):
    ignoring_terrain: Arcs
    """One arc for each ring and station."""
    over_terrain: dict[int, Arcs]
    """What takes the place of that arc, for each station that has terrain."""


def arcs_seen(xp: ModuleType, *, r: Array, sin_lat: Array, network: Network) -> Arcs:
    """A row of arcs for each ring, in no order. Those of one station do not overlap."""
    seen = _seen(xp, r, sin_lat, network)
    if not seen.over_terrain:
        return seen.ignoring_terrain
    seen.ignoring_terrain.length[:, list(seen.over_terrain)] = 0
    return joined(xp, seen.ignoring_terrain, *seen.over_terrain.values())


def arcs_by_station(xp: ModuleType, *, r: Array, sin_lat: Array, network: Network) -> Arcs:
    """The same arcs, with the axes ring, station and arc."""
    seen = _seen(xp, r, sin_lat, network)
    most_arcs = max((arcs.start.shape[1] for arcs in seen.over_terrain.values()), default=1)
    shape = (len(r), len(network), most_arcs)
    padded = Arcs(start=xp.zeros(shape), length=xp.zeros(shape))
    padded.start[..., 0] = seen.ignoring_terrain.start
    padded.length[..., 0] = seen.ignoring_terrain.length
    for index, arcs in seen.over_terrain.items():
        count = arcs.start.shape[1]
        padded.start[:, index, :count] = arcs.start
        padded.length[:, index, :count] = arcs.length
    return padded


def _seen(xp: ModuleType, r: Array, sin_lat: Array, network: Network) -> _Seen:
    r = xp.asarray(r)
    sin_lat = xp.asarray(sin_lat)
    half = _half_widths(xp, r, sin_lat, network)
    over_terrain = {
        index: arcs_over_terrain(xp, r=r, sin_lat=sin_lat, widest=half[:, index], station=network.station(index))
        for index in network.skylines
    }
    ignoring_terrain = Arcs(start=xp.asarray(network.lon) - half, length=2 * half)
    return _Seen(ignoring_terrain=ignoring_terrain, over_terrain=over_terrain)


def _half_widths(xp: ModuleType, r: Array, sin_lat: Array, network: Network) -> Array:
    """With the axes ring and station."""
    # Array operations are quickest when the longer axis is the last.
    rings_last = len(r) > len(network)
    if rings_last:
        stations = network.mapped(lambda numbers: xp.asarray(numbers)[:, None])
    else:
        stations = network.mapped(xp.asarray)
        r = r[:, None]
        sin_lat = sin_lat[:, None]
    cos_lat = cosine_from_sine(xp, sin_lat)
    half = half_width(xp, r=r, sin_lat=sin_lat, cos_lat=cos_lat, site=stations.sites, limits=stations.limits)
    return half.T.copy() if rings_last else half
