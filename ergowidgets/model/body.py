"""Planets and moons. The sources of the constants are listed in docs/interface.md."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass

from .checks import Range, Value, check_name

_RANGES = (
    Range("radius", 0, cure="pass the equatorial radius in km, above 0.", open_low=True),
    Range("mu", 0, cure="pass GM in km³/s², above 0.", open_low=True),
    Range("j2", -0.25, 0.25, "pass the unnormalised coefficient, such as 1.08e-3 for Earth."),
    Range("spin", -0.01, 0.01, "pass the rotation rate in rad/s, such as 7.29e-5 for Earth."),
    Range("flattening", 0, 0.5, "pass 1 − polar/equatorial radius, such as 1/298.257, not its inverse."),
    Range("j3", -0.25, 0.25, "pass the unnormalised coefficient, such as -2.5e-6 for Earth."),
)


@dataclass(frozen=True, eq=False, repr=False)
class Body(Value):
    """A spinning ellipsoid: equatorial `radius` in km, `mu` in km³/s², `spin` in rad/s."""

    name: str
    radius: float
    mu: float
    j2: float
    spin: float
    _: KW_ONLY
    flattening: float = 0.0
    j3: float = 0.0

    def __post_init__(self) -> None:
        check_name(self.name)
        for allowed in _RANGES:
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


EARTH = Body(
    "Earth",
    6378.137,
    398600.4418,
    1.08262668e-3,
    7.2921158553e-5,
    flattening=1 / 298.257223563,
    j3=-2.53266e-6,
)
_MEAN_RADIUS = 6371.0088
SPHERICAL_EARTH = Body(
    "Spherical Earth", _MEAN_RADIUS, EARTH.mu, EARTH.j2 * (EARTH.radius / _MEAN_RADIUS) ** 2, EARTH.spin
)
MOON = Body("Moon", 1738.1, 4902.8, 202.7e-6, _spin(13.17635815), flattening=1 - 1736.0 / 1738.1)
MARS = Body("Mars", 3396.19, 42828.37, 1960.45e-6, _spin(350.89198226), flattening=1 - 3376.2 / 3396.19)
JUPITER = Body("Jupiter", 71492, 126686534, 14736e-6, _spin(870.536), flattening=1 - 66854 / 71492)
SATURN = Body("Saturn", 60268, 37931187, 16298e-6, _spin(810.7939024), flattening=1 - 54364 / 60268)

BODIES = {
    "EARTH": EARTH,
    "SPHERICAL_EARTH": SPHERICAL_EARTH,
    "MOON": MOON,
    "MARS": MARS,
    "JUPITER": JUPITER,
    "SATURN": SATURN,
}
