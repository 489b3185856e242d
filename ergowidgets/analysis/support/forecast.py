"""A mission of finite length: averaged over the angles that average out in it, and propagated where they do not.

See "Forecasts" in docs/method.md.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ergowidgets.kernels.backends import choice as backends
from ergowidgets.kernels.motion.mean_orbit import MeanOrbit
from ergowidgets.kernels.motion.resonance import averaging_error
from ergowidgets.kernels.propagation.legs import can_follow, mission_legs
from ergowidgets.kernels.propagation.search import times_in_view_of_any
from ergowidgets.kernels.rings.placement import mission_rings
from ergowidgets.kernels.rings.ring import Rings
from ergowidgets.kernels.visibility.footprint import footprint_radius
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Array

Figure = TypeVar("Figure", float, Array)

_TOLERATED_ERROR = 0.004
"""The estimated relative error of an average at which propagation starts to take over. At twice this, it has."""


def _typical_footprint(orbit: MeanOrbit, network: Network) -> float:
    """Its radius, in radians."""
    return float(np.median(footprint_radius(orbit.a, network.sites, network.limits)))


def rings_for_mission(orbit: MeanOrbit, network: Network, seconds: float) -> Rings:
    """The rings of the averaging method."""
    return mission_rings(orbit, network, seconds=seconds, footprint_radius=_typical_footprint(orbit, network))


def propagation_weight(orbit: MeanOrbit, network: Network, seconds: float) -> float:
    """From 0, for averaging, to 1. A satellite whose place is known is followed, if that can be done."""
    if orbit.drift is not None or can_follow(orbit, seconds):
        return 1.0
    return need_to_propagate(orbit, network, seconds)


def need_to_propagate(orbit: MeanOrbit, network: Network, seconds: float, *, leniency: float = 1.0) -> float:
    """From 0, where averaging is good enough, to 1. `leniency` multiplies the error that is tolerated."""
    error = averaging_error(orbit, footprint_radius=_typical_footprint(orbit, network), seconds=seconds)
    excess = error / (_TOLERATED_ERROR * leniency) - 1
    progress = min(max(excess, 0.0), 1.0)
    return progress * progress * (3 - 2 * progress)


def blend(weight: float, *, averaged: Callable[[], Figure], propagated: Callable[[], Figure]) -> Figure:
    """Cross-fades the two methods, so that a slider shows no jump between them. Only what is needed is run."""
    if weight == 0:
        return averaged()
    if weight == 1:
        return propagated()
    return (1 - weight) * averaged() + weight * propagated()


def propagated_ratio(orbit: MeanOrbit, network: Network, seconds: float) -> float:
    """The share of a mission in view, by propagation alone."""
    legs = mission_legs(seconds, orbit)
    return times_in_view_of_any(orbit, legs, network).share_of(legs)


def forecast_ratio(orbit: MeanOrbit, network: Network, seconds: float, *, backend: str = "numpy") -> float:
    """The share of a mission in view, by whichever method suits."""
    return blend(
        propagation_weight(orbit, network, seconds),
        averaged=lambda: backends.covered_share(backend, rings_for_mission(orbit, network, seconds), network),
        propagated=lambda: propagated_ratio(orbit, network, seconds),
    )
