"""Planets and moons. The sources of the constants are listed in docs/interface.md."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass, replace

from .checks import Range, Value, check_name

_RANGES = (
    Range("radius", 0, cure="pass the equatorial radius in km, above 0.", open_low=True),
    Range("mu", 0, cure="pass GM in km³/s², above 0.", open_low=True),
    Range("j2", -0.25, 0.25, "pass the unnormalised coefficient, such as 1.08e-3 for Earth."),
    Range("spin", -0.01, 0.01, "pass the rotation rate in rad/s, such as 7.29e-5 for Earth."),
    Range("flattening", 0, 0.5, "pass 1 − polar/equatorial radius, such as 1/298.257, not its inverse."),
    Range("j3", -0.25, 0.25, "pass the unnormalised coefficient, such as -2.5e-6 for Earth."),
)
_SEASON_RANGES = (
    Range("obliquity", 0, 180, "pass the tilt of the equator to the Sun's path, in degrees."),
    Range("year_days", 0, cure="pass the time to go round the Sun, in days.", open_low=True),
)


@dataclass(frozen=True, eq=False, repr=False)
class Body(Value):
    """A spinning ellipsoid: equatorial `radius` in km, `mu` in km³/s², `spin` in rad/s.

    Only `sunlight` needs `obliquity`, in degrees, and `year_days`.
    """

    name: str
    radius: float
    mu: float
    j2: float
    spin: float
    _: KW_ONLY
    flattening: float = 0.0
    j3: float = 0.0
    obliquity: float | None = None
    year_days: float | None = None

    def __post_init__(self) -> None:
        check_name(self.name)
        given = [allowed for allowed in _SEASON_RANGES if getattr(self, allowed.name) is not None]
        for allowed in (*_RANGES, *given):
            object.__setattr__(self, allowed.name, allowed.check_one(getattr(self, allowed.name)))

    def __repr__(self) -> str:
        return next((name for name, body in BODIES.items() if body == self), None) or super().__repr__()


def check_body(body: object) -> None:
    if not isinstance(body, Body):
        raise ValueError(f"body={body!r:.60} is not a Body. Pass ew.EARTH, ew.MARS, ... or your own ew.Body.")


def is_earth(body: Body) -> bool:
    """True for any model of Earth, a user's own included."""
    return abs(body.radius / EARTH.radius - 1) < 0.01 and abs(body.mu / EARTH.mu - 1) < 0.001


def _spin(degrees_per_day: float) -> float:
    return math.radians(degrees_per_day) / 86400


def _flattening(equatorial: float, polar: float) -> float:
    return 1 - polar / equatorial


_YEAR = 365.24219
EARTH = Body(
    "Earth", 6378.137, 398600.4418, 1.08262668e-3, 7.2921158553e-5,
    flattening=1 / 298.257223563, j3=-2.53266e-6, obliquity=23.439, year_days=_YEAR,
)  # fmt: skip
_MEAN_RADIUS = 6371.0088
SPHERICAL_EARTH = replace(
    EARTH,
    name="Spherical Earth",
    radius=_MEAN_RADIUS,
    j2=EARTH.j2 * (EARTH.radius / _MEAN_RADIUS) ** 2,
    flattening=0,
    j3=0,
)
MOON = Body(
    "Moon", 1738.1, 4902.8001, 202.7e-6, _spin(13.17635815),
    flattening=_flattening(1738.1, 1736.0), obliquity=1.54, year_days=_YEAR,
)  # fmt: skip
MARS = Body(
    "Mars", 3396.19, 42828.3736, 1960.45e-6, _spin(350.89198244),
    flattening=_flattening(3396.19, 3376.2), obliquity=25.19, year_days=686.98,
)  # fmt: skip
JUPITER = Body(
    "Jupiter", 71492, 126686531.9, 14736e-6, _spin(870.536),
    flattening=_flattening(71492, 66854), obliquity=3.13, year_days=4332.59,
)  # fmt: skip
SATURN = Body(
    "Saturn", 60268, 37931206.2, 16298e-6, _spin(810.7939024),
    flattening=_flattening(60268, 54364), obliquity=26.73, year_days=10759.22,
)  # fmt: skip

BODIES = {
    "EARTH": EARTH,
    "SPHERICAL_EARTH": SPHERICAL_EARTH,
    "MOON": MOON,
    "MARS": MARS,
    "JUPITER": JUPITER,
    "SATURN": SATURN,
}
