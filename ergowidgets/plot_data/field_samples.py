"""A field's values at the dots of the measure, and its mean as the orbit is varied."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ergowidgets.analysis.averages.average import average
from ergowidgets.analysis.averages.field import MOST_POINTS
from ergowidgets.analysis.averages.points import Points, evaluate
from ergowidgets.analysis.support.records import as_path
from ergowidgets.analysis.support.sampling import even_spread
from ergowidgets.kernels.motion.mean_orbit import position_at
from ergowidgets.model.orbit import Orbit

DOTS = 16_000


def size_of(values: np.ndarray) -> np.ndarray:
    """A scalar as it is; the root sum of squares of a vector or tensor."""
    return values if values.ndim == 1 else np.linalg.norm(values.reshape(len(values), -1), axis=1)


def _budget(f: Any) -> int:
    return getattr(f, "_most_points", MOST_POINTS)


def values_at_dots(orbit: Orbit, f: Any) -> np.ndarray:
    """At the first of the evenly spread (M, ω, Ω) triples; fewer for a slow model."""
    angles, batch = math.tau * even_spread(DOTS)[: min(DOTS, _budget(f) // 5), :3], getattr(f, "_batch", 2048)
    parts = (as_path(orbit)._replace(start=tuple(angles[k : k + batch].T)) for k in range(0, len(angles), batch))
    return np.concatenate([evaluate(f, Points(orbit, *position_at(path, 0.0))) for path in parts])


def mean_curve(orbit: Orbit, f: Any, against: str) -> tuple[np.ndarray, np.ndarray]:
    """Rough means, against "inclination" or against the "altitude" of periapsis with e held."""
    radius, slow = orbit.body.radius, _budget(f) < 1 << 20
    if against == "inclination":
        x = np.linspace(0, 180, 13 if slow else 37)
        varied = replace(orbit, i=x)
    else:
        own = orbit.a * (1 - orbit.e) - radius
        x = np.geomspace(min(radius / 32, own), max(4 * own, radius / 3), 12 if slow else 30)
        varied = replace(orbit, a=(radius + x) / (1 - orbit.e))
    return x, average(varied, f, tolerance=1e-3, max_points=2048 if slow else 4096).mean
