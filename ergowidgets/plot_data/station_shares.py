"""What each station of a network contributes."""

from __future__ import annotations

import numpy as np

from ergowidgets.analysis.support.angles import DAY
from ergowidgets.analysis.support.forecast import blend, flight_weight, typical_reach
from ergowidgets.analysis.support.records import as_path, as_sites
from ergowidgets.analysis.view_ratio import view_ratio
from ergowidgets.kernels.propagation.search import plan, times_in_view
from ergowidgets.kernels.rings.arcs import Arcs, sole_shares
from ergowidgets.kernels.rings.placement import long_run_rings, span_rings
from ergowidgets.kernels.rings.shares import shares_alone
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station


def station_shares(
    orbit: Orbit, network: list[Station], half_fov: float, days: float | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Each station's own view ratio, and how much the network would lose without it."""
    own = np.array([view_ratio(orbit, station, half_fov=half_fov, days=days) for station in network])
    path, sites = as_path(orbit), as_sites(orbit.body, network, half_fov)
    if days is None:
        rings = long_run_rings(path.a, path.e, path.i, sites.sites, 0.3 if orbit.e else 1)
        return own, np.minimum(shares_alone(rings, sites), own)
    seconds = days * DAY

    def averaged() -> np.ndarray:
        return shares_alone(span_rings(path, seconds, typical_reach(path, sites), sites.sites), sites)

    def flown() -> np.ndarray:
        legs = plan(path, seconds)
        each = [seen.as_arcs(legs) for seen in times_in_view(path, legs, sites)]
        padded = np.zeros((2, 1, len(each), 1 + max(arcs.start.size for arcs in each)))
        for index, arcs in enumerate(each):
            padded[:, :, index, : arcs.start.size] = arcs
        return sole_shares(Arcs(*padded), np.ones(1))

    return own, np.minimum(blend(flight_weight(path, sites, seconds), averaged, flown), own)
