"""Turns values into the kernels' records. They hold no arrays, unless a function says so."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple, cast

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit, OrbitArray
from ergowidgets.kernels.motion.sgp4_theory import DeepSpace, Sgp4Elements
from ergowidgets.kernels.visibility.light import Light
from ergowidgets.kernels.visibility.limits import Limits, Skyline
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Array, Numbers
from ergowidgets.model.body import Body, j3_offset
from ergowidgets.model.checks import common_shape
from ergowidgets.model.dates import SECONDS_A_DAY, seconds_after_j2000
from ergowidgets.model.orbit import Orbit, orbit_numbers
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import ANY_SUN, Station, limits_light, station_numbers

from .angles import rates, start_angles
from .station_geometry import site_of
from .sun import sun_of
from .terrain import skyline_of
from .words import satellite_name

_ANY_RANGE = 1e15
"""In km. It stands for no limit, and its square is still finite in float32."""


def mean_orbit(orbit: Orbit, start: datetime | None = None) -> MeanOrbit:
    """At `start`, or else at the orbit's own epoch. An orbit with no epoch begins at `start` as it is."""
    body = orbit.body
    elements = sgp4_elements(orbit)
    mean = MeanOrbit(
        a=float(orbit.a),
        e=float(orbit.e),
        i=math.radians(orbit.i),
        rates=Angles(*map(float, rates(orbit))),
        start=cast("Angles[float | None]", start_angles(orbit)),
        epoch=None if orbit.epoch is None else seconds_after_j2000(orbit.epoch),
        j2_radius2=body.j2 * body.radius**2,
        j3_offset=j3_offset(body),
        drift=DeepSpace(elements=elements, name=satellite_name(orbit)) if elements and elements.is_deep_space else None,
    )
    return mean if start is None or start == orbit.epoch else mean.advanced_to(seconds_after_j2000(start))


def orbit_array(orbit: Orbit, start: datetime | None) -> OrbitArray:
    """The same for an orbit whose arrays have one axis, and whose entries are of one kind."""
    shape = common_shape(orbit_numbers(orbit))
    wait = (start - orbit.epoch).total_seconds() if start and orbit.epoch else 0.0
    angle_rates = rates(orbit)
    at_epoch = start_angles(orbit)
    at_start = [
        0.0 if angle is None else angle + rate * wait for angle, rate in zip(at_epoch, angle_rates, strict=True)
    ]
    return OrbitArray(
        a=_column(orbit.a, shape),
        e=_column(orbit.e, shape),
        i=_column(np.radians(orbit.i), shape),
        rates=Angles(*(_column(rate, shape) for rate in angle_rates)),
        start=Angles(*(_column(angle, shape) for angle in at_start)),
        is_known=Angles(*(angle is not None for angle in at_epoch)),
        j2_radius2=orbit.body.j2 * orbit.body.radius**2,
        j3_offset=j3_offset(orbit.body),
    )


def _column(numbers: Numbers, shape: tuple[int, ...]) -> Array:
    return np.full(shape, numbers)[:, None]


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


def start_of(scenario: Scenario) -> datetime | None:
    """The `common_start` of its satellites."""
    return common_start([each for each in scenario.satellites if isinstance(each, Orbit)], scenario.start)


def at_one_moment(orbits: Sequence[Orbit], start: datetime | None) -> list[MeanOrbit]:
    """The orbits at their `common_start`."""
    moment = common_start(orbits, start)
    return [mean_orbit(orbit, moment) for orbit in orbits]


def network_of(scenario: Scenario) -> Network:
    """The stations, each with its limits."""
    stations = scenario.stations
    numbers = np.array([_ground_numbers(station, scenario.half_fov) for station in stations])
    skylines = {index: skyline_of(station) for index, station in enumerate(stations) if station.horizon}
    network = _network(scenario.body, _Ground._make(numbers.T.copy()), skylines)
    if not scenario.has_light:
        return network
    lights = {index: light_of(each, scenario.body) for index, each in enumerate(stations) if limits_light(each)}
    return replace(network, lights=lights, sun=sun_of(scenario.body, start_of(scenario)))


def light_of(station: Station, body: Body) -> Light:
    """Its limits on light."""
    lowest, highest = station.sun_elevation or ANY_SUN
    return Light(
        sin_lowest_sun=math.sin(math.radians(lowest)),
        sin_highest_sun=math.sin(math.radians(highest)),
        sunlit_only=station.sunlit_only,
        radius=body.radius,
        flattening=body.flattening,
    )


def network_of_columns(scenario: Scenario) -> Network:
    """For one station with no terrain or light, in a scenario whose arrays have one axis. Each entry has a row."""
    assert not scenario.has_light
    (station,) = scenario.stations
    numbers = _ground_numbers(station, scenario.half_fov)
    return _network(scenario.body, _Ground._make(_column(number, scenario.shape) for number in numbers), {})


class _Ground(NamedTuple):
    """The `station_numbers` and the sensor, in the user's units. The last axis is the station."""

    lat: Array
    lon: Array
    height_m: Array
    min_elevation: Array
    max_elevation: Array
    max_range: Array
    half_fov: Array


def _ground_numbers(station: Station, half_fov: Numbers) -> list[Numbers]:
    """In the order of `_Ground`."""
    numbers = {"max_range": _ANY_RANGE, **station_numbers(station), "half_fov": half_fov}
    return [numbers[name] for name in _Ground._fields]


def _network(body: Body, ground: _Ground, skylines: Mapping[int, Skyline]) -> Network:
    """This is the one place where a user's limits become `Limits`."""
    min_elevation = np.radians(ground.min_elevation)
    for index, skyline in skylines.items():
        min_elevation[index] = skyline.elevation.min()
    half_fov = np.radians(ground.half_fov)
    sin_half_fov = np.sin(half_fov)
    limits = Limits(
        sin_min_elevation=np.sin(min_elevation),
        sin_half_fov=sin_half_fov,
        cos_half_fov=np.cos(half_fov),
        sin_max_elevation=np.sin(np.radians(ground.max_elevation)),
        max_range=ground.max_range,
        has_sensor=bool(sin_half_fov.flat[0] < 1),
        has_max_range=bool(ground.max_range.min() < _ANY_RANGE),
        has_keyhole=bool(ground.max_elevation.min() < 90),
    )
    sites = site_of(body, lat=ground.lat, height_m=ground.height_m)
    return Network(sites=sites, limits=limits, lon=np.radians(ground.lon), skylines=skylines)
