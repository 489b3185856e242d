"""Rasters for a flat map. Rows run from south to north, and columns eastward from 180° west."""

from __future__ import annotations

import math

import numpy as np

from ..kernels.rings import arcs_seen
from ..model.body import Body
from ..model.orbit import Orbit
from ..model.station import Station
from .cases import as_sites


def _geocentric_sines(body: Body, lat: np.ndarray) -> np.ndarray:
    return np.sin(np.arctan2(np.sin(lat) * (1 - body.flattening) ** 2, np.cos(lat)))


def stations_in_reach(body: Body, network: list[Station], half_fov: float, radius: float, rows: int) -> np.ndarray:
    """How many stations see a satellite at this radius above each cell."""
    sines, columns = _geocentric_sines(body, (np.arange(rows) + 0.5) * math.pi / rows - math.pi / 2), 2 * rows
    arcs = arcs_seen(np, np.full(rows, radius), sines, as_sites(body, network, half_fov))
    first = np.rint((arcs.start + math.pi) % math.tau * columns / math.tau).astype(int)
    steps, row = np.zeros((rows, 2 * columns + 1), int), np.arange(rows)[:, None]
    np.add.at(steps, (row, first), 1)
    np.add.at(steps, (row, first + np.rint(arcs.length * columns / math.tau).astype(int)), -1)
    return steps.cumsum(axis=1)[:, :-1].reshape(rows, 2, columns).sum(axis=1)


def track_density(orbit: Orbit, rows: int) -> np.ndarray:
    """Time per unit of area under the satellite, as a multiple of the mean over the globe."""
    sines = _geocentric_sines(orbit.body, np.linspace(-math.pi / 2, math.pi / 2, rows + 1))
    below = np.arcsin(np.clip(sines / max(math.sin(math.radians(orbit.i)), 1e-9), -1, 1)) / math.pi
    return (np.diff(below) / np.diff(sines) * 2)[:, None]
