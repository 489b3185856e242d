"""Where to put the rings, so that few of them give an accurate average over an orbit."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Path, from_node, periapsis_arc, true_radius
from ergowidgets.kernels.visibility.network import Sites, latitude_edges

from .shares import Rings

POLAR = 0.07
"""Below this cosine of latitude, a station's arc opens so fast that its edge is nearly a step."""
_MOST_CUT = 8


class Phases(NamedTuple):
    """Eccentric anomaly and argument of latitude, and each pair's share of time."""

    anomaly: np.ndarray
    argument: np.ndarray
    weight: np.ndarray


@lru_cache(64)
def _fibonacci(count: int, step: int) -> tuple[np.ndarray, np.ndarray]:
    index = np.arange(count)
    return (index + 0.5) / count, (index * step % count + 0.25) / count


def fibonacci(least: float) -> tuple[np.ndarray, np.ndarray]:
    """A lattice of at least this many points in the unit square. Each coordinate alone is evenly spaced."""
    step, count = 13, 21
    while count < least:
        step, count = count, step + count
    return _fibonacci(count, step)


def long_run_phases(a: float, e: float, i: float, sites: Sites, count: int) -> Phases:
    """About `count` phases on the northbound half of the orbit, where some station may see it.

    The argument of latitude is cut where masks open, and nodes crowd towards each cut.
    """
    by_latitude = np.argsort(sites.cos_lat)[:_MOST_CUT]
    few = len(sites.lon) <= (2 if e else _MOST_CUT)
    cut = sites.take(by_latitude if few else by_latitude[sites.cos_lat[by_latitude] < POLAR])
    south, north = latitude_edges(a * (1 + e), sites)
    band, sin_i = (south.min(), north.max()), max(np.sin(i), 1e-15)

    def cuts(anomaly: np.ndarray) -> np.ndarray:
        edges = np.concatenate(latitude_edges(a * (1 - e * np.cos(anomaly))[:, None], cut), axis=1)
        ends = np.broadcast_to(np.clip(band, -np.pi / 2, np.pi / 2), (len(anomaly), 2))
        return np.sort(np.arcsin(np.clip(np.sin(np.concatenate([edges, ends], axis=1)) / sin_i, -1, 1)))

    lengths = np.diff(cuts(np.linspace(0, np.pi, 33 if e else 1))).max(axis=0)
    parts: list[tuple[Any, ...]] = [(np.empty(0),) * 3]
    for piece in np.flatnonzero(lengths):
        along, around = fibonacci(0.75 * count * max(lengths[piece] / lengths.sum(), 0.1 if e else 0.03))
        anomaly, crowding = 2 * np.pi * around, np.sin(np.pi * along)
        low, high = cuts(anomaly if e and len(cut.lon) else np.zeros(1))[:, piece : piece + 2].T
        weight = (high - low) * (1 - e * np.cos(anomaly)) * crowding / (np.pi * crowding.sum())
        parts.append((anomaly, low + (high - low) * (1 - np.cos(np.pi * along)) / 2, weight))
    return Phases(*map(np.concatenate, zip(*parts, strict=True)))


def long_run_rings(a: float, e: float, i: float, sites: Sites, share: float = 1.0) -> Rings:
    """Enough rings for an error near 1e-6, or `share` of that many."""
    count = (12_000 if len(sites.lon) <= 2 else 46_000) if e else 4_000
    anomaly, argument, weight = long_run_phases(a, e, i, sites, int(share * count))
    return Rings(a * (1 - e * np.cos(anomaly)), np.sin(i) * np.sin(argument), weight)


def span_rings(path: Path, seconds: float, reach: float, sites: Sites) -> Rings:
    """Rings for a span over which mean anomaly and longitude mix, while periapsis covers only its own arc."""
    around, along = fibonacci(min(max(400 / max(reach, 1e-4), 4000), 150_000))
    anomaly, (first, length) = 2 * np.pi * around, periapsis_arc(path, seconds)
    # Whole turns fold onto one circle, of which the arc's first part is covered once more than the rest.
    turns, extra = divmod(length, 2 * np.pi)
    periapsis = first + np.interp(
        along * length, (0, extra * (turns + 1), length), (0, extra, 2 * np.pi if turns else extra)
    )
    r, _, _, sin_lat = from_node(path, anomaly, periapsis)
    rings = Rings(true_radius(path, r, sin_lat), np.clip(sin_lat, -1, 1), r / (path.a * len(r)))
    south, north = np.sin(np.clip(latitude_edges(rings.r.max(), sites), -np.pi / 2, np.pi / 2))
    return rings.take((sin_lat >= south.min()) & (sin_lat <= north.max()))
