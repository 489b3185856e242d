"""Reads a station from cells that have names: a table's row, a JSON object, or the properties of a map's point."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple

from ergowidgets.files.reading.angles import EAST_WEST, NORTH_SOUTH, read_angle, read_coordinate
from ergowidgets.files.reading.columns import Column, Vocabulary, put_once, split_header
from ergowidgets.files.reading.numbers import read_large_number
from ergowidgets.files.reading.rows import is_blank
from ergowidgets.files.reading.units import IN_DEGREES, IN_METRES, split_unit
from ergowidgets.files.source import NO_BREAK_SPACE, Source

from .entry import Site

LARGE_FIELDS = ("height_m", "elevation")
"""The fields whose numbers may reach the thousands."""

_HEMISPHERES = {"lat": NORTH_SOUTH, "lon": EAST_WEST}
_SOUNDS_IMPORTANT = re.compile("elev|altitude|height|mask|horizon")
_MAX_NOTES = 10


def _is_header(fields: set[str]) -> bool:
    return "lat" in fields and "lon" in fields


STATION_HEADERS = Vocabulary(
    names={
        "name": [
            "name",
            "station",
            "stationname",
            "site",
            "sitename",
            "groundstation",
            "groundstationname",
            "label",
            "title",
        ],
        # These name a station that has no other name.
        "fallback_name": ["id", "code", "stationid", "siteid", "location", "facility"],
        "lat": ["lat", "latitude", "geodeticlatitude", "stationlatitude"],
        "lon": ["lon", "long", "lng", "longitude", "eastlongitude", "stationlongitude"],
        "height_m": [
            "height",
            "alt",
            "altitude",
            "h",
            "ellipsoidalheight",
            "heightabovesealevel",
            "altitudeamsl",
            "stationaltitude",
        ],
        "min_elevation": [
            "minelevation",
            "minimumelevation",
            "minelev",
            "minel",
            "minelevationangle",
            "minimumelevationangle",
            "elevationmin",
            "elevmin",
            "elmin",
            "leastelevation",
            "elevationangle",
            "elevationmask",
            "elevmask",
            "elmask",
            "mask",
            "maskangle",
            "horizonmask",
            "minhorizon",
            "cutoff",
            "elevationcutoff",
        ],
        # A height or a minimum elevation, by its unit.
        "elevation": ["elevation", "elev", "el", "ele"],
        # A terrain mask if it is a list, and a minimum elevation if it is a number.
        "horizon": ["horizon"],
    },
    is_header=_is_header,
)


class _Reading(NamedTuple):
    """The number in one cell, and the field of `Site` that it gives."""

    field: str
    value: float


def note_unread_headers(source: Source, headers: Iterable[object]) -> None:
    """Tells the user of each header that is not known, yet may hold a height or a mask."""
    for header in headers:
        if not isinstance(header, str):
            continue
        name = split_header(header).name
        if STATION_HEADERS.knows(name) or not _SOUNDS_IMPORTANT.search(name):
            continue
        note = f"{source.name}: {header!r} is not read. If it is a height or a mask, call it height_m or min_elevation."
        if note not in source.notes and len(source.notes) < _MAX_NOTES:
            source.notes.append(note)


def site_from_properties(source: Source, properties: Mapping[str, object]) -> Site:
    """The site of a JSON object, or of the properties of a map's point."""
    note_unread_headers(source, properties.keys())
    columns = STATION_HEADERS.match(properties.keys())
    return site_from_cells(list(properties.values()), columns, decimal_marks=set())


def site_from_cells(cells: Sequence[object], columns: Iterable[Column], decimal_marks: Set[str]) -> Site:
    """The site of one row. Of several names the first is taken; numbers that are given twice must agree."""
    names: dict[str, str] = {}
    numbers: dict[str, float] = {}
    horizon = None
    for column in columns:
        cell = cells[column.position]
        if is_blank(cell):
            continue
        if column.field in ("name", "fallback_name"):
            names.setdefault(column.field, str(cell).replace(NO_BREAK_SPACE, " ").strip())
        elif column.field == "horizon" and isinstance(cell, list):
            horizon = cell
        else:
            try:
                reading = _read_cell(cell, column, decimal_marks)
            except ValueError as error:
                raise ValueError(_naming_the_column(str(error), column)) from None
            put_once(numbers, reading.field, reading.value, column)
    name = names.get("name") or names.get("fallback_name", "")
    return Site(name=name, horizon=horizon, **numbers)


def _read_cell(cell: object, column: Column, decimal_marks: Set[str]) -> _Reading:
    """A latitude, a longitude or a minimum elevation in degrees, or a height in metres."""
    if column.field in _HEMISPHERES:
        coordinate = read_coordinate(cell, _HEMISPHERES[column.field])
        return _Reading(field=column.field, value=coordinate * column.scale(IN_DEGREES))
    quantity = split_unit(cell)
    if _is_height(column, unit=quantity.unit or column.unit):
        height = read_large_number(quantity.number, decimal_marks)
        return _Reading(field="height_m", value=height * column.scale(IN_METRES, cell_unit=quantity.unit))
    return _Reading(field="min_elevation", value=read_angle(cell, column))


def _is_height(column: Column, *, unit: str) -> bool:
    """Whether a cell is a height, not an angle. Under "elevation", only its unit can tell."""
    if column.field != "elevation":
        return column.field == "height_m"
    if not unit:
        raise ValueError(
            f"{column.header!r} is ambiguous: it may be a height or an angle. "
            "Add its unit, as in 'elevation (m)' or 'elevation (deg)'."
        )
    return unit in IN_METRES.factors


def _naming_the_column(message: str, column: Column) -> str:
    return message if repr(column.header) in message else f"{column.header}: {message}"
