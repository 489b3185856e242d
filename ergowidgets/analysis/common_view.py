"""How many stations see one satellite at once."""

from __future__ import annotations

import math

import numpy as np

from ..kernels.lattice import long_run_rings
from ..kernels.rings import station_counts
from ..model.checks import Numbers
from ..model.coverage import Coverage
from ..model.orbit import Orbit
from .cases import each_case
from .honesty import warn_if_unmixed
from .inputs import Stations, check_case


def common_view(orbit: Orbit, stations: Stations, *, half_fov: Numbers = 90.0) -> Coverage:
    """The number of stations that see the satellite. For a user and a gateway, `.all` is the time both do."""
    network, half_fov, shape = check_case(orbit, stations, half_fov)
    counts = np.empty((*shape, len(network) + 1))
    for index, one, sites in each_case(orbit, network, half_fov, shape):
        counts[index] = station_counts(long_run_rings(one.a, one.e, math.radians(one.i), sites.sites), sites)
    warn_if_unmixed(orbit, cure="Its figures hold only for a mean over where the orbit might stand.")
    return Coverage(counts)
