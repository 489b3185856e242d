"""Takes a scenario that holds arrays apart, into one case for each entry of the answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import MeanOrbit
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Numbers, Shape, on_host
from ergowidgets.model.checks import common_shape
from ergowidgets.model.orbit import Orbit, orbit_numbers
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station, station_numbers
from ergowidgets.model.walker import shell

from .records import at_one_moment, network_of

Index: TypeAlias = tuple[int, ...]
Picked = TypeVar("Picked", Orbit, Station)


class OneCase(NamedTuple):
    """One entry of an answer, in the kernels' records."""

    where: Index
    orbits: list[MeanOrbit]
    """One for each entry of the fleet, all at one moment. A Walker pattern has that of its shell."""
    network: Network

    @property
    def orbit(self) -> MeanOrbit:
        """That of a scenario with one satellite."""
        (orbit,) = self.orbits
        return orbit


def each_case(scenario: Scenario) -> Iterator[OneCase]:
    """A scenario with no arrays has one case, whose index is `()`."""
    shape = scenario.shape
    orbit_pickers = [_picker(orbit, orbit_numbers(orbit), shape) for orbit in map(shell, scenario.satellites)]
    station_pickers = [_picker(station, station_numbers(station), shape) for station in scenario.stations]
    half_fov = np.broadcast_to(on_host(scenario.half_fov), shape)

    previous_ground = None
    for index in np.ndindex(shape):
        stations = tuple(pick(index) for pick in station_pickers)
        ground = replace(scenario, stations=stations, half_fov=float(half_fov[index]))
        # Often only the orbit varies, and one network serves every case.
        if ground != previous_ground:
            network = network_of(ground)
            previous_ground = ground
        orbits = at_one_moment([pick(index) for pick in orbit_pickers], scenario.start)
        if scenario.mean_ellipse:
            orbits = [orbit.on_mean_ellipse() for orbit in orbits]
        yield OneCase(where=index, orbits=orbits, network=network)


def one_entry(scenario: Scenario, index: Index) -> Scenario:
    """The scenario, with no arrays, of one entry of its answer."""
    shape = scenario.shape
    if not shape:
        return scenario
    satellites = [
        _picker(each, orbit_numbers(each), shape)(index) if isinstance(each, Orbit) else each
        for each in scenario.satellites
    ]
    stations = [_picker(each, station_numbers(each), shape)(index) for each in scenario.stations]
    half_fov = float(np.broadcast_to(on_host(scenario.half_fov), shape)[index])
    return replace(scenario, satellites=tuple(satellites), stations=tuple(stations), half_fov=half_fov)


def orbit_shape(orbit: Orbit) -> Shape:
    """The shape of an answer about the orbit alone."""
    return common_shape(orbit_numbers(orbit))


def each_orbit(orbit: Orbit) -> Iterator[tuple[Index, Orbit]]:
    """The orbits of an array, each with its index."""
    shape = orbit_shape(orbit)
    pick = _picker(orbit, orbit_numbers(orbit), shape)
    return ((index, pick(index)) for index in np.ndindex(shape))


def _picker(value: Picked, numbers: Mapping[str, Numbers], shape: Shape) -> Callable[[Index], Picked]:
    """A function that gives the value as it is at one index of the answer."""
    arrays = {
        name: np.broadcast_to(on_host(number), shape)
        for name, number in numbers.items()
        if not isinstance(number, float)
    }

    def pick(index: Index) -> Picked:
        if not arrays:
            return value
        return replace(value, **{name: array[index] for name, array in arrays.items()})

    return pick
