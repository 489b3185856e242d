"""How often a satellite passes, and for how long. See "Passes" in docs/method.md."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ergowidgets.kernels.motion.mean_orbit import UNKNOWN, MeanOrbit
from ergowidgets.kernels.propagation.legs import Legs, long_run_legs, mission_legs, track_radians, whole_mission
from ergowidgets.kernels.propagation.search import times_in_view_of_any
from ergowidgets.kernels.rings.pass_rate import pass_rate
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Array, Numbers, float_if_single, on_host
from ergowidgets.model.dates import MINUTES_A_DAY, SECONDS_A_DAY, DateLike, Duration
from ergowidgets.model.orbit import Orbit, is_fully_known
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Stations
from ergowidgets.model.value import Value

from .doubts.long_run import warn_if_misleading
from .support.arguments import orbit_scenario
from .support.cases import OneCase, each_case
from .support.forecast import blend, need_to_propagate
from .support.ratios import ratio_of

_LONGEST_PROPAGATION = 5e7
"""Radians of ground track: over a thousand years in low orbit."""
_COUNT_LENIENCY = 5
"""A count over sampled legs is good to about a percent, so it takes over from averaging later than it does for ρ."""
_NEVER = 1e-9
"""A share of time that is only round-off."""


@dataclass(frozen=True, eq=False)
class Contacts(Value):
    """What `contacts` returns. Each figure is a float, or an array if the question had arrays.

    In a mission, every pass and every gap counts, and one that an end cuts counts for the part that lies within.
    If the satellite never rises and never sets, that state has an infinite mean, and the other a mean of 0.

    Attributes
    ----------
    ratio : float or ndarray
        The share of time in view, from 0 to 1.
    passes_per_day : float or ndarray
        How many passes there are, for each day of 86,400 s.
    mean_pass_minutes, mean_gap_minutes : float or ndarray
        The mean length of a pass, and of the time between two.
    longest_gap_minutes : float or ndarray or None
        The worst revisit. It needs `days` and all three angles.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> found = ew.contacts(ew.Orbit.circular(700, 98.2), ew.Station(78.2, min_elevation=5))
    >>> round(found.mean_pass_minutes), found.longest_gap_minutes
    (10, None)
    """

    ratio: Numbers
    passes_per_day: Numbers
    mean_pass_minutes: Numbers
    mean_gap_minutes: Numbers
    longest_gap_minutes: Numbers | None = None


def contacts(
    orbit: Orbit,
    stations: Stations,
    *,
    half_fov: ArrayLike = 90.0,
    days: Duration | None = None,
    start: DateLike | None = None,
) -> Contacts:
    """How often a satellite passes over a station or a network, and for how long.

    Parameters
    ----------
    orbit : Orbit
        The satellite's mean elements.
    stations : Station or list of Station
        One station, or a network, in which a handover does not end a pass.
    half_fov : float or array_like, default 90
        Half angle of the satellite's sensor about nadir, in degrees.
    days : float or timedelta, optional
        Mission length in days, for a forecast. By default, the long run.
    start : datetime or str, optional
        When the mission begins. By default, at the epoch.

    Returns
    -------
    Contacts
        The view ratio, the passes a day, and the mean pass and gap in minutes.

    Warns
    -----
    ErgodicityWarning
        If a mission of 15 years could differ from the long-run answer by over 5%.
    UserWarning
        If drag would change a real satellite's forecast by over 5%.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> found = ew.contacts(ew.Orbit.circular(700, 98.2), ew.Station(40.43, -4.25, min_elevation=10))
    >>> round(found.passes_per_day, 1), round(found.mean_pass_minutes, 1)
    (3.9, 7.5)
    """
    scenario = orbit_scenario(orbit, stations, half_fov=half_fov, days=days, start=start)
    found = contacts_of(scenario)
    warn_if_misleading(scenario, np.asarray(found.ratio), ("ratio", "passes"))
    return found


def contacts_of(scenario: Scenario) -> Contacts:
    """As `contacts`, for a checked scenario. It never warns."""
    is_followed = scenario.days is not None and is_fully_known(scenario.orbit)
    scenario = scenario.held_on_station()
    if scenario.days is not None and is_fully_known(scenario.orbit):
        tallies = [_followed(case.orbit, case.network, scenario.days) for case in each_case(scenario)]
    else:
        ratios = on_host(ratio_of(scenario))
        tallies = [_expected(case, float(ratios[case.where]), scenario.days) for case in each_case(scenario)]

    table = np.reshape(tallies, (*scenario.shape, len(_Tally._fields)))
    ratio, passes_per_day, gaps_per_day, longest_gap = np.moveaxis(table, -1, 0)
    return Contacts(
        ratio=float_if_single(ratio),
        passes_per_day=float_if_single(passes_per_day),
        mean_pass_minutes=float_if_single(_mean_minutes(ratio, passes_per_day)),
        mean_gap_minutes=float_if_single(_mean_minutes(1 - ratio, gaps_per_day)),
        longest_gap_minutes=float_if_single(longest_gap) if is_followed else None,
    )


def _mean_minutes(share: Array, per_day: Array) -> Array:
    """The mean length of a state that fills this share of the time, and occurs this often."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(share > _NEVER, share * MINUTES_A_DAY / per_day, 0.0)


