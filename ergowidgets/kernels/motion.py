"""The secular motion of mean elements under J2."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np


class Rates(NamedTuple):
    """In rad/s. The node's rate is taken against the turning body."""

    anomaly: Any
    periapsis: Any
    node: Any


def secular_rates(a: Any, e: Any, i: Any, mu: float, radius: float, j2: float, spin: float) -> Rates:
    mean_motion, c, eta2 = np.sqrt(mu / a) / a, np.cos(i), 1 - e * e
    k = 0.75 * j2 * (radius / (a * eta2)) ** 2 * mean_motion
    return Rates(mean_motion + k * np.sqrt(eta2) * (3 * c * c - 1), k * (5 * c * c - 1), -2 * k * c - spin)
