"""A constellation's figures beside those that independence would give. An entry may be a bare view ratio."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..model.coverage import Coverage
from ..model.orbit import Orbit
from ..model.station import Station
from ..model.walker import Walker, shell
from .coverage import walker_counts
from .independent import independent, summed, two_states
from .view_ratio import view_ratio

Entry = Walker | Orbit | float
MOST_PER_PLANE = 60


class Survey(NamedTuple):
    own: list[Any]
    """The view ratio of one satellite of each entry."""
    true: Coverage
    if_independent: Coverage


def size(entry: Entry) -> int:
    return entry.satellites if isinstance(entry, Walker) else 1


def survey(fleet: list[Entry], network: list[Station], half_fov: float, effort: float = 1.0) -> Survey:
    shape = np.shape(network[0].lat)
    own = [
        np.full(shape, entry)[()]
        if isinstance(entry, float)
        else view_ratio(shell(entry) if isinstance(entry, Walker) else entry, network, half_fov=half_fov)
        for entry in fleet
    ]
    counts = [
        walker_counts(entry, network, half_fov, effort) if isinstance(entry, Walker) else two_states(ratio)
        for entry, ratio in zip(fleet, own, strict=True)
    ]
    return Survey(own, summed(counts), independent(np.repeat(own, [size(entry) for entry in fleet], axis=0)))


def survey_by_latitude(fleet: list[Entry], station: Station, half_fov: float, latitudes: np.ndarray) -> Survey:
    """Coarser than `survey`: good for a plot."""
    return survey(fleet, [replace(station, lat=latitudes, horizon=None)], half_fov, effort=0.12)


def phased_satellites_needed(
    walker: Walker, network: list[Station], half_fov: float, target: float, k: int
) -> int | None:
    """The fewest that reach the target in the same planes with the same phasing."""

    def share(per_plane: int, effort: float) -> float:
        resized = replace(walker, satellites=per_plane * walker.planes)
        return Coverage(walker_counts(resized, network, half_fov, effort)).at_least(k)

    # The mean count bounds the coverage, which rules out the smallest patterns.
    mean_of_one = view_ratio(shell(walker), network, half_fov=half_fov) * walker.planes
    if mean_of_one * MOST_PER_PLANE < k * target or share(MOST_PER_PLANE, 0.12) < target - 0.01:
        return None
    for per_plane in range(max(int(k * target / mean_of_one), 1), MOST_PER_PLANE + 1):
        if share(per_plane, 0.05) >= target - 0.01 and share(per_plane, 1) >= target - 1e-9:
            return per_plane * walker.planes
    return None
