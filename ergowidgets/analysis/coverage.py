"""How many satellites of a constellation are in view."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..kernels.motion import ring_position
from ..kernels.rings import pattern_counts
from ..model.checks import Numbers, common_shape
from ..model.coverage import Coverage
from ..model.orbit import Orbit
from ..model.station import Station
from ..model.walker import Walker, member_angles, shell
from .cases import as_path, each_case
from .independent import summed, two_states
from .inputs import Stations, as_network, check_case
from .view_ratio import view_ratio

Satellites = Walker | Orbit | Iterable[Walker | Orbit]


def as_fleet(satellites: Any) -> list[Walker | Orbit]:
    fleet = list(satellites) if isinstance(satellites, Iterable) and not isinstance(satellites, str) else [satellites]
    for entry in fleet:
        if not isinstance(entry, Walker | Orbit):
            cure = "For view ratios, use independent(ratios)." if isinstance(entry, float) else "Pass a list of those."
            raise ValueError(f"satellites holds {entry!r:.60}, which is neither an Orbit nor a Walker. {cure}")
        if entry.body != fleet[0].body:
            raise ValueError(f"satellites orbit both {fleet[0].body.name} and {entry.body.name}. Give them one body.")
    return fleet


def coverage(satellites: Satellites, stations: Stations, *, half_fov: Numbers = 90.0) -> Coverage:
    """The number of satellites that at least one station sees.

    The members of a Walker keep their true phasing. Separate entries of a list count as independent.
    """
    fleet, network = as_fleet(satellites), as_network(stations)
    if not fleet:
        raise ValueError("satellites=[] holds no satellite. Pass at least one Orbit or Walker.")
    counts = []
    for entry in fleet:
        if isinstance(entry, Walker):
            counts.append(walker_counts(entry, network, half_fov))
        else:
            counts.append(two_states(view_ratio(entry, network, half_fov=half_fov)))
    common_shape(**{f"satellites[{index}]": count[..., 0] for index, count in enumerate(counts)})
    return summed(counts)


def walker_counts(walker: Walker, network: list[Station], half_fov: Numbers, effort: float = 1.0) -> np.ndarray:
    """Averaged over the pattern's two free angles: the common node exactly, the common argument by steps."""
    orbit = shell(walker)
    _, half_fov, shape = check_case(orbit, network, half_fov)
    nodes, arguments = map(np.radians, member_angles(walker))
    steps = math.ceil(effort * min(max(70_000 // walker.satellites, 192), 8192))
    # After one satellite's spacing along its plane, the pattern repeats.
    phases = (np.arange(steps)[:, None] + 0.5) * (math.tau * walker.planes / walker.satellites / steps)
    distinct, member = np.unique(arguments, return_inverse=True)
    r, sin_lat, lon = (x[:, member] for x in ring_position(as_path(orbit), distinct + phases, 0.0))
    counts = np.empty((*shape, walker.satellites + 1))
    for index, _, sites in each_case(orbit, network, half_fov, shape):
        counts[index] = pattern_counts(r, sin_lat, lon + nodes, np.full(steps, 1 / steps), sites)
    return counts
