"""The number in view of satellites whose phasing is known."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Path, ring_position, true_radius
from ergowidgets.kernels.propagation.search import plan, times_in_view, track_radians, union
from ergowidgets.kernels.rings.arcs import depth_shares, joined
from ergowidgets.kernels.rings.shares import pattern_counts
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.checks import common_shape
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker, member_angles, shell

from .angles import DAY
from .arguments import check_case
from .forecast import blend, flight_weight
from .records import as_path, each_case, paths_from_latest_epoch


def _flown_counts(paths: Sequence[Path], network: Network, seconds: float) -> np.ndarray:
    legs = plan(max(paths, key=lambda path: track_radians(path, seconds)), seconds)
    arcs = joined(np, *(union(times_in_view(path, legs, network)).as_arcs(legs) for path in paths))
    return depth_shares(arcs, np.ones(1), len(paths))


def flown_together(orbits: Sequence[Orbit], network: list[Station], half_fov: Numbers, days: float) -> np.ndarray:
    checked = [check_case(orbit, network, half_fov) for orbit in orbits]
    shape = common_shape({f"satellites[{k}]": np.broadcast_to(0, case[2]) for k, case in enumerate(checked)})
    counts = np.empty((*shape, len(orbits) + 1))
    for cases in zip(*(each_case(orbit, network, checked[0][1], shape) for orbit in orbits), strict=True):
        index, _, sites = cases[0]
        counts[index] = _flown_counts(paths_from_latest_epoch([case[1] for case in cases]), sites, days * DAY)
    return counts


def walker_counts(
    walker: Walker, network: list[Station], half_fov: Numbers, days: float | None = None, effort: float = 1.0
) -> np.ndarray:
    """Averaged over the pattern's two free angles: the common node exactly, the common argument by steps.

    An `effort` below 1 takes fewer steps, and never flies.
    """
    orbit = shell(walker)
    _, half_fov, shape = check_case(orbit, network, half_fov)
    path, (nodes, arguments) = as_path(orbit), map(np.radians, member_angles(walker))
    steps = math.ceil(effort * min(max(70_000 // walker.satellites, 192), 8192))
    # After one satellite's spacing along its plane, the pattern repeats.
    phases = (np.arange(steps)[:, None] + 0.5) * (math.tau * walker.planes / walker.satellites / steps)
    distinct, member = np.unique(arguments, return_inverse=True)
    r, sin_lat, lon = (x[:, member] for x in ring_position(path, distinct + phases, 0.0))
    r = r if days is None else true_radius(path, r, sin_lat)
    members = [path._replace(start=(u, 0.0, node)) for u, node in zip(arguments, nodes, strict=True)] if days else []

    counts = np.empty((*shape, walker.satellites + 1))
    for index, _, sites in each_case(orbit, network, half_fov, shape):
        averaged = partial(pattern_counts, r, sin_lat, lon + nodes, np.full(steps, 1 / steps), sites)
        if days is None or effort < 1:
            counts[index] = averaged()
        else:
            # The more planes, the smaller the turn after which the pattern looks the same from the ground.
            weight = flight_weight(members[0], sites, days * DAY, leniency=min(walker.planes, 30))
            counts[index] = blend(weight, averaged, partial(_flown_counts, members, sites, days * DAY))
    return counts
