"""The number in view of satellites whose phasing is known. The last axis of each result is the count, from 0."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit
from ergowidgets.kernels.motion.positions import Position, position_from_node, true_radius
from ergowidgets.kernels.propagation.legs import mission_legs
from ergowidgets.kernels.propagation.search import times_in_view_of_any
from ergowidgets.kernels.rings.arcs import depth_shares, joined
from ergowidgets.kernels.rings.shares import pattern_counts
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Array
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.walker import Walker, member_angles, shell

from .cases import each_case
from .forecast import blend, need_to_propagate
from .records import mean_orbit

_POSITIONS_A_PATTERN = 70_000
"""Satellites times phases."""
_FEWEST_PHASES = 192
_MOST_PHASES = 8192
_MOST_LENIENCY = 30


def propagated_together(scenario: Scenario) -> Array:
    """For a mission of orbits whose every angle is known."""
    assert scenario.seconds is not None
    counts = np.empty((*scenario.shape, len(scenario.satellites) + 1))
    for case in each_case(scenario):
        counts[case.where] = _propagated_counts(case.orbits, case.network, scenario.seconds)
    return counts


def _propagated_counts(orbits: Sequence[MeanOrbit], network: Network, seconds: float) -> Array:
    legs = mission_legs(seconds, *orbits)
    passes = [times_in_view_of_any(orbit, legs, network).as_arcs(legs) for orbit in orbits]
    return depth_shares(joined(np, *passes), np.ones(1), deepest=len(orbits))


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
    pattern = _pattern_at_each_phase(walker, orbit, effort)
    if seconds is not None:
        pattern = pattern._replace(r=true_radius(orbit, r=pattern.r, sin_lat=pattern.sin_lat))

    counts = np.empty((*scenario.shape, walker.satellites + 1))
    if seconds is None or effort < 1:
        for case in each_case(scenario):
            counts[case.where] = pattern_counts(pattern, case.network)
        return counts

    members = _members(walker, orbit)
    # The more planes, the smaller the turn after which the pattern looks the same from the ground.
    leniency = min(walker.planes, _MOST_LENIENCY)
    for case in each_case(scenario):
        counts[case.where] = blend(
            need_to_propagate(members[0], case.network, seconds, leniency=leniency),
            averaged=partial(pattern_counts, pattern, case.network),
            propagated=partial(_propagated_counts, members, case.network, seconds),
        )
    return counts


def _pattern_at_each_phase(walker: Walker, orbit: MeanOrbit, effort: float) -> Position:
    """With a row for each phase, and a column for each member."""
    full_count = min(max(_POSITIONS_A_PATTERN // walker.satellites, _FEWEST_PHASES), _MOST_PHASES)
    phase_count = math.ceil(effort * full_count)
    # After one satellite's spacing along its plane, the pattern repeats.
    spacing = math.tau * walker.planes / walker.satellites
    phases = (np.arange(phase_count)[:, None] + 0.5) * (spacing / phase_count)

    # Members that share an argument of latitude differ only in their node.
    angles = member_angles(walker)
    arguments, column = np.unique(np.radians(angles.argument_of_latitude), return_inverse=True)
    shared = position_from_node(orbit, eccentric_anomaly=arguments + phases, periapsis=0.0)
    return Position(
        r=shared.r[:, column], sin_lat=shared.sin_lat[:, column], lon=shared.lon[:, column] + np.radians(angles.node)
    )


def _members(walker: Walker, orbit: MeanOrbit) -> list[MeanOrbit]:
    angles = member_angles(walker)
    return [
        orbit._replace(start=Angles(mean_anomaly=math.radians(argument), periapsis=0.0, node=math.radians(node)))
        for node, argument in zip(angles.node, angles.argument_of_latitude, strict=True)
    ]
