"""How many satellites of a constellation are in view."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ergowidgets.analysis.support.angles import is_fully_known
from ergowidgets.analysis.support.arguments import Stations, as_list, as_network, check_case, check_days
from ergowidgets.analysis.support.phased_counts import flown_together, walker_counts
from ergowidgets.analysis.support.warning import (
    FORECAST_CURE,
    quietly,
    warn,
    why_no_constellation,
    why_phased,
    why_unmixed,
)
from ergowidgets.model.arrays import Numbers, on_host
from ergowidgets.model.checks import common_shape
from ergowidgets.model.coverage import Coverage
from ergowidgets.model.orbit import Orbit, orbit_numbers
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker, shell

from .independent import summed, two_states
from .view_ratio import view_ratio

Satellites = Walker | Orbit | Iterable[Walker | Orbit]


def as_fleet(satellites: Any) -> list[Walker | Orbit]:
    fleet = as_list(satellites)
    for entry in fleet:
        if not isinstance(entry, Walker | Orbit):
            cure = "For view ratios, use independent(ratios)." if isinstance(entry, float) else "Pass a list of those."
            raise ValueError(f"satellites holds {entry!r:.60}, which is neither an Orbit nor a Walker. {cure}")
        if entry.body != fleet[0].body:
            raise ValueError(f"satellites orbit both {fleet[0].body.name} and {entry.body.name}. Give them one body.")
    return fleet


def coverage(
    satellites: Satellites, stations: Stations, *, half_fov: Numbers = 90.0, days: float | None = None
) -> Coverage:
    """The number of satellites that at least one station sees.

    The members of a Walker keep their true phasing. With `days`, so do all the orbits whose three angles
    are known: they fly together from their latest epoch. Any other entries count as independent.
    """
    fleet, network, days = as_fleet(satellites), as_network(stations), check_days(days)
    if not fleet:
        raise ValueError("satellites=[] holds no satellite. Pass at least one Orbit or Walker.")
    with quietly():
        counts = fleet_counts(fleet, network, half_fov, days)
    common_shape({f"satellites[{index}]": count[..., 0] for index, count in enumerate(counts)})
    warn(why_misleading(fleet, days))
    return summed(counts)


def flying_together(fleet: Sequence[Any], days: float | None) -> list[Orbit]:
    known = [entry for entry in fleet if isinstance(entry, Orbit) and is_fully_known(entry)]
    return known if days is not None and len(known) > 1 else []


def fleet_counts(
    fleet: Sequence[Walker | Orbit], network: list[Station], half_fov: Numbers, days: float | None, effort: float = 1.0
) -> list[np.ndarray]:
    """The distributions of the parts that are independent of each other."""
    together = flying_together(fleet, days)
    counts = [flown_together(together, network, half_fov, days)] if days and together else []
    counts += [walker_counts(entry, network, half_fov, days, effort) for entry in fleet if isinstance(entry, Walker)]
    alone = [entry for entry in fleet if isinstance(entry, Orbit) and not (together and is_fully_known(entry))]
    return counts + [two_states(ratio) for ratio in ratio_of_each(alone, network, half_fov, days)]


def ratio_of_each(orbits: list[Orbit], network: list[Station], half_fov: Numbers, days: float | None) -> list[Any]:
    """In the long run, single orbits go to the kernel as one array."""
    if (
        days is None
        and len(orbits) > 1
        and all(type(x) is float for one in orbits for x in orbit_numbers(one).values())
    ):
        axes = [1] * len(check_case(orbits[0], network, half_fov)[2])
        a, e, i = np.array([(one.a, one.e, one.i) for one in orbits]).T.reshape(3, -1, *axes)
        return list(on_host(view_ratio(Orbit(a, e, i, body=orbits[0].body), network, half_fov=half_fov)))
    return [on_host(view_ratio(one, network, half_fov=half_fov, days=days)) for one in orbits]


def why_misleading(fleet: Sequence[Walker | Orbit], days: float | None, cure: str = "") -> str:
    orbits = [entry for entry in fleet if isinstance(entry, Orbit)]
    if (history := why_no_constellation(orbits)) or days is not None:
        return history
    if phased := why_phased(orbits):
        return f"{phased} {cure or 'Pass days= to fly them together, or describe them as a Walker.'}"
    for entry in fleet:
        if cause := why_unmixed(shell(entry)):
            return f"{cause} {cure or ('Pass days= for a forecast.' if isinstance(entry, Walker) else FORECAST_CURE)}"
    return ""
