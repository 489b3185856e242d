"""What the speeds are measured against: the paper's recipe in plain NumPy, and its sample space."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import ergowidgets as ew

R = ew.SPHERICAL_EARTH.radius
NODES, WEIGHTS = np.polynomial.legendre.leggauss(10)


class Cases(NamedTuple):
    a: np.ndarray
    e: np.ndarray
    i: np.ndarray
    lat: np.ndarray
    min_elevation: np.ndarray
    half_fov: np.ndarray


def random_cases(count: int, seed: int = 0, *, circular: bool = False) -> Cases:
    """Uniform over the paper's ranges, keeping those with periapsis at least 160 km up."""
    random = np.random.default_rng(seed)
    a, e = (
        random.uniform(R + 160, 20000, 3 * count + 50),
        random.uniform(0, 0 if circular else 0.6, 3 * count + 50),
    )
    keep = np.flatnonzero(a * (1 - e) >= R + 160)[:count]
    return Cases(a[keep], e[keep], *(random.uniform(0, top, count) for top in (90, 90, 50, 90)))


def mask_angle(r: np.ndarray, elevation: np.ndarray, half_fov: np.ndarray) -> np.ndarray:
    by_elevation = np.arccos(R / r * np.cos(elevation)) - elevation
    sine = r / R * np.sin(half_fov)
    return np.where(sine < 1, np.minimum(by_elevation, np.arcsin(np.minimum(sine, 1)) - half_fov), by_elevation)


def _over_latitude(theta: np.ndarray, sin_i: np.ndarray, g: np.ndarray, top: np.ndarray) -> np.ndarray:
    low, high = (np.arcsin(np.sin(np.clip(g + side * theta, -top, top)) / sin_i) for side in (-1, 1))
    sin_g, cos_g, cos_theta, total = np.sin(g), np.cos(g), np.cos(theta), 0.0
    for node, weight in zip(NODES, WEIGHTS, strict=True):
        sine = sin_i * np.sin((high + low) / 2 + (high - low) / 2 * node)
        cosine = (cos_theta - sine * sin_g) / (cos_g * np.sqrt(1 - sine * sine))
        total = total + weight * np.arccos(np.clip(cosine, -1, 1))
    return total * (high - low) / (2 * np.pi**2)


def paper_recipe(cases: Cases, *, circular: bool = False) -> np.ndarray:
    """Ten Gauss nodes in latitude, and for ellipses ten in radius: a loop over nodes, vectorised over cases."""
    i, g, elevation, half_fov = map(np.radians, cases[2:])
    band = (np.sin(i), g, np.minimum(i, np.pi - i))
    if circular:
        return _over_latitude(mask_angle(cases.a, elevation, half_fov), *band)
    total = np.zeros(len(i))
    for node, weight in zip(NODES, WEIGHTS, strict=True):
        stretch = 1 + cases.e * np.sin(np.pi / 2 * node)
        total += weight / 2 * stretch * _over_latitude(mask_angle(cases.a * stretch, elevation, half_fov), *band)
    return total


def public_call(cases: Cases, **options: object) -> np.ndarray:
    """Making and checking the values is part of the time."""
    orbit = ew.Orbit(cases.a, cases.e, cases.i, body=ew.SPHERICAL_EARTH)
    station = ew.Station(cases.lat, min_elevation=cases.min_elevation)
    return ew.view_ratio(orbit, station, half_fov=cases.half_fov, **options)


def seconds(work: Callable[[], object], repeats: int = 15) -> float:
    """The median, after one call to warm up."""
    times = []
    for _ in range(repeats + 1):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return float(np.median(times[1:]))
