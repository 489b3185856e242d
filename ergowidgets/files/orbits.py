"""Reads satellites from a file."""

from __future__ import annotations

from ..model.orbit import Orbit
from .source import Readable, Source
from .tle import tle_records


def read_orbits(source: Readable) -> list[Orbit]:
    file = Source.open(source)
    orbits = []
    for where, fields in tle_records(file):
        with file.at(where):
            orbits.append(Orbit(**fields))
    return orbits
