"""Why the count of a fleet would mislead."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ergowidgets.analysis.support.ratios import ratio_of_each
from ergowidgets.analysis.support.words import listed, satellite_name
from ergowidgets.model.arrays import Array
from ergowidgets.model.orbit import Orbit, is_fully_known, is_stationary
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.walker import Walker, shell

from .harm import TRIGGER, harm_to
from .long_run import doubt_in_words, forecast_cure, why_limit_misleads

# Within these, two satellites keep station on each other, or are kept so.
_SAME_PERIOD = 1e-4
_SAME_ECCENTRICITY = 0.01
_SAME_INCLINATION = 3.0


def why_count_misleads(scenario: Scenario, *, cure: str = "", ratios: Sequence[Array] | None = None) -> str:
    """`cure` replaces the advice that would name an argument. `ratios` spares finding `ratio_of_each` again."""
    orbits = [satellite for satellite in scenario.satellites if isinstance(satellite, Orbit)]
    if history := _why_no_constellation(orbits):
        return history
    if scenario.days is not None:
        phased = _why_phased(orbits, counted_apart=[not is_fully_known(orbit) for orbit in orbits])
        return phased and f"{phased} Give each all three angles, to have them propagated together."
    if phased := _why_phased(orbits, counted_apart=[not is_stationary(orbit) for orbit in orbits]):
        return f"{phased} {cure or 'Pass days= to propagate them together, or describe them as a Walker.'}"
    if scenario.has_light:
        doubt = _why_limits_mislead(scenario.in_any_light(), ratio_of_each(scenario.in_any_light()), cure)
        return doubt.replace("the view ratio would", "the view ratio in any light would")
    return _why_limits_mislead(scenario, ratios or ratio_of_each(scenario), cure)


def _why_limits_mislead(scenario: Scenario, ratios: Sequence[Array], cure: str) -> str:
    """The harms to single satellites are added up, and held against the mean count."""
    sizes = [satellite.satellites if isinstance(satellite, Walker) else 1 for satellite in scenario.satellites]
    mean_count = sum(size * ratio for size, ratio in zip(sizes, ratios, strict=True))
    total_harm = 0.0
    for satellite, size, ratio in zip(scenario.satellites, sizes, ratios, strict=True):
        alone = scenario.with_satellites(satellite)
        if scenario.shape:
            doubt = why_limit_misleads(alone, ratio)
        else:
            harm = harm_to("ratio", alone, ratio=float(ratio))
            total_harm += size * harm.size
            if not harm.is_material or total_harm <= TRIGGER * mean_count:
                continue
            doubt = doubt_in_words(satellite_name(shell(satellite)), "the view ratio", harm, is_share=True)
        if doubt:
            return f"{doubt} {cure or forecast_cure(satellite)}"
    return ""


def _why_phased(orbits: Sequence[Orbit], *, counted_apart: Sequence[bool]) -> str:
    """Two that have places along one orbit are phased. That is lost if either is counted as independent."""
    placed = [
        (orbit, is_apart)
        for orbit, is_apart in zip(orbits, counted_apart, strict=True)
        if orbit.mean_anomaly is not None and all(isinstance(number, float) for number in (orbit.a, orbit.e, orbit.i))
    ]
    if not any(is_apart for _, is_apart in placed):
        return ""
    a, e, i = np.array([(orbit.a, orbit.e, orbit.i) for orbit, _ in placed]).T
    for index, (orbit, is_apart) in enumerate(placed):
        is_alike = np.abs(a - orbit.a) < _SAME_PERIOD * orbit.a
        is_alike &= (np.abs(e - orbit.e) < _SAME_ECCENTRICITY) & (np.abs(i - orbit.i) < _SAME_INCLINATION)
        is_alike[index] = False
        if is_apart and is_alike.any():
            names = [orbit.name, placed[int(is_alike.argmax())][0].name]
            such_as = f", such as {listed(names)}," if all(names) else ""
            cause = f"Some of these satellites{such_as} share one period"
            return f"{cause}, so they are phased, yet they count as independent."
    return ""


def _why_no_constellation(orbits: Sequence[Orbit]) -> str:
    """One satellite is listed at several epochs."""
    listings = {(orbit.norad_id, orbit.epoch) for orbit in orbits if orbit.norad_id}
    epoch_counts = Counter(norad_id for norad_id, _ in listings)
    for norad_id, count in epoch_counts.most_common(1):
        if count > 1:
            return (
                f"Satellite {norad_id} is listed at {count} epochs, and each counts as a satellite of its own. "
                "A history is no constellation: keep one epoch of each."
            )
    return ""
