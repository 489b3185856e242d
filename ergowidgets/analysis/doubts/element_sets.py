"""Why a forecast of real satellites would mislead: decay, which it leaves out, and element sets that are too old."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from ergowidgets.analysis.support.cases import one_entry
from ergowidgets.analysis.support.records import common_start, network_of, sgp4_elements
from ergowidgets.analysis.support.warning import is_heard, warn_at_caller
from ergowidgets.analysis.support.words import days_in_words, listed, satellite_name
from ergowidgets.kernels.motion.sgp4_theory import mean_axes, mean_elements
from ergowidgets.kernels.visibility.footprint import typical_footprint
from ergowidgets.kernels.visibility.network import GroundStation
from ergowidgets.model.dates import SECONDS_A_DAY
from ergowidgets.model.orbit import Orbit, is_fully_known
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station

from .harm import MATERIAL

STALE = timedelta(days=30)
"""By then a low satellite is typically a good part of a revolution from where its element set puts it."""
_REENTRY_HEIGHT = 80.0
_HARMLESS_FALL = 0.02
"""As a share of the height. The footprint's area changes by twice that at most, which is not yet `MATERIAL`."""
_MOMENTS = 48
_ANY_STATION = Station(0)


class _Decay(NamedTuple):
    name: str
    change: float
    """In the view ratio, as a share of it."""
    days_to_reentry: float | None
    """After the epoch."""


def warn_of_element_sets(scenario: Scenario) -> None:
    """For a mission."""
    if is_heard(UserWarning):
        warn_at_caller(why_decay_matters(scenario), UserWarning)
        warn_at_caller(why_epochs_disagree(scenario), UserWarning)


def why_epochs_disagree(scenario: Scenario) -> str:
    """The phasing of satellites that are propagated together is only as good as their element sets are fresh."""
    orbits = [orbit for orbit in _orbits(scenario) if is_fully_known(orbit)]
    start = common_start(orbits, scenario.start)
    if scenario.days is None or start is None or len(orbits) < 2:
        return ""
    latest = common_start(orbits, None) or start
    # An orbit that was typed in is exact at any date, but one that is far from its fellows is likely a slip.
    ages = [abs((start if orbit.element_set else latest) - (orbit.epoch or latest)) for orbit in orbits]
    stale = [orbit.name or "an unnamed orbit" for orbit, age in zip(orbits, ages, strict=True) if age > STALE]
    if not stale:
        return ""
    return (
        f"The elements of {listed(stale)} are stale: their epochs lie up to {days_in_words(max(ages) / timedelta(1))} "
        f"from the mission's start, {start:%Y-%m-%d}. Where each is along its orbit is then a guess, and so is the "
        f"count. Use element sets from within {STALE.days} days of the start."
    )


def why_decay_matters(scenario: Scenario, *, together: bool = True) -> str:
    """A forecast keeps the height, as an operator would. This names the satellites for which that decides it.

    Unless they start `together`, each starts at its own epoch by default.
    """
    real = [orbit for orbit in _orbits(scenario) if orbit.element_set]
    if not real or scenario.seconds is None or 0 in scenario.shape:
        return ""
    start = common_start(_orbits(scenario), scenario.start) if together else scenario.start
    real = [orbit for orbit in real if not _keeps_its_height(orbit, start=start, seconds=scenario.seconds)]
    if not real:
        return ""
    first_entry = one_entry(scenario, (0,) * len(scenario.shape))
    station = network_of(first_entry.with_stations(*first_entry.stations[:1] or [_ANY_STATION])).station(0)
    decays = [_decay(orbit, station, start=start, seconds=scenario.seconds) for orbit in real]
    material = sorted((decay for decay in decays if abs(decay.change) > MATERIAL), key=lambda decay: decay.change)
    if not material:
        return ""
    effects = listed([_decay_in_words(decay) for decay in material])
    return (
        f"Drag or decay matters for {effects}. This forecast keeps each satellite at its height, as an operator "
        "would. If it is left to fall, ask about a shorter mission."
    )


def _orbits(scenario: Scenario) -> Sequence[Orbit]:
    return [satellite for satellite in scenario.satellites if isinstance(satellite, Orbit)]


def _keeps_its_height(orbit: Orbit, *, start: datetime | None, seconds: float) -> bool:
    """A quick look, which clears most low satellites. The Sun and the Moon can bring down a high one at any time."""
    elements = sgp4_elements(orbit)
    assert elements is not None and orbit.epoch is not None
    if elements.is_deep_space:
        return False
    wait = ((start or orbit.epoch) - orbit.epoch).total_seconds()
    clearance = float(orbit.a * (1 - orbit.e)) - orbit.body.radius - _REENTRY_HEIGHT
    axes = mean_axes(elements, (wait / 2, wait, wait + seconds / 2, wait + seconds))
    return all(abs(a - float(orbit.a)) < _HARMLESS_FALL * clearance for a in axes)


def _decay(orbit: Orbit, station: GroundStation, *, start: datetime | None, seconds: float) -> _Decay:
    """By SGP4 with its drag term. The view ratio goes as the footprint's area, and is 0 after re-entry."""
    elements = sgp4_elements(orbit)
    assert elements is not None and orbit.epoch is not None
    wait = ((start or orbit.epoch) - orbit.epoch).total_seconds()
    moments = wait + (np.arange(_MOMENTS) + 0.5) * (seconds / _MOMENTS)
    # Long after re-entry the theory's polynomials may rise again, so the way to the mission is looked at too.
    on_the_way = np.linspace(0, wait, _MOMENTS if wait > 10 * SECONDS_A_DAY else 0)
    times = np.append(on_the_way, moments)
    mean = mean_elements(elements, times)
    is_down = ~(mean.a * (1 - mean.e) > orbit.body.radius + _REENTRY_HEIGHT) & (times > 0)
    reentry = float(times[is_down].min()) if is_down.any() else None

    a = np.nan_to_num(mean.a[-_MOMENTS:], nan=float(orbit.a))
    radii = typical_footprint(np.append(a, orbit.a), orbit.e, station.site, station.limits)
    is_up = moments < (np.inf if reentry is None else reentry)
    falling = float(np.mean(is_up * radii[:-1] ** 2))
    kept = float(radii[-1] ** 2)
    # One that is out of range at its own height may sink into it.
    change = falling / kept - 1 if kept else float(falling > 0)
    days_to_reentry = None if reentry is None else reentry / SECONDS_A_DAY
    return _Decay(name=satellite_name(orbit), change=change, days_to_reentry=days_to_reentry)


def _decay_in_words(decay: _Decay) -> str:
    effect = f"view ratio {decay.change:+.0%}"
    if decay.days_to_reentry is not None:
        effect += f", down within {decay.days_to_reentry + 0.5:,.0f} days of its epoch"
    return f"{decay.name} ({effect})"
