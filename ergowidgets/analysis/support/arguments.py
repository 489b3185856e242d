"""Checks of the arguments that the questions share."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from ergowidgets.kernels.backends import choice as backends
from ergowidgets.model.arrays import Numbers, largest, on_device, slabs, smallest
from ergowidgets.model.checks import Range, common_shape
from ergowidgets.model.orbit import Orbit, orbit_numbers
from ergowidgets.model.station import Station, station_numbers

from .station_geometry import centre_distance

HALF_FOV = Range(
    "half_fov",
    0,
    90,
    "it is the sensor's half angle off nadir, above 0 and up to 90 degrees. Is that the full angle? Halve it.",
    open_low=True,
)
DAYS = Range("days", 0, 1e7, "pass a span of more than 0 days, or None for the long run.", open_low=True)

Stations = Station | Iterable[Station]


def check_days(days: Any) -> float | None:
    return None if days is None else DAYS.check_one(days)


def check_dtype(dtype: Any) -> np.dtype:
    with suppress(TypeError):
        if np.dtype(dtype) in (np.float64, np.float32):
            return np.dtype(dtype)
    raise ValueError(f"dtype={dtype!r:.60} is not offered. Pass 'float64' or 'float32'.")


def check_orbit(orbit: object) -> Orbit:
    if not isinstance(orbit, Orbit):
        cure = "Pick one from the list, as in orbits[0]." if isinstance(orbit, list) else "Pass an ew.Orbit."
        raise ValueError(f"orbit={orbit!r:.60} is not an Orbit. {cure}")
    return orbit


def as_list(value: Any) -> list[Any]:
    """One thing, or several. Text is one thing."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def as_network(stations: Any, name: str = "stations") -> list[Station]:
    network = as_list(stations)
    if not network:
        raise ValueError(f"{name}=[] holds no station. Pass at least one.")
    for station in network:
        if not isinstance(station, Station):
            raise ValueError(f"{name} holds {station!r:.60}, which is not a Station. Pass ew.Station(lat, lon).")
    return network


def all_numbers(orbit: Orbit, network: list[Station], half_fov: Numbers) -> dict[str, Numbers]:
    named = {**orbit_numbers(orbit), "half_fov": half_fov}
    for index, station in enumerate(network):
        prefix = f"stations[{index}]." if len(network) > 1 else ""
        named.update({prefix + name: value for name, value in station_numbers(station).items()})
    return named


def check_case(orbit: Any, stations: Any, half_fov: Any) -> tuple[list[Station], Numbers, tuple[int, ...]]:
    """The stations as a list, the sensor's half angle, and the shape of the answer."""
    check_orbit(orbit)
    network, half_fov = as_network(stations), HALF_FOV.check(half_fov, copy=False)
    shape = common_shape(all_numbers(orbit, network, half_fov))
    for station in network:
        _check_below(orbit, station)
    return network, half_fov, shape


def check_single(what: str, orbit: Orbit, network: list[Station], half_fov: Numbers = 90.0) -> None:
    for name, value in all_numbers(orbit, network, half_fov).items():
        if not isinstance(value, float):
            raise ValueError(f"{name} is an array, and {what} takes one case at a time. Pass one number.")


def _check_below(orbit: Orbit, station: Station) -> None:
    # An Orbit is always above the equatorial radius, so only a station's height can reach it.
    highest, body = largest(station.height_m) / 1000, orbit.body
    if highest <= 0 or smallest(orbit.a) * (1 - largest(orbit.e)) > body.radius + highest:
        return
    for a, e, lat, height_m in slabs(orbit.a, orbit.e, station.lat, station.height_m):
        clearance = a * (1 - e) - centre_distance(body, lat, height_m)
        worst = int(clearance.argmin())
        if clearance.flat[worst] <= 0:
            raise ValueError(
                f"height_m={float(height_m.flat[worst]):g} puts the station above the orbit, whose periapsis is "
                f"{float((a * (1 - e)).flat[worst]) - body.radius:,.1f} km up. Lower the station or raise the orbit."
            )


def check_backend(backend: Any, numbers: Iterable[Numbers]) -> str:
    """The backend's name, which may still be "auto". Input that lies on a GPU stays there."""
    if not isinstance(backend, str) or backend not in ("auto", *backends.NAMES):
        raise ValueError(f"backend={backend!r:.60} is unknown. Pass 'auto', 'numpy', 'numba' or 'cupy'.")
    device = any(map(on_device, numbers))
    if device and backend in ("numpy", "numba"):
        raise ValueError(f"backend={backend!r} cannot read arrays on a GPU. Pass backend='cupy', or array.get().")
    if device:
        return "cupy"
    if backend != "auto" and (why := backends.why_absent(backend)):
        raise ValueError(f"backend={backend!r} cannot run here: {why}, or pass backend='auto'.")
    return backend
