"""The lengths of passes and gaps of any fleet, by propagating it from many starts."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ergowidgets.kernels.propagation.fleet import Member, passes_of_members
from ergowidgets.kernels.propagation.intervals import Intervals, union
from ergowidgets.kernels.propagation.legs import Legs, from_many_starts, rarity_of_passes, track_radians, whole_mission
from ergowidgets.kernels.threads import side_by_side
from ergowidgets.kernels.visibility.network import Network

from .lengths import ALWAYS_IN_VIEW, NEVER_IN_VIEW, Lengths, Stretches, stretches_of

# In radians of ground track, of all the satellites together.
_SAMPLE = 5e5
_LARGEST_SAMPLE = 4e7
_RADIANS_A_JOB = 3e5

_STARTS = 89
_FEWEST_STARTS = 13
_MOST_STARTS = 987
_FEWEST_REVOLUTIONS = 30
_FIRST_OVERRUN = 0.25
_LONGER = 4
_DEARER_UNDER_TERRAIN = 4
_MOST_OF_ONE_GAP = 0.003
_MOST_EFFORT = 8
_MUCH_OF_A_LIFETIME = 0.1


def lengths_in_mission(members: Sequence[Member], network: Network, seconds: float, *, depth: int = 1) -> Lengths:
    """One that an end cuts counts for the part within. If some angle is unknown, many missions are pooled."""
    orbits = [member.orbit for member in members]
    starts = 1
    if network.lacks_a_date or not all(orbit.is_fully_known for orbit in orbits):
        radians = sum(track_radians(orbit, seconds) for orbit in orbits)
        starts = int(np.clip(_SAMPLE * rarity_of_passes(orbits[0], network) / radians, _FEWEST_STARTS, _MOST_STARTS))
    stretches = _stretches(members, network, whole_mission(seconds, *orbits), starts=starts, depth=depth)
    if stretches.is_pass.all():
        return ALWAYS_IN_VIEW
    if not stretches.is_pass.any():
        return NEVER_IN_VIEW
    return stretches.lengths(stretches.length * seconds, np.ones(len(stretches.start), bool))


def lengths_in_long_run(
    members: Sequence[Member], network: Network, *, depth: int = 1, lifetime: float, effort: float = 1.0
) -> Lengths:
    """One that outlasts the `lifetime`, in seconds, may count as endless. An `effort` below 1 is quick and rough."""
    found = _sampled(members, network, depth=depth, lifetime=lifetime, effort=effort)
    # A gap of years hangs on a mission's start, and no larger sample would say more of it.
    if effort < 1 or not len(found.gaps) or found.gaps.max() > _MUCH_OF_A_LIFETIME * lifetime:
        return found
    # The mean wait goes as the squares, so a few long gaps may decide it.
    wanted = float(found.gaps.max() ** 2 / (found.gaps**2).sum()) / _MOST_OF_ONE_GAP
    if wanted <= 1:
        return found
    return _sampled(members, network, depth=depth, lifetime=lifetime, effort=min(2 * wanted, _MOST_EFFORT))


def least_radians(members: Sequence[Member], *, effort: float) -> float:
    """About the ground track that `lengths_in_long_run` propagates, if no gap makes it go on."""
    orbits = [member.orbit for member in members]
    shortest_runs = _FEWEST_STARTS * _FEWEST_REVOLUTIONS * max(orbit.period for orbit in orbits)
    return max(effort * _SAMPLE * math.sqrt(len(orbits)), sum(track_radians(orbit, shortest_runs) for orbit in orbits))


def _sampled(members: Sequence[Member], network: Network, *, depth: int, lifetime: float, effort: float) -> Lengths:
    """Those that begin within each of many runs, which overrun to see them end. Runs are made longer until they do."""
    orbits = [member.orbit for member in members]
    radians_a_second = sum(track_radians(orbit, 1.0) for orbit in orbits)
    sample = effort * _SAMPLE * rarity_of_passes(orbits[0], network) * math.sqrt(len(orbits)) / radians_a_second
    if network.skylines:
        sample /= _DEARER_UNDER_TERRAIN
    counted = max(sample / _STARTS, _FEWEST_REVOLUTIONS * max(orbit.period for orbit in orbits))
    overrun = _FIRST_OVERRUN
    while True:
        counted = _in_whole_cycles(counted, members, network, longest=2 * sample / _FEWEST_STARTS)
        starts = int(np.clip(sample / counted, _FEWEST_STARTS, _STARTS))
        seconds = counted * (1 + overrun)
        stretches = _stretches(members, network, whole_mission(seconds), starts=starts, depth=depth)
        if stretches.is_pass.all():
            return ALWAYS_IN_VIEW

        begins = stretches.start % 1
        is_unfinished = (stretches.end % 1 == 0) & (begins < counted / seconds)
        next_radians = 2 * _LONGER * counted * _FEWEST_STARTS * radians_a_second
        is_last = counted * overrun > lifetime or next_radians > _LARGEST_SAMPLE or effort < 1
        if is_last or not is_unfinished.any():
            break
        counted *= _LONGER
        overrun = 1.0

    is_counted = (begins > 0) & (begins < counted / seconds) | is_unfinished
    found = stretches.lengths(np.where(is_unfinished, np.inf, stretches.length * seconds), is_counted)
    return found._replace(followed=float(stretches.length[is_unfinished].min(initial=1)) * seconds, is_a_sample=True)


def _in_whole_cycles(seconds: float, members: Sequence[Member], network: Network, *, longest: float) -> float:
    """The longest gaps come with the seasons or with periapsis, and a part of a cycle would count them unevenly."""
    orbit = members[0].orbit
    rate = network.sun.path.rate if network.sun else abs(orbit.rates.periapsis) * (orbit.e > 0)
    if rate * max(seconds, longest) < math.tau:
        return seconds
    return max(round(seconds * rate / math.tau), 1) * math.tau / rate


def _stretches(members: Sequence[Member], network: Network, mission: Legs, *, starts: int, depth: int) -> Stretches:
    """With a run for each start."""
    legs = from_many_starts(mission, starts)
    radians = sum(track_radians(member.orbit, legs.total_seconds) for member in members)
    members_a_job = math.ceil(len(members) / math.ceil(radians / _RADIANS_A_JOB))

    def passes_from(first: int) -> Intervals:
        passes = passes_of_members(members[first : first + members_a_job], legs, network)
        return union([passes]) if depth == 1 else passes

    seen = union(side_by_side(passes_from, range(0, len(members), members_a_job)), depth=depth)
    legs_a_run = len(mission.begins)
    return stretches_of(Intervals(start=seen.start / legs_a_run, end=seen.end / legs_a_run), starts)
