"""Why an answer with limits on light would mislead: it is a mean over a local time or a date that is not given."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ergowidgets.analysis.support.cases import one_entry
from ergowidgets.analysis.support.light import has_a_sun, holds_local_time, typical_year
from ergowidgets.analysis.support.phased_counts import members_of
from ergowidgets.analysis.support.records import network_of, start_of
from ergowidgets.analysis.support.sun import is_sun_synchronous, local_time_rate
from ergowidgets.analysis.support.words import days_in_words, satellite_name
from ergowidgets.kernels.propagation.fleet import passes_of_members
from ergowidgets.kernels.propagation.intervals import union
from ergowidgets.kernels.propagation.legs import mission_legs
from ergowidgets.kernels.propagation.lighting import sun_at_start
from ergowidgets.kernels.propagation.tracks import spare_start
from ergowidgets.model.arrays import Array
from ergowidgets.model.body import is_earth, sun_rate
from ergowidgets.model.dates import DAYS_A_YEAR, SECONDS_A_DAY
from ergowidgets.model.orbit import Orbit, is_equatorial, is_stationary
from ergowidgets.model.scenario import Scenario

from .harm import LIFETIME_YEARS, MATERIAL

_MOST_LOOKED_AT = 3
"""Of a fleet's entries, or of an array's."""
_GROUPS = 8
_LEFT_OF_A_WAVE = 0.03
"""An angle whose waves a mission shrinks below this has averaged out."""
_STANDARD_ERRORS = 3


def why_light_misleads(scenario: Scenario) -> str:
    """For any fleet, in the long run or over a mission."""
    if not scenario.has_light or 0 in scenario.shape:
        return ""
    if scenario.days is not None:
        scenario = replace(scenario, start=start_of(scenario))
    looked_at = 0
    for satellite in scenario.satellites:
        alone = _slowest_entry(scenario.with_satellites(satellite))
        unknowns = _unknowns_that_linger(alone)
        if unknowns and (doubt := _why_only_a_mean(alone, unknowns)):
            return doubt
        looked_at += bool(unknowns)
        if looked_at == _MOST_LOOKED_AT:
            break
    return ""


def _slowest_entry(scenario: Scenario) -> Scenario:
    """That whose local time changes least, of those that do not hold it."""
    drift = np.where(holds_local_time(scenario.orbit), np.inf, np.abs(local_time_rate(scenario.orbit)))
    own_index = tuple(map(int, np.unravel_index(drift.argmin(), drift.shape)))
    return one_entry(scenario, (0,) * (len(scenario.shape) - drift.ndim) + own_index)


def _unknowns_that_linger(scenario: Scenario) -> list[str]:
    orbit = scenario.orbit
    (satellite,) = scenario.satellites
    days = scenario.days or LIFETIME_YEARS * DAYS_A_YEAR

    def lingers(rate: float) -> bool:
        return abs(float(np.sinc(rate * days * SECONDS_A_DAY / math.tau))) > _LEFT_OF_A_WAVE

    if scenario.days is None:
        knows_local_time = bool(holds_local_time(satellite)) or is_equatorial(orbit)
    else:
        knows_node = not isinstance(satellite, Orbit) or orbit.raan is not None or is_equatorial(orbit)
        knows_local_time = has_a_sun(scenario) and knows_node
    unknowns = []
    if not knows_local_time and lingers(float(local_time_rate(orbit))) and (days < 7 or not is_stationary(orbit)):
        unknowns.append("local time")
    if scenario.days is not None and not has_a_sun(scenario) and lingers(sun_rate(scenario.body)):
        unknowns.append("date")
    return unknowns


def _why_only_a_mean(scenario: Scenario, unknowns: list[str]) -> str:
    """Sorts a sample's legs by the value that each took for an unknown."""
    mission = scenario
    if scenario.days is None:
        mission = replace(typical_year(scenario), days=LIFETIME_YEARS * DAYS_A_YEAR)
    assert mission.seconds is not None
    members = members_of(mission, patterns_are_placed=scenario.days is not None)
    network = network_of(mission)
    assert network.sun is not None
    legs = mission_legs(mission.seconds, network, *(member.orbit for member in members))
    shares = union([passes_of_members(members, legs, network)]).share_of_each(legs)

    first = members[0].orbit
    node = first.placed(spare_start(first, legs.spare_angles)).start.node
    sun = sun_at_start(network.sun, legs)
    angles = {"local time": node + sun.meridian - sun.mean_longitude, "date": sun.mean_longitude}
    for unknown in unknowns:
        if ends := _material_range(shares, np.asarray(angles[unknown])):
            return _in_words(scenario, unknown, days=mission.seconds / SECONDS_A_DAY, ends=ends)
    return ""


def _material_range(shares: Array, angle: Array) -> tuple[float, float] | None:
    """The least and the most among groups of legs, if they lie further from the mean than chance would put them."""
    group = (angle / math.tau % 1 * _GROUPS).astype(np.intp) % _GROUPS
    counts = np.maximum(np.bincount(group, minlength=_GROUPS), 1)
    means = np.bincount(group, shares, minlength=_GROUPS) / counts
    standard_error = (shares - means[group]).std() / math.sqrt(counts.min())
    if np.abs(means - shares.mean()).max() <= max(MATERIAL * shares.mean(), _STANDARD_ERRORS * standard_error):
        return None
    return float(means.min()), float(means.max())


def _in_words(scenario: Scenario, unknown: str, *, days: float, ends: tuple[float, float]) -> str:
    orbit = scenario.orbit
    what = "date"
    if unknown == "local time":
        pace = ", which is Sun-synchronous" if is_sun_synchronous(orbit) else ""
        what = f"local time of {satellite_name(orbit)}{pace}"
    low, high = ends
    size = f"over {days_in_words(days)}, the share of time in view runs from about {low:.2g} to {high:.2g}"
    return f"The light depends on the {what}: {size}, and this is a mean. {_cure(scenario)}"


def _cure(scenario: Scenario) -> str:
    (satellite,) = scenario.satellites
    if not is_earth(scenario.body):
        return "The Sun can be placed only around Earth."
    if isinstance(satellite, Orbit) and satellite.raan is None and not is_equatorial(satellite):
        if is_sun_synchronous(satellite) and satellite.epoch is None:
            return "Give it ltan, through Orbit.sun_synchronous, or else raan and an epoch."
        return "Give it raan, and pass days= and start= for a forecast."
    return "Pass days= and start= for a forecast."
