"""Refuses GeoJSON that says it is not in degrees."""

from __future__ import annotations

import re
from collections.abc import Mapping

_IN_DEGREES = re.compile(r"CRS8[34]|WGS ?84\W*$|\b(?:4326|4979|4269|4258|4283)\b")


def check_coordinate_system(document: object) -> None:
    """Older GeoJSON may name one. The datums that pass lie within metres of WGS84."""
    system = document.get("crs") if isinstance(document, Mapping) else None
    if system and not _IN_DEGREES.search(str(system)):
        raise ValueError(f"its coordinates are in {system!s:.100}. Export it in WGS84 degrees, EPSG:4326.")
