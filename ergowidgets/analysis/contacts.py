"""How often a satellite passes, and for how long. See "Passes" in docs/method.md."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from ergowidgets.kernels.gaps.lengths import gaps_of_each
from ergowidgets.kernels.propagation.intervals import Intervals
from ergowidgets.kernels.propagation.legs import Legs, track_radians_of_each
from ergowidgets.kernels.rings.pass_rate import pass_rates
from ergowidgets.model.arrays import Array, Numbers, float_if_single, on_host
from ergowidgets.model.dates import MINUTES_A_DAY, SECONDS_A_DAY, DateLike, Duration
from ergowidgets.model.orbit import Orbit, is_circle, is_fully_known
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Stations
from ergowidgets.model.value import Value

from .bulk.tasks import ArrayChunks, lazily
from .doubts.long_run import warn_if_misleading
from .support.arguments import orbit_scenario
from .support.batches import Batch, by_batch
from .support.cases import by_entry
from .support.forecast import Passes, blend_each, followed, needs_to_propagate, sampled
from .support.light import as_mission, has_a_sun
from .support.ratios import ratio_of
from .support.resources import with_a_bar
from .waiting.revisit import lengths_of

_LONGEST_PROPAGATION = 5e7
"""Radians of ground track: over a thousand years in low orbit."""
_COUNT_LENIENCY = 5
"""A count over sampled legs is good to about a percent, so it takes over from averaging later than it does for ρ."""
_MOST_CIRCLES = 2000
_MOST_PROPAGATED = 20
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
        The worst revisit. In a mission it needs all three angles, and with limits on light a date. In the long run it
        is `revisit`'s, and is worked out when it is first read: for up to 2,000 circles in any light, or 20 others.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> found = ew.contacts(ew.Orbit.circular(700, 98.2), ew.Station(78.2, min_elevation=5))
    >>> round(found.mean_pass_minutes), round(found.longest_gap_minutes)
    (10, 96)
    """

    ratio: Numbers
    passes_per_day: Numbers
    mean_pass_minutes: Numbers
    mean_gap_minutes: Numbers
    longest_gap_minutes: Numbers | None = None

    def __getattribute__(self, name: str) -> object:
        """The long run's longest gap is slow to find, so it is stored as a function until something asks for it."""
        if name in ("longest_gap_minutes", "__dict__"):
            stored = super().__getattribute__("__dict__")
            if callable(find := stored.get("longest_gap_minutes")):
                stored["longest_gap_minutes"] = find()
        return super().__getattribute__(name)

    def __getstate__(self) -> dict[str, object]:
        """A pickle holds figures, and no work that is yet to be done."""
        return dict(vars(self))


