"""Propagates many satellites along the same legs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array
from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit, as_orbit_array
from ergowidgets.kernels.visibility.network import Network

from .intervals import Intervals
from .legs import Legs
from .search import times_along_of_any
from .tracks import Tracks, end_on_end, spare_start, tracks_along, tracks_of_each

_NO_LEAD = Angles(mean_anomaly=0.0, periapsis=0.0, node=0.0)


class Member(NamedTuple):
    """One satellite of a fleet."""

    orbit: MeanOrbit
    lead: Angles[float] = _NO_LEAD
    """The radians by which it is ahead of that orbit."""
    draw: int = 0
    """Members that share this take the same values for their unknown angles. The others are independent."""


def passes_of_members(members: Sequence[Member], legs: Legs, network: Network) -> Intervals:
    """Those of one member after another, so they may overlap."""
    passes = [
        times_along_of_any(tracks, legs, network).by_orbit(legs)[1] for tracks in tracks_of_members(members, legs)
    ]
    return Intervals._make(map(np.concatenate, zip(*passes, strict=True)))


def tracks_of_members(members: Sequence[Member], legs: Legs) -> list[Tracks]:
    """Those of the steady members, and of those that drift, if there are any. Both are as from `tracks_of_each`."""
    groups = []
    if steady := [member for member in members if member.orbit.drift is None]:
        orbits = as_orbit_array([member.orbit for member in steady])
        groups.append(tracks_of_each(orbits, legs, offsets=_offsets(steady, legs)))
    if drifting := [tracks_along(member.orbit, legs) for member in members if member.orbit.drift]:
        groups.append(end_on_end(drifting, legs))
    return groups


def _offsets(members: Sequence[Member], legs: Legs) -> Angles[Array]:
    """What is added to the angles that are known, with a row for each member and a column for each leg."""
    offsets = np.repeat(np.transpose([member.lead for member in members])[..., None], len(legs.begins), axis=-1)
    spares = {0: legs.spare_angles}
    for row, member in enumerate(members):
        if member.orbit.is_fully_known:
            continue
        if member.draw not in spares:
            # Each part of a mission has other spare angles, and so gets another seed.
            random = np.random.default_rng([member.draw, int(1e9 * legs.spare_angles[1, 0])])
            spares[member.draw] = random.uniform(0, math.tau, legs.spare_angles.shape)
        for angle, spare in enumerate(spare_start(member.orbit, spares[member.draw])):
            offsets[angle, row] += spare
    return Angles(*offsets)
