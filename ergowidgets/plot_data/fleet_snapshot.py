"""Where every satellite of a constellation is at one moment."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ergowidgets.analysis.support.records import as_sites, paths_from_latest_epoch
from ergowidgets.kernels.motion.mean_orbit import Path, Rates, cartesian, position_at, ring_position
from ergowidgets.kernels.visibility.network import mask_angle
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker, member_angles, shell

_SCATTER = (0.7548776662, 0.0, 0.5698402910)
"""Steps, in turns, that spread unknown angles evenly over the entries."""


class Snapshot(NamedTuple):
    position: np.ndarray
    reach: np.ndarray
    """The mask angle of each footprint."""
    ellipses: np.ndarray
    """For each distinct orbit: its centre, and its two semi-axes."""


def stacked_path(fleet: Sequence[Walker | Orbit]) -> Path:
    """Arrays with an entry for each satellite, at the latest epoch. Unknown angles get made-up values."""
    columns = []
    for index, path in enumerate(paths_from_latest_epoch([shell(x) for x in fleet])):
        made_up, entry = [math.tau * index * step for step in _SCATTER], fleet[index]
        start: list[Any] = [other if angle is None else angle for angle, other in zip(path.start, made_up, strict=True)]
        if isinstance(entry, Walker):
            nodes, arguments = map(np.radians, member_angles(entry))
            start = [arguments + made_up[0], 0.0, nodes + made_up[2]]
        columns.append(np.array(np.broadcast_arrays(*path[:3], *path.rates, *start)).reshape(9, -1))
    a, e, i, *rest = np.concatenate(columns, axis=1)
    return Path(a, e, i, Rates(*rest[:3]), (rest[3], rest[4], rest[5]))


def snapshot(fleet: Sequence[Walker | Orbit], station: Station, half_fov: float, seconds: float) -> Snapshot:
    """In the body's frame, in km. Footprints are for the limits of `station`."""
    path = stacked_path(fleet)
    r, sin_lat, lon = position_at(path, seconds)
    periapsis, node = (path.start[k] + path.rates[k] * seconds for k in (1, 2))
    near, side, far = (
        cartesian(radius, sine, from_node + node)
        for radius, sine, from_node in (ring_position(path, anomaly, periapsis) for anomaly in (0, np.pi / 2, np.pi))
    )
    centre = (near + far) / 2
    ellipses = np.unique(np.stack([centre, near - centre, side - centre], axis=1).round(1), axis=0)
    return Snapshot(
        cartesian(r, sin_lat, lon), mask_angle(r, as_sites(fleet[0].body, [station], half_fov).sites), ellipses
    )
