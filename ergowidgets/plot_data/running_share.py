"""One flight, kept so that its averages can be read at any moment."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ergowidgets.analysis.density import share_below, share_south_of
from ergowidgets.analysis.support.angles import DAY
from ergowidgets.analysis.support.records import as_path, as_sites
from ergowidgets.analysis.support.sampling import span_positions
from ergowidgets.analysis.view_ratio import view_ratio
from ergowidgets.kernels.motion.mean_orbit import cartesian, position_at
from ergowidgets.kernels.propagation.search import times_in_view, track_radians, union, whole
from ergowidgets.model.orbit import ANGLES, Orbit
from ergowidgets.model.station import Station

_LONGEST = 6e5
"""Radians of ground track."""
_BINS, _SAMPLES = 36, 8000


class Histogram(NamedTuple):
    centres: np.ndarray
    flown: np.ndarray
    measure: np.ndarray


class History:
    def __init__(self, orbit: Orbit, stations: list[Station], half_fov: float, days: float) -> None:
        """Unknown angles start at 0. `days` is cut to what can be flown in a moment."""
        angles: dict[str, Any] = {name: getattr(orbit, name) or 0.0 for name in ANGLES}
        self.orbit = replace(orbit, **angles)
        self.limit = view_ratio(orbit, stations, half_fov=half_fov)
        self._path = as_path(self.orbit)
        self.days = min(days, _LONGEST / track_radians(self._path, DAY))
        self.lap_days = math.tau / self._path.rates.anomaly / DAY
        seen = union(times_in_view(self._path, whole(self.days * DAY), as_sites(orbit.body, stations, half_fov)))
        self._moments = np.append(0, np.c_[seen.start, seen.end].ravel() * self.days)
        self._totals = np.append(0, np.cumsum(np.diff(self._moments) * (np.arange(len(self._moments) - 1) % 2)))

    def share(self, days: Any) -> Any:
        """Of the first `days`, in view."""
        days = np.maximum(days, 1e-9)
        return np.interp(days, self._moments, self._totals) / days

    def position(self, days: float) -> np.ndarray:
        return cartesian(*position_at(self._path, days * DAY))

    def histogram(self, quantity: str, days: float) -> Histogram:
        """Shares of time by "latitude", "longitude" or "altitude"."""
        orbit = self.orbit
        r, sin_lat, lon = span_positions(orbit, max(days, 1e-9), _SAMPLES)
        if quantity == "latitude":
            values, edges = np.degrees(np.arcsin(sin_lat)), np.linspace(-90, 90, _BINS + 2)
            below = share_south_of(orbit, np.sin(np.radians(edges)))
        elif quantity == "longitude":
            values, edges = (np.degrees(lon) + 180) % 360 - 180, np.linspace(-180, 180, _BINS + 2)
            below = edges / 360
        else:
            half_range = max(orbit.a * orbit.e, 20) * (_BINS + 1) / (_BINS - 3)
            radii = np.linspace(orbit.a - half_range, orbit.a + half_range, _BINS + 2)
            values, edges, below = r - orbit.body.radius, radii - orbit.body.radius, share_below(orbit, radii)
        return Histogram((edges[1:] + edges[:-1]) / 2, np.histogram(values, edges)[0] / _SAMPLES, np.diff(below))
