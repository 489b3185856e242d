"""Stations in JSON: GeoJSON points, or plain objects with the members that a table has as columns."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ergowidgets.files.reading.json_records import JsonDocument, JsonObject, json_records, parse_json
from ergowidgets.files.source import Source

from .entry import Site, StationEntry
from .named_cells import site_from_properties

_IN_DEGREES = re.compile(r"CRS8[34]|WGS ?84\W*$|\b(?:4326|4979|4269|4258|4283)\b")


def json_entries(source: Source) -> Iterator[StationEntry]:
    """The stations, in file order. A MultiPoint gives one for each of its points."""
    document = parse_json(source)
    _check_coordinate_system(source, document)
    document = _unwrap_feature_collection(document)
    for record in json_records(source, document):
        if record.members.get("geometry", {}) is None:
            source.note(f"{record.place} has no geometry, and is left out.")
            continue
        is_geojson = "geometry" in record.members or "coordinates" in record.members
        with source.at(record.place):
            if is_geojson:
                sites = _sites_of_feature(source, record.members)
            else:
                sites = [site_from_properties(source, record.members)]
        for site in sites:
            yield StationEntry(place=record.place, site=site)


def _check_coordinate_system(source: Source, document: JsonDocument) -> None:
    """Older GeoJSON may name one. The datums that pass lie within metres of WGS84."""
    system = document.get("crs") if isinstance(document, dict) else None
    if system and not _IN_DEGREES.search(str(system)):
        raise source.error(f"its coordinates are in {system!s:.100}. Export it in WGS84 degrees, EPSG:4326.")


def _unwrap_feature_collection(document: JsonDocument) -> JsonDocument:
    features = document.get("features") if isinstance(document, dict) else None
    return features if isinstance(features, list) else document


def _sites_of_feature(source: Source, feature: JsonObject) -> list[Site]:
    """The sites of a Feature, or of a bare geometry, which then stands for its own properties too."""
    geometry = feature.get("geometry", feature)
    properties = feature.get("properties", feature) or {}
    if (
        not isinstance(geometry, dict)
        or not isinstance(properties, dict)
        or geometry.get("type") not in ("Point", "MultiPoint")
    ):
        raise ValueError("it is not a GeoJSON Point. Remove it, or give it a point's geometry.")
    site = site_from_properties(source, properties)
    coordinates = geometry.get("coordinates")
    if geometry["type"] == "MultiPoint" and isinstance(coordinates, list):
        return [site.moved_to(position) for position in coordinates]
    return [site.moved_to(coordinates)]
