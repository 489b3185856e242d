"""How many satellites of a constellation are in view."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ergowidgets.model.arrays import Array
from ergowidgets.model.checks import check_switch
from ergowidgets.model.coverage import Coverage
from ergowidgets.model.dates import DateLike, Duration
from ergowidgets.model.orbit import Orbit, is_fully_known
from ergowidgets.model.scenario import Satellites, Scenario
from ergowidgets.model.station import Stations
from ergowidgets.model.walker import Walker

from .bulk.tasks import ArrayChunks, among_workers, check_fleet_chunks, lazily
from .doubts.element_sets import warn_of_element_sets
from .doubts.fleets import why_count_misleads
from .doubts.light import why_light_misleads
from .support.arguments import fleet_scenario
from .support.counts import in_view_or_not, summed
from .support.light import independent_daylight
from .support.phased_counts import Sharing, fleet_size, propagated_together, walker_counts
from .support.ratios import ratio_of_each
from .support.records import common_start
from .support.resources import with_a_bar
from .support.warning import is_heard, warn


def coverage(
    satellites: Satellites,
    stations: Stations,
    *,
    half_fov: ArrayLike = 90.0,
    days: Duration | None = None,
    start: DateLike | None = None,
    mean_ellipse: bool = False,
    chunks: ArrayChunks | None = None,
    progress: bool = True,
) -> Coverage:
    """How many satellites of a constellation are in view of at least one station.

    The members of a Walker pattern keep their true phasing. With `days`, so do all the orbits whose three angles are
    known: they are propagated together. Any other entries count as independent, but for the light that they share.

    Parameters
    ----------
    satellites : Orbit or Walker or list of them
        The constellation, around one body.
    stations : Station or list of Station
        One station, or a network. A satellite that two stations see counts once.
    half_fov : float or array_like, default 90
        Half angle of each satellite's sensor about nadir, in degrees.
    days : float or timedelta, optional
        Mission length in days, for a forecast. By default, the long run.
    start : datetime or str, optional
        When the mission begins. By default, at the latest epoch.
    mean_ellipse : bool, default False
        Whether a forecast keeps to J2's mean ellipse, as the long run does. It then tends to the long-run limit
        exactly, but is less true: a low orbit's radius is a few km off that ellipse.
    chunks : int or "auto" or tuple, optional
        Hands the work to Dask, which does it at once. For arrays, it is a chunk's size along every axis, or along
        each. Otherwise it is the number of satellites that one task propagates.
    progress : bool, default True
        Whether to show a bar once the work has taken a second.

    Returns
    -------
    Coverage
        The share of time with each number of satellites in view.

    Warns
    -----
    ErgodicityWarning
        If satellites that count as independent are phased, if the long-run limit does not describe one of them,
        if one satellite is listed at several epochs, or if the light hangs on a local time or date that is not given.
    UserWarning
        If, in a forecast, drag matters for some satellites, or their epochs lie over 30 days from the start.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> count = ew.coverage(ew.Walker(53, 24, 3, 1, altitude=1200), ew.Station(40.43, -4.25, min_elevation=10))
    >>> round(count.any, 2), round(count.mean, 1)
    (0.98, 1.4)
    """
    scenario = fleet_scenario(satellites, stations, half_fov=half_fov, days=days, start=start)
    scenario = replace(scenario, mean_ellipse=check_switch("mean_ellipse", mean_ellipse))
    with with_a_bar(progress):
        count = summed(independent_counts(scenario)) if chunks is None else _through_dask(scenario, chunks)
        if is_heard():
            warn(why_count_misleads(scenario))
            warn(why_light_misleads(scenario))
    warn_of_element_sets(scenario)
    return count


def _through_dask(scenario: Scenario, chunks: ArrayChunks) -> Coverage:
    if not scenario.shape:
        sharing = partial(among_workers, group_size=check_fleet_chunks(chunks))
        return summed(independent_counts(scenario, sharing=sharing))
    return Coverage(np.asarray(lazily(_shares, scenario, chunks, each=(fleet_size(scenario) + 1,))))


def _shares(scenario: Scenario) -> Array:
    return summed(independent_counts(scenario)).shares


class FleetParts(NamedTuple):
    """A fleet, sorted by how each entry is counted."""

    together: list[Orbit]
    """Propagated side by side, as one part."""
    walkers: list[Walker]
    alone: list[Orbit]


def fleet_parts(scenario: Scenario) -> FleetParts:
    """Each Walker, each orbit alone, and the group that is propagated together, are independent of each other."""
    walkers = [satellite for satellite in scenario.satellites if isinstance(satellite, Walker)]
    orbits = [satellite for satellite in scenario.satellites if isinstance(satellite, Orbit)]
    known = [orbit for orbit in orbits if is_fully_known(orbit)]
    if scenario.days is None or len(known) < 2:
        return FleetParts(together=[], walkers=walkers, alone=orbits)
    return FleetParts(together=known, walkers=walkers, alone=[orbit for orbit in orbits if not is_fully_known(orbit)])


def independent_counts(scenario: Scenario, *, effort: float = 1.0, sharing: Sharing | None = None) -> list[Array]:
    """The distribution of the count for each independent part of the fleet.

    `effort` is that of `walker_counts`, and `sharing` that of `propagated_together`.
    """
    if scenario.has_light:
        return [_counts_in_light(scenario, effort=effort, sharing=sharing)]
    parts = fleet_parts(scenario)
    scenario = replace(scenario, start=common_start(parts.together + parts.alone, scenario.start))
    counts = []
    if parts.together:
        counts.append(propagated_together(scenario.with_satellites(*parts.together), sharing))
    for walker in parts.walkers:
        counts.append(walker_counts(scenario.with_satellites(walker), effort=effort))
    for ratio in ratio_of_each(scenario.with_satellites(*parts.alone)):
        counts.append(in_view_or_not(ratio))
    return counts


def _counts_in_light(scenario: Scenario, *, effort: float, sharing: Sharing | None) -> Array:
    """Night falls on all the satellites at once, so no two of them are independent."""
    daylight = independent_daylight(scenario)
    if daylight is not None:
        plain = summed(independent_counts(scenario.in_any_light(), effort=effort, sharing=sharing))
        shares = plain.shares * daylight[..., None]
        shares[..., 0] += 1 - daylight
        return shares
    if fleet_size(scenario) == 1:
        return in_view_or_not(*ratio_of_each(scenario))
    return propagated_together(scenario, sharing)
