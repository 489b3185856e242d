"""How far an orbit's angles are from averaging out. See "Forecasts" in docs/method.md."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Flags, Real

from .mean_orbit import Angles, MeanOrbit

_SIDEBANDS = np.arange(-3, 4)[:, None, None]
"""k − j, for the waves that an eccentricity adds to those of a circle."""
_NEIGHBOURS = np.arange(-1, 2)[:, None]
"""Steps from the j that makes a wave slowest."""
_MOST_NODE_MULTIPLES = 300
_NOTICEABLE_HEIGHT = 0.04
_MOST_TURNS = 3
_MOST_CROSSINGS = 16
"""Of revolutions times turns: a track that closes only after more is dense enough to count as open."""


def averaging_error(orbit: MeanOrbit, *, footprint_radius: float, seconds: float) -> float:
    """An estimate of the relative error in ρ from taking mean anomaly and longitude as uniform over a mission.

    Visibility is a sum of waves in jM + kω + qΩ. A mission averages each down by its number of cycles, and an
    unknown angle removes every wave that holds it. The footprint's radius, in radians, sets their amplitudes.
    """
    rates = orbit.rates
    footprint_radius = max(footprint_radius, 1e-3)
    node_multiples = 1 if orbit.start.node is None else min(int(6 / footprint_radius) + 2, _MOST_NODE_MULTIPLES)
    q = np.arange(node_multiples)

    # For each q and sideband, only the few j that nearly cancel the rest give a slow wave.
    argument_rate = rates.mean_anomaly + rates.periapsis
    rate_to_cancel = q * rates.node + _SIDEBANDS * rates.periapsis
    j = np.rint(-rate_to_cancel / argument_rate) + _NEIGHBOURS
    k = j + _SIDEBANDS

    # A disc's transform is flat up to the wave that fits it, then falls as the power −3/2.
    waves_in_footprint = np.maximum(np.maximum(np.abs(k), q) * footprint_radius, 1)
    amplitude = 2 * waves_in_footprint**-1.5 * min(2 * orbit.e, 0.8) ** np.abs(_SIDEBANDS)
    amplitude *= (q > 0) | (j > 0)  # Each wave once, and not the constant one.
    if orbit.start.mean_anomaly is None:
        amplitude *= j == 0
    if orbit.start.periapsis is None:
        amplitude *= k == 0

    phase_swept = np.abs(rate_to_cancel + j * argument_rate) * seconds
    left_over = amplitude / np.maximum(phase_swept / 2, 1)
    return float(np.sqrt((left_over**2).sum()))


def periapsis_matters(*, a: Real, e: Real, sin_i: Real, radius: float) -> bool | Flags:
    """Whether where periapsis points changes the height over a latitude by more than a few percent."""
    return 2 * a * e * sin_i > _NOTICEABLE_HEIGHT * (a - radius)


class TrackRepeat(NamedTuple):
    """The ground track nearly closes after `revolutions` of the satellite and `turns` of the body."""

    drift: Real
    """The rate at which it slides round, in rad/s."""
    revolutions: int
    """0 if it does not nearly close, and for an array of orbits."""
    turns: int


def closest_repeat(rates: Angles[Real], *, e: Real, cos_i: Real) -> TrackRepeat:
    """The short cycle that the ground track is closest to repeating."""
    argument_rate = rates.mean_anomaly + rates.periapsis
    turn_rate = np.maximum(np.abs(rates.node), 1e-20)
    # A circle in the equator's plane repeats only by keeping pace with the ground.
    has_a_pattern = (cos_i * cos_i < 0.99) | (e > 0.05)
    runs_with_the_ground = cos_i * rates.node < 0

    closest = TrackRepeat(drift=turn_rate, revolutions=0, turns=1)
    for turns in range(1, _MOST_TURNS + 1):
        if turns * turns * np.min(argument_rate / turn_rate) > _MOST_CROSSINGS + 1:
            break
        revolutions = np.rint(turns * argument_rate / turn_rate)
        drift = np.abs(turns * argument_rate - revolutions * turn_rate)
        is_short_cycle = (revolutions > 0) & (revolutions * turns <= _MOST_CROSSINGS)
        can_repeat = has_a_pattern | (runs_with_the_ground & (revolutions == turns))
        is_closer = (drift < closest.drift) & is_short_cycle & can_repeat
        if np.ndim(is_closer):
            closest = closest._replace(drift=np.where(is_closer, drift, closest.drift))
        elif is_closer:
            closest = TrackRepeat(drift=drift, revolutions=int(revolutions), turns=turns)
    return closest
