"""How far what a user will meet lies from the long-run limit. See "Warnings" in docs/method.md."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ergowidgets.analysis.support.records import mean_orbit, network_of
from ergowidgets.analysis.support.slow_angles import periapsis_in_words, track_in_words
from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit
from ergowidgets.kernels.motion.resonance import TrackRepeat
from ergowidgets.kernels.motion.sgp4_theory import BeyondSgp4
from ergowidgets.kernels.motion.slow_waves import Patches, Waves, amplitudes, departures, slow_waves
from ergowidgets.kernels.propagation.intervals import union
from ergowidgets.kernels.propagation.legs import can_follow, whole_mission
from ergowidgets.kernels.propagation.search import times_in_view
from ergowidgets.kernels.rings.arcs import at_depth, joined
from ergowidgets.kernels.rings.patches import pass_patches, view_patches
from ergowidgets.kernels.visibility.footprint import typical_footprint
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.dates import DAYS_A_YEAR, SECONDS_A_DAY
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.walker import Walker, member_angles

MATERIAL = 0.05
"""An answer misleads if it is off by more than this share of itself. Every warning uses this."""
LIFETIME_YEARS = 15
"""What the user will meet is a mission of this length, from the orbit's own angles or else from the worst."""

LIFETIME_SECONDS = LIFETIME_YEARS * DAYS_A_YEAR * SECONDS_A_DAY
TRIGGER = 0.9 * MATERIAL
"""Harm is only estimated, so a warning comes a little early."""

Figure: TypeAlias = Literal["ratio", "passes", "all at once"]

_CLOSE_CALL = (0.015, 0.09)
_SMALLEST_FEATURE = 1e-4
_ROUND_OFF = 1e-12
_SGP4_CAUSE = "Under SGP4, which has the Sun, the Moon and resonance, its orbit does not average out."


class Harm(NamedTuple):
    """A figure in the long run, and the least and the most that it may be over a lifetime."""

    limit: float
    low: float
    high: float
    cause: str = ""
    years: float = LIFETIME_YEARS
    is_estimate: bool = True

    @property
    def size(self) -> float:
        return max(self.high - self.limit, self.limit - self.low)

    @property
    def is_material(self) -> bool:
        return self.size > (TRIGGER if self.is_estimate else MATERIAL) * abs(self.limit)


NO_HARM = Harm(limit=0.0, low=0.0, high=0.0)


def harm_to(figure: Figure, scenario: Scenario, *, ratio: float | None = None) -> Harm:
    """For one orbit or Walker pattern, with no arrays. Knowing the view `ratio` helps at the edge of visibility.

    Passes are counted by the day. For a pattern, the figure is the mean over its members.
    """
    orbit = mean_orbit(scenario.orbit)
    if (ratio == 0 and orbit.drift is None) or scenario.held_on_station().days is not None:
        return NO_HARM
    network = network_of(scenario)
    depth = len(network) if figure == "all at once" else 1
    waves = slow_waves(
        orbit,
        seconds=LIFETIME_SECONDS,
        feature_radius=_feature_radius(orbit, network, ratio),
        has_steps=figure == "passes",
    )
    if not len(waves.rate) and orbit.drift is None:
        return NO_HARM

    (satellite,) = scenario.satellites
    if isinstance(satellite, Walker):
        waves = waves._replace(left=waves.left * _left_by_pattern(waves, satellite))
    if len(network) > 1 and orbit.drift is None:
        # A network is slow to measure well, and a rough look clears most. Its noise adds to the harm that it finds.
        rough = harm_by_waves(scenario.orbit, waves, _patches(figure, orbit, network, depth=depth, is_rough=True))
        if rough.size < _CLOSE_CALL[0] * rough.limit:
            return rough

    patches = _patches(figure, orbit, network, depth=depth, is_rough=False)
    if figure == "passes" and patches.weight.sum() < _ROUND_OFF:  # It is always in view, or never.
        return NO_HARM

    estimate = harm_by_waves(scenario.orbit, waves, patches)
    if orbit.drift is None and not _is_worth_settling(estimate, orbit):
        return estimate
    followed = orbit.on_mean_ellipse() if orbit.drift is None else orbit
    found = _harm_by_propagation(figure, followed, network, limit=estimate.limit, depth=depth)
    return found._replace(cause=estimate.cause or (_SGP4_CAUSE if orbit.drift else ""))


