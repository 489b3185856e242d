"""The long-run mean of any function of position."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ergowidgets.analysis.sunlight import is_sun_synchronous
from ergowidgets.analysis.support.arguments import check_orbit
from ergowidgets.analysis.support.records import each_orbit
from ergowidgets.analysis.support.warning import warn, warn_at_caller, warn_if_unmixed
from ergowidgets.kernels.lattice_mean import SHIFTS, RunningMean
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.checks import Range, common_shape, whole_number
from ergowidgets.model.orbit import Orbit, orbit_numbers

from .field import BATCH, ENOUGH, MOST_POINTS
from .points import Points, evaluate

_TOLERANCE = Range("tolerance", 0, 1, "pass a relative error above 0, such as 1e-6.", open_low=True)
_QUANTILE = Range("q", 0, 1, "pass a share of time from 0 to 1, such as 0.5 for the median.")
_AIM = 1e-10
"""With no tolerance given, a smooth function is refined to this, and a rough one to `ENOUGH`."""
_FIRST = 256
_POINTS_FOR_A_DISTRIBUTION = 1 << 18


class _MoreDimensions(Exception):
    """`f` read a coordinate that was being held still."""


class _Sampler:
    """Runs only over the coordinates that `f` reads."""

    def __init__(self, orbit: Orbit, f: Any, most: int) -> None:
        self._orbit, self._f, self.most = orbit, f, most
        self._varying = [name for name, varies in (("r", orbit.e), ("lat", orbit.i % 180), ("lon", True)) if varies]
        self._used: list[str] = []
        self.shape: tuple[int, ...] = ()
        self._restart()

    def _restart(self) -> None:
        self.running = RunningMean(self._sample, len(self._used), getattr(self._f, "_batch", BATCH))

    def refine(self) -> None:
        while True:
            try:
                return self.running.refine(
                    min(_FIRST, 1 << (self.most // SHIFTS).bit_length() - 1) if self._used else 2
                )
            except _MoreDimensions:
                self._restart()

    def _sample(self, cube: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        orbit, angles = self._orbit, dict(zip(self._used, math.tau * cube, strict=True))
        anomaly, argument, lon = (angles.get(name, np.zeros(cube.shape[1])) for name in ("r", "lat", "lon"))
        nearness = 1 - orbit.e * np.cos(anomaly)
        points = Points(orbit, orbit.a * nearness, math.sin(math.radians(orbit.i)) * np.sin(argument), lon)
        values = evaluate(self._f, points)
        if (used := [name for name in self._varying if name in points._read or name in self._used]) != self._used:
            self._used = used
            raise _MoreDimensions
        self.shape = values.shape[1:]
        return nearness, values.reshape(len(nearness), -1)

    def converge(self, tolerance: float | None) -> float:
        """Returns the relative error reached."""
        before, enough = math.inf, getattr(self._f, "_enough", ENOUGH)
        while True:
            self.refine()
            with np.errstate(invalid="ignore", over="ignore"):
                mean, variance, _, error = self.running.estimate()
            if not np.isfinite(mean).all():
                return math.nan
            # A function that has looked constant so far may have a small feature between the points.
            suspicious = not variance.any() and self.running.points < _POINTS_FOR_A_DISTRIBUTION
            met = error <= (tolerance or _AIM) or (tolerance is None and before / 8 < error <= enough)
            if not self._used or (met and not suspicious) or 2 * self.running.points > self.most:
                return error
            before = error

    @cached_property
    def distribution(self) -> tuple[np.ndarray, np.ndarray]:
        """The values in order, and the share of time up to and including each."""
        if self.shape:
            raise ValueError(f"f gives values of shape {self.shape}, which have no order. Average one component.")
        while self._used and 2 * self.running.points <= min(self.most, _POINTS_FOR_A_DISTRIBUTION):
            self.refine()
        weights, values = map(np.concatenate, zip(*self.running.samples, strict=True))
        if np.isnan(values).any():
            raise ValueError("f returned NaN, so its values have no order. Mend f, or keep to where it is defined.")
        order = np.argsort(values)
        shares = np.cumsum(weights[order])
        return values[order], shares / shares[-1]


@dataclass(frozen=True, eq=False)
class Average:
    """Over time, for each component of `f`. `error` bounds the mean's error, with 99% confidence."""

    mean: Numbers
    variance: Numbers
    error: Numbers
    _samplers: Any = field(repr=False)

    @property
    def std(self) -> Numbers:
        return self.variance**0.5

    def quantile(self, q: Numbers) -> Numbers:
        """The value that a scalar `f` stays below for the share `q` of the time."""
        q = _QUANTILE.check(q)
        return self._of_distribution(lambda values, shares: values[np.searchsorted(shares, q)])

    def share_above(self, threshold: Numbers) -> Numbers:
        """The share of time for which a scalar `f` exceeds the threshold."""
        level = Range("threshold").check(threshold)
        return self._of_distribution(
            lambda values, shares: 1 - np.append(0, shares)[np.searchsorted(values, level, "right")]
        )

    def _of_distribution(self, read: Callable[[Any, Any], Any]) -> Numbers:
        return _gathered([read(*sampler.distribution) for sampler in self._samplers.flat], self._samplers.shape)


