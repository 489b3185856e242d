"""The ways to fill a map, and which of them suits a scenario. See "Maps" in docs/method.md.

The scenario's one station gives the limits, and is moved to each cell. It has no arrays.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ergowidgets.analysis.coverage import independent_counts
from ergowidgets.analysis.doubts.harm import LIFETIME_SECONDS
from ergowidgets.analysis.support.counts import summed
from ergowidgets.analysis.support.light import has_a_sun
from ergowidgets.analysis.support.phased_counts import members_of
from ergowidgets.analysis.support.records import mean_orbit, network_of
from ergowidgets.analysis.waiting.revisit import lengths_of
from ergowidgets.kernels.gaps.along_a_row import CellFigures, RowSearch
from ergowidgets.kernels.motion.resonance import common_cycle
from ergowidgets.kernels.propagation.legs import track_radians
from ergowidgets.kernels.threads import side_by_side
from ergowidgets.model.arrays import Array, Numbers
from ergowidgets.model.dates import SECONDS_A_DAY
from ergowidgets.model.orbit import Orbit, is_circle, is_fully_known, is_stationary
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.walker import Walker, shell

Method: TypeAlias = Literal["by latitude", "propagated", "one cycle propagated", "cell by cell"]

_FIGURE_COUNT = len(CellFigures._fields)
_A_MOMENT = 0.001
"""In days. It is all that need be propagated of satellites that stand still."""


def method_for(scenario: Scenario) -> Method:
    """Where it is "by latitude", any stationary satellites are added cell by cell."""
    if scenario.days is not None:
        return _method_for_mission(scenario)
    if scenario.has_light:
        return "cell by cell" if any(is_stationary(shell(each)) for each in scenario.satellites) else "by latitude"
    return "by latitude" if one_cycle(scenario) is None else "one cycle propagated"


def _method_for_mission(scenario: Scenario) -> Method:
    are_placed = all(isinstance(each, Walker) or is_fully_known(each) for each in scenario.satellites)
    if are_placed and (has_a_sun(scenario) or not scenario.has_light):
        return "propagated"
    knows_a_node = any(
        isinstance(each, Walker) or mean_orbit(each).start.node is not None for each in scenario.satellites
    )
    return "cell by cell" if knows_a_node or (scenario.has_light and has_a_sun(scenario)) else "by latitude"


def one_cycle(scenario: Scenario) -> Scenario | None:
    """The mission that the long run repeats for ever, if there is one and every satellite's place in it is known."""
    orbits = [each for each in scenario.satellites if isinstance(each, Orbit) and is_fully_known(each)]
    if len(orbits) < len(scenario.satellites):
        return None
    moving = [mean_orbit(orbit) for orbit in orbits if not is_stationary(orbit)]
    if not moving:
        return replace(scenario, days=_A_MOMENT)
    seconds = common_cycle(moving, lifetime=LIFETIME_SECONDS)
    return None if seconds is None else replace(scenario, days=seconds / SECONDS_A_DAY, mean_ellipse=True)


def radians_a_cell(scenario: Scenario) -> float:
    """The ground track that is propagated past each cell, which measures the work. It is 0 for the other methods."""
    if method_for(scenario) in ("by latitude", "cell by cell"):
        return 0.0
    mission = scenario if scenario.days is not None else one_cycle(scenario)
    assert mission is not None and mission.seconds is not None
    members = members_of(mission, patterns_are_placed=True)
    return sum(track_radians(member.orbit, mission.seconds) for member in members)


def moved_to(scenario: Scenario, *, lat: Numbers, lon: float = 0.0) -> Scenario:
    """The question at one place, or at an array of latitudes."""
    (station,) = scenario.stations
    return scenario.with_stations(replace(station, lat=lat, lon=lon))


def go_on() -> None:
    """The checkpoint of work that nothing ends early."""


