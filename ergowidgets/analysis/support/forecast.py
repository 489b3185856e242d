"""A span of finite length: averaged over the angles that mix in it, and flown where they do not."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ergowidgets.kernels.backends import choice as backends
from ergowidgets.kernels.motion.mean_orbit import Path
from ergowidgets.kernels.motion.resonance import unmixed_share
from ergowidgets.kernels.propagation.search import plan, times_in_view, union
from ergowidgets.kernels.rings.placement import span_rings
from ergowidgets.kernels.visibility.network import Network, mask_angle

_TOLERATED = 0.004
"""The estimated relative error of an average at which flight starts to take over. At twice it, flight has."""


def typical_reach(path: Path, network: Network) -> float:
    return float(np.median(mask_angle(path.a, network.sites)))


def flight_weight(path: Path, network: Network, seconds: float, leniency: float = 1.0) -> float:
    excess = unmixed_share(path, typical_reach(path, network), seconds) / (_TOLERATED * leniency) - 1
    x = min(max(excess, 0.0), 1.0)
    return x * x * (3 - 2 * x)


def blend(weight: float, averaged: Callable[[], Any], flown: Callable[[], Any]) -> Any:
    """Cross-fades the two methods, so that a slider shows no jump between them."""
    return sum(share * method() for share, method in ((1 - weight, averaged), (weight, flown)) if share)


def flown_ratio(path: Path, network: Network, seconds: float) -> float:
    legs = plan(path, seconds)
    seen = union(times_in_view(path, legs, network))
    return float((seen.end - seen.start).sum()) / len(legs.begins)


def forecast_ratio(path: Path, network: Network, seconds: float, backend: str = "numpy") -> float:
    def averaged() -> float:
        rings = span_rings(path, seconds, typical_reach(path, network), network.sites)
        return backends.covered_share(backend, rings, network)

    return blend(flight_weight(path, network, seconds), averaged, lambda: flown_ratio(path, network, seconds))
