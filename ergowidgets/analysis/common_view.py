"""How many stations see one satellite at once."""

from __future__ import annotations

import math

import numpy as np

from ergowidgets.analysis.support.arguments import Stations, check_case
from ergowidgets.analysis.support.records import each_case
from ergowidgets.analysis.support.warning import warn_if_unmixed
from ergowidgets.kernels.rings.placement import long_run_rings
from ergowidgets.kernels.rings.shares import station_counts
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.coverage import Coverage
from ergowidgets.model.orbit import Orbit


def common_view(orbit: Orbit, stations: Stations, *, half_fov: Numbers = 90.0) -> Coverage:
    """The number of stations that see the satellite. For a user and a gateway, `.all` is the time both do."""
    network, half_fov, shape = check_case(orbit, stations, half_fov)
    counts = np.empty((*shape, len(network) + 1))
    for index, one, sites in each_case(orbit, network, half_fov, shape):
        counts[index] = station_counts(long_run_rings(one.a, one.e, math.radians(one.i), sites.sites), sites)
    warn_if_unmixed(orbit, cure="Its figures hold only for a mean over where the orbit might stand.")
    return Coverage(counts)
