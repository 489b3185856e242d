"""The timetable of passes."""

from __future__ import annotations

import math
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ergowidgets.analysis.doubts.element_sets import STALE
from ergowidgets.analysis.support.arguments import check_one_case, fleet_scenario
from ergowidgets.analysis.support.records import mean_orbit, network_of, sgp4_elements, start_of
from ergowidgets.analysis.support.resources import with_a_bar, with_progress
from ergowidgets.analysis.support.warning import warn_at_caller
from ergowidgets.analysis.support.words import days_in_words, listed
from ergowidgets.kernels.propagation.legs import track_radians
from ergowidgets.kernels.timetable.ephemeris import ByMeanOrbit, BySgp4, Ephemeris
from ergowidgets.kernels.timetable.search import Timetable, timetable
from ergowidgets.model.arrays import Array
from ergowidgets.model.body import is_earth
from ergowidgets.model.dates import DateLike, Duration, seconds_after_j2000, sidereal_degrees
from ergowidgets.model.orbit import Orbit, missing_angles
from ergowidgets.model.scenario import Satellites, Scenario
from ergowidgets.model.station import Stations
from ergowidgets.model.walker import Walker, shell

if TYPE_CHECKING:
    import pandas as pd

_MOST_RADIANS = 2e8
"""Of ground track, times the stations: some ten million passes."""
_LAST_YEAR = 9999
_NO_PASSES = Timetable(np.empty(0, np.intp), *np.empty((len(Timetable._fields) - 1, 0)))


