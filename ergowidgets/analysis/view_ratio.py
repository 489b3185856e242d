"""The share of time that a satellite is in view."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..kernels import backends
from ..kernels.lattice import long_run_rings
from ..kernels.single import Case
from ..model.checks import Numbers, on_device
from ..model.orbit import Orbit
from ..model.station import Station
from .cases import each_case
from .inputs import Stations, all_numbers, check_backend, check_case


def view_ratio(
    orbit: Orbit,
    stations: Stations,
    *,
    half_fov: Numbers = 90.0,
    backend: str = "auto",
    dtype: Any = float,
) -> Numbers:
    """The long-run share of time, from 0 to 1, that the satellite is in view of at least one station."""
    network, half_fov, shape = check_case(orbit, stations, half_fov)
    backend = check_backend(backend, all_numbers(orbit, network, half_fov).values())
    method = _plain_ratio if is_plain(orbit, network) else _ring_ratio
    ratio = method(orbit, network, half_fov, shape, backend, dtype)
    if not shape:
        return float(ratio)
    return backends.to_device(ratio) if backend == "cupy" else ratio.get() if on_device(ratio) else ratio


def is_plain(orbit: Orbit, network: list[Station]) -> bool:
    """Whether the single integral serves."""
    return len(network) == 1 and network[0].horizon is None


def _plain_ratio(
    orbit: Orbit, network: list[Station], half_fov: Numbers, shape: tuple[int, ...], backend: str, dtype: Any
) -> Any:
    body, (station,) = orbit.body, network
    case = Case(
        *(orbit.a, orbit.e, orbit.i, station.lat, station.height_m, station.min_elevation, half_fov),
        *(body.radius, body.flattening, math.pi / 180, 1e-3),
    )
    name = backends.choose(math.prod(shape), dtype) if backend == "auto" else backend
    ratio = backends.single_ratio(name, case, shape, dtype)
    return np.clip(ratio, 0, 1, out=ratio)


def _ring_ratio(
    orbit: Orbit, network: list[Station], half_fov: Numbers, shape: tuple[int, ...], backend: str, dtype: Any
) -> Any:
    name = backends.choose_for_rings(math.prod(shape) * len(network)) if backend == "auto" else backend
    ratio = np.empty(shape, dtype)
    for index, one, sites in each_case(orbit, network, half_fov, shape):
        rings = long_run_rings(one.a, one.e, math.radians(one.i), sites.sites)
        ratio[index] = min(backends.covered_share(name, rings, sites), 1.0)
    return ratio
