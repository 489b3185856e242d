"""What every format of satellites gives: the elements of one satellite, and where they stand in the file."""

from __future__ import annotations

from datetime import datetime
from typing import NamedTuple

from ergowidgets.files.source import Place
from ergowidgets.model.body import EARTH
from ergowidgets.model.orbit import Orbit


class Elements(NamedTuple):
    """Mean elements around Earth, not yet checked. The fields are `Orbit`'s arguments, in km and degrees."""

    a: float
    e: float
    i: float
    argp: float | None
    raan: float | None
    mean_anomaly: float | None
    epoch: datetime | None
    name: str
    norad_id: float | None = None
    """As it was read. `Orbit` checks that it is a whole number."""

    @property
    def has_periapsis_underground(self) -> bool:
        return self.a * (1 - self.e) <= EARTH.radius

    def to_orbit(self) -> Orbit:
        return Orbit(**self._asdict())


class SatelliteEntry(NamedTuple):
    """One satellite of a file."""

    place: Place
    elements: Elements
    is_from_catalogue: bool
    """True of a TLE or an OMM. There a periapsis underground is a re-entry; in a user's own table it is a mistake."""
