"""The share of time that a satellite is in view."""

from __future__ import annotations

from numpy.typing import ArrayLike, DTypeLike

from ergowidgets.kernels.backends import choice as backends
from ergowidgets.model.arrays import Array, Numbers, on_host
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Stations

from .support.arguments import Backend, check_backend, check_dtype, orbit_scenario
from .support.doubts import longitude_matters, warn_unless_ergodic
from .support.ratios import ratio_of


def view_ratio(
    orbit: Orbit,
    stations: Stations,
    *,
    half_fov: ArrayLike = 90.0,
    days: float | None = None,
    backend: Backend = "auto",
    dtype: DTypeLike = float,
) -> Numbers:
    """The share of time that a satellite is in view of at least one station.

    Arrays in the orbit, the stations and `half_fov` broadcast together, and each entry is a question of its own.

    Parameters
    ----------
    orbit : Orbit
        The satellite's mean elements.
    stations : Station or list of Station
        One station, or a network.
    half_fov : float or array_like, default 90
        Half angle of the satellite's sensor about nadir, in degrees. 90 is no limit.
    days : float, optional
        Mission length in days from the orbit's epoch, for a forecast. By default the answer is the long-run limit,
        on the mean ellipse.
    backend : {"auto", "numpy", "numba", "cupy"}, default "auto"
        What computes it. "auto" never waits for a compiler unless that pays.
    dtype : {float, "float32"}, default float
        "float32" is quicker on large arrays, and less accurate.

    Returns
    -------
    float or ndarray
        The view ratio ρ, from 0 to 1. An array from "cupy" stays on the GPU.

    Warns
    -----
    ErgodicityWarning
        If the long-run limit does not describe the orbit, as when its periapsis is frozen or its ground track repeats.

    Raises
    ------
    ValueError
        If an argument is out of range, the arrays do not broadcast, or the backend cannot run here.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> madrid = ew.Station(40.43, -4.25, min_elevation=10)
    >>> round(ew.view_ratio(ew.Orbit.circular(700, 98.2), madrid), 4)
    0.0204
    >>> ew.view_ratio(ew.Orbit.circular([500, 1000, 2000], 53), madrid).round(3)
    array([0.026, 0.051, 0.089])
    """
    scenario = orbit_scenario(orbit, stations, half_fov=half_fov, days=days)
    checked_backend = check_backend(backend, scenario.numbers.values())
    ratio = ratio_of(scenario, backend=checked_backend, dtype=check_dtype(dtype))
    warn_if_ratio_misleads(scenario, ratio)
    if not scenario.shape:
        return float(ratio)
    return backends.to_device(ratio) if checked_backend == "cupy" else on_host(ratio)


def warn_if_ratio_misleads(scenario: Scenario, ratio: Array) -> None:
    """A satellite that is never in view has nothing to average, so a ratio of 0 is never in doubt."""
    if scenario.days is not None or not ratio.size:
        return
    # The first entry nearly always settles it, and spares a pass over a large array.
    if ratio.flat[0] > 0 or ratio.any():
        warn_unless_ergodic(scenario.orbit, longitude_matters=longitude_matters(scenario.stations))
