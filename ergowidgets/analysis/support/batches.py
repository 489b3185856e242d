"""Takes a scenario of one satellite apart into batches: entries that the kernels can take in one call."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Flags, Indices
from ergowidgets.kernels.motion.mean_orbit import MeanOrbit, OrbitArray, as_orbit_array
from ergowidgets.kernels.progress import in_turn
from ergowidgets.kernels.records import mapped, rows_of
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Array, Shape
from ergowidgets.model.orbit import kinds_of_orbit, orbit_numbers
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import station_numbers

from .cases import one_entry, with_arrays_changed
from .records import mean_orbit, network_of, network_of_columns, orbit_array

_STATIONS_A_SLAB = 4096
"""Entries times stations. One slab is taken apart at a time, so that memory stays flat."""
_FEWEST_IN_A_SLAB = 64


class Batch(NamedTuple):
    """Orbits of one kind. They share their network, unless it is one station that sees one arc of a ring."""

    orbits: OrbitArray
    network: Network
    drifting: MeanOrbit | None
    """If the scenario has one orbit, and its elements drift. Each row of `orbits` is then its first moment."""

    def take(self, rows: Indices) -> Batch:
        """At least one."""
        return Batch(orbits=rows_of(self.orbits, rows), network=self.network.of_cases(rows), drifting=self.drifting)

    def one(self, row: int) -> tuple[MeanOrbit, Network]:
        return self.drifting or self.orbits.one(row), self.network.of_case(row)


def batch_of_one(orbit: MeanOrbit, network: Network) -> Batch:
    """A single case."""
    return Batch(orbits=as_orbit_array([orbit]), network=network, drifting=None if orbit.drift is None else orbit)


def by_batch(scenario: Scenario, figures: Callable[[Batch], Array], *, each: Shape = ()) -> Array:
    """`figures` gives an array of shape `each` for every row of a batch. They are put in the scenario's shape."""
    if not scenario.shape:
        return figures(batch_of_one(_on_its_ellipse(scenario), network_of(scenario))).reshape(each)

    size = math.prod(scenario.shape)
    answer = np.empty((size, *each))
    slab_size = max(_STATIONS_A_SLAB // len(scenario.stations), _FEWEST_IN_A_SLAB)

    def fill_slab(first: int) -> None:
        slab = flat_entries(scenario, slice(first, first + slab_size))

        def fill_batch(entries: Indices) -> None:
            answer[first + entries] = figures(_batch(flat_entries(slab, entries)))

        groups = list(_alike_entries(slab))
        in_turn(fill_batch, groups, total=len(groups))

    in_turn(fill_slab, range(0, size, slab_size), total=math.ceil(size / slab_size))
    return answer.reshape((*scenario.shape, *each))


def flat_entries(scenario: Scenario, chosen: slice | Indices) -> Scenario:
    """The scenario of some entries, by their flat position. Its arrays have one axis."""
    return with_arrays_changed(scenario, lambda array: np.broadcast_to(array, scenario.shape).flat[chosen])


def _alike_entries(slab: Scenario) -> Iterator[Indices]:
    (size,) = slab.shape
    ground = [slab.half_fov, *(number for each in slab.stations for number in station_numbers(each).values())]
    must_share_ground = ~_is_one_plain_station(slab)
    traits = [kinds_of_orbit(slab.orbit), _has_sensor(slab), must_share_ground]
    traits += [np.where(must_share_ground, number, 0) for number in ground if not isinstance(number, float)]

    table = np.array([np.broadcast_to(trait, size) for trait in traits], dtype=float)
    order = np.lexsort(table)
    changes = np.flatnonzero(np.diff(table[:, order]).any(axis=0)) + 1
    return iter(np.split(order, changes))


def _has_sensor(scenario: Scenario) -> Flags:
    return np.asarray(np.sin(np.radians(scenario.half_fov)) < 1)


def _is_one_plain_station(scenario: Scenario) -> Flags:
    first, *others = scenario.stations
    may_have_blind_stretch = _has_sensor(scenario) & (first.min_elevation < 0)
    return np.asarray(~may_have_blind_stretch & (first.max_elevation == 90) & (not others and first.horizon is None))


def _batch(alike: Scenario) -> Batch:
    (size,) = alike.shape
    if not replace(alike, satellites=()).shape:
        network = network_of(alike)
    elif _is_one_plain_station(alike).all():
        network = network_of_columns(alike)
    else:
        network = network_of(one_entry(alike, (0,)))
    if all(isinstance(number, float) for number in orbit_numbers(alike.orbit).values()):
        lone = batch_of_one(_on_its_ellipse(alike), network)
        return lone._replace(orbits=mapped(lone.orbits, lambda column: column.repeat(size, axis=0)))
    orbits = orbit_array(alike.orbit, alike.start)
    if alike.mean_ellipse:
        orbits = orbits._replace(j2_radius2=0.0, j3_offset=0.0)
    return Batch(orbits=orbits, network=network, drifting=None)


def _on_its_ellipse(scenario: Scenario) -> MeanOrbit:
    orbit = mean_orbit(scenario.orbit, scenario.start)
    return orbit.on_mean_ellipse() if scenario.mean_ellipse else orbit
