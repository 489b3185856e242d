"""`ergowidgets ratio`: a row of figures for each satellite and station."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from .command import Command
from .inputs import Inputs, NamedNetwork, declare_inputs, networks_of, read_inputs
from .printing import Column, declare_format_arguments, print_rows

if TYPE_CHECKING:
    from ergowidgets.model.orbit import Orbit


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
    declare_inputs(parser, days_help="forecast a mission of this length from each epoch; else the long run")
    parser.add_argument("--network", action="store_true", help="take the stations together")
    declare_format_arguments(parser)


def _run(arguments: Namespace) -> None:
    from ergowidgets.analysis.support.resources import with_a_bar, with_progress
    from ergowidgets.analysis.support.warning import quietly

    inputs = read_inputs(arguments)
    networks = networks_of(inputs.stations, together=arguments.network)
    pairs = list(product(inputs.orbits, networks))
    with with_a_bar(), quietly():  # One warning for the whole file follows, in place of one for each row.
        rows = with_progress(lambda pair: _row(*pair, inputs), pairs)
    if inputs.days is None:
        _warn_of_long_run(pairs, rows, inputs)
    _warn_of_whole_file(networks[0], inputs)
    print_rows(_COLUMNS, rows, arguments.format)


def _row(orbit: Orbit, network: NamedNetwork, inputs: Inputs) -> _Row:
    from ergowidgets.analysis.contacts import contacts

    figures = contacts(orbit, network.stations, half_fov=inputs.half_fov, days=inputs.days, start=inputs.start)
    # The long run's takes many times as long as the rest of the row, and `ergowidgets revisit` gives it.
    longest_gap = None if inputs.days is None else figures.longest_gap_minutes
    return _Row(
        satellite=orbit.name,
        station=network.name,
        ratio=float(figures.ratio),
        passes_per_day=float(figures.passes_per_day),
        mean_pass_minutes=float(figures.mean_pass_minutes),
        mean_gap_minutes=float(figures.mean_gap_minutes),
        longest_gap_minutes=None if longest_gap is None else float(longest_gap),
    )


def _warn_of_long_run(pairs: list[tuple[Orbit, NamedNetwork]], rows: list[_Row], inputs: Inputs) -> None:
    """Names the satellites that the long-run limit does not describe, and gives the first one's doubt in full."""
    import numpy as np

    from ergowidgets.analysis.doubts.long_run import why_limit_misleads
    from ergowidgets.analysis.support.arguments import orbit_scenario
    from ergowidgets.analysis.support.resources import with_progress
    from ergowidgets.analysis.support.warning import warn
    from ergowidgets.analysis.support.words import listed

    doubts: dict[str, str] = {}

    def check(place: int) -> None:
        orbit, network = pairs[place]
        if orbit.name in doubts:
            return
        scenario = orbit_scenario(orbit, network.stations, half_fov=inputs.half_fov)
        if doubt := why_limit_misleads(scenario, np.asarray(rows[place].ratio), ("ratio", "passes")):
            doubts[orbit.name] = doubt.replace("this orbit", f"{orbit.name!r} from {network.name!r}", 1)

    with_progress(check, range(len(pairs)))
    if doubts:
        first, *others = doubts
        also = f" Nor does it describe {listed([repr(name) for name in others])}." if others else ""
        warn(f"{doubts[first]}{also} Pass --days.")


def _warn_of_whole_file(network: NamedNetwork, inputs: Inputs) -> None:
    from ergowidgets.analysis.doubts.element_sets import why_decay_matters
    from ergowidgets.analysis.doubts.light import why_light_misleads
    from ergowidgets.analysis.support.arguments import fleet_scenario
    from ergowidgets.analysis.support.warning import warn, warn_at_caller

    scenario = fleet_scenario(
        inputs.orbits, network.stations, half_fov=inputs.half_fov, days=inputs.days, start=inputs.start
    )
    warn_at_caller(why_decay_matters(scenario, together=False), UserWarning)
    warn(why_light_misleads(scenario))


COMMAND = Command(
    name="ratio",
    summary="print the view ratio and pass figures of each satellite and station",
    declare_arguments=_declare_arguments,
    run=_run,
)
