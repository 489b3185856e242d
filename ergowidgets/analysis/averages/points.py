"""The positions that a function of position is given."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import cartesian
from ergowidgets.model.arrays import as_array
from ergowidgets.model.orbit import Orbit


class Points:
    """Flat arrays with an entry for each point, in km, km/s and degrees. They note which are read."""

    def __init__(self, orbit: Orbit, r: Any, sin_lat: Any, lon: Any) -> None:
        self.orbit, self._r, self._sin_lat, self._lon = orbit, r, sin_lat, lon
        self._read: set[str] = set()

    def __len__(self) -> int:
        return len(self._r)

    @property
    def r(self) -> np.ndarray:
        """From the body's centre."""
        self._read.add("r")
        return self._r.copy()

    @property
    def altitude(self) -> np.ndarray:
        """Above the equatorial radius, as an orbit's is."""
        return self.r - self.orbit.body.radius

    @property
    def speed(self) -> np.ndarray:
        """In an inertial frame."""
        return np.sqrt(self.orbit.body.mu * (2 / self.r - 1 / self.orbit.a))

    @property
    def geocentric_lat(self) -> np.ndarray:
        self._read.add("lat")
        return np.degrees(np.arcsin(self._sin_lat))

    @property
    def lon(self) -> np.ndarray:
        """East, from −180 to 180."""
        self._read.add("lon")
        return (np.degrees(self._lon) + 180) % 360 - 180

    @property
    def xyz(self) -> np.ndarray:
        """Of shape (points, 3), fixed to the body: x through the prime meridian, z through the north pole."""
        self._read |= {"r", "lat", "lon"}
        return cartesian(self._r, self._sin_lat, self._lon)

    @property
    def lat(self) -> np.ndarray:
        """Geodetic."""
        return np.degrees(self._geodetic[0]) if self.orbit.body.flattening else self.geocentric_lat

    @property
    def height(self) -> np.ndarray:
        """Above the ellipsoid, which is what models of the air expect."""
        return self._geodetic[1].copy()

    @cached_property
    def _geodetic(self) -> tuple[Any, Any]:
        body, lat = self.orbit.body, np.radians(self.geocentric_lat)
        ecc2, axial, z = body.flattening * (2 - body.flattening), self.r * np.cos(lat), self.r * np.sin(lat)
        # Each step shrinks the error by about ecc2.
        for _ in range(int(-30 / np.log(max(ecc2, 1e-30))) + 1):
            sine = np.sin(lat)
            lat = np.arctan2(z + ecc2 * body.radius * sine / np.sqrt(1 - ecc2 * sine * sine), axial)
        return lat, axial * np.cos(lat) + z * np.sin(lat) - body.radius * np.sqrt(1 - ecc2 * np.sin(lat) ** 2)


def evaluate(f: Any, points: Points) -> np.ndarray:
    """`f(points)` as floats, with the points on the first axis."""
    result = f(points)
    values = as_array(result)
    if values.dtype.kind not in "biuf":
        raise ValueError(f"f returned {result!r:.60}, not real numbers. Return an array with a row for each point.")
    if values.ndim and (len(values) != len(points) or not values.size):
        raise ValueError(
            f"f returned shape {values.shape} for {len(points)} points. Put the points on the first axis, "
            "as np.stack([...], axis=-1) does."
        )
    return np.broadcast_to(values.astype(float), (len(points), *values.shape[1:]))
