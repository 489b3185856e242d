"""The invariant measure: where the satellite spends its time."""

from __future__ import annotations

import numpy as np

from ergowidgets.analysis.support.arguments import check_orbit
from ergowidgets.kernels.geometry import share_above
from ergowidgets.model.arrays import Numbers
from ergowidgets.model.checks import Range, common_shape
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import LATITUDE

_RADIUS = Range("r", 0, cure="pass km from the body's centre, 0 or more.")


def density(orbit: Orbit, r: Numbers, lat: Numbers) -> Numbers:
    """The long-run share of time per km of radius, radian of geocentric latitude and radian of longitude.

    For a circular orbit it is per rad², and `r` is ignored. It is 0 where the satellite never goes, and
    infinite on the edges of that shell, where the satellite turns round.
    """
    a, e = check_orbit(orbit).a, orbit.e
    r = a if r is None and not np.any(e) else _RADIUS.check(r)
    lat = LATITUDE.check(lat)
    shape = common_shape({"a": a, "e": e, "i": orbit.i, "r": r, "lat": lat})
    top, lat = np.minimum(orbit.i, 180 - orbit.i), np.abs(lat)
    with np.errstate(divide="ignore", invalid="ignore"):
        # sin²i − sin²λ as a product, which keeps its digits at the edge.
        room = np.sin(np.radians(top - lat)) * np.sin(np.radians(top + lat))
        by_latitude = np.where(top == 90, 1.0, np.cos(np.radians(lat)) / np.sqrt(np.abs(room))) / (2 * np.pi**2)
        above, below = r - a * (1 - e), a * (1 + e) - r
        by_radius = np.where(e > 0, r / (np.pi * a * np.sqrt(np.abs(above * below))), 1.0)
        inside = (lat <= top) & ((e == 0) | ((above >= 0) & (below >= 0)))
        value = np.where(inside, by_latitude * by_radius, 0.0)
    return value if shape else float(value)


def share_south_of(orbit: Orbit, sin_lat: np.ndarray) -> np.ndarray:
    """The measure's distribution function in latitude."""
    return 0.5 + np.arcsin(np.clip(sin_lat / max(np.sin(np.radians(orbit.i)), 1e-9), -1, 1)) / np.pi


def share_below(orbit: Orbit, r: np.ndarray) -> np.ndarray:
    """The measure's distribution function in radius."""
    return 1 - share_above(np, (1 - r / orbit.a) / max(orbit.e, 1e-12), orbit.e)
