"""Where a station stands on its body, and which limit bounds its view."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ergowidgets.kernels.geometry import site
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.body import Body
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station


def centre_distance(body: Body, lat: Numbers, height_m: Numbers) -> Any:
    g = np.radians(lat)
    return np.hypot(*site(np, np.sin(g), np.cos(g), height_m / 1000, body.radius, body.flattening)[:2])


def position_and_vertical(body: Body, station: Station) -> tuple[list[float], list[float]]:
    """In the body's frame: km, and a unit vector."""
    g, lon = math.radians(station.lat), math.radians(station.lon)
    axial, polar, _ = site(math, math.sin(g), math.cos(g), station.height_m / 1000, body.radius, body.flattening)
    return (
        [axial * math.cos(lon), axial * math.sin(lon), polar],
        [math.cos(g) * math.cos(lon), math.cos(g) * math.sin(lon), math.sin(g)],
    )


def surface_point(body: Body, x: float, y: float, z: float) -> tuple[float, float]:
    """Geodetic latitude and longitude of the ground in the direction (x, y, z) from the centre."""
    lat = math.atan2(z, math.hypot(x, y) * (1 - body.flattening) ** 2)
    return math.degrees(lat), math.degrees(math.atan2(y, x))


def switch_radius(orbit: Orbit, station: Station, half_fov: float) -> float:
    """Nearer the centre than this the sensor's limit binds; farther out, the station's least elevation."""
    distance = centre_distance(orbit.body, station.lat, station.height_m)
    return distance * math.cos(math.radians(station.min_elevation)) / math.sin(math.radians(half_fov))


def off_the_poles(network: list[Station]) -> bool:
    """Whether the satellite's longitude can matter."""
    return any(station.horizon or not isinstance(station.lat, float) or abs(station.lat) < 89.9 for station in network)


def skyline_corners(station: Station) -> tuple[np.ndarray, np.ndarray]:
    """The terrain's azimuths and elevations in order, from before 0° to beyond 360°."""
    corners, elevations = np.array(station.horizon or [(0.0, 0.0)]).T
    # 360° stays itself, and the sort is stable, so that a cliff keeps its two sides.
    corners = np.where(corners < 0, corners + 360, corners)
    order = np.argsort(corners, kind="stable")
    corners = corners[order]
    return np.r_[corners[-1] - 360, corners, corners[0] + 360], elevations[[order[-1], *order, order[0]]]


def skyline(station: Station, azimuths: np.ndarray) -> np.ndarray:
    """The least elevation that counts at each azimuth, in degrees."""
    return np.maximum(np.interp(azimuths % 360, *skyline_corners(station)), station.min_elevation)
