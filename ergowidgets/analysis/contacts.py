"""How often a satellite passes, and for how long."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ergowidgets.analysis.support.angles import DAY, is_fully_known
from ergowidgets.analysis.support.arguments import Stations, check_case, check_days
from ergowidgets.analysis.support.forecast import blend, flight_weight
from ergowidgets.analysis.support.records import as_path, each_case
from ergowidgets.kernels.motion.mean_orbit import Path
from ergowidgets.kernels.propagation.search import Legs, plan, scattered, times_in_view, track_radians, union, whole
from ergowidgets.kernels.rings.pass_rate import pass_rate
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Numbers, on_host
from ergowidgets.model.orbit import Orbit

from .view_ratio import view_ratio

_LONGEST_FLIGHT = 5e7
"""Radians of ground track: over a thousand years in low orbit."""


@dataclass(frozen=True)
class Contacts:
    """With no passes, the state that never ends has an infinite mean, and the other a mean of 0."""

    ratio: Numbers
    passes_per_day: Numbers
    mean_pass_minutes: Numbers
    mean_gap_minutes: Numbers
    longest_gap_minutes: Numbers = None
    """The worst revisit, the span's first and last gaps included. It needs `days` and all three angles."""


def contacts(orbit: Orbit, stations: Stations, *, half_fov: Numbers = 90.0, days: float | None = None) -> Contacts:
    """Passes over a station, or over a network, where a handover does not end a pass."""
    (network, half_fov, shape), days = check_case(orbit, stations, half_fov), check_days(days)
    ratio = view_ratio(orbit, network, half_fov=half_fov, days=days)
    ratio, passes, longest = np.asarray(on_host(ratio)), np.empty(shape), np.empty(shape)
    followed = days is not None and is_fully_known(orbit)
    for index, one, sites in each_case(orbit, network, half_fov, shape):
        path = as_path(one)
        if days is None:
            passes[index] = _long_run_rate(path, sites) * DAY
        elif followed:
            passes[index], longest[index] = _counted(path, sites, days)
        else:
            passes[index] = _expected_rate(path, sites, days * DAY) * DAY
    with np.errstate(divide="ignore", invalid="ignore"):
        means = [np.where(share > 1e-9, share * 1440 / passes, 0.0) for share in (ratio, 1 - ratio)]
    if followed:  # A short span may hold one gap more than it has passes.
        means[1] = np.where(passes > 0, np.minimum(means[1], longest), means[1])
    return Contacts(*(value if shape else float(value) for value in (ratio, passes, *means, *[longest] * followed)))


def _counted(path: Path, network: Network, days: float) -> tuple[float, float]:
    """Passes a day, and the longest gap in minutes."""
    if (radians := track_radians(path, days * DAY)) > _LONGEST_FLIGHT:
        most = math.floor(days * _LONGEST_FLIGHT / radians)
        raise ValueError(f"days={days:g} is too long to fly for the longest gap. Pass at most {most:,}.")
    seen = union(times_in_view(path, whole(days * DAY), network))
    longest = (np.append(seen.start, 1) - np.append(0, seen.end)).max()
    # A pass that is under way at the start counts only if it is the only one, and ends.
    count = np.count_nonzero(seen.start > 0) or int(0 < longest < 1)
    return count / days, longest * days * 1440


def _rise_rate(path: Path, legs: Legs, network: Network) -> float:
    rises = union(times_in_view(path, legs, network)).start
    return np.count_nonzero(rises % 1) / (len(legs.begins) * legs.seconds)


def _long_run_rate(path: Path, network: Network) -> float:
    if not network.skylines:
        return pass_rate(path, network)
    # Arcs under terrain are found by a search, whose jitter from one step to the next would count as passes.
    anywhere = Path(path.a, path.e, path.i, path.rates, (None, None, None))
    return _rise_rate(anywhere, scattered(anywhere), network)


def _expected_rate(path: Path, network: Network, seconds: float) -> float:
    # A count over sampled legs is good to about a percent, so it takes over later than it does for ρ.
    weight = 1.0 if network.skylines else flight_weight(path, network, seconds, leniency=5)
    return blend(
        weight, lambda: pass_rate(path, network, seconds), lambda: _rise_rate(path, plan(path, seconds), network)
    )
