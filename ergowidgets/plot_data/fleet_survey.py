"""A constellation's figures beside those that independence would give. An entry may be a bare view ratio."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ergowidgets.analysis.coverage import fleet_counts, flying_together, ratio_of_each
from ergowidgets.analysis.independent import independent, summed, two_states
from ergowidgets.analysis.support.angles import DAY, is_fully_known
from ergowidgets.analysis.support.phased_counts import walker_counts
from ergowidgets.analysis.support.records import each_case
from ergowidgets.analysis.support.sampling import even_spread
from ergowidgets.analysis.view_ratio import view_ratio
from ergowidgets.kernels.motion.mean_orbit import position_at
from ergowidgets.kernels.rings.shares import pattern_counts
from ergowidgets.model.coverage import Coverage
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker, shell

from .fleet_snapshot import stacked_path

Entry = Walker | Orbit | float
MOST_PER_PLANE = 60


class Survey(NamedTuple):
    own: list[Any]
    """The view ratio of one satellite of each entry."""
    true: Coverage
    if_independent: Coverage


def size(entry: Entry) -> int:
    return entry.satellites if isinstance(entry, Walker) else 1


def flying(fleet: list[Entry]) -> list[Walker | Orbit]:
    return [entry for entry in fleet if not isinstance(entry, float)]


def is_phased(fleet: list[Entry], days: float | None) -> bool:
    return any(isinstance(entry, Walker) for entry in fleet) or bool(flying_together(fleet, days))


def survey(
    fleet: list[Entry], network: list[Station], half_fov: float, days: float | None, effort: float = 1.0
) -> Survey:
    shape = np.shape(network[0].lat)
    orbits = [shell(entry) for entry in flying(fleet)]
    computed = iter(ratio_of_each(orbits, network, half_fov, days))
    own = [np.full(shape, entry)[()] if isinstance(entry, float) else next(computed) for entry in fleet]
    loose = independent(np.repeat(own, [size(entry) for entry in fleet], axis=0))
    if not is_phased(fleet, days):
        return Survey(own, loose, loose)
    typed = [two_states(ratio) for entry, ratio in zip(fleet, own, strict=True) if isinstance(entry, float)]
    return Survey(own, summed(fleet_counts(flying(fleet), network, half_fov, days, effort) + typed), loose)


def survey_by_latitude(
    fleet: list[Entry], station: Station, half_fov: float, days: float | None, latitudes: np.ndarray
) -> Survey:
    """A mean over longitude, and coarser than `survey`: good for a plot."""
    stations, together = replace(station, lat=latitudes, height_m=0, horizon=None), flying_together(fleet, days)
    rest = [entry for entry in fleet if not (together and isinstance(entry, Orbit) and is_fully_known(entry))]
    rest = [replace(entry, raan=None, mean_anomaly=None) if isinstance(entry, Orbit) else entry for entry in rest]
    parts = [survey(rest, [stations], half_fov, days, 0.12)] if rest else []
    if days and together:
        steps = min(max(20_000 // len(together), 24), 600)
        r, sin_lat, lon = position_at(stacked_path(together), days * DAY * even_spread(steps)[:, 2:3])
        sites = (network for *_, network in each_case(together[0], [stations], half_fov, latitudes.shape))
        count = Coverage(np.array([pattern_counts(r, sin_lat, lon, np.full(steps, 1 / steps), one) for one in sites]))
        parts.append(Survey([], count, independent([np.minimum(count.mean / len(together), 1)] * len(together))))
    return Survey(
        [], summed([part.true.shares for part in parts]), summed([part.if_independent.shares for part in parts])
    )


def phased_satellites_needed(
    walker: Walker, network: list[Station], half_fov: float, target: float, k: int
) -> int | None:
    """The fewest that reach the target in the same planes with the same phasing, in the long run."""

    def share(per_plane: int, effort: float) -> float:
        resized = replace(walker, satellites=per_plane * walker.planes)
        return Coverage(walker_counts(resized, network, half_fov, None, effort)).at_least(k)

    # The mean count bounds the coverage, which rules out the smallest patterns.
    mean_of_one = view_ratio(shell(walker), network, half_fov=half_fov) * walker.planes
    if mean_of_one * MOST_PER_PLANE < k * target or share(MOST_PER_PLANE, 0.12) < target - 0.01:
        return None
    for per_plane in range(max(int(k * target / mean_of_one), 1), MOST_PER_PLANE + 1):
        if share(per_plane, 0.05) >= target - 0.01 and share(per_plane, 1) >= target - 1e-9:
            return per_plane * walker.planes
    return None
