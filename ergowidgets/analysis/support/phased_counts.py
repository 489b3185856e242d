"""The number in view of satellites whose phasing is known. The last axis of each result is the count, from 0."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit
from ergowidgets.kernels.motion.positions import Position, position_from_node, true_radius
from ergowidgets.kernels.progress import in_turn
from ergowidgets.kernels.propagation.fleet import Member, passes_of_members
from ergowidgets.kernels.propagation.legs import Legs, end_to_end, mission_legs, track_radians
from ergowidgets.kernels.rings.arcs import Arcs, depth_shares, joined
from ergowidgets.kernels.rings.shares import pattern_counts
from ergowidgets.kernels.threads import side_by_side
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Array
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.walker import Walker, member_angles, shell

from .batches import Batch, by_batch
from .cases import by_entry, only_case
from .forecast import RADIANS_A_JOB, blend, needs_to_propagate
from .light import as_mission
from .records import mean_orbit, network_of

_POSITIONS_A_PATTERN = 70_000
"""Satellites times phases."""
_FEWEST_PHASES = 192
_MOST_PHASES = 8192
"""Both over one satellite's spacing along its plane."""
_FEWEST_PHASES_A_REPEAT = 16
_MOST_LENIENCY = 30
_RADIANS_AT_ONCE = 4e6
"""Of all the satellites' ground tracks. A longer mission is counted a part at a time, so that memory stays flat."""

Members: TypeAlias = Sequence[Member]
Sharing: TypeAlias = Callable[[Callable[[Members], Arcs], Members], Sequence[Arcs]]
"""Cuts a fleet into groups, and does some work for each."""


def propagated_together(scenario: Scenario, sharing: Sharing | None = None) -> Array:
    """For a mission, or with limits on light. By default, this machine's threads share the work."""

    def counts_of(entry: Scenario) -> Array:
        mission = as_mission(entry)
        assert mission.seconds is not None
        members = members_of(mission, patterns_are_placed=entry.days is not None)
        return _propagated_counts(members, network_of(mission), mission.seconds, sharing)

    return by_entry(scenario, counts_of, each=(fleet_size(scenario) + 1,))


def fleet_size(scenario: Scenario) -> int:
    """With every member of a pattern counted."""
    return sum(each.satellites if isinstance(each, Walker) else 1 for each in scenario.satellites)


def members_of(scenario: Scenario, *, patterns_are_placed: bool) -> list[Member]:
    """Every satellite, at the mission's start. A pattern that is placed starts as its `orbits` do."""
    members = []
    for draw, (satellite, orbit) in enumerate(zip(scenario.satellites, only_case(scenario).orbits, strict=True)):
        if isinstance(satellite, Walker):
            members += _members(satellite, orbit, draw=draw, is_placed=patterns_are_placed)
        else:
            members.append(Member(orbit=orbit, draw=draw))
    return members


def _propagated_counts(members: Members, network: Network, seconds: float, sharing: Sharing | None = None) -> Array:
    orbits = [member.orbit for member in members]
    legs = mission_legs(seconds, network, *orbits)
    radians = sum(track_radians(orbit, legs.total_seconds) for orbit in orbits)
    wanted_parts = math.ceil(radians / _RADIANS_AT_ONCE)
    if legs.seconds == seconds and len(legs.begins) == 1:
        legs = end_to_end(seconds, wanted_parts)
    leg_count = len(legs.begins)
    legs_a_part = math.ceil(leg_count / wanted_parts)
    job_count = math.ceil(radians * legs_a_part / leg_count / RADIANS_A_JOB)
    share_out = sharing or partial(_among_threads, group_size=math.ceil(len(orbits) / job_count))

    shares = np.zeros(len(orbits) + 1)

    def count_part(first_leg: int) -> None:
        part = legs.take(slice(first_leg, first_leg + legs_a_part))
        passes = share_out(partial(_passes_as_arcs, legs=part, network=network), members)
        shares[:] += depth_shares(joined(np, *passes), np.array([len(part.begins) / leg_count]), deepest=len(orbits))

    first_legs = range(0, leg_count, legs_a_part)
    in_turn(count_part, first_legs, total=len(first_legs))
    return shares


