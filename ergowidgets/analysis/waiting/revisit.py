"""How long the gaps between passes are, and how long one must wait. See "Gaps" in docs/method.md."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ergowidgets.analysis.coverage import independent_counts
from ergowidgets.analysis.doubts.element_sets import warn_of_element_sets
from ergowidgets.analysis.doubts.fleets import why_count_misleads
from ergowidgets.analysis.doubts.harm import LIFETIME_SECONDS
from ergowidgets.analysis.doubts.light import why_light_misleads
from ergowidgets.analysis.doubts.long_run import forecast_cure, why_limit_misleads
from ergowidgets.analysis.support.arguments import check_one_case, fleet_scenario
from ergowidgets.analysis.support.cases import only_case
from ergowidgets.analysis.support.counts import summed
from ergowidgets.analysis.support.light import typical_year
from ergowidgets.analysis.support.phased_counts import fleet_size, members_of
from ergowidgets.analysis.support.ratios import ratio_of
from ergowidgets.analysis.support.records import network_of
from ergowidgets.analysis.support.resources import with_a_bar
from ergowidgets.analysis.support.warning import is_heard, warn
from ergowidgets.analysis.support.words import days_in_words
from ergowidgets.kernels.gaps.by_propagation import lengths_in_long_run, lengths_in_mission
from ergowidgets.kernels.gaps.lengths import NEVER_IN_VIEW, Lengths
from ergowidgets.kernels.gaps.on_the_torus import Leads, lengths_on_the_torus
from ergowidgets.kernels.propagation.legs import track_radians
from ergowidgets.model.arrays import Numbers, float_if_single, on_host
from ergowidgets.model.checks import Range
from ergowidgets.model.dates import MINUTES_A_DAY, SECONDS_A_DAY, DateLike, Duration
from ergowidgets.model.distribution import Distribution
from ergowidgets.model.orbit import Orbit, is_circle, is_stationary
from ergowidgets.model.scenario import Satellites, Scenario
from ergowidgets.model.station import Stations
from ergowidgets.model.value import Value
from ergowidgets.model.walker import Walker, member_angles, shell

_WAIT = Range("minutes", 0, cure="pass a wait of 0 minutes or more.")
_LONGEST_PROPAGATION = 2e8
"""Radians of ground track, of all the satellites together."""
_ROUND_OFF = 1e-9
_FEW_GAPS = 100
_LONG_GAP = LIFETIME_SECONDS / 60 / 10
"""In minutes. A lifetime holds too few such gaps for them to average out."""
_ALONE = Leads(node=np.zeros(1), argument_of_latitude=np.zeros(1))


@dataclass(frozen=True, eq=False, kw_only=True)
class Revisit(Value):
    """What `revisit` returns. A gap is a time in which no station sees any satellite, and a pass is the time between.

    In a mission, one that an end cuts counts for the part that lies within. If nothing ever rises and nothing sets,
    that state has one infinite length, and the other has none.

    Attributes
    ----------
    ratio : float
        The share of time in view, from 0 to 1.
    gaps, passes : Distribution
        Their lengths in minutes. Each counts once, however long it is.
    mean_wait_minutes : float
        From a random moment until a satellite is in view. It is 0 for a moment within a pass.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> found = ew.revisit(ew.Orbit.circular(700, 98.2), ew.Station(40.43, -4.25, min_elevation=10))
    >>> round(found.gaps.mean), round(found.gaps.max), round(found.mean_wait_minutes)
    (361, 711, 275)
    """

    ratio: float
    gaps: Distribution
    passes: Distribution
    mean_wait_minutes: float

    def chance_within(self, minutes: ArrayLike) -> Numbers:
        """The chance that a satellite is in view within some wait, from a random moment.

        Parameters
        ----------
        minutes : float or array_like
            The wait.

        Returns
        -------
        float or ndarray
            From `ratio` for no wait, to 1 for the longest gap.

        Examples
        --------
        >>> import ergowidgets as ew
        >>> found = ew.revisit(ew.Orbit.circular(700, 98.2), ew.Station(40.43, -4.25, min_elevation=10))
        >>> round(found.chance_within(60), 2)
        0.18
        """
        wait = on_host(_WAIT.check(minutes))
        gaps = self.gaps.values[np.isfinite(self.gaps.values)]
        if not len(gaps):
            return float_if_single(np.full(wait.shape, self.ratio))
        # The last minutes of each gap are close enough to the next pass.
        shorter = gaps.searchsorted(wait)
        close_enough = np.append(0, np.cumsum(gaps))[shorter] + wait * (len(gaps) - shorter)
        return float_if_single(self.ratio + self._share_in_gaps_that_end * close_enough / gaps.sum())

    @property
    def _share_in_gaps_that_end(self) -> float:
        if math.isfinite(self.gaps.max):
            return 1 - self.ratio
        # There is a pass for each gap, so the two fill time in the ratio of their lengths.
        gaps, passes = (each.values[np.isfinite(each.values)].sum() for each in (self.gaps, self.passes))
        return min(self.ratio * gaps / passes, 1 - self.ratio) if passes else 0.0


def revisit(
    satellites: Satellites,
    stations: Stations,
    *,
    half_fov: float = 90.0,
    days: Duration | None = None,
    start: DateLike | None = None,
    progress: bool = True,
) -> Revisit:
    """The distributions of gaps and passes, and the mean wait.

    The members of a Walker pattern keep their phasing, and with `days` so do all the orbits whose angles are known.
    Any other entries count as independent. If a mission has unknown angles, the gaps from many starts are pooled.

    Parameters
    ----------
    satellites : Orbit or Walker or list of them
        One satellite or a constellation, with no arrays.
    stations : Station or list of Station
        One station, or a network, in which a handover does not end a pass.
    half_fov : float, default 90
        Half angle of each satellite's sensor about nadir, in degrees.
    days : float or timedelta, optional
        Mission length in days, for a forecast. By default, the long run.
    start : datetime or str, optional
        When the mission begins. By default, at the latest epoch.
    progress : bool, default True
        Whether to show a bar once the work has taken a second.

    Returns
    -------
    Revisit
        The view ratio, the gaps and the passes in minutes, and the mean wait.

    Warns
    -----
    ErgodicityWarning
        If the track repeats too soon for the footprint, or a mission of 15 years could otherwise differ from the
        long-run answer by over 5%. Also as `coverage` does.
    UserWarning
        If, in a forecast, drag matters for some satellites, or their epochs lie over 30 days from the start.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> found = ew.revisit(ew.Walker(53, 12, 3, 1, altitude=1200), ew.Station(40.43, -4.25, min_elevation=10))
    >>> round(found.ratio, 2), round(found.gaps.quantile(0.95))
    (0.6, 16)
    """
    scenario = fleet_scenario(satellites, stations, half_fov=half_fov, days=days, start=start)
    check_one_case("revisit", scenario.numbers)
    with with_a_bar(progress):
        lengths = lengths_of(scenario)
        found = revisit_from(lengths)
        if is_heard():
            warn(why_gaps_mislead(scenario, lengths))
            warn(why_light_misleads(scenario))
    warn_of_element_sets(scenario)
    return found


def revisit_from(lengths: Lengths) -> Revisit:
    """In minutes."""
    return Revisit(
        ratio=lengths.ratio,
        gaps=Distribution(lengths.gaps / 60),
        passes=Distribution(lengths.passes / 60),
        mean_wait_minutes=lengths.mean_wait / 60,
    )


def lengths_of(scenario: Scenario, *, k: int = 1, effort: float = 1.0) -> Lengths:
    """By whichever method suits the scenario, for `k` satellites at once. An `effort` below 1 is quick and rough."""
    if not scenario.has_light and all(is_stationary(shell(each)) for each in scenario.satellites):
        scenario = replace(scenario, days=scenario.days or 1.0)
    if scenario.days is not None:
        return _in_mission(scenario, k)
    satellite, *others = scenario.satellites
    if lies_on_a_torus(scenario):
        case = only_case(scenario)
        leads = Leads(*np.radians(member_angles(satellite))) if isinstance(satellite, Walker) else _ALONE
        return lengths_on_the_torus(case.orbit, case.network, leads, depth=k)

    # A sample has the lengths right, but rings know the ratio better.
    ratio = float(summed(independent_counts(scenario)).at_least(k)) if others or k > 1 else None
    if fleet_size(scenario) == k == 1:
        ratio = float(ratio_of(scenario.with_satellites(scenario.orbit)))
    if ratio == 0:
        return NEVER_IN_VIEW
    year = typical_year(scenario)
    members = members_of(year, patterns_are_placed=False)
    found = lengths_in_long_run(members, network_of(year), depth=k, lifetime=LIFETIME_SECONDS, effort=effort)
    return found if ratio is None else found._replace(ratio=ratio)


def lies_on_a_torus(scenario: Scenario) -> bool:
    """If so, its long-run gaps need no propagation."""
    satellite, *others = scenario.satellites
    return not others and not scenario.has_light and is_circle(shell(satellite))


def _in_mission(scenario: Scenario, k: int) -> Lengths:
    assert scenario.days is not None and scenario.seconds is not None
    members = members_of(scenario, patterns_are_placed=True)
    radians = sum(track_radians(member.orbit, scenario.seconds) for member in members)
    if radians > _LONGEST_PROPAGATION:
        most_days = math.floor(scenario.days * _LONGEST_PROPAGATION / radians)
        raise ValueError(f"days={scenario.days:g} is too long to propagate for its gaps. Pass at most {most_days:,}.")
    return lengths_in_mission(members, network_of(scenario), scenario.seconds, depth=k)


def why_gaps_mislead(scenario: Scenario, lengths: Lengths) -> str:
    """With a cure."""
    satellite, *others = scenario.satellites
    if others and (doubt := why_count_misleads(scenario)):
        return doubt
    if scenario.days is not None:
        return ""
    doubt = "" if others else why_limit_misleads(scenario, _ratio_of_one(scenario, lengths), ("ratio", "passes"))
    doubt = " ".join(filter(None, [doubt, why_gaps_are_unsure(lengths)]))
    return doubt and f"{doubt} {forecast_cure(satellite)}"


def _ratio_of_one(scenario: Scenario, lengths: Lengths) -> np.ndarray | None:
    return np.asarray(lengths.ratio) if isinstance(scenario.satellites[0], Orbit) else None


def why_gaps_are_unsure(lengths: Lengths) -> str:
    """For the long run."""
    if not len(lengths.gaps) and 0 < lengths.ratio < 1 - _ROUND_OFF:
        return f"Gaps take {1 - lengths.ratio:.1g} of the time, and are so rare that the sample met none."
    if not len(lengths.gaps) or not lengths.ratio:
        return ""
    for name, seconds in (("gaps", lengths.gaps), ("passes", lengths.passes)):
        if np.isinf(seconds).any():
            followed = min(lengths.followed, LIFETIME_SECONDS) / SECONDS_A_DAY
            return f"From some starts, {name} last over {days_in_words(followed)}, and those count as endless."
    longest = float(lengths.gaps.max()) / 60
    if longest > _LONG_GAP:
        return f"The longest gap is {days_in_words(longest / MINUTES_A_DAY)}, so a mission's gaps hang on its start."
    if lengths.is_a_sample and len(lengths.gaps) < _FEW_GAPS:
        return f"Gaps are so rare that the figures rest on only {len(lengths.gaps)}, and are rough."
    return ""
