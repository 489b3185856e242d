"""A constellation's figures, beside those that independence would give."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from ergowidgets.analysis.coverage import fleet_parts, independent_counts
from ergowidgets.analysis.independent import independent
from ergowidgets.analysis.support.counts import in_view_or_not, summed
from ergowidgets.analysis.support.light import independent_daylight
from ergowidgets.analysis.support.phased_counts import walker_counts
from ergowidgets.analysis.support.ratios import ratio_of, ratio_of_each
from ergowidgets.analysis.support.records import network_of_columns
from ergowidgets.analysis.support.sampling import even_spread
from ergowidgets.kernels.motion.positions import position_at
from ergowidgets.kernels.rings.shares import pattern_counts
from ergowidgets.kernels.threads import side_by_side
from ergowidgets.model.arrays import Array
from ergowidgets.model.coverage import Coverage
from ergowidgets.model.orbit import Orbit, is_fully_known
from ergowidgets.model.scenario import Satellite, Scenario
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker

from .fleet_snapshot import placed_fleet

Entry: TypeAlias = Satellite | float
"""A line of a panel's fleet. A bare number is the view ratio of a satellite whose orbit is not given."""

MOST_PER_PLANE = 60
# Shares of the usual number of a pattern's phases, and what a share found with so few may be off by.
_ROUGH_EFFORT = 0.12
_ROUGHEST_EFFORT = 0.05
_ROUGH_ERROR = 0.01


def satellites_among(entries: Iterable[Entry]) -> list[Satellite]:
    """The entries that have an orbit."""
    return [entry for entry in entries if not isinstance(entry, float)]


def satellite_count(entry: Entry) -> int:
    """How many satellites the entry stands for."""
    return entry.satellites if isinstance(entry, Walker) else 1


def is_phased(scenario: Scenario) -> bool:
    """Whether the count differs from that of independent satellites."""
    parts = fleet_parts(scenario)
    return bool(parts.walkers or parts.together or (scenario.has_light and scenario.satellites))


class Fleet(NamedTuple):
    """A scenario, and all the entries of the panel that it came from."""

    entries: list[Entry]
    scenario: Scenario
    """Its satellites are the entries that have an orbit. There may be none."""


class Counts(NamedTuple):
    true: Coverage
    if_independent: Coverage


class Survey(NamedTuple):
    own_ratios: list[Array]
    """That of one satellite of each entry."""
    counts: Counts


def survey(fleet: Fleet, *, effort: float = 1.0) -> Survey:
    """An `effort` below 1 is quicker, and rougher."""
    scenario = fleet.scenario
    computed = iter(ratio_of_each(scenario))
    own_ratios = []
    typed_counts = []
    for entry in fleet.entries:
        if isinstance(entry, float):
            own_ratios.append(np.full(scenario.shape, entry))
            typed_counts.append(in_view_or_not(own_ratios[-1]))
        else:
            own_ratios.append(next(computed))

    sizes = [satellite_count(entry) for entry in fleet.entries]
    if_independent = independent(np.repeat(own_ratios, sizes, axis=0))
    true = summed(independent_counts(scenario, effort=effort) + typed_counts) if is_phased(scenario) else if_independent
    return Survey(own_ratios=own_ratios, counts=Counts(true=true, if_independent=if_independent))


def curve_has_light(scenario: Scenario) -> bool:
    """Whether `counts_by_latitude` honours the one station's limits on light. To propagate each would take seconds."""
    is_quick = bool(scenario.satellites) and not fleet_parts(scenario).together
    return is_quick and scenario.has_light and independent_daylight(scenario) is not None


def counts_by_latitude(fleet: Fleet, station: Station, latitudes: Array) -> Counts:
    """For this station's limits at each latitude in degrees, as a mean over longitude. Good enough for a plot."""
    scenario = fleet.scenario.with_stations(replace(station, lat=latitudes, height_m=0, horizon=None))
    if not curve_has_light(scenario):
        scenario = scenario.in_any_light()
    together = fleet_parts(scenario).together

    others: list[Entry] = []
    for entry in fleet.entries:
        if not isinstance(entry, Orbit):
            others.append(entry)
        elif not (together and is_fully_known(entry)):
            others.append(replace(entry, raan=None, mean_anomaly=None))

    parts = []
    if others:
        rest = Fleet(entries=others, scenario=scenario.with_satellites(*satellites_among(others)))
        parts.append(survey(rest, effort=_ROUGH_EFFORT).counts)
    if together:
        parts.append(_counts_from_snapshots(scenario.with_satellites(*together)))
    return Counts(
        true=summed([part.true.shares for part in parts]),
        if_independent=summed([part.if_independent.shares for part in parts]),
    )


def _counts_from_snapshots(scenario: Scenario) -> Counts:
    """Each moment of the mission gives a rigid pattern, which is turned through all longitudes."""
    assert scenario.seconds is not None
    size = len(scenario.satellites)
    moment_count = min(max(20_000 // size, 24), 600)
    moments = scenario.seconds * even_spread(moment_count)[:, 2, None]
    patterns = position_at(placed_fleet(scenario), moments)
    by_latitude = network_of_columns(scenario)
    networks = [by_latitude.of_case(row) for row in range(scenario.shape[0])]
    true = Coverage(side_by_side(partial(pattern_counts, patterns), networks))
    mean_ratio = np.minimum(true.mean / size, 1)
    return Counts(true=true, if_independent=independent([mean_ratio] * size))


def phased_satellites_needed(scenario: Scenario, *, target: float, k: int) -> int | None:
    """The fewest that keep k in view for `target` of the long run, in the planes and phasing of one Walker pattern."""
    (walker,) = scenario.satellites
    assert isinstance(walker, Walker)
    long_run = scenario.in_the_long_run()

    def share(per_plane: int, effort: float) -> float:
        resized = long_run.with_satellites(replace(walker, satellites=per_plane * walker.planes))
        return float(Coverage(walker_counts(resized, effort=effort)).at_least(k))

    # The mean count bounds the coverage, which rules out the smallest patterns.
    mean_with_one_a_plane = float(ratio_of(long_run)) * walker.planes
    if mean_with_one_a_plane * MOST_PER_PLANE < k * target:
        return None
    if share(MOST_PER_PLANE, _ROUGH_EFFORT) < target - _ROUGH_ERROR:
        return None
    fewest = max(int(k * target / mean_with_one_a_plane), 1)
    for per_plane in range(fewest, MOST_PER_PLANE + 1):
        is_promising = share(per_plane, _ROUGHEST_EFFORT) >= target - _ROUGH_ERROR
        if is_promising and share(per_plane, 1.0) >= target - 1e-9:
            return per_plane * walker.planes
    return None
