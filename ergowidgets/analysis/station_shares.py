"""What each station of a network contributes."""

from __future__ import annotations

import math

import numpy as np

from ..kernels.lattice import long_run_rings
from ..kernels.rings import shares_alone
from ..model.orbit import Orbit
from ..model.station import Station
from .cases import as_sites
from .view_ratio import view_ratio


def station_shares(orbit: Orbit, network: list[Station], half_fov: float) -> tuple[np.ndarray, np.ndarray]:
    """Each station's own view ratio, and how much the network would lose without it."""
    own = np.array([view_ratio(orbit, station, half_fov=half_fov) for station in network])
    if len(network) == 1:
        return own, own
    sites = as_sites(orbit.body, network, half_fov)
    rings = long_run_rings(orbit.a, orbit.e, math.radians(orbit.i), sites.sites, 0.3 if orbit.e else 1)
    return own, np.minimum(shares_alone(rings, sites), own)
