"""A place on the ground, and the part of its sky that counts."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any

from .checks import Numbers, Range, Value, as_numbers, check_name, common_shape

LATITUDE = Range("lat", -90, 90, "a latitude is from -90 to 90 degrees. Are lat and lon swapped?")
_RANGES = (
    LATITUDE,
    Range("lon", -360, 360, "pass degrees east, from -180 to 180 or from 0 to 360."),
    Range("height_m", -12_000, cure="pass metres above the ellipsoid, -12,000 or more."),
    Range("min_elevation", 0, 90, "pass degrees above the horizontal, from 0 to under 90.", open_high=True),
)
_AZIMUTH = Range("horizon azimuth", -360, 360, "pass degrees from north through east, from 0 to 360.")
_SKYLINE = Range("horizon elevation", -90, 90, "each pair is (azimuth, elevation), in degrees.")

Horizon = tuple[tuple[float, float], ...]


@dataclass(frozen=True, eq=False, repr=False)
class Station(Value):
    """A ground station at a geodetic latitude and east longitude. The numbers may be arrays.

    `horizon` holds (azimuth, elevation) pairs, from north through east, with straight lines between
    them. The higher of it and `min_elevation` applies.
    """

    lat: Numbers
    lon: Numbers = 0.0
    _: KW_ONLY
    height_m: Numbers = 0.0
    min_elevation: Numbers = 0.0
    horizon: Any = None
    name: str = ""

    def __post_init__(self) -> None:
        check_name(self.name)
        for allowed in _RANGES:
            object.__setattr__(self, allowed.name, allowed.check(getattr(self, allowed.name)))
        if self.horizon is not None:
            object.__setattr__(self, "horizon", check_horizon(self.horizon))
        common_shape(**station_numbers(self))


def station_numbers(station: Station) -> dict[str, Numbers]:
    return {allowed.name: getattr(station, allowed.name) for allowed in _RANGES}


def check_horizon(horizon: Any) -> Horizon:
    pairs = as_numbers("horizon", list(horizon) if isinstance(horizon, zip) else horizon)
    if isinstance(pairs, float) or pairs.ndim != 2 or pairs.shape[1] != 2 or len(pairs) == 0:
        raise ValueError(
            f"horizon={horizon!r:.60} is not a list of (azimuth, elevation) pairs. "
            "Pass, say, [(0, 5), (90, 20), (180, 5)]."
        )
    azimuths, elevations = _AZIMUTH.check(pairs[:, 0]), _SKYLINE.check(pairs[:, 1])
    return tuple(zip(azimuths.tolist(), elevations.tolist(), strict=True))
