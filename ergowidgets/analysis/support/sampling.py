"""Evenly spread positions over a span, for pictures."""

from __future__ import annotations

import math
from functools import cache
from typing import Any

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Path, position_at
from ergowidgets.model.orbit import Orbit

from .angles import DAY
from .records import as_path


@cache
def even_spread(count: int) -> np.ndarray:
    """Halton points in five dimensions: even, without the moiré of a lattice."""
    spread = np.zeros((count, 5))
    for axis, base in enumerate((2, 3, 5, 7, 11)):
        rest, weight = np.arange(1, count + 1), 1.0
        while rest.any():
            rest, digit = np.divmod(rest, base)
            weight /= base
            spread[:, axis] += digit * weight
    return spread


def spread_over_span(path: Path, seconds: float, which: Any, where: Any) -> Any:
    """Moments in a span. The revolution and the place in it come apart, so they cannot fall in step with the orbit."""
    lap = math.tau / path.rates.anomaly
    whole = np.floor(which * seconds / lap)
    return (whole + where * np.minimum(seconds / lap - whole, 1)) * lap


def span_positions(orbit: Orbit, days: float, count: int) -> tuple[Any, Any, Any]:
    """Radius, sine of latitude and longitude, each point an equal share of the first `days`."""
    path, spread = as_path(orbit), even_spread(count).T
    seconds = spread_over_span(path, days * DAY, spread[0], spread[1])
    start: Any = [
        math.tau * free if angle is None else angle for angle, free in zip(path.start, spread[2:], strict=True)
    ]
    return position_at(path._replace(start=start), seconds)
