"""A network of stations as plain arrays, and what each of them sees."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ergowidgets.kernels.geometry import clip

Skyline = tuple[np.ndarray, np.ndarray]
"""Azimuths and elevations in radians, once round."""


class Sites(NamedTuple):
    """One entry for each station. `elevation` is the lowest that counts in any direction."""

    axial: Any
    polar: Any
    normal: Any
    sin_lat: Any
    cos_lat: Any
    sin_el: Any
    sin_fov: Any
    cos_fov: Any
    lon: Any

    def take(self, index: Any) -> Sites:
        return Sites(*(field[index] for field in self))


class Network(NamedTuple):
    sites: Sites
    skylines: dict[int, Skyline]


def half_width(xp: Any, r: Any, sin_lat: Any, cos_lat: Any, site: Sites, sensor: bool = True) -> Any:
    """Half the arc of longitude that a station sees on the ring at radius r and geocentric latitude.

    Along a ring, elevation falls and the angle off nadir grows with range, so each limit is a longest range.
    Without `sensor`, its limit is known not to bind.
    """
    ground2 = site.axial * site.axial + site.polar * site.polar
    z = r * sin_lat
    mean_range2, swing = r * r + ground2 - 2 * z * site.polar, 2 * r * cos_lat * site.axial
    rise = (z - site.polar) * site.sin_lat - site.axial * site.cos_lat
    dip = site.normal * site.sin_el
    longest = xp.sqrt(xp.maximum(dip * dip + mean_range2 + 2 * site.normal * rise, 0.0)) - dip
    if sensor:
        room = ground2 - (r * site.sin_fov) * (r * site.sin_fov)
        by_sensor = r * site.cos_fov - xp.sqrt(xp.maximum(room, 0.0))
        longest = xp.where(room > 0, xp.minimum(longest, by_sensor), longest)
    return xp.arccos(clip(xp, (mean_range2 - longest * longest) / xp.maximum(swing, 1e-12), -1.0, 1.0))


def look_angles(xp: Any, x: Any, y: Any, z: Any, site: Sites) -> tuple[Any, Any]:
    """Azimuth and elevation of a point, whose x axis lies in the station's meridian."""
    outward, above = x - site.axial, z - site.polar
    north, up = above * site.cos_lat - outward * site.sin_lat, outward * site.cos_lat + above * site.sin_lat
    return xp.arctan2(y, north), xp.arctan2(up, xp.sqrt(y * y + north * north))


def clearance(xp: Any, x: Any, y: Any, z: Any, site: Sites, skyline: Skyline) -> Any:
    """Radians above the terrain."""
    azimuth, elevation = look_angles(xp, x, y, z, site)
    return elevation - xp.interp(azimuth, xp.asarray(skyline[0]), xp.asarray(skyline[1]))


def mask_angle(r: Any, site: Sites, lean: Any = 0.0) -> Any:
    """How far the station sees at radius r, as an angle at the centre, with its horizon tipped down by `lean`."""
    q, elevation = np.minimum(np.hypot(site.axial, site.polar) / r, 1.0), np.arcsin(site.sin_el) - lean
    by_sensor = np.arcsin(np.minimum(site.sin_fov / q, 1.0)) - np.arctan2(site.sin_fov, site.cos_fov)
    return np.minimum(np.arccos(q * np.cos(elevation)) - elevation, np.where(site.sin_fov < q, by_sensor, np.pi))


def latitude_edges(r: Any, site: Sites) -> tuple[Any, Any]:
    """The geocentric latitudes at which the mask meets the station's meridian. They may pass a pole."""
    centre = np.arctan2(site.polar, site.axial)
    lean = np.arctan2(site.sin_lat, site.cos_lat) - centre
    return centre - mask_angle(r, site, -lean), centre + mask_angle(r, site, lean)
