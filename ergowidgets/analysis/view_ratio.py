"""The share of time that a satellite is in view."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..kernels import backends
from ..kernels.single import Case
from ..model.checks import Numbers, on_device
from ..model.orbit import Orbit
from ..model.station import Station
from .inputs import Stations, all_numbers, check_backend, check_case


def view_ratio(
    orbit: Orbit,
    stations: Stations,
    *,
    half_fov: Numbers = 90.0,
    backend: str = "auto",
    dtype: Any = float,
) -> Numbers:
    """The long-run share of time, from 0 to 1, that the satellite is in view."""
    network, half_fov, shape = check_case(orbit, stations, half_fov)
    asked = backend
    backend, device = check_backend(backend, all_numbers(orbit, network, half_fov).values())
    ratio = plain_ratio(orbit, network[0], half_fov, shape, backend, dtype)
    if not shape:
        return float(ratio)
    return ratio.get() if on_device(ratio) and not device and asked != "cupy" else ratio


def plain_ratio(
    orbit: Orbit,
    station: Station,
    half_fov: Numbers,
    shape: tuple[int, ...],
    backend: str,
    dtype: Any = float,
) -> Any:
    body = orbit.body
    case = Case(
        *(orbit.a, orbit.e, orbit.i, station.lat, station.height_m, station.min_elevation, half_fov),
        *(body.radius, body.flattening, math.pi / 180, 1e-3),
    )
    name = backends.choose(math.prod(shape), dtype) if backend == "auto" else backend
    ratio = backends.single_ratio(name, case, shape, dtype)
    return np.clip(ratio, 0, 1, out=ratio)