def contacts(
    orbit: Orbit,
    stations: Stations,
    *,
    half_fov: ArrayLike = 90.0,
    days: Duration | None = None,
    start: DateLike | None = None,
    chunks: ArrayChunks | None = None,
    progress: bool = True,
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
    chunks : int or "auto" or tuple, optional
        For arrays: a chunk's size along every axis, or along each. The work is then done at once, by Dask.
    progress : bool, default True
        Whether to show a bar once the work has taken a second.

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
    with with_a_bar(progress):
        found = contacts_of(scenario, chunks)
        warn_if_misleading(scenario, np.asarray(found.ratio), ("ratio", "passes"))
    return found


def contacts_of(scenario: Scenario, chunks: ArrayChunks | None = None) -> Contacts:
    """As `contacts`, for a checked scenario. It never warns."""
    if_not_followed = cast("Numbers", partial(_longest_gaps, scenario)) if _has_few_long_runs(scenario) else None
    is_followed = _is_followed(scenario)
    if not scenario.has_light:
        scenario = scenario.held_on_station()
    if chunks is None:
        table = _tallies(scenario)
    else:
        table = np.asarray(lazily(_tallies, scenario, chunks, each=(len(_Tally._fields),)))
    ratio, passes_per_day, gaps_per_day, longest_gap = np.moveaxis(table, -1, 0)
    return Contacts(
        ratio=float_if_single(ratio),
        passes_per_day=float_if_single(passes_per_day),
        mean_pass_minutes=float_if_single(_mean_minutes(ratio, passes_per_day)),
        mean_gap_minutes=float_if_single(_mean_minutes(1 - ratio, gaps_per_day)),
        longest_gap_minutes=float_if_single(longest_gap) if is_followed else if_not_followed,
    )


def _is_followed(scenario: Scenario) -> bool:
    knows_the_light = not scenario.has_light or has_a_sun(scenario)
    return scenario.days is not None and is_fully_known(scenario.orbit) and knows_the_light


def _has_few_long_runs(scenario: Scenario) -> bool:
    """Printing or storing a result reads every figure, which must not take minutes."""
    is_on_torus = is_circle(scenario.orbit) and not scenario.has_light
    return scenario.days is None and math.prod(scenario.shape) <= (_MOST_CIRCLES if is_on_torus else _MOST_PROPAGATED)


def _longest_gaps(scenario: Scenario) -> Numbers:
    with with_a_bar():
        return float_if_single(by_entry(scenario, lambda entry: lengths_of(entry).longest_gap / 60))


def _mean_minutes(share: Array, per_day: Array) -> Array:
    """The mean length of a state that fills this share of the time, and occurs this often."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(share > _NEVER, share * MINUTES_A_DAY / per_day, 0.0)


class _Tally(NamedTuple):
    ratio: Array
    passes_per_day: Array
    gaps_per_day: Array
    longest_gap_minutes: Array


def _tallies(scenario: Scenario) -> Array:
    """The last axis holds a `_Tally`."""
    if scenario.has_light and scenario.shape:
        return by_entry(scenario, _tallies, each=(len(_Tally._fields),))
    if scenario.days is not None and _is_followed(scenario):
        return by_batch(scenario, partial(_followed, days=scenario.days), each=(len(_Tally._fields),))
    return np.stack(_expected(scenario), axis=-1)


def _followed(batch: Batch, *, days: float) -> Array:
    """A `_Tally` in each row, by propagating the whole mission."""
    seconds = days * SECONDS_A_DAY
    radians = float(track_radians_of_each(batch.orbits, seconds).max())
    if radians > _LONGEST_PROPAGATION:
        most_days = math.floor(days * _LONGEST_PROPAGATION / radians)
        raise ValueError(f"days={days:g} is too long to propagate for the longest gap. Pass at most {most_days:,}.")
    return followed(batch, seconds, lambda passes: np.array(_tally_of(passes, days)).T)


def _tally_of(passes: Passes, days: float) -> _Tally:
    pass_count = np.bincount(passes.row, minlength=passes.row_count)
    gaps, first_gap = gaps_of_each(passes.row, Intervals(start=passes.start, end=passes.end), passes.row_count)
    gap_count = np.add.reduceat(gaps > 0, first_gap)
    ever_changes = (pass_count > 0) & (gap_count > 0)
    return _Tally(
        ratio=passes.shares_in_view(),
        passes_per_day=ever_changes * pass_count / days,
        gaps_per_day=ever_changes * gap_count / days,
        longest_gap_minutes=np.maximum.reduceat(gaps, first_gap) * days * MINUTES_A_DAY,
    )


def _expected(scenario: Scenario) -> _Tally:
    """In the long run, or as a mean over the orbit's unknown angles."""
    ratio = on_host(ratio_of(scenario))
    mission = as_mission(scenario)
    rises_per_day = by_batch(mission, partial(_rise_rates, seconds=mission.seconds)) * SECONDS_A_DAY
    # A mission also opens on a pass or on a gap, with the odds of any other moment.
    ever_changes = (ratio > _NEVER) & (ratio < 1 - _NEVER)
    openings_per_day = ever_changes / (scenario.days or math.inf)
    return _Tally(
        ratio=ratio,
        passes_per_day=rises_per_day + openings_per_day * ratio,
        gaps_per_day=rises_per_day + openings_per_day * (1 - ratio),
        longest_gap_minutes=np.full(scenario.shape, math.nan),
    )


def _rise_rates(batch: Batch, *, seconds: float | None) -> Array:
    """Passes a second."""
    if seconds is None:
        return pass_rates(batch.orbits, batch.network)
    return blend_each(
        needs_to_propagate(batch, seconds, leniency=_COUNT_LENIENCY),
        batch,
        at_0=lambda some: pass_rates(some.orbits, some.network, seconds),
        at_1=lambda some: sampled(some, seconds, _rate_along_legs),
    )


def _rate_along_legs(seen: Intervals, legs: Legs) -> float:
    """A pass that is under way when a leg begins has not risen in it."""
    return int(np.count_nonzero(seen.start % 1)) / legs.total_seconds
