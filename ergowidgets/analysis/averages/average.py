"""The long-run mean of any function of position."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ergowidgets.analysis.support.cases import each_orbit, orbit_shape
from ergowidgets.analysis.support.doubts import warn_unless_ergodic
from ergowidgets.analysis.support.sun import is_sun_synchronous
from ergowidgets.analysis.support.warning import warn, warn_at_caller
from ergowidgets.model.arrays import Array, Numbers, Shape, float_if_single
from ergowidgets.model.checks import Range, whole_number
from ergowidgets.model.orbit import Orbit, check_orbit

from .field import effort_for, follows_sun
from .points import PointFunction
from .sampler import Sampler, SortedValues

_TOLERANCE = Range("tolerance", 0, 1, "pass a relative error above 0, such as 1e-6.", open_low=True)
_QUANTILE = Range("q", 0, 1, "pass a share of time from 0 to 1, such as 0.5 for the median.")
_THRESHOLD = Range("threshold")
_FEWEST_POINTS = 128


class _HasDistribution(Protocol):
    @property
    def distribution(self) -> SortedValues: ...


@dataclass(frozen=True, eq=False, kw_only=True)
class Average:
    """What `average` returns. Each figure is in the units of the function, with an entry for each component.

    For an array of orbits, the orbits' axes come first.

    Attributes
    ----------
    mean, variance, std : float or ndarray
        Over time.
    error : float or ndarray
        A bound on the mean's error, with 99% confidence.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> radius = ew.average(ew.Orbit(12000, 0.3, 50), ew.fields.radius)
    >>> round(radius.mean), round(radius.std)
    (12540, 2488)
    """

    mean: Numbers
    variance: Numbers
    error: Numbers
    _samplers: Sequence[_HasDistribution] = field(repr=False)
    """One for each orbit."""
    _shape: Shape = field(repr=False)
    """That of the array of orbits."""

    @property
    def std(self) -> Numbers:
        """The standard deviation over time."""
        return self.variance**0.5

    def quantile(self, q: ArrayLike) -> Numbers:
        """The value that a scalar function stays below for a share of the time.

        Parameters
        ----------
        q : float or array_like
            The share, from 0 to 1.

        Returns
        -------
        float or ndarray
            In the units of the function.

        Examples
        --------
        >>> import ergowidgets as ew
        >>> round(ew.average(ew.Orbit(12000, 0.3, 50), ew.fields.radius).quantile(0.5), -1)
        13020.0
        """
        share = _QUANTILE.check(q)
        return _gathered([sampler.distribution.quantile(share) for sampler in self._samplers], self._shape)

    def share_above(self, threshold: ArrayLike) -> Numbers:
        """The share of time for which a scalar function exceeds a threshold.

        Parameters
        ----------
        threshold : float or array_like
            In the units of the function.

        Returns
        -------
        float or ndarray
            From 0 to 1.

        Examples
        --------
        >>> import ergowidgets as ew
        >>> round(ew.average(ew.Orbit(12000, 0.3, 50), ew.fields.radius).share_above(12000), 2)
        0.6
        """
        level = _THRESHOLD.check(threshold)
        return _gathered([sampler.distribution.share_above(level) for sampler in self._samplers], self._shape)


def _gathered(by_orbit: list[Array], shape: Shape) -> Numbers:
    """The orbits' axes, followed by those of each orbit's own figure."""
    own_shape = np.shape(by_orbit[0]) if by_orbit else ()
    return float_if_single(np.array(by_orbit).reshape(shape + own_shape))


def average(
    orbit: Orbit, f: PointFunction, *, tolerance: float | None = None, max_points: int | None = None
) -> Average:
    """The long-run mean, over time, of any function of the satellite's position.

    Parameters
    ----------
    orbit : Orbit
        The satellite's mean elements.
    f : callable
        One of `ergowidgets.fields`, or your own function of `Points`. It gives a value, a vector or a tensor for
        each point, with the points on the first axis. The points have the arrays ``r``, ``altitude``, ``height`` and
        ``xyz`` (km), ``lat``, ``geocentric_lat`` and ``lon`` (degrees), and ``speed`` (km/s).
    tolerance : float, optional
        The error wanted, relative to the mean magnitude of `f`. By default a smooth function is refined to 1e-10,
        and a rough one to 1e-3.
    max_points : int, optional
        The most points at which `f` is evaluated, for each orbit. By default about four million, and fewer for
        the slow models in `fields`.

    Returns
    -------
    Average
        The mean, its error, the variance, and the distribution.

    Warns
    -----
    RuntimeWarning
        If `max_points` does not meet the tolerance, or `f` is not finite.
    ErgodicityWarning
        If the long-run limit does not describe the orbit.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> round(ew.average(ew.Orbit(12000, 0.3, 50), ew.fields.speed).mean, 3)
    5.631
    >>> round(ew.average(ew.Orbit.circular(700, 98.2), lambda points: points.lat > 66.6).mean, 2)
    0.12
    """
    shape = orbit_shape(check_orbit(orbit))
    if not callable(f):
        raise ValueError(f"f={f!r:.60} is not a function. Pass one of ew.fields, or your own function of points.")
    effort = effort_for(f)
    tolerance = None if tolerance is None else _TOLERANCE.check_one(tolerance)
    most_points = effort.most_points if max_points is None else whole_number("max_points", max_points, _FEWEST_POINTS)

    samplers = [Sampler(one, f, most_points=most_points) for _, one in each_orbit(orbit)]
    estimates = [sampler.converge(tolerance) for sampler in samplers]

    worst_error = float(np.max([estimate.relative_error for estimate in estimates], initial=0))
    warn_at_caller(why_inexact(worst_error, tolerance or effort.tolerance, most_points), RuntimeWarning)
    warn_unless_ergodic(orbit, cure="The result is a mean over every way that such an orbit might lie.")
    warn(why_local_time_matters(orbit, f))
    return Average(
        mean=_gathered([estimate.mean for estimate in estimates], shape),
        variance=_gathered([estimate.variance for estimate in estimates], shape),
        error=_gathered([estimate.error for estimate in estimates], shape),
        _samplers=samplers,
        _shape=shape,
    )


def why_inexact(relative_error: float, tolerance: float, most_points: int) -> str:
    """Empty if the tolerance was met."""
    if math.isnan(relative_error):
        return "f returned NaN or infinity at some points, so its mean is not a number. Check where f is defined."
    if relative_error > tolerance:
        return (
            f"The mean did not converge: with max_points={most_points:,} its relative error is {relative_error:.1g}, "
            f"over the tolerance of {tolerance:g}. Raise max_points, or pass a larger tolerance."
        )
    return ""


def why_local_time_matters(orbit: Orbit, f: PointFunction) -> str:
    """Empty unless the function follows the Sun, and the orbit does too."""
    if follows_sun(f) and np.any(is_sun_synchronous(orbit)):
        return (
            "A sun-synchronous orbit keeps its local time, but this mean is over all local times: take it as a guide."
        )
    return ""
