"""The classes that pickles of format version 1 name. Each turns itself into today's as it is opened."""

from __future__ import annotations

from functools import cached_property
from typing import TypedDict

import numpy as np

from ergowidgets.analysis.averages import average, catalogue, points
from ergowidgets.analysis.averages.sampler import POINTS_FOR_A_DISTRIBUTION, Sampler, SortedValues, sorted_values
from ergowidgets.kernels.lattice_mean import Samples
from ergowidgets.kernels.motion.positions import Position
from ergowidgets.model.arrays import Array, Numbers, Shape
from ergowidgets.model.orbit import Orbit


def _become(old: object, new: object) -> None:
    """In place, since the pickle may already refer to the old object."""
    old.__class__ = type(new)
    vars(old).update(vars(new))


class _FieldState(TypedDict):
    name: str
    _settings: tuple[tuple[str, object], ...]


class Field:
    """Its name and its settings are all that is needed."""

    def __setstate__(self, state: _FieldState) -> None:
        _become(self, getattr(catalogue, state["name"])(**dict(state["_settings"])))


class _PointsState(TypedDict):
    orbit: Orbit
    _r: Array
    _sin_lat: Array
    _lon: Array


class Points:
    """It held its three coordinates apart."""

    def __setstate__(self, state: _PointsState) -> None:
        position = Position(r=state["_r"], sin_lat=state["_sin_lat"], lon=state["_lon"])
        _become(self, points.Points(state["orbit"], position))


class _AverageState(TypedDict):
    mean: Numbers
    variance: Numbers
    error: Numbers
    _samplers: np.ndarray


class Average:
    """It held its samplers in an array of the orbits' shape."""

    def __setstate__(self, state: _AverageState) -> None:
        today = average.Average(
            mean=state["mean"],
            variance=state["variance"],
            error=state["error"],
            _samplers=list(state["_samplers"].flat),
            _shape=state["_samplers"].shape,
        )
        _become(self, today)


class RunningMean:
    """Only its samples are still read."""

    samples: list[tuple[Array, Array]]


class _Sampler:
    """It stays itself, and answers from the samples that it was stored with if there are enough."""

    _orbit: Orbit
    _f: points.PointFunction
    most: int
    shape: Shape
    running: RunningMean

    def _sample(self) -> None:
        """The stored `RunningMean` refers to this method, and never calls it."""

    def __setstate__(self, state: dict[str, object]) -> None:
        # A distribution that was stored is a bare tuple, and is quick to sort again.
        vars(self).update({name: value for name, value in state.items() if name != "distribution"})

    @cached_property
    def distribution(self) -> SortedValues:
        samples = [Samples(weight=weight, values=values) for weight, values in self.running.samples]
        count = sum(len(part.weight) for part in samples)
        if not self.shape and 2 * count > min(self.most, POINTS_FOR_A_DISTRIBUTION):
            return sorted_values(samples)
        sampler = Sampler(self._orbit, self._f, most_points=self.most)
        sampler.converge(tolerance=1.0)
        return sampler.distribution