def _among_threads(work: Callable[[Members], Arcs], members: Members, *, group_size: int) -> list[Arcs]:
    return side_by_side(work, [members[first : first + group_size] for first in range(0, len(members), group_size)])


def _passes_as_arcs(members: Members, *, legs: Legs, network: Network) -> Arcs:
    """Of all these satellites, on one circle."""
    return passes_of_members(members, legs, network).as_arcs(legs)


def walker_counts(scenario: Scenario, *, effort: float = 1.0) -> Array:
    """For one Walker pattern, averaged over its two free angles: the common node exactly, the phase by steps.

    An `effort` below 1 takes fewer steps, and never propagates. See "Rings" in docs/method.md.
    """
    (walker,) = scenario.satellites
    assert isinstance(walker, Walker)
    seconds = scenario.seconds
    orbit = mean_orbit(shell(walker))
    if scenario.mean_ellipse:
        orbit = orbit.on_mean_ellipse()
    pattern = _pattern_at_each_phase(walker, orbit, effort, is_on_ellipse=seconds is None)

    def counts_of(batch: Batch) -> Array:
        weights = np.zeros(batch.orbits.size)
        if seconds is not None and effort >= 1:
            placed = batch._replace(orbits=batch.orbits._replace(is_known=Angles(True, True, True)))
            # The more planes, the smaller the turn after which the pattern looks the same from the ground.
            even_planes = walker.planes if walker.plane_spacing is None else 1
            weights = needs_to_propagate(placed, seconds, leniency=min(even_planes, _MOST_LENIENCY))
        members = _members(walker, orbit, draw=0, is_placed=True) if weights.any() else []

        def of_row(row: int) -> Array:
            network = batch.network.of_case(row)
            return blend(
                float(weights[row]),
                averaged=lambda: pattern_counts(pattern, network),
                propagated=lambda: _propagated_counts(members, network, seconds or 0),
            )

        return np.array(side_by_side(of_row, range(batch.orbits.size)))

    return by_batch(scenario, counts_of, each=(walker.satellites + 1,))


def _pattern_at_each_phase(walker: Walker, orbit: MeanOrbit, effort: float, *, is_on_ellipse: bool) -> Position:
    """With a row for each phase, and a column for each member."""
    # A step is 360° over the number of satellites. After as many steps as there are planes, each has taken the place
    # of the one ahead. A delta pattern also repeats, turned by one plane, after `phasing` steps.
    steps_a_repeat = math.gcd(walker.planes, walker.phasing) if walker.pattern == "delta" else walker.planes
    phases_a_spacing = min(max(_POSITIONS_A_PATTERN // walker.satellites, _FEWEST_PHASES), _MOST_PHASES)
    full_count = max(phases_a_spacing * steps_a_repeat / walker.planes, _FEWEST_PHASES_A_REPEAT)
    phase_count = math.ceil(effort * full_count)
    repeat = math.tau * steps_a_repeat / walker.satellites
    phases = (np.arange(phase_count)[:, None] + 0.5) * (repeat / phase_count)

    # Members that share an argument of latitude differ only in their node.
    angles = member_angles(walker)
    arguments, column = np.unique(np.radians(angles.argument_of_latitude), return_inverse=True)
    shared = position_from_node(orbit, eccentric_anomaly=arguments + phases, periapsis=0.0)
    r = shared.r if is_on_ellipse else true_radius(orbit, r=shared.r, sin_lat=shared.sin_lat)
    return Position(
        r=r.take(column, axis=1),
        sin_lat=shared.sin_lat.take(column, axis=1),
        lon=shared.lon.take(column, axis=1) + np.radians(angles.node),
    )


def _members(walker: Walker, orbit: MeanOrbit, *, draw: int, is_placed: bool) -> list[Member]:
    start = 0.0 if is_placed else None
    first = orbit._replace(start=Angles(mean_anomaly=start, periapsis=0.0, node=start))
    nodes, arguments = np.radians(member_angles(walker)).tolist()
    return [
        Member(orbit=first, lead=Angles(mean_anomaly=argument, periapsis=0.0, node=node), draw=draw)
        for node, argument in zip(nodes, arguments, strict=True)
    ]
