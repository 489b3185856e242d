"""A Walker pattern: circular orbits of one size and inclination, evenly phased."""

from __future__ import annotations

import re
from dataclasses import KW_ONLY, dataclass

import numpy as np

from .body import EARTH, Body, check_body
from .checks import Value, whole_number
from .orbit import ALTITUDE, INCLINATION, Orbit

_SPREAD = {"delta": 360.0, "star": 180.0}
_MOST = 100_000
_NOTATION = re.compile(r"\s*(\d+\.?\d*)\s*°?\s*:\s*(\d+)\s*/\s*(\d+)\s*/\s*(\d+)\s*")


@dataclass(frozen=True, eq=False, repr=False)
class Walker(Value):
    """`satellites` in `planes` planes, each leading the one before by `phasing` × 360° / `satellites`.

    The planes are spread over 360° in a "delta" pattern, and over 180° in a "star".
    """

    i: float
    satellites: int
    planes: int
    phasing: int
    _: KW_ONLY
    altitude: float
    pattern: str = "delta"
    body: Body = EARTH

    def __post_init__(self) -> None:
        check_body(self.body)
        for allowed in (INCLINATION, ALTITUDE):
            object.__setattr__(self, allowed.name, allowed.check_one(getattr(self, allowed.name)))
        for name, least in (("satellites", 1), ("planes", 1), ("phasing", 0)):
            object.__setattr__(self, name, whole_number(name, getattr(self, name), least))
        if not isinstance(self.pattern, str) or self.pattern not in _SPREAD:
            raise ValueError(f"pattern={self.pattern!r:.60} is unknown. Pass 'delta' or 'star'.")
        if self.satellites > _MOST:
            raise ValueError(f"satellites={self.satellites} is over the limit of {_MOST:,}. Use several shells.")
        if self.satellites % self.planes:
            raise ValueError(
                f"satellites={self.satellites} cannot be shared evenly among planes={self.planes}. "
                f"Pass the total, a multiple of {self.planes}."
            )
        if self.phasing >= self.planes:
            raise ValueError(f"phasing={self.phasing} is out of range: pass 0 to planes − 1, {self.planes - 1}.")

    @classmethod
    def parse(cls, notation: str, *, altitude: float, pattern: str = "delta", body: Body = EARTH) -> Walker:
        """From Walker's notation, inclination:satellites/planes/phasing."""
        found = _NOTATION.fullmatch(notation) if isinstance(notation, str) else None
        if not found:
            raise ValueError(f"notation={notation!r:.60} is not i:satellites/planes/phasing, as in '53:24/3/1'.")
        satellites, planes, phasing = map(int, found.groups()[1:])
        return cls(float(found[1]), satellites, planes, phasing, altitude=altitude, pattern=pattern, body=body)

    @property
    def orbits(self) -> list[Orbit]:
        """The members, plane by plane."""
        return [
            Orbit.circular(self.altitude, self.i, argp=0.0, raan=node, mean_anomaly=argument, body=self.body)
            for node, argument in zip(*(angles.tolist() for angles in member_angles(self)), strict=True)
        ]


def member_angles(walker: Walker) -> tuple[np.ndarray, np.ndarray]:
    """Each member's node and argument of latitude, in degrees."""
    plane, slot = np.divmod(np.arange(walker.satellites), walker.satellites // walker.planes)
    steps = (slot * walker.planes + plane * walker.phasing) % walker.satellites
    return plane * _SPREAD[walker.pattern] / walker.planes, steps * 360 / walker.satellites


def shell(entry: Walker | Orbit) -> Orbit:
    """The orbit that a Walker's members share, with its angles unknown. An orbit is its own."""
    return Orbit.circular(entry.altitude, entry.i, body=entry.body) if isinstance(entry, Walker) else entry
