"""Finds when a propagated satellite is in view.

Each leg is cut into cells. Those that cannot come near the station are dropped, and the rest are split and sifted
again. Only the cells that are left are looked at closely, with the reference rule for "in view".
"""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Indices
from ergowidgets.kernels.motion.mean_orbit import MeanOrbit
from ergowidgets.kernels.roots import Bracket, root
from ergowidgets.kernels.visibility.footprint import footprint_radius, geocentric_latitude, lean_of_vertical
from ergowidgets.kernels.visibility.limits import margin
from ergowidgets.kernels.visibility.network import GroundStation, Network
from ergowidgets.kernels.visibility.site import Look

from .intervals import Intervals, union
from .legs import Legs
from .trajectory import Trajectory

_SPLIT = 8
"""A cell that survives a sifting is cut into this many."""
_STEPS_A_CELL = 12
_STEPS_A_FOOTPRINT_RADIUS = 9
_LONGEST_STEP = 0.045
"""In radians of ground track, as is the next."""
_SHORTEST_FIRST_CELL = 0.16
_FINER_UNDER_TERRAIN = 4
_CELLS_SIFTED_AT_ONCE = 1 << 14
_CELLS_SEARCHED_AT_ONCE = 2048
_REFINEMENTS = 2
_HALVINGS_UNDER_TERRAIN = 4


class _Cells(NamedTuple):
    """Some of the equal parts into which the legs are cut, numbered on from one leg to the next."""

    number: Indices
    per_leg: int

    def split(self) -> _Cells:
        number = self.number[:, None] * _SPLIT + np.arange(_SPLIT)
        return _Cells(number=number.ravel(), per_leg=self.per_leg * _SPLIT)


def times_in_view(orbit: MeanOrbit, legs: Legs, network: Network) -> list[Intervals]:
    """For each station of the network."""
    trajectory = Trajectory(orbit, legs)
    return [_StationSearch(trajectory, network.station(index)).times_in_view() for index in range(len(network))]


def times_in_view_of_any(orbit: MeanOrbit, legs: Legs, network: Network) -> Intervals:
    """For the network as a whole, in which a handover does not end a pass."""
    return union(times_in_view(orbit, legs, network))


class _StationSearch:
    """The search along one trajectory, for one station."""

    def __init__(self, trajectory: Trajectory, station: GroundStation) -> None:
        self._trajectory = trajectory
        self._station = station
        lean = abs(float(lean_of_vertical(station.site)))
        widest = footprint_radius(trajectory.highest_radius, station.site, station.limits, dip=lean)
        self._widest_footprint = 1.01 * float(widest)

    def times_in_view(self) -> Intervals:
        last_cell = _STEPS_A_CELL * self._step()
        splits = max(math.ceil(math.log(_SHORTEST_FIRST_CELL / last_cell, _SPLIT)), 0)
        per_leg = math.ceil(self._trajectory.longest_track / (last_cell * _SPLIT**splits))
        total = per_leg * self._trajectory.leg_count

        found = []
        for first in range(0, total, _CELLS_SIFTED_AT_ONCE):
            number = np.arange(first, min(first + _CELLS_SIFTED_AT_ONCE, total))
            cells = self._sifted(_Cells(number=number, per_leg=per_leg))
            for _ in range(splits):
                cells = self._sifted(cells.split())
            for start in range(0, len(cells.number), _CELLS_SEARCHED_AT_ONCE):
                some = cells.number[start : start + _CELLS_SEARCHED_AT_ONCE]
                found.append(self._searched(cells._replace(number=some)))
        return union(found)

    def _step(self) -> float:
        """The radians of ground track between two looks. A pass that is shorter may be missed."""
        station = self._station
        narrowest = float(footprint_radius(self._trajectory.periapsis_radius, station.site, station.limits))
        typical = max(narrowest, self._widest_footprint / 3, 1e-5)
        step = min(typical / _STEPS_A_FOOTPRINT_RADIUS, _LONGEST_STEP)
        return step if station.limits.skyline is None else step / _FINER_UNDER_TERRAIN

    def _sifted(self, cells: _Cells) -> _Cells:
        """The cells whose middle is near enough to the station for some part of them to be in view."""
        leg = cells.number // cells.per_leg
        middle = (cells.number - leg * cells.per_leg + 0.5) / cells.per_leg
        direction = self._trajectory.direction(leg, middle)

        lat = float(geocentric_latitude(self._station.site))
        station_x = math.cos(lat) * math.cos(self._station.lon)
        station_y = math.cos(lat) * math.sin(self._station.lon)
        cos_central_angle = direction.x * station_x + direction.y * station_y + direction.z * math.sin(lat)

        half_cell = self._trajectory.longest_track / cells.per_leg / 2
        farthest = min(self._widest_footprint + half_cell, math.pi)
        float32_round_off = 1e-6
        return cells._replace(number=cells.number[cos_central_angle >= math.cos(farthest) - float32_round_off])

    def _searched(self, cells: _Cells) -> Intervals:
        """The stretches in view within these cells, each cut off at its cell's ends."""
        leg, cell = np.divmod(cells.number, cells.per_leg)
        progress = (cell[:, None] + np.arange(_STEPS_A_CELL + 1) / _STEPS_A_CELL) / cells.per_leg
        margins = self._margin(leg[:, None], progress)

        # With a hidden look added at either end of each cell, rises and sets alternate.
        is_seen = np.zeros((len(leg), _STEPS_A_CELL + 3), bool)
        is_seen[:, 1:-1] = margins > 0
        row, next_look = np.nonzero(is_seen[:, 1:] != is_seen[:, :-1])
        changes = progress[row, np.minimum(next_look, _STEPS_A_CELL)]

        is_inside = (next_look > 0) & (next_look <= _STEPS_A_CELL)
        inside_row = row[is_inside]
        inside_look = next_look[is_inside]
        bracket = Bracket(
            low=progress[inside_row, inside_look - 1],
            high=progress[inside_row, inside_look],
            at_low=margins[inside_row, inside_look - 1],
            at_high=margins[inside_row, inside_look],
        )
        halvings = 0 if self._station.limits.skyline is None else _HALVINGS_UNDER_TERRAIN
        margin_at = partial(self._margin, leg[inside_row])
        changes[is_inside] = root(np, margin_at, bracket, halvings=halvings, secants=_REFINEMENTS)
        moments = self._trajectory.moment(leg[row], changes)
        return Intervals(start=moments[::2], end=moments[1::2])

    def _margin(self, leg: Indices, progress: Array) -> Array:
        station = self._station
        direction = self._trajectory.direction(leg, progress)
        # Near the zenith, the sine of the elevation needs more digits than float32 has.
        r = self._trajectory.true_radius(direction).astype(float)
        from_meridian = direction.turned_east(cos=math.cos(station.lon), sin=-math.sin(station.lon))
        look = Look(np, station.site, x=r * from_meridian.x, y=r * from_meridian.y, z=r * from_meridian.z)
        return margin(look, station.limits)
