"""Which few stations see a satellite most."""

from __future__ import annotations

import math

import numpy as np

from ergowidgets.analysis.support.arguments import Stations, as_network, check_case, check_single
from ergowidgets.analysis.support.records import as_sites
from ergowidgets.analysis.support.warning import quietly, warn_if_unmixed
from ergowidgets.kernels.rings.placement import long_run_rings
from ergowidgets.kernels.rings.shares import arcs_seen
from ergowidgets.kernels.rings.station_search import Search
from ergowidgets.model.checks import whole_number
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station

from .view_ratio import view_ratio

_NEAR_TIE = 3e-4
_FINALISTS = 12


def best_stations(orbit: Orbit, candidates: Stations, count: int, *, half_fov: float = 90.0) -> list[Station]:
    """The `count` candidates, in their given order, with the largest joint view ratio that the search finds."""
    network, half_fov, _ = check_case(orbit, as_network(candidates, "candidates"), half_fov)
    check_single("best_stations", orbit, network, half_fov)
    count = whole_number("count", count, 1)
    if count > len(network):
        raise ValueError(f"count={count} is more than the {len(network)} candidates. Lower it, or add candidates.")
    if count == len(network):
        return network
    warn_if_unmixed(orbit, cure="Compare the choice with others by view_ratio(..., days=).")
    sites = as_sites(orbit.body, network, half_fov)
    rings = long_run_rings(orbit.a, orbit.e, math.radians(orbit.i), sites.sites, 0.06 if orbit.e else 0.5)
    if not len(rings.r):
        return network[:count]
    leaders = Search(arcs_seen(np, rings.r, rings.sin_lat, sites, each_once=True), rings.weight).leaders(count)
    # The search uses few rings, so near ties are settled at full accuracy.
    tied = [sorted(choice) for share, choice in leaders[:_FINALISTS] if share > leaders[0][0] - _NEAR_TIE]
    finalists = [[network[index] for index in choice] for choice in tied]
    with quietly():
        return max(finalists, key=lambda chosen: view_ratio(orbit, chosen, half_fov=half_fov))
