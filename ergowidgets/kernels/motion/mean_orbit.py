"""The secular motion of mean elements under J2."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np


class Rates(NamedTuple):
    """In rad/s. The node's rate is taken against the turning body."""

    anomaly: Any
    periapsis: Any
    node: Any


def secular_rates(a: Any, e: Any, i: Any, mu: float, radius: float, j2: float, spin: float) -> Rates:
    mean_motion, c, eta2 = np.sqrt(mu / a) / a, np.cos(i), 1 - e * e
    k = 0.75 * j2 * (radius / (a * eta2)) ** 2 * mean_motion
    return Rates(mean_motion + k * np.sqrt(eta2) * (3 * c * c - 1), k * (5 * c * c - 1), -2 * k * c - spin)


class Path(NamedTuple):
    """An orbit, in km and radians. An unknown angle of `start` is `None`."""

    a: Any
    e: Any
    i: Any
    rates: Rates
    start: tuple[Any, Any, Any]
    oblateness: float = 0.0
    """J2 times the equatorial radius squared."""
    pear: float = 0.0
    """The km by which J3 raises the orbit over the north pole."""


def true_anomaly(anomaly: Any, e: float) -> Any:
    """From the eccentric anomaly, with the same count of turns."""
    beta = e / (1 + np.sqrt(1 - e * e))
    return anomaly + 2 * np.arctan2(beta * np.sin(anomaly), 1 - beta * np.cos(anomaly))


def from_node(path: Path, anomaly: Any, periapsis: Any) -> tuple[Any, Any, Any, Any]:
    """The radius and the unit vector, whose x axis points at the ascending node."""
    cosine = np.cos(anomaly)
    nearness = 1 - path.e * cosine
    along, across = (cosine - path.e) / nearness, (1 - path.e**2) ** 0.5 * np.sin(anomaly) / nearness
    trig: Any = np if np.ndim(path.i) else math  # A NumPy scalar would promote float32 to float64.
    cos_w, sin_w = np.cos(periapsis), np.sin(periapsis)
    rising = along * sin_w + across * cos_w
    return path.a * nearness, along * cos_w - across * sin_w, rising * trig.cos(path.i), rising * trig.sin(path.i)


def ring_position(path: Path, anomaly: Any, periapsis: Any) -> tuple[Any, Any, Any]:
    """Radius, sine of latitude, and longitude from the node."""
    r, x, y, z = from_node(path, anomaly, periapsis)
    return r, np.clip(z, -1, 1), np.arctan2(y, x)


def eccentric_anomaly(mean: Any, e: Any) -> Any:
    """Kepler's equation by Newton's method, from Danby's start, with the same count of turns."""
    anomaly = mean + 0.85 * e * np.sign(np.sin(mean))
    for _ in range(30):
        step = (anomaly - e * np.sin(anomaly) - mean) / (1 - e * np.cos(anomaly))
        anomaly = anomaly - step
        if np.all(np.abs(step) < 1e-7):
            break
    return anomaly


def position_at(path: Path, seconds: Any) -> tuple[Any, Any, Any]:
    """Radius, sine of latitude and east longitude. All three angles must be known."""
    mean, periapsis, node = (start + rate * seconds for start, rate in zip(path.start, path.rates, strict=True))
    r, sin_lat, lon = ring_position(path, eccentric_anomaly(mean, path.e), periapsis)
    return r, sin_lat, lon + node


def cartesian(r: Any, sin_lat: Any, lon: Any) -> np.ndarray:
    axial = r * np.sqrt(1 - sin_lat * sin_lat)
    return np.stack(np.broadcast_arrays(axial * np.cos(lon), axial * np.sin(lon), r * sin_lat), axis=-1)


def true_radius(path: Path, r: Any, sin_lat: Any) -> Any:
    """The mean ellipse's radius plus J2's short-period terms, and the offset that J3 freezes in.

    They come to a few km, and a low orbit's ρ moves 1% for every 5 km.
    """
    eta, cos2 = math.sqrt(1 - path.e**2), math.cos(path.i) ** 2
    p = path.a * eta * eta
    offset = (1 - 3 * cos2) * (1 + r * (2 * eta / p) + (p / r - 1) * (1 / (1 + eta)))
    return r + path.oblateness / (4 * p) * (offset + 1 - cos2 - 2 * sin_lat * sin_lat) + path.pear * sin_lat


def periapsis_arc(path: Path, seconds: float | None) -> tuple[float, float]:
    """The lower end and the length of the arc that periapsis covers."""
    if seconds is None or path.start[1] is None:
        return 0.0, math.tau
    swept = path.rates.periapsis * seconds
    return path.start[1] + min(swept, 0.0), abs(swept)