@dataclass(frozen=True, kw_only=True)
class MapFiller:
    """For `k` satellites at once."""

    scenario: Scenario
    k: int
    with_gaps: bool = True
    """If not, they may be left as NaN."""
    effort: float = 1.0
    """Below 1, it is quick and rough."""
    checkpoint: Callable[[], None] = go_on
    """It is called for each row, and may raise an error to end the work."""

    def fill(self, lat: Array, lon: Array, is_wanted: NDArray[np.bool_]) -> Array:
        """The axes are the `CellFigures`, latitude and longitude, which are in degrees. A cell not wanted is NaN."""
        figures = np.full((_FIGURE_COUNT, *is_wanted.shape), np.nan)
        method = method_for(self.scenario)
        if method == "by latitude":
            self._fill_by_latitude(figures, lat, lon, is_wanted)
            return figures

        along_row = self._cell_by_cell if method == "cell by cell" else self._propagator()

        def fill_row(row: int) -> None:
            self.checkpoint()
            figures[:, row, is_wanted[row]] = along_row(float(lat[row]), lon[is_wanted[row]])

        side_by_side(fill_row, np.flatnonzero(is_wanted.any(axis=1)).tolist())
        return figures

    def _propagator(self) -> Callable[[float, Array], CellFigures]:
        is_a_cycle = self.scenario.days is None
        mission = one_cycle(self.scenario) if is_a_cycle else self.scenario
        assert mission is not None and mission.seconds is not None
        members = members_of(mission, patterns_are_placed=True)
        search = RowSearch(members, mission.seconds, depth=self.k, is_a_cycle=is_a_cycle)
        return lambda lat, lon: search.figures(network_of(moved_to(mission, lat=lat)), np.radians(lon))

    def _cell_by_cell(self, lat: float, lon: Array) -> CellFigures:
        by_cell = [self._at_latitudes(np.array([lat]), lon=each) for each in lon.tolist()]
        return CellFigures(*np.concatenate(by_cell, axis=1))

    def _fill_by_latitude(self, figures: Array, lat: Array, lon: Array, is_wanted: NDArray[np.bool_]) -> None:
        """A stationary satellite is always in view of a cell, or never, so the others need only make up the rest."""
        scenario = self.scenario
        stationary = [each for each in scenario.satellites if is_stationary(shell(each))]
        others = scenario.with_satellites(*(each for each in scenario.satellites if not is_stationary(shell(each))))
        always_in_view = np.where(is_wanted, np.float32(0), np.nan)
        if stationary:
            overhead = replace(self, scenario=scenario.with_satellites(*stationary)).fill(lat, lon, is_wanted)
            always_in_view = np.rint(CellFigures(*overhead).mean_in_view)

        for count in np.unique(always_in_view[is_wanted]).tolist():
            has_count = always_in_view == count
            rows = np.flatnonzero(has_count.any(axis=1))
            curve = replace(self, scenario=others, k=max(self.k - int(count), 0))._curve(lat[rows])
            curve = curve._replace(mean_in_view=curve.mean_in_view + count)
            for row, at_latitude in zip(rows, np.transpose(curve), strict=True):
                figures[:, row, has_count[row]] = at_latitude[:, None]

    def _curve(self, lat: Array) -> CellFigures:
        """Where the south mirrors the north, each is worked out once."""
        scenario = self.scenario
        (station,) = scenario.stations
        are_circles = all(is_circle(shell(each)) for each in scenario.satellites)
        is_mirrored = are_circles and scenario.days is None and not scenario.has_light and station.horizon is None
        distinct, place = np.unique(np.abs(lat) if is_mirrored else lat, return_inverse=True)
        return CellFigures(*np.array(self._at_latitudes(distinct))[:, place])

    def _at_latitudes(self, lat: Array, *, lon: float = 0.0) -> CellFigures:
        """As `coverage` and `revisit` would answer."""

        def gap_figures(one_lat: float) -> tuple[float, float, float]:
            self.checkpoint()
            lengths = lengths_of(moved_to(self.scenario, lat=one_lat, lon=lon), k=self.k, effort=self.effort)
            return lengths.mean_gap, lengths.longest_gap, lengths.mean_wait

        self.checkpoint()
        count = summed(independent_counts(moved_to(self.scenario, lat=lat, lon=lon), effort=self.effort))
        gaps = np.full((3, len(lat)), math.nan if self.k else 0.0)
        if self.with_gaps and self.k:
            gaps = np.transpose(side_by_side(gap_figures, lat.tolist()))
        mean_gap, longest_gap, mean_wait = gaps
        return CellFigures(
            ratio=np.asarray(count.at_least(self.k)),
            mean_in_view=np.asarray(count.mean),
            mean_gap=mean_gap,
            longest_gap=longest_gap,
            mean_wait=mean_wait,
        )
