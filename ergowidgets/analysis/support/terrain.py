"""A station's terrain, as the lowest elevation that counts in each direction."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.visibility.limits import Skyline
from ergowidgets.model.arrays import Array
from ergowidgets.model.station import Station

_HAIR = 1e-6
"""Degrees of azimuth."""


class _Corners(NamedTuple):
    """In degrees, with azimuth rising from before 0° to beyond 360°."""

    azimuth: Array
    elevation: Array


def _corners(station: Station) -> _Corners:
    azimuth, elevation = np.array(station.horizon or [(0.0, 0.0)]).T
    # 360° stays itself, and the sort is stable, so that a wall keeps its two sides.
    azimuth = np.where(azimuth < 0, azimuth + 360, azimuth)
    order = np.argsort(azimuth, kind="stable")
    azimuth = azimuth[order]
    elevation = elevation[order]
    return _Corners(
        azimuth=np.concatenate([azimuth[-1:] - 360, azimuth, azimuth[:1] + 360]),
        elevation=np.concatenate([elevation[-1:], elevation, elevation[:1]]),
    )


def skyline_elevations(station: Station, azimuths: Array) -> Array:
    """The higher of the terrain and the minimum elevation at each azimuth, all in degrees."""
    corners = _corners(station)
    terrain = np.interp(azimuths % 360, corners.azimuth, corners.elevation)
    return np.maximum(terrain, station.min_elevation)


def skyline_of(station: Station) -> Skyline:
    """The same outline for the kernels, with a corner wherever it bends."""
    corners = _corners(station)
    above_minimum = corners.elevation - station.min_elevation
    crosses_minimum = np.flatnonzero(above_minimum[:-1] * above_minimum[1:] < 0)
    degrees_to_cross = np.diff(corners.azimuth)[crosses_minimum] / np.diff(above_minimum)[crosses_minimum]
    crossings = corners.azimuth[crosses_minimum] - above_minimum[crosses_minimum] * degrees_to_cross

    # A wall is two corners at one azimuth. One more, just before it, keeps its near side.
    is_wall = np.diff(corners.azimuth) == 0
    before_walls = corners.azimuth[1:][is_wall] - _HAIR

    bends = np.concatenate([corners.azimuth, crossings, before_walls])
    azimuths = np.unique([-180, 180, *((bends + 180) % 360 - 180)])
    return Skyline(azimuth=np.radians(azimuths), elevation=np.radians(skyline_elevations(station, azimuths)))
