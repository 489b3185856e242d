"""Why a long-run answer may mislead. Each `why_` function gives sentences, or empty text if it has no doubt."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ergowidgets.model.arrays import compact, slabs
from ergowidgets.model.orbit import Orbit, is_fully_known
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker, shell

from .angles import rate_of_one_turn
from .slow_angles import PERIAPSIS_PATIENCE, TRACK_PATIENCE, motion_around, verdicts
from .warning import is_quiet, warn

FORECAST_CURE = "Give the orbit its argp, raan and mean_anomaly, and pass days= for a forecast."
_AT_A_POLE = 89.9


def longitude_matters(stations: Sequence[Station]) -> bool:
    """False if every station stands at a pole, with no terrain."""
    return any(
        station.horizon or not isinstance(station.lat, float) or abs(station.lat) < _AT_A_POLE for station in stations
    )


def warn_unless_ergodic(orbit: Orbit, *, longitude_matters: bool = True, cure: str = FORECAST_CURE) -> None:
    """Gives the warning of `why_not_ergodic`, with a cure."""
    if not is_quiet() and (cause := why_not_ergodic(orbit, longitude_matters=longitude_matters)):
        warn(f"{cause} {cure}")


def why_not_ergodic(orbit: Orbit, *, longitude_matters: bool = True) -> str:
    """For an array, it is about the first orbit that is not."""
    is_single = _has_one_shape(orbit)
    suspect = orbit if is_single else _first_suspect(orbit, longitude_matters)
    if suspect is None:
        return ""
    found = verdicts(suspect, None)
    relevant = [found.periapsis, found.node] if longitude_matters else [found.periapsis]
    causes = " ".join(verdict.words for verdict in relevant if not verdict.averages_out)
    if not causes:
        return ""
    example = f"a={suspect.a:.6g}, e={suspect.e:.3g}, i={suspect.i:.4g}"
    which = "this orbit" if is_single else f"some of these orbits, such as {example}"
    return f"The long-run limit does not describe {which}. {causes}"


def _has_one_shape(orbit: Orbit) -> bool:
    return all(isinstance(number, float) for number in (orbit.a, orbit.e, orbit.i))


def _first_suspect(orbit: Orbit, longitude_matters: bool) -> Orbit | None:
    """Sifts an array in float32, which costs a few percent of the view ratio itself."""
    # A little slower than the true thresholds, so that round-off picks no orbit that then passes.
    frozen_periapsis = 0.99 * rate_of_one_turn(PERIAPSIS_PATIENCE)
    frozen_track = 0.98 * rate_of_one_turn(TRACK_PATIENCE)
    elements = [number if isinstance(number, float) else compact(number) for number in (orbit.a, orbit.e, orbit.i)]
    for a, e, i in slabs(*elements, size=4096):
        motion = motion_around(orbit.body, a=a.astype("f4"), e=e.astype("f4"), i=i.astype("f4"))
        is_suspect = motion.periapsis_matters & (np.abs(motion.rates.periapsis) < frozen_periapsis)
        if longitude_matters:
            is_suspect |= motion.repeat.drift < frozen_track
        if is_suspect.any():
            first = int(is_suspect.argmax())
            return Orbit(float(a.flat[first]), float(e.flat[first]), float(i.flat[first]), body=orbit.body)
    return None


def why_misleading(scenario: Scenario, *, cure: str = "") -> str:
    """For the count of a fleet. `cure` replaces the advice that would name an argument."""
    orbits = [satellite for satellite in scenario.satellites if isinstance(satellite, Orbit)]
    if history := _why_no_constellation(orbits):
        return history
    if scenario.days is not None:
        return ""
    if phased := _why_phased(orbits):
        return f"{phased} {cure or 'Pass days= to propagate them together, or describe them as a Walker.'}"
    for satellite in scenario.satellites:
        if cause := why_not_ergodic(shell(satellite)):
            usual_cure = "Pass days= for a forecast." if isinstance(satellite, Walker) else FORECAST_CURE
            return f"{cause} {cure or usual_cure}"
    return ""


def _why_phased(orbits: Sequence[Orbit]) -> str:
    """Some of them keep station on each other."""
    placed = [orbit for orbit in orbits if is_fully_known(orbit) and _has_one_shape(orbit)]
    for lower, higher in pairwise(sorted(placed, key=lambda orbit: (orbit.a, orbit.e, orbit.i))):
        same_period = higher.a - lower.a < 1e-4 * lower.a
        same_shape = abs(float(higher.e - lower.e)) < 0.01 and abs(float(higher.i - lower.i)) < 3
        if same_period and same_shape:
            return "Some of these satellites share one period, so they are phased, yet they count as independent."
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
