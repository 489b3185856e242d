"""How far a finite span is from an even mix of the angles."""

from __future__ import annotations

from typing import Any

import numpy as np

from .mean_orbit import Path, Rates

_SIDEBANDS = np.arange(-3, 4)[:, None, None]
_NEIGHBOURS = np.arange(-1, 2)[:, None]


def unmixed_share(path: Path, reach: float, seconds: float) -> float:
    """An estimate of the relative error in ρ from taking mean anomaly and longitude as uniform.

    Visibility is a sum of waves in jM + kω + qΩ. A span averages each down by its number of cycles, and
    an unknown angle removes every wave that holds it. `reach` is the mask angle, which sets their sizes.
    """
    rates, reach = path.rates, max(reach, 1e-3)
    q = np.arange(1 if path.start[2] is None else min(int(6 / reach) + 2, 300))
    slow = q * rates.node + _SIDEBANDS * rates.periapsis
    j = np.rint(-slow / (rates.anomaly + rates.periapsis)) + _NEIGHBOURS
    k = j + _SIDEBANDS
    size = 2 * np.maximum(np.maximum(np.abs(k), q) * reach, 1) ** -1.5 * min(2 * path.e, 0.8) ** np.abs(_SIDEBANDS)
    size *= (q > 0) | (j > 0)
    for angle, multiple in zip(path.start, (j, k), strict=False):
        if angle is None:
            size *= multiple == 0
    phase = np.abs(slow + j * (rates.anomaly + rates.periapsis)) * seconds
    return float(np.sqrt(((size / np.maximum(phase / 2, 1)) ** 2).sum()))


def periapsis_matters(a: Any, e: Any, sin_i: Any, radius: float) -> Any:
    """Whether where periapsis points changes the height over a latitude by more than a few percent."""
    return 2 * a * e * sin_i > 0.04 * (a - radius)


def slowest_beat(rates: Rates, e: Any, cos_i: Any) -> tuple[Any, Any, Any]:
    """The slowest rate, in rad/s, at which a ground track that nearly closes slides round; its turns and laps.

    The track closes after `laps` revolutions and `turns` turns of the body. No laps means the turn alone.
    """
    lap, turn = rates.anomaly + rates.periapsis, np.maximum(np.abs(rates.node), 1e-20)
    # A circle in the equator's plane repeats only by keeping pace with the ground.
    varied = (cos_i * cos_i < 0.99) | (e > 0.05)
    keeps_pace = cos_i * rates.node < 0
    beat, best_turns, best_laps = turn, 1, 0
    for turns in (1, 2, 3):
        if turns * turns * np.min(lap / turn) > 17:
            break
        laps = np.rint(turns * lap / turn)
        miss = np.abs(turns * lap - laps * turn)
        better = (miss < beat) & (laps > 0) & (laps * turns <= 16) & (varied | (keeps_pace & (laps == turns)))
        beat = np.where(better, miss, beat)
        if not np.ndim(beat) and better:
            best_turns, best_laps = turns, int(laps)
    return beat, best_turns, best_laps
