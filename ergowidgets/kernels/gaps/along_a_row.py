"""Coverage and gaps at many longitudes of one latitude, by propagating a fleet past all of them in one search."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Indices
from ergowidgets.kernels.propagation.fleet import Member, tracks_of_members
from ergowidgets.kernels.propagation.intervals import Intervals, union
from ergowidgets.kernels.propagation.legs import track_radians, whole_mission
from ergowidgets.kernels.propagation.search import times_seen_by
from ergowidgets.kernels.propagation.tracks import end_on_end
from ergowidgets.kernels.visibility.network import Network

from .lengths import gaps_of_each

_RADIANS_AT_ONCE = 4e5
"""Of ground track, times the cells."""
_TRACKS_AT_ONCE = 40_000


class CellFigures(NamedTuple):
    """With an entry for each cell. Times are in seconds. A cell that is never covered has one endless gap."""

    ratio: Array
    mean_in_view: Array
    mean_gap: Array
    longest_gap: Array
    mean_wait: Array


class RowSearch:
    """For a fleet whose every angle is known. A mission that `is_a_cycle` goes on from its end to its start."""

    def __init__(self, members: Sequence[Member], seconds: float, *, depth: int, is_a_cycle: bool = False) -> None:
        self._seconds = seconds
        self._depth = depth
        self._is_a_cycle = is_a_cycle
        self._legs = whole_mission(seconds, *(member.orbit for member in members))
        self._groups = tracks_of_members(members, self._legs)
        radians = sum(track_radians(member.orbit, seconds) for member in members)
        track_count = len(members) * len(self._legs.begins)
        self._cells_at_once = max(int(min(_RADIANS_AT_ONCE / radians, _TRACKS_AT_ONCE / track_count)), 1)

    def figures(self, network: Network, lon: Array) -> CellFigures:
        """The network's one station is put at each of these longitudes, in radians."""
        parts = np.array_split(lon, math.ceil(len(lon) / self._cells_at_once))
        return CellFigures(*np.concatenate([self._figures_at_once(network, part) for part in parts], axis=1))

    def _figures_at_once(self, network: Network, lon: Array) -> CellFigures:
        leg_count = len(self._legs.begins)
        cell, own = self._passes(network, lon)
        # The cells are laid end to end, so that one sort serves them all.
        origin = cell * (leg_count + 1.0)
        laid_out = Intervals(start=own.start + origin, end=own.end + origin)
        covered_cell, covered = union([laid_out], depth=self._depth).by_orbit(self._legs)
        shares = Intervals(start=covered.start / leg_count, end=covered.end / leg_count)

        mean_gap, longest_gap, mean_wait = self._seconds * self._gap_figures(covered_cell, shares, len(lon))
        return CellFigures(
            ratio=np.bincount(covered_cell, shares.end - shares.start, minlength=len(lon)).astype(float),
            mean_in_view=np.bincount(cell, own.end - own.start, minlength=len(lon)) / leg_count,
            mean_gap=mean_gap,
            longest_gap=longest_gap,
            mean_wait=mean_wait,
        )

    def _passes(self, network: Network, lon: Array) -> tuple[Indices, Intervals]:
        """Those of every satellite, each with its cell."""
        found = []
        for tracks in self._groups:
            track_count = len(tracks.origin)
            station = network.station(0)._replace(lon=lon.repeat(track_count)[:, None])
            copies = end_on_end([tracks], self._legs, copies=len(lon))
            seen = times_seen_by(station, copies, self._legs, light=network.lights.get(0), sun=network.sun)
            orbit, own = seen.by_orbit(self._legs)
            found.append((orbit // (track_count // len(self._legs.begins)), *own))
        cell, start, end = map(np.concatenate, zip(*found, strict=True))
        return cell, Intervals(start=start, end=end)

    def _gap_figures(self, cell: Indices, covered: Intervals, cell_count: int) -> Array:
        """Rows for the mean gap, the longest and the mean wait, as shares of the mission."""
        gaps, first_gap = gaps_of_each(cell, covered, cell_count)
        last_gap = np.append(first_gap[1:], len(gaps)) - 1
        if self._is_a_cycle:
            gaps[first_gap] += gaps[last_gap]
            gaps[last_gap] = 0
        figures = np.array(
            [
                np.add.reduceat(gaps, first_gap) / np.maximum(np.add.reduceat(gaps > 0, first_gap), 1),
                np.maximum.reduceat(gaps, first_gap),
                np.add.reduceat(gaps * gaps, first_gap) / 2,
            ]
        )
        figures[:, first_gap == last_gap] = math.inf
        return figures
