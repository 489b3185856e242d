"""How many stations see one satellite at once."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ergowidgets.kernels.motion.mean_orbit import MeanOrbit
from ergowidgets.kernels.propagation.legs import mission_legs
from ergowidgets.kernels.propagation.search import times_in_view
from ergowidgets.kernels.rings.arcs import depth_shares, joined
from ergowidgets.kernels.rings.placement import long_run_rings
from ergowidgets.kernels.rings.shares import station_counts
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Array
from ergowidgets.model.coverage import Coverage
from ergowidgets.model.dates import DateLike, Duration
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Stations

from .doubts.long_run import warn_if_misleading
from .support.arguments import orbit_scenario
from .support.cases import by_entry, only_case
from .support.forecast import blend, propagation_weight, rings_for_mission
from .support.light import as_mission
from .support.resources import with_a_bar


def common_view(
    orbit: Orbit,
    stations: Stations,
    *,
    half_fov: ArrayLike = 90.0,
    days: Duration | None = None,
    start: DateLike | None = None,
) -> Coverage:
    """How many stations see a satellite at once.

    Parameters
    ----------
    orbit : Orbit
        The satellite's mean elements.
    stations : Station or list of Station
        The stations that are counted.
    half_fov : float or array_like, default 90
        Half angle of the satellite's sensor about nadir, in degrees.
    days : float or timedelta, optional
        Mission length in days, for a forecast. By default, the long run.
    start : datetime or str, optional
        When the mission begins. By default, at the epoch.

    Returns
    -------
    Coverage
        The share of time with each count. For a user and a gateway, ``.all`` is the time that both see it.

    Warns
    -----
    ErgodicityWarning
        If a mission of 15 years could differ from the long-run answer by over 5%.
    UserWarning
        If drag would change a real satellite's forecast by over 5%.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> lisbon, berlin = ew.Station(38.7, -9.1), ew.Station(52.5, 13.4)
    >>> round(ew.common_view(ew.Orbit.circular(1200, 87), [lisbon, berlin]).all, 3)
    0.048
    """
    scenario = orbit_scenario(orbit, stations, half_fov=half_fov, days=days, start=start)
    with with_a_bar():
        counts = by_entry(scenario, _counts, each=(len(scenario.stations) + 1,))
    warn_if_misleading(scenario, 1 - counts[..., 0], ("ratio", "all at once"))
    return Coverage(counts)


def _counts(scenario: Scenario) -> Array:
    mission = as_mission(scenario)
    seconds = mission.seconds
    case = only_case(mission)
    orbit = case.orbit
    network = case.network
    if seconds is None:
        return station_counts(long_run_rings(orbit, network), network)
    return blend(
        propagation_weight(orbit, network, seconds),
        averaged=lambda: station_counts(rings_for_mission(orbit, network, seconds), network),
        propagated=lambda: _propagated_counts(orbit, network, seconds),
    )


def _propagated_counts(orbit: MeanOrbit, network: Network, seconds: float) -> Array:
    legs = mission_legs(seconds, network, orbit)
    passes = [seen.as_arcs(legs) for seen in times_in_view(orbit, legs, network)]
    return depth_shares(joined(np, *passes), np.ones(1), deepest=len(network))
