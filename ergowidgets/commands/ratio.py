"""`ergowidgets ratio`: a row of figures for each satellite and station."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from .command import Command
from .printing import Column, OutputFormat, declare_format_arguments, print_rows

if TYPE_CHECKING:
    from ergowidgets.model.orbit import Orbit
    from ergowidgets.model.station import Station


class RatioOptions(NamedTuple):
    """What the user asked of `ergowidgets ratio`."""

    orbits_path: str
    stations_path: str
    days: float | None
    """The mission length from each epoch, or `None` for the long run."""
    start: str | None
    """When the mission begins, or `None` for each satellite's epoch."""
    min_elevation: float | None
    """In degrees, in place of every station's own."""
    half_fov: float
    """The sensor's half angle, in degrees."""
    as_network: bool
    """Whether the stations are taken together, in one row for each satellite."""
    encoding: str | None
    output_format: OutputFormat


class _Satellite(NamedTuple):
    """An orbit, with the name that its rows show."""

    name: str
    orbit: Orbit


class _Network(NamedTuple):
    """One station, or all of them together, with the name that its rows show."""

    name: str
    stations: list[Station]


class _Row(NamedTuple):
    """The names of a satellite and a station, and the figures of `Contacts` for the two."""

    satellite: str
    station: str
    ratio: float
    passes_per_day: float
    mean_pass_minutes: float
    mean_gap_minutes: float
    longest_gap_minutes: float | None


_COLUMNS = (
    Column(field="satellite", title="Satellite"),
    Column(field="station", title="Station"),
    Column(field="ratio", title="Ratio", number_format=".6f"),
    Column(field="passes_per_day", title="Passes a day", number_format=".2f"),
    Column(field="mean_pass_minutes", title="Mean pass (min)", number_format=".1f"),
    Column(field="mean_gap_minutes", title="Mean gap (min)", number_format=".1f"),
    Column(field="longest_gap_minutes", title="Longest gap (min)", number_format=".1f"),
)


def _declare_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("orbits", metavar="ORBITS", help="TLEs, an OMM or a table of elements")
    parser.add_argument("stations", metavar="STATIONS", help="a table, GeoJSON, JSON or KML")
    parser.add_argument(
        "--days", type=float, metavar="N", help="forecast a mission of this length from each epoch; else the long run"
    )
    parser.add_argument("--start", metavar="DATE", help="begin the mission then, as in 2026-03-20T12:00 (UTC)")
    parser.add_argument("--min-elevation", type=float, metavar="D", help="degrees, in place of every station's own")
    parser.add_argument("--half-fov", type=float, default=90.0, metavar="D", help="the sensor's half angle in degrees")
    parser.add_argument("--network", action="store_true", help="take the stations together")
    parser.add_argument("--encoding", help="of files that are neither UTF-8 nor UTF-16")
    declare_format_arguments(parser)


def _run(arguments: Namespace) -> None:
    options = RatioOptions(
        orbits_path=arguments.orbits,
        stations_path=arguments.stations,
        days=arguments.days,
        start=arguments.start,
        min_elevation=arguments.min_elevation,
        half_fov=arguments.half_fov,
        as_network=arguments.network,
        encoding=arguments.encoding,
        output_format=arguments.format,
    )
    print_ratios(options)


def print_ratios(options: RatioOptions) -> None:
    """Reads the two files, and prints a row for each satellite with each station."""
    from ergowidgets.analysis.support.resources import with_a_bar, with_progress
    from ergowidgets.analysis.support.warning import quietly

    satellites = _read_satellites(options)
    networks = _read_networks(options)
    pairs = list(product(satellites, networks))
    with with_a_bar(), quietly():  # One warning for the whole file follows, in place of one for each row.
        rows = with_progress(lambda pair: _row(*pair, options), pairs)
    if options.days is None:
        _warn_of_long_run(pairs, rows, options)
    else:
        _warn_of_decay(satellites, networks[0], options)
    print_rows(_COLUMNS, rows, options.output_format)


def _read_satellites(options: RatioOptions) -> list[_Satellite]:
    from ergowidgets.files.orbits import read_orbits

    orbits = read_orbits(options.orbits_path, encoding=options.encoding)
    return [
        _Satellite(name=orbit.name or f"Satellite {count}", orbit=orbit) for count, orbit in enumerate(orbits, start=1)
    ]


def _read_networks(options: RatioOptions) -> list[_Network]:
    from ergowidgets.files.stations import read_stations

    stations = read_stations(options.stations_path, encoding=options.encoding)
    if options.min_elevation is not None:
        stations = [replace(station, min_elevation=options.min_elevation) for station in stations]
    if options.as_network:
        return [_Network(name=f"Network of {len(stations)}", stations=stations)]
    return [
        _Network(name=station.name or f"Station {count}", stations=[station])
        for count, station in enumerate(stations, start=1)
    ]


def _row(satellite: _Satellite, network: _Network, options: RatioOptions) -> _Row:
    from ergowidgets.analysis.contacts import contacts

    figures = contacts(
        satellite.orbit, network.stations, half_fov=options.half_fov, days=options.days, start=options.start
    )
    longest_gap = None if options.days is None else figures.longest_gap_minutes  # `revisit` gives the long run's.
    return _Row(
        satellite=satellite.name,
        station=network.name,
        ratio=float(figures.ratio),
        passes_per_day=float(figures.passes_per_day),
        mean_pass_minutes=float(figures.mean_pass_minutes),
        mean_gap_minutes=float(figures.mean_gap_minutes),
        longest_gap_minutes=None if longest_gap is None else float(longest_gap),
    )


def _warn_of_long_run(pairs: list[tuple[_Satellite, _Network]], rows: list[_Row], options: RatioOptions) -> None:
    """Names the satellites that the long-run limit does not describe, and gives the first one's doubt in full."""
    import numpy as np

    from ergowidgets.analysis.doubts.long_run import why_limit_misleads
    from ergowidgets.analysis.support.arguments import orbit_scenario
    from ergowidgets.analysis.support.resources import with_progress
    from ergowidgets.analysis.support.warning import warn
    from ergowidgets.analysis.support.words import listed

    doubts: dict[str, str] = {}

    def check(place: int) -> None:
        satellite, network = pairs[place]
        if satellite.name in doubts:
            return
        scenario = orbit_scenario(satellite.orbit, network.stations, half_fov=options.half_fov)
        if doubt := why_limit_misleads(scenario, np.asarray(rows[place].ratio), ("ratio", "passes")):
            doubts[satellite.name] = doubt.replace("this orbit", f"{satellite.name!r} from {network.name!r}", 1)

    with_progress(check, range(len(pairs)))
    if doubts:
        first, *others = doubts
        also = f" Nor does it describe {listed([repr(name) for name in others])}." if others else ""
        warn(f"{doubts[first]}{also} Pass --days.")


def _warn_of_decay(satellites: list[_Satellite], network: _Network, options: RatioOptions) -> None:
    from ergowidgets.analysis.doubts.element_sets import why_decay_matters
    from ergowidgets.analysis.support.arguments import fleet_scenario
    from ergowidgets.analysis.support.warning import warn_at_caller

    orbits = [satellite.orbit for satellite in satellites]
    scenario = fleet_scenario(
        orbits, network.stations, half_fov=options.half_fov, days=options.days, start=options.start
    )
    warn_at_caller(why_decay_matters(scenario, together=False), UserWarning)


COMMAND = Command(
    name="ratio",
    summary="print the view ratio and pass figures of each satellite and station",
    declare_arguments=_declare_arguments,
    run=_run,
)