def _patches(figure: Figure, orbit: MeanOrbit, network: Network, *, depth: int, is_rough: bool) -> Patches:
    if figure != "passes":
        return view_patches(orbit, network, depth=depth, is_rough=is_rough)
    by_the_second = pass_patches(orbit, network, is_rough=is_rough)
    return by_the_second._replace(weight=by_the_second.weight * SECONDS_A_DAY)


def _is_worth_settling(estimate: Harm, orbit: MeanOrbit) -> bool:
    """Near the line the estimate may fall on the wrong side, and a satellite whose place is known can be followed."""
    least, most = _CLOSE_CALL
    return least * estimate.limit < estimate.size < most * estimate.limit and can_follow(orbit, LIFETIME_SECONDS)


def harm_by_waves(orbit: Orbit, waves: Waves, patches: Patches, *, scale: float | None = None) -> Harm:
    """For any figure. `scale` is what a departure is held against, if not the limit."""
    limit = float(patches.weight.sum())
    amplitude = amplitudes(waves, patches)
    found = departures(waves, amplitude, mean_orbit(orbit).start)
    cause = _cause(orbit, waves, np.abs(2 * amplitude * waves.left), least=TRIGGER / 4 * (scale or abs(limit)))
    return Harm(limit=limit, low=limit + float(found.min()), high=limit + float(found.max()), cause=cause)


def _feature_radius(orbit: MeanOrbit, network: Network, ratio: float | None) -> float:
    """The footprint's radius, or less if the track only grazes it."""
    radius = float(typical_footprint(orbit.a, orbit.e, network.sites, network.limits).min())
    if ratio:
        radius = min(radius, math.sqrt(math.tau * ratio / len(network)))
    return max(radius, _SMALLEST_FEATURE)


def _left_by_pattern(waves: Waves, walker: Walker) -> np.ndarray:
    """Most waves cancel among the members."""
    members = member_angles(walker)
    argument = np.radians(members.argument_of_latitude)
    angles = Angles(mean_anomaly=argument, periapsis=np.zeros_like(argument), node=np.radians(members.node))
    return np.exp(1j * waves.phases(angles)).mean(axis=1)


def _harm_by_propagation(figure: Figure, orbit: MeanOrbit, network: Network, *, limit: float, depth: int) -> Harm:
    """For a close call, and for drifting elements, which have no steady waves. It ends where SGP4 breaks down."""
    seconds = LIFETIME_SECONDS
    while True:
        legs = whole_mission(seconds, orbit)
        try:
            by_station = times_in_view(orbit, legs, network)
            break
        except BeyondSgp4:
            if seconds < SECONDS_A_DAY:
                raise
            seconds /= 2
    arcs = at_depth(joined(np, *(seen.as_arcs(legs) for seen in by_station)), depth)
    if figure == "passes":
        found = len(union(by_station).start) * SECONDS_A_DAY / seconds
    else:
        found = float(arcs.length.sum()) / math.tau
    return Harm(
        limit=limit, low=found, high=found, years=LIFETIME_YEARS * seconds / LIFETIME_SECONDS, is_estimate=False
    )


def _cause(orbit: Orbit, waves: Waves, strength: np.ndarray, *, least: float) -> str:
    """A sentence on periapsis, on the ground track, or on both: whichever has waves that count."""
    holds_node = waves.multiples.node > 0
    sentences = []
    if strength[~holds_node].sum() > least:
        sentences.append(periapsis_in_words(orbit))
    if strength[holds_node].sum() > least:
        strongest = int(np.argmax(strength * holds_node))
        revolutions = int(waves.multiples.node[strongest])
        turns = abs(int(waves.multiples.mean_anomaly[strongest]))
        harmonic = math.gcd(revolutions, turns)
        repeat = TrackRepeat(
            drift=abs(waves.rate[strongest]) / harmonic,
            revolutions=revolutions // harmonic if turns else 0,
            turns=turns // harmonic,
        )
        sentences.append(track_in_words(orbit, repeat))
    return " ".join(sentences)
