"""The long-run view ratio over a grid of orbits and limits."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from ergowidgets.analysis.support.arguments import (
    HALF_FOV,
    Stations,
    as_network,
    check_backend,
    check_dtype,
    check_single,
)
from ergowidgets.analysis.support.resources import free_memory, with_progress
from ergowidgets.analysis.support.station_geometry import centre_distance
from ergowidgets.analysis.support.warning import quietly, warn, why_unmixed
from ergowidgets.kernels.backends import choice as backends
from ergowidgets.model.arrays import Numbers, on_host
from ergowidgets.model.body import EARTH, Body, check_body
from ergowidgets.model.orbit import ECCENTRICITY, INCLINATION, SEMI_MAJOR_AXIS, Orbit
from ergowidgets.model.station import Station

from .view_ratio import is_plain, plain_ratio, view_ratio

_AXES = {
    "a": ("semi-major axis", "km"),
    "e": ("eccentricity", "1"),
    "i": ("inclination", "degree"),
    "half_fov": ("sensor half angle", "degree"),
    "lat": ("station latitude", "degree"),
    "min_elevation": ("least elevation", "degree"),
}
_PLAIN_BLOCK, _RING_BLOCK = 1 << 20, 128


def sweep(
    stations: Stations,
    *,
    a: Numbers,
    e: Numbers = 0.0,
    i: Numbers = 0.0,
    half_fov: Numbers = 90.0,
    lat: Numbers = None,
    min_elevation: Numbers = None,
    body: Body = EARTH,
    chunks: Any = None,
    backend: str = "auto",
    dtype: Any = float,
    progress: bool = True,
    exact: bool = True,
) -> xr.DataArray:
    """ρ with an axis for each argument that is a sequence, and NaN where periapsis is underground.

    `lat` and `min_elevation` replace those of a single station; arrays in the station do the same.
    With `chunks` (a size, "auto", or sizes by axis name) the result is lazy, and runs on Dask.
    `exact=False` keeps the quick integral on a giant planet, where it is off by up to 0.003.
    """
    check_body(body)
    values = {
        "a": SEMI_MAJOR_AXIS.check(a),
        "e": ECCENTRICITY.check(e),
        "i": INCLINATION.check(i),
        "half_fov": HALF_FOV.check(half_fov),
    }
    network, station_values = _split_station_axes(as_network(stations), {"lat": lat, "min_elevation": min_elevation})
    values |= station_values
    for name, value in values.items():
        if np.ndim(value) > 1 or not np.size(value):
            raise ValueError(f"{name} has shape {value.shape}. Pass one number, or a flat sequence of them.")
    lowest = Orbit(float(np.max(values["a"])), body=body)  # Refuses heights passed as a.
    check_single("sweep", lowest, network)
    axes = {name: np.atleast_1d(on_host(value)) for name, value in values.items()}
    size, dtype, plain = math.prod(map(len, axes.values())), check_dtype(dtype), is_plain(body, network, exact=exact)
    if chunks is None and size * dtype.itemsize > 0.6 * free_memory():
        raise ValueError(
            f"The grid's {size:,} cases need {size * dtype.itemsize / 1e9:,.1f} GB, which is too much for the "
            "free memory. Pass chunks='auto' to compute it lazily into Zarr, or use fewer points."
        )
    if (backend := check_backend(backend, ())) == "auto":
        kernel = backends.kernel_name(not axes["e"].any(), dtype)
        backend = backends.choose(size, kernel) if plain else backends.choose_for_rings(size * len(network))

    fill = partial(_fill, network, body, backend, dtype, plain)
    grid = fill(progress, *axes.values()) if chunks is None else _lazy(partial(fill, False), axes, chunks, dtype)
    if cause := _why_unmixed(body, *(axes[name][:: -(-len(axes[name]) // 100)].tobytes() for name in "aei")):
        warn(f"{cause} Check such an orbit with view_ratio(..., days=).")
    dims = [name for name, value in values.items() if np.ndim(value)]
    labels = _labels(tuple((name, axis.tobytes(), name in dims) for name, axis in axes.items()))
    data = grid[(*(slice(None) if name in dims else 0 for name in axes), ...)]
    ratios = labels.copy(deep=False, data=data)
    ratios.attrs.update(body=body.name, backend=backend)
    return ratios


@lru_cache(4)
def _labels(axes: tuple[tuple[str, bytes, bool], ...]) -> xr.DataArray:
    """An array with no data. Building its indexes takes a third as long as 64,000 orbits do."""
    coords, sizes = dict[str, Any](), dict[str, int]()
    for name, packed, is_axis in axes:
        values, (words, unit) = np.frombuffer(packed), _AXES[name]
        coords[name] = (*(((name,), values) if is_axis else ((), values[0])), {"long_name": words, "units": unit})
        sizes |= {name: len(values)} if is_axis else {}
    nothing = np.broadcast_to(np.nan, tuple(sizes.values()))
    return xr.DataArray(nothing, coords, list(sizes), "view_ratio", {"long_name": "long-run view ratio", "units": "1"})


def _split_station_axes(network: list[Station], given: dict[str, Any]) -> tuple[list[Station], dict[str, Numbers]]:
    if len(network) > 1:
        for name, value in given.items():
            if value is not None:
                raise ValueError(f"{name} sweeps a single station, and there are {len(network)}. Pass one station.")
        return network, {}
    (station,) = network
    values = {name: getattr(station, name) if value is None else value for name, value in given.items()}
    checked = {name: getattr(Station(**{"lat": 0.0, name: value}), name) for name, value in values.items()}
    return [replace(station, lat=0.0, min_elevation=0.0)], checked


def _blocks(shape: tuple[int, ...], most: int) -> Iterator[tuple[slice, ...]]:
    steps = list(shape)
    while math.prod(steps) > most:
        longest = steps.index(max(steps))
        steps[longest] = -(-steps[longest] // 2)
    return product(
        *([slice(k, k + step) for k in range(0, length, step)] for length, step in zip(shape, steps, strict=True))
    )


@quietly()
def _fill(
    network: list[Station], body: Body, backend: str, dtype: Any, plain: bool, progress: bool, *axes: Any
) -> np.ndarray:
    grid = np.full(tuple(map(len, axes)), np.nan, dtype)
    for block in with_progress(
        list(_blocks(grid.shape, _PLAIN_BLOCK if plain else _RING_BLOCK)), "block", shown=progress
    ):
        a, e, *rest = (axis[part] for axis, part in zip(axes, block, strict=True))
        _, i, half_fov, *site = np.ix_([0], *rest)
        stations = [replace(network[0], lat=site[0], min_elevation=site[1])] if site else network
        highest = max(np.max(centre_distance(body, station.lat, station.height_m)) for station in stations)
        row, column = np.nonzero(np.outer(a, 1 - e) > max(body.radius, highest))
        across = (-1, *[1] * len(rest))
        orbit = Orbit(a[row].reshape(across), e[column].reshape(across), i, body=body)
        if plain:
            ratio = plain_ratio(orbit, stations[0], half_fov, (len(row), *map(len, rest)), backend, dtype)
        else:
            ratio = view_ratio(orbit, stations, half_fov=half_fov, backend=backend, dtype=dtype)
        grid[block][row, column] = on_host(ratio)
    return grid


def _lazy(fill: Any, axes: dict[str, np.ndarray], chunks: Any, dtype: Any) -> Any:
    try:
        import dask.array as da
    except ImportError:
        raise ImportError('chunks needs Dask. In the ergowidgets folder, run: pip install ".[dask]"') from None
    long_axes = [name for name, axis in axes.items() if len(axis) > 1]
    if isinstance(chunks, tuple | list) and len(chunks) == len(long_axes):
        chunks = dict(zip(long_axes, chunks, strict=True))
    sizes = chunks if isinstance(chunks, dict) else dict.fromkeys(axes, "auto" if chunks is True else chunks)
    if not sizes.keys() <= axes.keys() or not all(_is_chunk_size(size) for size in sizes.values()):
        raise ValueError(f"chunks={chunks!r:.80} is not usable. Pass 'auto', a size, or sizes for some of {long_axes}.")
    wanted, shape = tuple(sizes.get(name, -1) for name in axes), tuple(map(len, axes.values()))
    parts = da.core.normalize_chunks(wanted, shape, limit=32 << 20, dtype=dtype)
    indexed = [
        x
        for (name, axis), part in zip(axes.items(), parts, strict=True)
        for x in (da.from_array(axis, (part,)), (name,))
    ]
    return da.blockwise(fill, tuple(axes), *indexed, token="view_ratio", meta=np.empty((0,) * len(axes), dtype))


def _is_chunk_size(size: Any) -> bool:
    return (
        size == "auto" if isinstance(size, str) else isinstance(size, int | np.integer) and bool(size > 0 or size == -1)
    )


@lru_cache(4)
def _why_unmixed(body: Body, *packed: bytes) -> str:
    """The caller thins long axes to a hundred values, so that a lazy grid stays quick to make."""
    a, e, i = map(np.frombuffer, packed)
    row, column = np.nonzero(np.outer(a, 1 - e) > body.radius)
    return why_unmixed(Orbit(a[row[::-1], None], e[column[::-1], None], i, body=body))
