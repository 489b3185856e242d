"""A place on the ground, and the part of its sky that counts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Numbers
from .checks import Range, as_list, as_numbers, check_name, common_shape
from .value import Value

LATITUDE = Range("lat", -90, 90, "a latitude is from -90 to 90 degrees. Are lat and lon swapped?")
MIN_ELEVATION = Range("min_elevation", 0, 90, "pass degrees above the horizontal, from 0 to under 90.", open_high=True)
_LONGITUDE = Range("lon", -360, 360, "pass degrees east, from -180 to 180 or from 0 to 360.")
_HEIGHT = Range("height_m", -12_000, cure="pass metres above the ellipsoid, -12,000 or more.")
_HORIZON_AZIMUTH = Range("horizon azimuth", -360, 360, "pass degrees from north through east, from 0 to 360.")
_HORIZON_ELEVATION = Range("horizon elevation", -90, 90, "each pair is (azimuth, elevation), in degrees.")

Horizon: TypeAlias = tuple[tuple[float, float], ...]
"""(azimuth, elevation) pairs, in degrees."""


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Station(Value):
    """A ground station, and the part of its sky that counts.

    The numbers may be arrays, which broadcast: each entry is a question of its own. A *list* of stations is a
    network instead, which sees a satellite when any of them does.

    Parameters
    ----------
    lat : float or array_like
        Geodetic latitude, in degrees north.
    lon : float or array_like, default 0
        Longitude, in degrees east.
    height_m : float or array_like, default 0
        Height above the ellipsoid, in metres.
    min_elevation : float or array_like, default 0
        Minimum elevation, in degrees.
    horizon : sequence of (float, float), optional
        Terrain, as (azimuth, elevation) pairs in degrees, from north through east, joined by straight lines.
        The higher of it and `min_elevation` applies.
    name : str, optional
        What messages and panels call it.

    Raises
    ------
    ValueError
        If a number is out of range.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> ew.Station(40.43, -4.25, min_elevation=10, name="Madrid")
    Station(lat=40.43, lon=-4.25, min_elevation=10.0, name='Madrid')
    """

    lat: Numbers
    lon: Numbers = 0.0
    _: KW_ONLY
    height_m: Numbers = 0.0
    min_elevation: Numbers = 0.0
    horizon: Horizon | None = None
    name: str = ""

    def __init__(
        self,
        lat: ArrayLike,
        lon: ArrayLike = 0.0,
        *,
        height_m: ArrayLike = 0.0,
        min_elevation: ArrayLike = 0.0,
        horizon: Iterable[Sequence[float]] | None = None,
        name: str = "",
    ) -> None:
        self._store(
            name=check_name(name),
            lat=LATITUDE.check(lat),
            lon=_LONGITUDE.check(lon),
            height_m=_HEIGHT.check(height_m),
            min_elevation=MIN_ELEVATION.check(min_elevation),
            horizon=None if horizon is None else check_horizon(horizon),
        )
        common_shape(station_numbers(self))


Stations: TypeAlias = Station | Iterable[Station]
"""One station, or a network of them."""


def station_numbers(station: Station) -> dict[str, Numbers]:
    """The numeric fields, by name."""
    return {
        "lat": station.lat,
        "lon": station.lon,
        "height_m": station.height_m,
        "min_elevation": station.min_elevation,
    }


def check_stations(stations: object, name: str = "stations") -> list[Station]:
    """One station or several, as a list of at least one. `name` is the argument's, for the error."""
    checked = []
    for station in as_list(stations):
        if not isinstance(station, Station):
            raise ValueError(f"{name} holds {station!r:.60}, which is not a Station. Pass ew.Station(lat, lon).")
        checked.append(station)
    if not checked:
        raise ValueError(f"{name}=[] holds no station. Pass at least one.")
    return checked


def check_horizon(horizon: object) -> Horizon:
    """Terrain as a tuple of pairs of floats."""
    listed = list(horizon) if isinstance(horizon, zip) else horizon
    pairs = np.asarray(as_numbers("horizon", listed))
    if pairs.ndim != 2 or pairs.shape[1] != 2 or len(pairs) == 0:
        raise ValueError(
            f"horizon={horizon!r:.60} is not a list of (azimuth, elevation) pairs. "
            "Pass, say, [(0, 5), (90, 20), (180, 5)]."
        )
    _HORIZON_AZIMUTH.check(pairs[:, 0])
    _HORIZON_ELEVATION.check(pairs[:, 1])
    return tuple((azimuth, elevation) for azimuth, elevation in pairs.tolist())
