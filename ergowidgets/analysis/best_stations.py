"""Which few stations see a satellite most."""

from __future__ import annotations

import numpy as np

from ergowidgets.kernels.rings.placement import long_run_rings
from ergowidgets.kernels.rings.seen import arcs_by_station
from ergowidgets.kernels.rings.station_search import StationSearch
from ergowidgets.model.checks import whole_number
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station, Stations, check_stations

from .support.arguments import check_one_case, orbit_scenario
from .support.doubts import warn_unless_ergodic
from .support.ratios import ratio_of
from .support.records import mean_orbit, network_of

# Shares of the usual number of rings, for the search.
_EFFORT_FOR_AN_ELLIPSE = 0.06
_EFFORT_FOR_A_CIRCLE = 0.5
_NEAR_TIE = 3e-4
_MOST_FINALISTS = 12


def best_stations(orbit: Orbit, candidates: Stations, count: int, *, half_fov: float = 90.0) -> list[Station]:
    """The few stations that together see a satellite most, in the long run.

    Small problems are searched in full. Larger ones are searched greedily and then by swaps, which may miss the best.

    Parameters
    ----------
    orbit : Orbit
        The satellite's mean elements, with no arrays.
    candidates : list of Station
        The stations to choose from.
    count : int
        How many to choose.
    half_fov : float, default 90
        Half angle of the satellite's sensor about nadir, in degrees.

    Returns
    -------
    list of Station
        The chosen candidates, in their given order.

    Warns
    -----
    ErgodicityWarning
        If the long-run limit does not describe the orbit.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> places = {"Svalbard": (78, 15), "Tromsø": (70, 19), "Troll": (-72, 3)}
    >>> sites = [ew.Station(lat, lon, name=name) for name, (lat, lon) in places.items()]
    >>> [station.name for station in ew.best_stations(ew.Orbit.circular(700, 98.2), sites, 2)]
    ['Svalbard', 'Troll']
    """
    stations = check_stations(candidates, "candidates")
    scenario = orbit_scenario(orbit, stations, half_fov=half_fov)
    check_one_case("best_stations", scenario.numbers)
    count = whole_number("count", count, 1)
    if count > len(stations):
        raise ValueError(f"count={count} is more than the {len(stations)} candidates. Lower it, or add candidates.")
    if count == len(stations):
        return stations
    warn_unless_ergodic(orbit, cure="Compare the choice with others by view_ratio(..., days=).")
    # The search uses few rings, so near ties are settled at full accuracy.
    return max(_finalists(scenario, count), key=lambda chosen: float(ratio_of(scenario.with_stations(*chosen))))


def _finalists(scenario: Scenario, count: int) -> list[list[Station]]:
    """The sets that the search cannot tell apart from its best."""
    orbit = mean_orbit(scenario.orbit)
    network = network_of(scenario)
    rings = long_run_rings(orbit, network, effort=_EFFORT_FOR_AN_ELLIPSE if orbit.e else _EFFORT_FOR_A_CIRCLE)
    if not len(rings.r):  # No candidate ever sees it.
        return [list(scenario.stations[:count])]
    arcs = arcs_by_station(np, r=rings.r, sin_lat=rings.sin_lat, network=network)
    leaders = StationSearch(arcs, rings.weight).leaders(count)[:_MOST_FINALISTS]
    tied = [leader for leader in leaders if leader.share > leaders[0].share - _NEAR_TIE]
    return [[scenario.stations[index] for index in sorted(leader.stations)] for leader in tied]
