"""Which few stations see a satellite most, or receive most from it."""

from __future__ import annotations

import numpy as np

from ergowidgets.kernels.propagation.intervals import by_station_as_arcs
from ergowidgets.kernels.propagation.legs import mission_legs
from ergowidgets.kernels.propagation.search import times_in_view
from ergowidgets.kernels.rings.placement import long_run_rings
from ergowidgets.kernels.rings.seen import arcs_by_station
from ergowidgets.kernels.rings.station_search import ArcGains, StationSearch
from ergowidgets.model.checks import whole_number
from ergowidgets.model.dates import DateLike, Duration
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.radio.link import Link, check_link
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station, Stations, check_stations

from .doubts.long_run import warn_if_misleading
from .links.choosing import rate_gains
from .links.data_volume import volume_of
from .links.reception import Reception
from .support.arguments import check_one_case, orbit_scenario
from .support.cases import only_case
from .support.forecast import propagation_weight, rings_for_mission
from .support.light import as_mission
from .support.ratios import ratio_of
from .support.resources import with_a_bar, with_progress
from .support.warning import warn_at_caller

# Shares of the usual number of rings, for the search.
_EFFORT_FOR_AN_ELLIPSE = 0.06
_EFFORT_FOR_A_CIRCLE = 0.5
_NEAR_TIE = 3e-4
_NEAR_TIE_IN_DATA = 0.02
"""The first is a share of the time, and the second a share of the leader's volume."""
_MOST_FINALISTS = 12


def best_stations(
    orbit: Orbit,
    candidates: Stations,
    count: int,
    *,
    half_fov: float = 90.0,
    days: Duration | None = None,
    start: DateLike | None = None,
    link: Link | None = None,
) -> list[Station]:
    """The few stations that together see a satellite most, or receive most data from it.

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
    days : float or timedelta, optional
        Mission length in days, for a forecast. By default, the long run.
    start : datetime or str, optional
        When the mission begins. By default, at the epoch.
    link : Link, optional
        Chooses by its `data_volume`, and not by time in view.

    Returns
    -------
    list of Station
        The chosen candidates, in their given order.

    Warns
    -----
    ErgodicityWarning
        If a mission of 15 years could differ from the long-run answer by over 5%.
    UserWarning
        If drag would change a real satellite's forecast by over 5%, or the link closes at no candidate.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> places = {"Svalbard": (78, 15), "Tromsø": (70, 19), "Troll": (-72, 3)}
    >>> sites = [ew.Station(lat, lon, name=name) for name, (lat, lon) in places.items()]
    >>> [station.name for station in ew.best_stations(ew.Orbit.circular(700, 98.2), sites, 2)]
    ['Svalbard', 'Troll']
    """
    stations = check_stations(candidates, "candidates")
    scenario = orbit_scenario(orbit, stations, half_fov=half_fov, days=days, start=start)
    check_one_case("best_stations", scenario.numbers)
    count = whole_number("count", count, 1)
    if count > len(stations):
        raise ValueError(f"count={count} is more than the {len(stations)} candidates. Lower it, or add candidates.")
    link = None if link is None else check_link(link)
    if count == len(stations):
        return stations
    # The search is rough, so near ties are settled at full accuracy.
    with with_a_bar():
        finalists = [scenario.with_stations(*chosen) for chosen in _finalists(scenario, count, link)]
        scores = with_progress(lambda finalist: _score(finalist, link), finalists)
    best = int(np.argmax(scores))
    if link is not None and not scores[best]:
        warn_at_caller(
            "The link closes at no candidate, so these are only the first. Ask ew.data_volume why.", UserWarning
        )
    warn_if_misleading(finalists[best], np.asarray(scores[best]) if link is None else None)
    return list(finalists[best].stations)


def _score(scenario: Scenario, link: Link | None) -> float:
    return (
        float(ratio_of(scenario)) if link is None else volume_of(scenario, Reception(link, scenario)).gigabytes_per_day
    )


def _finalists(scenario: Scenario, count: int, link: Link | None) -> list[list[Station]]:
    """The sets that the search cannot tell apart from its best."""
    gains = _time_gains(as_mission(scenario)) if link is None else rate_gains(scenario, link)
    if gains is None:
        return [list(scenario.stations[:count])]
    leaders = StationSearch(gains).leaders(count)[:_MOST_FINALISTS]
    near_tie = _NEAR_TIE if link is None else _NEAR_TIE_IN_DATA * leaders[0].share
    tied = [leader for leader in leaders if leader.share >= leaders[0].share - near_tie]
    return [[scenario.stations[index] for index in sorted(leader.stations)] for leader in tied]


def _time_gains(scenario: Scenario) -> ArcGains | None:
    """Over rings, or over the passes of a mission. `None` if no candidate ever sees the satellite."""
    (orbit,), network = only_case(scenario)
    seconds = scenario.seconds
    if seconds is None:
        rings = long_run_rings(orbit, network, effort=_EFFORT_FOR_AN_ELLIPSE if orbit.e else _EFFORT_FOR_A_CIRCLE)
    elif propagation_weight(orbit, network, seconds) == 0:
        rings = rings_for_mission(orbit, network, seconds)
    else:
        legs = mission_legs(seconds, network, orbit)
        arcs = by_station_as_arcs(times_in_view(orbit, legs, network), legs)
        return ArcGains(arcs, np.full(len(arcs.start), 1 / len(arcs.start)))
    if not len(rings.r):
        return None
    return ArcGains(arcs_by_station(np, r=rings.r, sin_lat=rings.sin_lat, network=network), rings.weight)
