"""A station from named cells: a table's row, a JSON object, or a feature's properties."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from .columns import Column, aliases, name_and_unit, put_once, scale
from .quantities import ANGLE_UNITS, METRES, coordinate, number, split_unit
from .table import Columns

NAMES = aliases(
    name="name station stationname site sitename groundstation groundstationname label title",
    fallback_name="id code stationid siteid location facility",
    lat="lat latitude geodeticlatitude stationlatitude",
    lon="lon long lng longitude eastlongitude stationlongitude",
    height_m="height alt altitude h ellipsoidalheight heightabovesealevel altitudeamsl stationaltitude",
    min_elevation="minelevation minimumelevation minelev minel minelevationangle minimumelevationangle "
    "elevationmin elevmin "
    "elmin leastelevation elevationangle elevationmask elevmask elmask mask maskangle horizonmask minhorizon cutoff "
    "elevationcutoff",
    elevation="elevation elev el ele",
    horizon="horizon",
)
LENGTHS = ("height_m", "elevation")
_SOUNDS_IMPORTANT = re.compile("elev|altitude|height|mask|horizon")


def is_header(fields: set[str]) -> bool:
    return {"lat", "lon"} <= fields


def unread_headers(headers: Iterable[Any]) -> list[str]:
    """Those that may hold a height or a mask, but are not known."""
    named = ((header, name_and_unit(header)[0]) for header in headers if isinstance(header, str))
    return [header for header, name in named if name not in NAMES and _SOUNDS_IMPORTANT.search(name)]


def station_fields(columns: Columns, record: Any, marks: set[str]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    names: dict[str, str] = {}
    for field, column in columns:
        if (cell := record[column.key]) in ("", None):
            continue
        if field.endswith("name"):
            names.setdefault(field, str(cell).replace("\xa0", " ").strip())
        elif field == "horizon" and isinstance(cell, list):
            fields[field] = cell
        else:
            try:
                field, value = _quantity(field, column, cell, marks)
            except ValueError as error:
                raise ValueError(
                    str(error) if repr(column.header) in str(error) else f"{column.header}: {error}"
                ) from None
            put_once(fields, field, value, column)
    return fields | {"name": names.get("name") or names.get("fallback_name", "")}


def _quantity(field: str, column: Column, cell: Any, marks: set[str]) -> tuple[str, float]:
    if field in ("lat", "lon"):
        return field, coordinate(cell, "NS" if field == "lat" else "EW") * scale(column, "", ANGLE_UNITS)
    cell, unit = split_unit(cell)
    if field == "elevation" and not (unit or column.unit):
        raise ValueError(
            f"{column.header!r} is ambiguous: it may be a height or an angle. "
            "Add its unit, as in 'elevation (m)' or 'elevation (deg)'."
        )
    if field == "height_m" or (field == "elevation" and (unit or column.unit) in METRES):
        return "height_m", number(cell, marks) * scale(column, unit, METRES)
    return "min_elevation", number(cell) * scale(column, unit, ANGLE_UNITS)
