"""Where a station is, and how far it sees. `xp` is NumPy, CuPy or a code generator."""

from __future__ import annotations

from typing import Any


def polynomial(coefficients: Any, x: Any) -> Any:
    """Horner's rule, lowest power first."""
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * x + coefficient
    return total


def clip(xp: Any, x: Any, low: Any, high: Any) -> Any:
    return xp.minimum(xp.maximum(x, low), high)


def site(xp: Any, sin_lat: Any, cos_lat: Any, height: Any, radius: Any, flattening: Any) -> tuple[Any, Any, Any]:
    """Distance from the spin axis, from the equator's plane, and along the vertical to the axis."""
    ecc2 = flattening * (2 - flattening)
    normal = radius / xp.sqrt(1 - ecc2 * sin_lat * sin_lat)
    return (normal + height) * cos_lat, (normal * (1 - ecc2) + height) * sin_lat, normal + height


def reach(xp: Any, q: Any, sin_el: Any, cos_el: Any, sin_fov: Any) -> tuple[Any, Any]:
    """Sine and cosine of the mask angle, under both limits, where `q` = station radius / orbit radius.

    The sensor's limit is a least elevation too, so the higher of the two applies.
    """
    cos_sensor = sin_fov / q
    cos_low = xp.minimum(cos_el, cos_sensor)
    sin_low = xp.sqrt(xp.maximum(sin_el * sin_el, (1 - cos_sensor) * (1 + cos_sensor)))
    sin_nadir = q * cos_low
    cos_nadir = xp.sqrt(xp.maximum((1 - sin_nadir) * (1 + sin_nadir), 0.0))
    return cos_nadir * cos_low - sin_nadir * sin_low, sin_nadir * cos_low + cos_nadir * sin_low


def share_above(xp: Any, cos_anomaly: Any, e: Any) -> Any:
    """The share of time spent beyond the eccentric anomaly whose cosine is given (Kepler's equation)."""
    c = clip(xp, cos_anomaly, -1.0, 1.0)
    return 1 - (xp.arccos(c) - e * xp.sqrt((1 - c) * (1 + c))) * (1 / xp.pi)