def _gathered(parts: list[Any], shape: tuple[int, ...]) -> Numbers:
    stacked = np.array(parts).reshape(shape + (np.shape(parts[0]) if parts else ()))
    return stacked if stacked.ndim else float(stacked)


def average(
    orbit: Orbit, f: Callable[[Points], Any], *, tolerance: float | None = None, max_points: int | None = None
) -> Average:
    """The mean and variance over time of `f(points)`, which gives a value, vector or tensor for each point.

    `points` has the arrays `r`, `altitude`, `lat`, `lon`, `xyz`, `speed`, `height` and `geocentric_lat`.
    `tolerance` is relative to the mean size of `f`. A `RuntimeWarning` says if `max_points` does not meet it.
    """
    shape = common_shape(orbit_numbers(check_orbit(orbit)))
    if not callable(f):
        raise ValueError(f"f={f!r:.60} is not a function. Pass one of ew.fields, or your own function of points.")
    tolerance = None if tolerance is None else _TOLERANCE.check_one(tolerance)
    most = (
        getattr(f, "_most_points", MOST_POINTS) if max_points is None else whole_number("max_points", max_points, 128)
    )
    samplers, errors = np.empty(shape, object), []
    for index, one in each_orbit(orbit, shape):
        samplers[index] = _Sampler(one, f, most)
        errors.append(samplers[index].converge(tolerance))
    warn_at_caller(
        why_inexact(np.max(errors, initial=0), tolerance or getattr(f, "_enough", ENOUGH), most), RuntimeWarning
    )
    warn_if_unmixed(orbit, cure="The result is a mean over every way that such an orbit might lie.")
    warn(why_local_time_matters(orbit, f))
    with np.errstate(invalid="ignore", over="ignore"):
        found = [[x.reshape(sampler.shape) for x in sampler.running.estimate()[:3]] for sampler in samplers.flat]
    mean, variance, error = (_gathered([parts[k] for parts in found], shape) for k in range(3))
    return Average(mean, variance, error, samplers)


def why_inexact(error: float, tolerance: float, most: int) -> str:
    if math.isnan(error):
        return "f returned NaN or infinity at some points, so its mean is not a number. Check where f is defined."
    if error > tolerance:
        return (
            f"The mean did not converge: with max_points={most:,} its relative error is {error:.1g}, over the "
            f"tolerance of {tolerance:g}. Raise max_points, or pass a larger tolerance."
        )
    return ""


def why_local_time_matters(orbit: Orbit, f: Any) -> str:
    if getattr(f, "_follows_sun", False) and np.any(is_sun_synchronous(orbit)):
        return (
            "A sun-synchronous orbit keeps its local time, but this mean is over all local times: take it as a guide."
        )
    return ""
