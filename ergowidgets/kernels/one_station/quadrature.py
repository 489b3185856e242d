"""Gauss rules on [0, 1], bent so that they also integrate singular ends."""

from __future__ import annotations

from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np


class Rule(NamedTuple):
    nodes: np.ndarray
    weights: np.ndarray

    def inside(self, dtype: type) -> Rule:
        """With no node that rounds to 1 in this type, where an integrand may be infinite."""
        return Rule(np.minimum(self.nodes, 1 - float(np.finfo(dtype).epsneg)), self.weights)


@cache
def gauss(count: int, power: int = 1) -> Rule:
    """Gauss–Legendre under a polynomial map that leaves each end as u**power."""
    x, w = np.polynomial.legendre.leggauss(count)
    u, degree = (x + 1) / 2, 2 * power - 1
    nodes = sum(comb(degree, k) * u**k * (1 - u) ** (degree - k) for k in range(power, degree + 1))
    slope = power * comb(degree, power) * (u * (1 - u)) ** (power - 1)
    return Rule(np.asarray(nodes), slope * w / 2)


@cache
def cosine_gauss(count: int) -> Rule:
    """Gauss–Legendre in the angle of a half circle, which removes square roots at the ends."""
    u, w = gauss(count)
    return Rule((1 - np.cos(np.pi * u)) / 2, w * np.pi / 2 * np.sin(np.pi * u))
