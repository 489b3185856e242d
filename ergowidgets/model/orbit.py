"""A satellite's mean elements."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from datetime import UTC, date, datetime
from typing import Any

import numpy as np

from .body import EARTH, Body, check_body
from .checks import Numbers, Range, Value, check_name, common_shape, extremes, slabs, whole_number
from .osculating import mean_elements

ANGLES = ("argp", "raan", "mean_anomaly")
SIZE = Range("a", 0, 1e9, "pass the semi-major axis in km, counted from the body's centre.", open_low=True)
SHAPE = Range("e", 0, 1, "a closed orbit has an eccentricity from 0 to just under 1.", open_high=True)
INCLINATION = Range("i", 0, 180, "pass an inclination from 0 to 180 degrees; above 90 is retrograde.")
ALTITUDE = Range("altitude", 0, 1e9, "pass km above the equatorial radius, more than 0.", open_low=True)
_ANGLE_RANGES = [Range(name) for name in ANGLES]


@dataclass(frozen=True, eq=False, repr=False)
class Orbit(Value):
    """Mean elements, in km and degrees. The numbers may be arrays, which broadcast.

    An angle left `None` is unknown, and is averaged over. Around Earth and with an `epoch`, `raan`
    counts from the equinox; otherwise it counts from the prime meridian at the start.
    """

    a: Numbers
    e: Numbers = 0.0
    i: Numbers = 0.0
    _: KW_ONLY
    argp: Numbers = None
    raan: Numbers = None
    mean_anomaly: Numbers = None
    epoch: Any = None
    body: Body = EARTH
    name: str = ""
    norad_id: int | None = None

    def __post_init__(self) -> None:
        check_body(self.body)
        check_name(self.name)
        known = [angle for angle in _ANGLE_RANGES if getattr(self, angle.name) is not None]
        for allowed in (SIZE, SHAPE, INCLINATION, *known):
            object.__setattr__(self, allowed.name, allowed.check(getattr(self, allowed.name)))
        if self.norad_id is not None:
            object.__setattr__(self, "norad_id", whole_number("norad_id", self.norad_id, 0))
        if self.epoch is not None:
            object.__setattr__(self, "epoch", as_utc("epoch", self.epoch))
        common_shape(**orbit_numbers(self))
        self._check_above_ground()

    @classmethod
    def circular(cls, altitude: Numbers, i: Numbers = 0.0, *, body: Body = EARTH, **more: Any) -> Orbit:
        """A circular orbit `altitude` km above the equatorial radius. Other keywords are `Orbit`'s."""
        check_body(body)
        return cls(body.radius + ALTITUDE.check(altitude), 0.0, i, body=body, **more)

    @classmethod
    def from_osculating(
        cls, a: Numbers, e: Numbers, i: Numbers, *, argp: Numbers, raan: Numbers, mean_anomaly: Numbers, **more: Any
    ) -> Orbit:
        """The mean orbit through a state given as osculating elements. Other keywords are `Orbit`'s."""
        given = cls(a, e, i, argp=argp, raan=raan, mean_anomaly=mean_anomaly, **more)
        for name in ANGLES:
            if getattr(given, name) is None:
                raise ValueError(f"{name}=None leaves the state unknown. Pass it, or pass mean elements to Orbit().")
        radians = (np.radians(getattr(given, name)) for name in ("i", *ANGLES))
        a, e, i, *angles = mean_elements(given.body, given.a, given.e, *radians)
        degrees = {name: np.degrees(angle) % 360 for name, angle in zip(ANGLES, angles, strict=True)}
        return cls(a, e, np.degrees(i), **degrees, **more)

    def _check_above_ground(self) -> None:
        radius, least_a = self.body.radius, extremes(self.a)[0]
        if least_a <= radius:
            raise ValueError(
                f"a={least_a:g} km is inside {self.body.name}: a counts from the centre, and the radius is "
                f"{radius:g} km. For a height above the ground, use Orbit.circular({least_a:g}, i)."
            )
        if least_a * (1 - extremes(self.e)[1]) > radius:
            return
        for a, e in slabs(self.a, self.e):
            periapsis = a * (1 - e)
            worst = int(periapsis.argmin())
            if periapsis.flat[worst] <= radius:
                a, e = float(a.flat[worst]), float(e.flat[worst])
                raise ValueError(
                    f"a={a:g} km with e={e:g} puts periapsis {radius - a * (1 - e):,.0f} km underground. "
                    f"Lower e below {1 - radius / a:.4f}, or raise a above {radius / (1 - e):,.0f} km."
                )


def orbit_numbers(orbit: Orbit) -> dict[str, Numbers]:
    """The numeric fields that are set."""
    fields = ((name, getattr(orbit, name)) for name in ("a", "e", "i", *ANGLES))
    return {name: value for name, value in fields if value is not None}


def as_utc(name: str, moment: Any) -> datetime:
    """A datetime, date, `datetime64` or ISO 8601 text, as UTC. No time zone means UTC."""
    try:
        if isinstance(moment, np.datetime64):
            moment = moment.astype("datetime64[us]").item()
        if not isinstance(moment, datetime):
            moment = datetime.fromisoformat(moment.isoformat() if isinstance(moment, date) else moment)
        return moment.replace(tzinfo=UTC) if moment.tzinfo is None else moment.astimezone(UTC)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(
            f"{name}={moment!r:.60} is not a date. Pass a datetime, or text such as '2026-03-20T12:00'."
        ) from None