def passes(
    satellites: Satellites,
    stations: Stations,
    *,
    days: Duration,
    half_fov: float = 90.0,
    start: DateLike | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """The timetable: every pass of each satellite over each station.

    A satellite from a TLE or an OMM follows SGP4 in full, drag and all. Any other follows J2, as in a forecast.
    A pass is a time within every limit of its station, so terrain or the shadow may end one, or cut it in two.

    Parameters
    ----------
    satellites : Orbit or Walker or list of them
        With all their angles known, and no arrays.
    stations : Station or list of Station
        Each has its own rows.
    days : float or timedelta
        The timetable's length, in days.
    half_fov : float, default 90
        Half angle of each satellite's sensor about nadir, in degrees.
    start : datetime or str, optional
        When it begins. By default, at the latest epoch.
    progress : bool, default True
        Whether to show a bar once the work has taken a second.

    Returns
    -------
    pandas.DataFrame
        A row for each pass, in order of rise. `satellite` and `station` are names; `rise`, `peak` and `set` are times
        in UTC; `minutes` is its length; `peak_elevation`, `rise_azimuth` and `set_azimuth` are in degrees, from north
        through east and with no refraction. `cut_at_start` and `cut_at_end` mark a pass that was under way at an end
        of the timetable. A satellite that never sets has one row with both marks, and one that never rises has none.

    Warns
    -----
    UserWarning
        If a satellite has decayed by then, or the dates lie over 30 days from the epoch of its element set.

    Raises
    ------
    ValueError
        If an angle is unknown, or there is no date to begin at.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> imager = ew.Orbit.sun_synchronous(700, ltan=22.5, epoch="2026-03-20", mean_anomaly=0)
    >>> table = ew.passes(imager, ew.Station(40.43, -4.25, min_elevation=10), days=1)
    >>> len(table), f"{table.rise[0]:%H:%M}"
    (4, '10:27')
    """
    if days is None:
        raise ValueError("days=None is the long run, which has no timetable. Pass days, or ask ew.revisit.")
    scenario = fleet_scenario(satellites, stations, half_fov=half_fov, days=days, start=start)
    check_one_case("passes", scenario.numbers)
    with with_a_bar(progress):
        found = passes_of(scenario)
    for doubt in found.doubts:
        warn_at_caller(doubt, UserWarning)
    return found.table


class Passes(NamedTuple):
    table: pd.DataFrame
    doubts: list[str]


class _Listing(NamedTuple):
    """One satellite's part of the timetable."""

    orbit: Orbit
    passes: Timetable
    lifetime: tuple[float, float]
    """The seconds after the start between which it is in orbit."""


def passes_of(scenario: Scenario) -> Passes:
    """As `passes`, for a checked scenario. It never warns."""
    start = _checked_start(scenario)
    seconds = scenario.seconds
    assert seconds is not None
    network = network_of(replace(scenario, start=start))

    def listing_of(orbit: Orbit) -> _Listing:
        ephemeris = _ephemeris(orbit, start)
        born, down = ephemeris.lifetime(seconds)
        first = max(born, 0.0)
        last = min(down, seconds)
        found = timetable(ephemeris, network, first=first, last=last) if first < last else _NO_PASSES
        return _Listing(orbit=orbit, passes=found, lifetime=(born, down))

    listings = with_progress(listing_of, _named_orbits(scenario))
    doubts = [_why_some_are_down(listings, start, seconds), _why_far_from_epoch(listings, start, seconds)]
    return Passes(table=_table(scenario, listings, start), doubts=[doubt for doubt in doubts if doubt])


def _checked_start(scenario: Scenario) -> datetime:
    """Refuses what has no timetable."""
    assert scenario.days is not None and scenario.seconds is not None
    radians = 0.0
    for satellite in scenario.satellites:
        if isinstance(satellite, Orbit) and (missing := missing_angles(satellite)):
            raise ValueError(
                f"{satellite.name or 'The orbit'} has no {listed(missing)}, so where it is at any time is unknown. "
                f"Give {'it' if len(missing) == 1 else 'them'}, or ask ew.revisit for the statistics."
            )
        count = satellite.satellites if isinstance(satellite, Walker) else 1
        radians += count * len(scenario.stations) * track_radians(mean_orbit(shell(satellite)), scenario.seconds)
    start = start_of(scenario)
    if start is None:
        raise ValueError("A timetable needs a date, and no satellite has an epoch. Pass start=.")
    if scenario.has_light and not is_earth(scenario.body):
        raise ValueError(
            f"The Sun can be placed only from Earth, so a timetable on {scenario.body.name} cannot honour "
            "sun_elevation or sunlit_only. Leave them out, or ask ew.revisit."
        )
    most_days = min(scenario.days * _MOST_RADIANS / radians, (_LAST_YEAR - start.year) * 365)
    if scenario.days > most_days:
        raise ValueError(f"days={scenario.days:g} makes too long a timetable. Pass at most {most_days:,.0f}.")
    return start


def _named_orbits(scenario: Scenario) -> list[Orbit]:
    """One with no name is numbered by its place in the list, with a pattern's members counted plane by plane."""
    orbits = [orbit for each in scenario.satellites for orbit in (each.orbits if isinstance(each, Walker) else [each])]
    return [each if each.name else replace(each, name=f"Satellite {count}") for count, each in enumerate(orbits, 1)]


def _ephemeris(orbit: Orbit, start: datetime) -> Ephemeris:
    elements = sgp4_elements(orbit)
    if elements is None:
        return ByMeanOrbit(mean_orbit(orbit, start))
    return BySgp4(elements, start=seconds_after_j2000(start), meridian=math.radians(sidereal_degrees(start)))


def _table(scenario: Scenario, listings: list[_Listing], start: datetime) -> pd.DataFrame:
    import pandas as pd  # It is slow to import, and the other questions do without it.

    every = Timetable._make(map(np.concatenate, zip(*(listing.passes for listing in listings), strict=True)))
    order = np.argsort(every.rise, kind="stable")
    every = Timetable._make(column[order] for column in every)
    counts = [len(listing.passes.rise) for listing in listings]
    satellites = np.repeat(np.array([listing.orbit.name for listing in listings], dtype=object), counts)[order]
    names = [station.name or f"Station {count}" for count, station in enumerate(scenario.stations, start=1)]

    def in_utc(seconds: Array) -> pd.DatetimeIndex:
        after_start = np.rint(seconds * 1e6).astype("timedelta64[us]")
        return pd.DatetimeIndex(np.datetime64(start.replace(tzinfo=None), "us") + after_start, tz="UTC")

    return pd.DataFrame(
        {
            "satellite": satellites,
            "station": np.array(names, dtype=object)[every.station],
            "rise": in_utc(every.rise),
            "peak": in_utc(every.peak),
            "set": in_utc(every.set),
            "minutes": (every.set - every.rise) / 60,
            "peak_elevation": np.degrees(every.peak_elevation),
            "rise_azimuth": np.degrees(every.rise_azimuth) % 360,
            "set_azimuth": np.degrees(every.set_azimuth) % 360,
            "cut_at_start": every.rise == 0,
            "cut_at_end": every.set == scenario.seconds,
        }
    )


def _why_some_are_down(listings: list[_Listing], start: datetime, seconds: float) -> str:
    fates = []
    for listing in listings:
        born, down = listing.lifetime
        if down < seconds:
            fates.append(f"{listing.orbit.name} has decayed by {start + timedelta(seconds=down):%Y-%m-%d %H:%M} UTC")
        elif born > 0:
            fates.append(f"{listing.orbit.name} has no orbit before {start + timedelta(seconds=born):%Y-%m-%d}")
    if not fates:
        return ""
    return f"By SGP4, {listed(fates)}, so it has no passes then. If that is not so, get an element set of that time."


def _why_far_from_epoch(listings: list[_Listing], start: datetime, seconds: float) -> str:
    """An orbit that was typed in is exact at any date."""
    ages = {}
    for listing in listings:
        orbit = listing.orbit
        born, down = listing.lifetime
        if orbit.element_set and orbit.epoch and born < seconds and down > 0:
            ends = (start + timedelta(seconds=moment) for moment in (max(born, 0), min(down, seconds)))
            age = max(abs(end - orbit.epoch) for end in ends)
            if age > STALE:
                ages[orbit.name] = age
    if not ages:
        return ""
    return (
        f"The timetable reaches {days_in_words(max(ages.values()) / timedelta(1))} from the epoch of "
        f"{listed(list(ages))}. So far out, a pass may be off by many minutes. Use element sets from within "
        f"{STALE.days} days, or ask ew.revisit for the statistics."
    )
