"""Turns values that hold no arrays into the kernels' records."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit
from ergowidgets.kernels.visibility.limits import Limits
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.body import j3_offset
from ergowidgets.model.dates import seconds_after_j2000
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario

from .angles import rates, start_angles
from .station_geometry import site_of
from .terrain import skyline_of


def mean_orbit(orbit: Orbit) -> MeanOrbit:
    """At the orbit's own epoch."""
    body = orbit.body
    return MeanOrbit(
        a=float(orbit.a),
        e=float(orbit.e),
        i=math.radians(orbit.i),
        rates=Angles(*map(float, rates(orbit))),
        start=start_angles(orbit),
        epoch=None if orbit.epoch is None else seconds_after_j2000(orbit.epoch),
        j2_radius2=body.j2 * body.radius**2,
        j3_offset=j3_offset(body),
    )


def at_latest_epoch(orbits: Sequence[Orbit]) -> list[MeanOrbit]:
    """The orbits at one moment. One with no epoch starts at that moment too."""
    means = [mean_orbit(orbit) for orbit in orbits]
    epochs = [mean.epoch for mean in means if mean.epoch is not None]
    if not epochs:
        return means
    latest = max(epochs)
    return [mean.advanced_to(latest) for mean in means]


def network_of(scenario: Scenario) -> Network:
    """The stations, each with its limits. This is the one place where a user's limits become `Limits`."""
    stations = scenario.stations
    skylines = {index: skyline_of(station) for index, station in enumerate(stations) if station.horizon}
    min_elevation = np.radians([float(station.min_elevation) for station in stations])
    for index, skyline in skylines.items():
        min_elevation[index] = skyline.elevation.min()
    half_fov = np.full(len(stations), math.radians(scenario.half_fov))
    limits = Limits(
        sin_min_elevation=np.sin(min_elevation),
        sin_half_fov=np.sin(half_fov),
        cos_half_fov=np.cos(half_fov),
        has_sensor=math.sin(half_fov[0]) < 1,
    )
    sites = site_of(
        scenario.body,
        lat=np.array([station.lat for station in stations]),
        height_m=np.array([station.height_m for station in stations]),
    )
    lon = np.radians([float(station.lon) for station in stations])
    return Network(sites=sites, limits=limits, lon=lon, skylines=skylines)
