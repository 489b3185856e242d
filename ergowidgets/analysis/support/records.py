"""Turns values, which may hold arrays, into the kernels' plain numbers, one case at a time."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ergowidgets.kernels.geometry import site
from ergowidgets.kernels.motion.mean_orbit import Path, Rates, periapsis_arc
from ergowidgets.kernels.visibility.network import Network, Sites, Skyline
from ergowidgets.model.arrays import Numbers, on_host
from ergowidgets.model.body import Body, j3_offset
from ergowidgets.model.orbit import Orbit, orbit_numbers
from ergowidgets.model.station import Station, station_numbers

from .angles import DAY, rates, start_angles
from .station_geometry import skyline, skyline_corners


def as_path(orbit: Orbit) -> Path:
    body, speeds = orbit.body, Rates(*map(float, rates(orbit)))
    shape = (body.j2 * body.radius**2, j3_offset(body))
    return Path(orbit.a, orbit.e, math.radians(orbit.i), speeds, start_angles(orbit), *shape)


def paths_from_latest_epoch(orbits: Sequence[Orbit]) -> list[Path]:
    """An orbit with no epoch starts at that moment too."""
    latest, paths = max((orbit.epoch for orbit in orbits if orbit.epoch), default=None), []
    for orbit in orbits:
        path, wait = as_path(orbit), (latest - orbit.epoch).total_seconds() if orbit.epoch else 0.0
        start: Any = [x if x is None else x + rate * wait for x, rate in zip(path.start, path.rates, strict=True)]
        paths.append(path._replace(start=tuple(start)))
    return paths


def arc_of_periapsis(orbit: Orbit, days: float | None) -> tuple[float, float]:
    """The lower end and the length, in radians."""
    return periapsis_arc(as_path(orbit), days and days * DAY)


def as_sites(body: Body, stations: list[Station], half_fov: float) -> Network:
    lat, lon, height_m, elevation = np.array([(s.lat, s.lon, s.height_m, s.min_elevation) for s in stations]).T
    skylines = {index: _skyline(station) for index, station in enumerate(stations) if station.horizon}
    elevation = np.radians(elevation)
    for index, (_, heights) in skylines.items():
        elevation[index] = heights.min()
    sin_lat, cos_lat = np.sin(np.radians(lat)), np.cos(np.radians(lat))
    position = site(np, sin_lat, cos_lat, height_m / 1000, body.radius, body.flattening)
    sensor = np.full(len(stations), math.radians(half_fov))
    sites = Sites(*position, sin_lat, cos_lat, np.sin(elevation), np.sin(sensor), np.cos(sensor), np.radians(lon))
    return Network(sites, skylines)


def _skyline(station: Station) -> Skyline:
    """From −180° to 180°, with a corner wherever the terrain crosses the least elevation."""
    corners, heights = skyline_corners(station)
    above = heights - station.min_elevation
    cells = np.flatnonzero(above[:-1] * above[1:] < 0)
    crossings = corners[cells] - above[cells] * np.diff(corners)[cells] / np.diff(above)[cells]
    # A cliff is two corners at one azimuth; a hair's breadth before each corner keeps its foot.
    cliffs = corners[1:][np.diff(corners) == 0] - 1e-6
    azimuths = np.unique([-180, 180, *((np.concatenate([corners, crossings, cliffs]) + 180) % 360 - 180)])
    return np.radians(azimuths), np.radians(skyline(station, azimuths))


def each_case(
    orbit: Orbit, stations: list[Station], half_fov: Numbers, shape: tuple[int, ...]
) -> Iterator[tuple[tuple[int, ...], Orbit, Network]]:
    """Each index of the answer, with its one orbit and its network."""
    orbit_at = _picker(orbit, orbit_numbers(orbit), shape)
    stations_at = [_picker(station, station_numbers(station), shape) for station in stations]
    sensor = _spread(half_fov, shape)
    network, made_from = None, None
    for index in np.ndindex(shape):
        inputs = ([at(index) for at in stations_at], float(sensor[index]))
        if network is None or inputs != made_from:
            network, made_from = as_sites(orbit.body, *inputs), inputs
        yield index, orbit_at(index), network


def each_orbit(orbit: Orbit, shape: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], Orbit]]:
    orbit_at = _picker(orbit, orbit_numbers(orbit), shape)
    return ((index, orbit_at(index)) for index in np.ndindex(shape))


def _picker(value: Any, numbers: dict[str, Numbers], shape: tuple[int, ...]) -> Callable[[tuple[int, ...]], Any]:
    arrays = {name: _spread(number, shape) for name, number in numbers.items() if not isinstance(number, float)}
    return lambda index: replace(value, **{name: array[index] for name, array in arrays.items()}) if arrays else value


def _spread(number: Numbers, shape: tuple[int, ...]) -> np.ndarray:
    return np.broadcast_to(on_host(number), shape)
