"""Reads stations from a file, whose format is found from its content."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from ergowidgets.model.station import Station

from .columns import match_columns
from .markup import parse_xml
from .quantities import number
from .source import Readable, Source
from .station_columns import LENGTHS, NAMES, is_header, station_fields, unread_headers
from .table import find_tables

Records = Iterator[tuple[int | str, dict[str, Any]]]


def read_stations(source: Readable, *, encoding: str | None = None) -> list[Station]:
    """The stations of a table (CSV, TSV or xlsx), GeoJSON, a JSON list or KML, in file order."""
    return Source.open(source, encoding).read_with(stations_in)


def stations_in(source: Source) -> list[Station]:
    if source.is_archive and (maps := [name for name in source.archive().namelist() if name.endswith(".kml")]):
        source = source.member(maps[0])
    stations = []
    for where, fields in (_kml if source.opens_with("<") else _json if source.is_json() else _tables)(source):
        with source.at(where):
            if missing := [name for name in ("lat", "lon") if name not in fields]:
                raise ValueError(f"it has no {' and no '.join(missing)}. Give every station both.")
            stations.append(Station(**fields))
        source.check_count(len(stations))
    if not stations:
        raise source.error("it holds no station. Is it the right file?")
    return stations


def _note_unread(source: Source, headers: Iterable[Any]) -> None:
    for header in unread_headers(headers):
        note = f"{source.name}: {header!r} is not read. If it is a height or a mask, call it height_m or min_elevation."
        if note not in source.notes and len(source.notes) < 10:
            source.notes.append(note)


def _tables(source: Source) -> Records:
    if not (tables := find_tables(source, NAMES, is_header)):
        raise source.unrecognised("GeoJSON, KML, or a table with the columns lat and lon")
    for table in tables:
        _note_unread(source, table.header[1])
        marks = table.decimal_marks(LENGTHS)
        for where, cells in table.rows:
            with source.at(where):
                fields = station_fields(table.columns, cells, marks)
            yield where, fields


def _named_fields(source: Source, record: dict[str, Any]) -> dict[str, Any]:
    _note_unread(source, record)
    return station_fields(match_columns(((key, key) for key in record), NAMES), record, set())


def _placed(fields: dict[str, Any], position: Any) -> dict[str, Any]:
    if not isinstance(position, list) or len(position) not in (2, 3):
        raise ValueError(f"its coordinates are {position!r:.40}. Give longitude, latitude and, if you like, height.")
    lon, lat, *height = map(number, position)
    # Map tools write a height of 0 where they know none.
    return fields | {"lat": lat, "lon": lon} | ({"height_m": height[0]} if any(height) else {})


def _json(source: Source) -> Records:
    document = source.json()
    if isinstance(document, dict) and isinstance(document.get("features"), list):
        document = document["features"]
    for where, record in source.json_records(document):
        with source.at(where):
            if "geometry" in record or "coordinates" in record:
                geometry, properties = record.get("geometry", record), record.get("properties", record) or {}
                if (
                    not isinstance(geometry, dict)
                    or not isinstance(properties, dict)
                    or geometry.get("type") not in ("Point", "MultiPoint")
                ):
                    raise ValueError("it is not a GeoJSON Point. Remove it, or give it a point's geometry.")
                fields, positions = _named_fields(source, properties), geometry.get("coordinates")
                if geometry["type"] == "Point" or not isinstance(positions, list):
                    positions = [positions]
                found = [_placed(fields, position) for position in positions]
            else:
                found = [_named_fields(source, record)]
        yield from ((where, fields) for fields in found)


def _kml(source: Source) -> Records:
    others = 0
    for count, placemark in enumerate(parse_xml(source).iter("Placemark"), 1):
        points = placemark.findall("Point") + placemark.findall("MultiGeometry/Point")
        others += not points
        data = {item.get("name", ""): item.findtext("value") for item in placemark.iterfind("ExtendedData/Data")}
        data |= {item.get("name", ""): item.text for item in placemark.iterfind("ExtendedData/SchemaData/SimpleData")}
        for point in points:
            with source.at(where := f"placemark {count}"):
                fields = _named_fields(source, {"name": placemark.findtext("name"), **data})
                fields = _placed(fields, re.split(",", point.findtext("coordinates", "").strip()))
            yield where, fields
    if others:
        source.notes.append(f"{source.name}: {others} of its placemarks are not points, and are left out.")
