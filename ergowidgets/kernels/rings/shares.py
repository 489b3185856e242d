"""Shares of time, as weighted sums over rings of the arcs that stations see."""

from __future__ import annotations

from types import ModuleType

import numpy as np

from ergowidgets.kernels.maths import Array
from ergowidgets.kernels.motion.positions import Position
from ergowidgets.kernels.threads import run_chunks
from ergowidgets.kernels.visibility.network import Network

from .arcs import covered, depth_shares, merged, sole_shares
from .ring import ARCS_AT_ONCE, Rings, arcs_a_ring, blocks
from .seen import arcs_by_station, arcs_seen

_ARCS_AT_ONCE_ON_A_GPU = 1 << 20


def covered_share(xp: ModuleType, rings: Rings, network: Network) -> float:
    """The share of time for which at least one station sees the satellite. `xp` is NumPy or CuPy."""
    count = len(rings.r)
    shares = xp.empty(count)

    def fill(start: int, stop: int) -> None:
        part = rings.take(slice(start, stop))
        shares[start:stop] = covered(xp, arcs_seen(xp, r=part.r, sin_lat=part.sin_lat, network=network))

    if xp is np:
        rings_a_chunk = max(2 * ARCS_AT_ONCE // arcs_a_ring(network), 1)
        run_chunks(fill, count, rings_a_chunk)
    else:
        for block in blocks(count, arcs_each=arcs_a_ring(network), arcs_at_once=_ARCS_AT_ONCE_ON_A_GPU):
            fill(block.start, block.stop)
    return float((shares * xp.asarray(rings.weight)).sum())


def station_counts(rings: Rings, network: Network) -> Array:
    """The share of time for which exactly 0, 1, ... stations see the satellite."""
    shares = np.zeros(len(network) + 1)
    for block in blocks(len(rings.r), arcs_each=arcs_a_ring(network)):
        part = rings.take(block)
        arcs = arcs_seen(np, r=part.r, sin_lat=part.sin_lat, network=network)
        shares += depth_shares(arcs, part.weight, deepest=len(network))
    # Rings that no station reaches are never placed, so the share of none is what is left.
    shares[0] = max(1 - shares[1:].sum(), 0)
    return shares


def shares_alone(rings: Rings, network: Network) -> Array:
    """For each station, the share of time for which it sees the satellite and no other does."""
    alone = np.zeros(len(network))
    for block in blocks(len(rings.r), arcs_each=arcs_a_ring(network)):
        part = rings.take(block)
        arcs = arcs_by_station(np, r=part.r, sin_lat=part.sin_lat, network=network)
        alone += sole_shares(arcs, part.weight)
    return alone


def pattern_counts(pattern: Position, network: Network) -> Array:
    """The share of time with 0, 1, ... satellites in view, as a rigid pattern turns about the spin axis.

    The arrays hold a row for each of some equally likely phases of the pattern, and a column for each satellite.
    """
    phases, satellites = pattern.lon.shape
    r = np.broadcast_to(pattern.r, pattern.lon.shape)
    weight = np.full(phases, 1 / phases)
    shares = np.zeros(satellites + 1)
    for block in blocks(phases, arcs_each=satellites * arcs_a_ring(network)):
        arcs = arcs_seen(np, r=r[block].ravel(), sin_lat=pattern.sin_lat[block].ravel(), network=network)
        if arcs.start.shape[1] > 1:
            arcs = merged(np, arcs)  # A satellite that two stations see counts once.
        turns_in_view = arcs.turned(-pattern.lon[block].ravel())
        by_phase = turns_in_view.reshaped(len(weight[block]), -1)
        shares += depth_shares(by_phase, weight[block], deepest=satellites)
    return shares
