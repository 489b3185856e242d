"""Rasters for a flat map. Rows run from south to north, and columns eastward from 180° west."""

from __future__ import annotations

import math

import numpy as np

from ergowidgets.analysis.density import share_south_of
from ergowidgets.analysis.support.angles import DAY
from ergowidgets.analysis.support.records import as_path, as_sites
from ergowidgets.analysis.support.sampling import span_positions
from ergowidgets.kernels.motion.resonance import unmixed_share
from ergowidgets.kernels.rings.shares import arcs_seen
from ergowidgets.model.body import Body
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station

_SAMPLES = 60_000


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


def track_density(orbit: Orbit, days: float | None, rows: int) -> np.ndarray:
    """Time per unit of area under the satellite, as a multiple of the mean over the globe."""
    sines = _geocentric_sines(orbit.body, np.linspace(-math.pi / 2, math.pi / 2, rows + 1))
    if days is None:
        shares = np.diff(share_south_of(orbit, sines))[:, None]
    else:
        # Longitude is resolved only where it has plainly not mixed; elsewhere that would show sampling noise.
        columns = 2 * rows if unmixed_share(as_path(orbit), 0.3, days * DAY) > 0.25 else 1
        _, sin_lat, lon = span_positions(orbit, days, _SAMPLES)
        bins = (sines, np.linspace(0, math.tau, columns + 1))
        shares = np.histogram2d(sin_lat, (lon + math.pi) % math.tau, bins)[0] * (columns / _SAMPLES)
    return shares / np.diff(sines)[:, None] * 2
