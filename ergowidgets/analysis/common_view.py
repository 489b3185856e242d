"""How many stations see one satellite at once."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ergowidgets.kernels.rings.placement import long_run_rings
from ergowidgets.kernels.rings.shares import station_counts
from ergowidgets.model.coverage import Coverage
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Stations

from .support.arguments import orbit_scenario
from .support.cases import each_case
from .support.doubts import warn_unless_ergodic


def common_view(orbit: Orbit, stations: Stations, *, half_fov: ArrayLike = 90.0) -> Coverage:
    """How many stations see a satellite at once, in the long run.

    Parameters
    ----------
    orbit : Orbit
        The satellite's mean elements.
    stations : Station or list of Station
        The stations that are counted.
    half_fov : float or array_like, default 90
        Half angle of the satellite's sensor about nadir, in degrees.

    Returns
    -------
    Coverage
        The share of time with each count. For a user and a gateway, ``.all`` is the time that both see it.

    Warns
    -----
    ErgodicityWarning
        If the long-run limit does not describe the orbit.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> lisbon, berlin = ew.Station(38.7, -9.1), ew.Station(52.5, 13.4)
    >>> round(ew.common_view(ew.Orbit.circular(1200, 87), [lisbon, berlin]).all, 3)
    0.048
    """
    scenario = orbit_scenario(orbit, stations, half_fov=half_fov)
    counts = np.empty((*scenario.shape, len(scenario.stations) + 1))
    for case in each_case(scenario):
        counts[case.where] = station_counts(long_run_rings(case.orbit, case.network), case.network)
    warn_unless_ergodic(orbit, cure="Its figures hold only for a mean over where the orbit might stand.")
    return Coverage(counts)
