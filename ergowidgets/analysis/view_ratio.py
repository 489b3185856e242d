"""The share of time that a satellite is in view."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ergowidgets.analysis.support.angles import DAY
from ergowidgets.analysis.support.arguments import (
    Stations,
    all_numbers,
    check_backend,
    check_case,
    check_days,
    check_dtype,
)
from ergowidgets.analysis.support.forecast import forecast_ratio
from ergowidgets.analysis.support.records import as_path, each_case
from ergowidgets.analysis.support.station_geometry import off_the_poles
from ergowidgets.analysis.support.warning import warn_if_unmixed
from ergowidgets.kernels.backends import choice as backends
from ergowidgets.kernels.one_station.ellipse import Case, is_circular
from ergowidgets.kernels.rings.placement import long_run_rings
from ergowidgets.model.arrays import Numbers, on_host
from ergowidgets.model.body import Body
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station

_FLATTEST = 0.007
"""Beyond this flattening, as on the giant planets, the single integral would be off by over 1e-4."""


def view_ratio(
    orbit: Orbit,
    stations: Stations,
    *,
    half_fov: Numbers = 90.0,
    days: float | None = None,
    backend: str = "auto",
    dtype: Any = float,
) -> Numbers:
    """The share of time, from 0 to 1, that the satellite is in view of at least one station.

    With `days=None` it is the long-run limit on the mean ellipse; a number forecasts that span from the epoch.
    `backend` is "auto", "numpy", "numba" or "cupy". `dtype="float32"` is quicker, and less accurate.
    """
    network, half_fov, shape = check_case(orbit, stations, half_fov)
    backend = check_backend(backend, all_numbers(orbit, network, half_fov).values())
    days, dtype = check_days(days), check_dtype(dtype)
    if days is None and is_plain(orbit.body, network):
        ratio = plain_ratio(orbit, network[0], half_fov, shape, backend, dtype)
    else:
        ratio = _ratio_case_by_case(orbit, network, half_fov, days, shape, backend, dtype)
    if days is None and ratio.size and (ratio.flat[0] > 0 or ratio.any()):
        warn_if_unmixed(orbit, longitude_matters=off_the_poles(network))
    if not shape:
        return float(ratio)
    return backends.to_device(ratio) if backend == "cupy" else on_host(ratio)


def is_plain(body: Body, network: list[Station], *, exact: bool = True) -> bool:
    """Whether the single integral serves."""
    return len(network) == 1 and network[0].horizon is None and (body.flattening < _FLATTEST or not exact)


def plain_ratio(
    orbit: Orbit, station: Station, half_fov: Numbers, shape: tuple[int, ...], backend: str, dtype: Any
) -> Any:
    body = orbit.body
    case = Case(
        *(orbit.a, orbit.e, orbit.i, station.lat, station.height_m, station.min_elevation, half_fov),
        *(body.radius, body.flattening, math.pi / 180, 1e-3),
    )
    name = (
        backends.choose(math.prod(shape), backends.kernel_name(is_circular(case), dtype))
        if backend == "auto"
        else backend
    )
    ratio = backends.single_ratio(name, case, shape, dtype)
    return np.clip(ratio, 0, 1, out=ratio)


def _ratio_case_by_case(
    orbit: Orbit,
    network: list[Station],
    half_fov: Numbers,
    days: float | None,
    shape: tuple[int, ...],
    backend: str,
    dtype: Any,
) -> Any:
    name = backends.choose_for_rings(math.prod(shape) * len(network)) if backend == "auto" else backend
    ratio = np.empty(shape, dtype)
    for index, one, sites in each_case(orbit, network, half_fov, shape):
        if days is None:
            rings = long_run_rings(one.a, one.e, math.radians(one.i), sites.sites)
            ratio[index] = backends.covered_share(name, rings, sites)
        else:
            ratio[index] = forecast_ratio(as_path(one), sites, days * DAY, name)
    return np.clip(ratio, 0, 1, out=ratio)
