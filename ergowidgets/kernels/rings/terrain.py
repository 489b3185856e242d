"""The arcs that a station sees over its terrain, found by a search along each ring. `xp` is NumPy or CuPy."""

from __future__ import annotations

import math
from types import ModuleType

import numpy as np

from ergowidgets.kernels.maths import Array, Indices, cosine_from_sine
from ergowidgets.kernels.roots import Bracket, root
from ergowidgets.kernels.visibility.limits import Skyline, margin
from ergowidgets.kernels.visibility.network import GroundStation
from ergowidgets.kernels.visibility.ring_arc import half_width
from ergowidgets.kernels.visibility.site import Look, Site

from .arcs import Arcs

_FEWEST_STEPS = 24
_MOST_STEPS = 96
_HALVINGS = 4
_HAIR = 1e-6
_MOST_WALLS = 12
_WALL_SLOPE = 10
"""A ring may pass behind so steep an edge and out again within a short stretch."""


def arcs_over_terrain(xp: ModuleType, *, r: Array, sin_lat: Array, widest: Array, station: GroundStation) -> Arcs:
    """A row of arcs for each ring, counted from the station's meridian.

    `widest` is the half width that the skyline's lowest point alone would leave.
    Terrain decides only between that arc and the one over its highest point, so only those two stretches are searched.
    """
    skyline = station.limits.skyline
    assert skyline is not None
    reached = xp.nonzero(widest > 0)[0]
    r = r[reached, None]
    sin_lat = sin_lat[reached, None]
    cos_lat = cosine_from_sine(xp, sin_lat)
    over_the_peak = station.limits._replace(sin_min_elevation=math.sin(skyline.elevation.max()))
    narrowest = half_width(xp, r=r, sin_lat=sin_lat, cos_lat=cos_lat, site=station.site, limits=over_the_peak)

    # The outer end is doubled, and its copy hidden, so that every arc has both its ends in the row.
    steps = min(max(len(skyline.azimuth), _FEWEST_STEPS), _MOST_STEPS)
    outward = xp.asarray(np.append(np.linspace(0, 1, steps), 1))
    east = narrowest + (widest[reached, None] - narrowest) * outward
    lon = xp.concatenate([-east[:, ::-1], east], axis=1)

    # Every other limit already holds within `widest`.
    terrain_alone = station.limits._replace(has_sensor=False)
    axial = r * cos_lat
    z = r * sin_lat

    def clearance_at(row: Indices | slice, at_lon: Array) -> Array:
        look = Look(xp, station.site, x=axial[row] * xp.cos(at_lon), y=axial[row] * xp.sin(at_lon), z=z[row])
        return margin(look, terrain_alone)

    clearance = clearance_at(slice(None), lon)
    clearance[:, 0] = -1.0
    clearance[:, -1] = -1.0
    # The inner arc clears the peak, whatever round-off says of its ends.
    inner_ends = slice(steps, steps + 2)
    clearance[:, inner_ends] = xp.where(
        narrowest > 0, xp.maximum(clearance[:, inner_ends], 1e-12), clearance[:, inner_ends]
    )

    if len(walls := _wall_azimuths(skyline)):
        beside_walls = _beside_walls(xp, xp.asarray(walls), axial=axial, z=z, site=station.site)
        beside_walls = xp.clip(beside_walls, (1 - _HAIR) * lon[:, :1], (1 - _HAIR) * lon[:, -1:])
        lon = xp.concatenate([lon, beside_walls], axis=1)
        clearance = xp.concatenate([clearance, clearance_at(slice(None), beside_walls)], axis=1)
        order = xp.argsort(lon, axis=1, kind="stable")
        lon = xp.take_along_axis(lon, order, axis=1)
        clearance = xp.take_along_axis(clearance, order, axis=1)

    flips = (clearance[:, 1:] > 0) != (clearance[:, :-1] > 0)
    row, cell = xp.nonzero(flips)
    bracket = Bracket(
        low=lon[row, cell], high=lon[row, cell + 1], at_low=clearance[row, cell], at_high=clearance[row, cell + 1]
    )
    crossing = root(xp, lambda at_lon: clearance_at(row, at_lon[:, None])[:, 0], bracket, halvings=_HALVINGS)

    # For each ring, the crossings in order and padded with zeros.
    rank_in_row = xp.cumsum(flips, axis=1)[row, cell] - 1
    most_crossings = int(rank_in_row.max()) + 1 if len(rank_in_row) else 2
    ends = xp.zeros((len(widest), most_crossings))
    ends[reached[row], rank_in_row] = crossing
    return Arcs(start=ends[:, ::2], length=ends[:, 1::2] - ends[:, ::2])


def _wall_azimuths(skyline: Skyline) -> Array:
    """Those of the highest walls."""
    rise = np.abs(np.diff(skyline.elevation))
    walls = np.flatnonzero(rise > _WALL_SLOPE * np.diff(skyline.azimuth))
    return skyline.azimuth[walls[np.argsort(-rise[walls])[:_MOST_WALLS]]]


def _beside_walls(xp: ModuleType, azimuth: Array, *, axial: Array, z: Array, site: Site) -> Array:
    """Longitudes just before and after each ring crosses the vertical plane of each azimuth, which it does twice."""
    # The plane is x · along_x + y · along_y = offset.
    along_x = site.sin_lat * xp.sin(azimuth)
    along_y = xp.cos(azimuth)
    offset = xp.sin(azimuth) * ((z - site.polar) * site.cos_lat + site.axial * site.sin_lat)
    middle = xp.arctan2(along_y, along_x)
    half = xp.arccos(xp.clip(offset / xp.maximum(axial * xp.hypot(along_x, along_y), 1e-12), -1, 1))
    crossings = (xp.concatenate([middle - half, middle + half], axis=1) + math.pi) % math.tau - math.pi
    return xp.concatenate([crossings - _HAIR, crossings + _HAIR], axis=1)
