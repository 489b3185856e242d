"""Turns values that hold no arrays into the kernels' records."""

from __future__ import annotations

import math
from collections.abc import Sequence
from datetime import datetime

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit
from ergowidgets.kernels.motion.sgp4_theory import DeepSpace, Sgp4Elements
from ergowidgets.kernels.visibility.limits import Limits
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.body import j3_offset
from ergowidgets.model.dates import SECONDS_A_DAY, seconds_after_j2000
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario

from .angles import rates, start_angles
from .station_geometry import site_of
from .terrain import skyline_of
from .words import satellite_name


def mean_orbit(orbit: Orbit, start: datetime | None = None) -> MeanOrbit:
    """At `start`, or else at the orbit's own epoch. An orbit with no epoch begins at `start` as it is."""
    body = orbit.body
    elements = sgp4_elements(orbit)
    mean = MeanOrbit(
        a=float(orbit.a),
        e=float(orbit.e),
        i=math.radians(orbit.i),
        rates=Angles(*map(float, rates(orbit))),
        start=start_angles(orbit),
        epoch=None if orbit.epoch is None else seconds_after_j2000(orbit.epoch),
        j2_radius2=body.j2 * body.radius**2,
        j3_offset=j3_offset(body),
        drift=DeepSpace(elements=elements, name=satellite_name(orbit)) if elements and elements.is_deep_space else None,
    )
    return mean if start is None or start == orbit.epoch else mean.advanced_to(seconds_after_j2000(start))


def sgp4_elements(orbit: Orbit) -> Sgp4Elements | None:
    """Those of an orbit that was read from a TLE or an OMM, and has not been edited."""
    if orbit.element_set is None or orbit.epoch is None:
        return None
    return Sgp4Elements(
        epoch=seconds_after_j2000(orbit.epoch),
        mean_motion=orbit.element_set.revolutions_a_day * math.tau / SECONDS_A_DAY,
        e=float(orbit.e),
        i=math.radians(orbit.i),
        argp=math.radians(orbit.argp or 0),
        raan=math.radians(orbit.raan or 0),
        mean_anomaly=math.radians(orbit.mean_anomaly or 0),
        bstar=orbit.element_set.bstar,
    )


def follows_deep_space_theory(orbit: Orbit) -> bool:
    """Whether its forecasts have the Sun, the Moon and resonance, and not only J2."""
    elements = sgp4_elements(orbit)
    return elements is not None and elements.is_deep_space


def common_start(orbits: Sequence[Orbit], start: datetime | None) -> datetime | None:
    """When a mission of these orbits begins: at `start`, or else at their latest epoch, if they have any."""
    return start or max((orbit.epoch for orbit in orbits if orbit.epoch), default=None)


def at_one_moment(orbits: Sequence[Orbit], start: datetime | None) -> list[MeanOrbit]:
    """The orbits at their `common_start`."""
    moment = common_start(orbits, start)
    return [mean_orbit(orbit, moment) for orbit in orbits]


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
