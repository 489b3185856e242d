"""Stations in KML, as Google Earth saves them: each point of a placemark is one."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ergowidgets.files.reading.markup import parse_xml
from ergowidgets.files.source import Source

from .entry import StationEntry
from .named_cells import site_from_properties


def kml_entries(source: Source) -> Iterator[StationEntry]:
    """The stations, in file order. Placemarks that are lines or areas are left out, with a note."""
    left_out = 0
    for count, placemark in enumerate(parse_xml(source).iter("Placemark"), start=1):
        place = f"placemark {count}"
        points = placemark.findall("Point") + placemark.findall("MultiGeometry/Point")
        if not points:
            left_out += 1
            continue
        properties = _properties(placemark)
        for point in points:
            position = point.findtext("coordinates", "").strip().split(",")
            if len(position) == 3 and point.findtext("altitudeMode", "").strip().startswith("relativeTo"):
                source.note("altitudes that are relative to the ground are not the sites' heights, and are not read.")
                position = position[:2]
            with source.at(place):
                site = site_from_properties(source, properties).moved_to(position)
            yield StationEntry(place=place, site=site)
    if left_out:
        source.notes.append(f"{source.name}: {left_out} of its placemarks are not points, and are left out.")


def _properties(placemark: Element) -> dict[str, str | None]:
    """The placemark's name and its extended data, which KML has two ways to write."""
    properties = {"name": placemark.findtext("name")}
    for item in placemark.iterfind("ExtendedData/Data"):
        properties[item.get("name", "")] = item.findtext("value")
    for item in placemark.iterfind("ExtendedData/SchemaData/SimpleData"):
        properties[item.get("name", "")] = item.text
    return properties