class _Tally(NamedTuple):
    ratio: float
    passes_per_day: float
    gaps_per_day: float
    longest_gap_minutes: float = math.nan


def _followed(orbit: MeanOrbit, network: Network, days: float) -> _Tally:
    """By propagating the whole mission."""
    seconds = days * SECONDS_A_DAY
    radians = track_radians(orbit, seconds)
    if radians > _LONGEST_PROPAGATION:
        most_days = math.floor(days * _LONGEST_PROPAGATION / radians)
        raise ValueError(f"days={days:g} is too long to propagate for the longest gap. Pass at most {most_days:,}.")
    legs = whole_mission(seconds, orbit)
    seen = times_in_view_of_any(orbit, legs, network)
    gaps = (np.append(seen.start, len(legs.begins)) - np.append(0, seen.end)) / len(legs.begins)
    pass_count = len(seen.start)
    gap_count = int(np.count_nonzero(gaps))
    ever_changes = pass_count > 0 and gap_count > 0
    return _Tally(
        ratio=seen.share_of(legs),
        passes_per_day=ever_changes * pass_count / days,
        gaps_per_day=ever_changes * gap_count / days,
        longest_gap_minutes=float(gaps.max()) * days * MINUTES_A_DAY,
    )


def _expected(case: OneCase, ratio: float, days: float | None) -> _Tally:
    """In the long run, or as a mean over the orbit's unknown angles."""
    if days is None:
        rises_per_day = _long_run_rate(case.orbit, case.network) * SECONDS_A_DAY
        return _Tally(ratio=ratio, passes_per_day=rises_per_day, gaps_per_day=rises_per_day)
    rises_per_day = _expected_rate(case.orbit, case.network, days * SECONDS_A_DAY) * SECONDS_A_DAY
    # The mission also opens on a pass or on a gap, with the odds of any other moment.
    ever_changes = _NEVER < ratio < 1 - _NEVER
    return _Tally(
        ratio=ratio,
        passes_per_day=rises_per_day + ever_changes * ratio / days,
        gaps_per_day=rises_per_day + ever_changes * (1 - ratio) / days,
    )


def _long_run_rate(orbit: MeanOrbit, network: Network) -> float:
    """Passes a second."""
    if not network.skylines:
        return pass_rate(orbit, network)
    # Arcs under terrain are found by a search, whose jitter from one step to the next would count as passes.
    anywhere = orbit._replace(start=UNKNOWN, j2_radius2=0.0, j3_offset=0.0)
    return _rise_rate(anywhere, long_run_legs(anywhere), network)


def _expected_rate(orbit: MeanOrbit, network: Network, seconds: float) -> float:
    """Passes a second over a mission, as a mean over the orbit's unknown angles."""
    weight = 1.0 if network.skylines else need_to_propagate(orbit, network, seconds, leniency=_COUNT_LENIENCY)
    return blend(
        weight,
        averaged=lambda: pass_rate(orbit, network, seconds),
        propagated=lambda: _rise_rate(orbit, mission_legs(seconds, orbit), network),
    )


def _rise_rate(orbit: MeanOrbit, legs: Legs, network: Network) -> float:
    """Passes a second, counted along the legs. One that is under way when a leg begins has not risen in it."""
    starts = times_in_view_of_any(orbit, legs, network).start
    return int(np.count_nonzero(starts % 1)) / legs.total_seconds
