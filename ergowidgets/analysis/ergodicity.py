"""Whether an orbit's angles mix, so that its time average is the long-run limit."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ergowidgets.analysis.support.angles import DAY
from ergowidgets.analysis.support.arguments import check_days, check_orbit, check_single
from ergowidgets.kernels.motion.mean_orbit import Rates, secular_rates
from ergowidgets.kernels.motion.resonance import periapsis_matters, slowest_beat
from ergowidgets.model.body import Body
from ergowidgets.model.orbit import Orbit

_YEAR = 365.25
PERIAPSIS_PATIENCE, TRACK_PATIENCE = 25 * _YEAR, 5 * _YEAR
"""In days. With no span given, an angle that takes longer than this to go round does not mix."""
_TURNS_TO_MIX = 3
_SLOW_SPIN_DAYS = 10


class Angle(NamedTuple):
    name: str
    days: float
    """To go round once; infinite if it never does."""
    mixes: bool
    """Also true of an angle that makes no difference."""
    words: str


@dataclass(frozen=True, repr=False)
class Ergodicity:
    """Print it to read it. `angles` holds mean anomaly, periapsis and ground track."""

    angles: tuple[Angle, ...]
    days: float | None

    @property
    def mixes(self) -> bool:
        return all(angle.mixes for angle in self.angles)

    def __bool__(self) -> bool:
        return self.mixes

    def __repr__(self) -> str:
        within = "" if self.days is None else f" within {span_in_words(self.days)}"
        if self.mixes:
            verdict = f"This orbit mixes{within}: the long-run limit describes it."
        else:
            verdict = f"This orbit does not mix{within}: use a forecast, with days= and its three angles."
        return "\n".join([verdict, *(f"- {angle.words}" for angle in self.angles)])


def span_in_words(days: float) -> str:
    if days == 1:
        return "1 day"
    for unit, length, least in (("year", _YEAR, 2), ("day", 1, 2), ("hour", 1 / 24, 2)):
        if days >= least * length:
            return f"{float(f'{days / length:.3g}'):,.10g} {unit}s"
    return f"{days * 1440:.3g} minutes"


def slow_angles(a: Any, e: Any, i: Any, body: Body) -> tuple[Rates, Any, tuple[Any, Any, Any]]:
    """The rates, whether periapsis matters, and the ground track's slowest beat."""
    tilt = i * (math.pi / 180)
    rates = secular_rates(a, e, tilt, body.mu, body.radius, body.j2, body.spin)
    return rates, periapsis_matters(a, e, np.sin(tilt), body.radius), slowest_beat(rates, e, np.cos(tilt))


def ergodicity(orbit: Orbit, *, days: float | None = None) -> Ergodicity:
    """Which of the orbit's three angles mix, within `days` or in the long run, and how long each takes."""
    check_single("ergodicity", check_orbit(orbit), [])
    days, body = check_days(days), orbit.body
    rates, matters, (beat, turns, laps) = slow_angles(orbit.a, orbit.e, orbit.i, body)
    lap, apsis, track = (_days_to_turn(rate) for rate in (rates.anomaly, rates.periapsis, beat))

    def in_time(turn: float, patience: float) -> bool:
        return turn <= patience if days is None else _TURNS_TO_MIX * turn <= days

    periapsis = f"Periapsis {_goes_round(apsis)}"
    if not matters:
        periapsis += f", which hardly matters on an orbit so nearly {'circular' if orbit.e < 0.05 else 'equatorial'}"
    elif not body.j2:
        periapsis += f": {body.name} has no J2 to turn it"
    elif abs(min(orbit.i, 180 - orbit.i) - 63.435) < 3:
        periapsis += f": the orbit is near the critical inclination, {63.4 if orbit.i < 90 else 116.6}°"
    elif apsis > PERIAPSIS_PATIENCE:
        periapsis += ": J2 is weak this far out"

    ground = f"The ground track {_goes_round(track, 'covers all longitudes')}"
    if laps and track > 20 * _days_to_turn(rates.node):
        closing = f"{laps} revolution{'s' * (laps > 1)} in {turns} turn{'s' * (turns > 1)} of {body.name}"
        ground = f"The ground track repeats, with {closing}, and {_goes_round(track, 'covers all longitudes')}"
    elif _days_to_turn(body.spin) > _SLOW_SPIN_DAYS:
        ground += f": {body.name} {'spins slowly, so it mixes slowly' if body.spin else 'does not spin'}"

    angles = (
        Angle("mean anomaly", lap, in_time(lap, math.inf), f"The mean anomaly {_goes_round(lap)}."),
        Angle("periapsis", apsis, not matters or in_time(apsis, PERIAPSIS_PATIENCE), periapsis + "."),
        Angle("ground track", track, in_time(track, TRACK_PATIENCE), ground + "."),
    )
    return Ergodicity(angles, days)


def _days_to_turn(rate: float) -> float:
    return math.tau / DAY / abs(float(rate)) if abs(rate) > 1e-19 else math.inf


def _goes_round(days: float, verb: str = "goes round") -> str:
    return f"never {verb}" if days > 1e4 * _YEAR else f"{verb} in {span_in_words(days)}"
