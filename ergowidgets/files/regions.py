"""Reads a region from a file, whose format is found from its content."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

from ergowidgets.files.reading.archives import first_member
from ergowidgets.files.reading.json_records import is_json, parse_json
from ergowidgets.files.reading.markup import is_xml, parse_xml
from ergowidgets.geography.polygons import Area
from ergowidgets.geography.regions import area_among_others, area_of_geojson

from .source import Readable, Source

_KML_WITHOUT_AREA = ("Point", "LineString")


def read_region(source: Readable, *, encoding: str | None = None) -> Area:
    """Read a region for `coverage_map`: all the polygons of a GeoJSON, KML or KMZ file, together.

    Rings may run either way. An edge that spans over 180° of longitude goes the short way, across the antimeridian,
    and a ring that goes right round the body holds the nearer pole.

    Parameters
    ----------
    source : str, path or file
        A path, or a file that is open as text or as bytes. Wrap text itself in `io.StringIO`.
    encoding : str, optional
        The encoding of a file that is neither UTF-8 nor UTF-16, such as "cp1251".

    Returns
    -------
    shapely.MultiPolygon
        In degrees of longitude and latitude, and cut at ±180°.

    Raises
    ------
    ValueError
        If the file is in no known format, is damaged, holds no polygon, or is plainly not in degrees.
    OSError
        If the path cannot be opened.

    Warns
    -----
    UserWarning
        If points or lines are left out, or a long edge might have been meant to go the other way.

    Examples
    --------
    >>> import io
    >>> import ergowidgets as ew
    >>> text = '{"type": "Polygon", "coordinates": [[[170, -20], [-170, -20], [-170, -10], [170, -10], [170, -20]]]}'
    >>> region = ew.read_region(io.StringIO(text))
    >>> len(region.geoms), region.area
    (2, 200.0)
    """
    return Source.open(source, encoding).read_with(region_in)


def region_in(source: Source) -> Area:
    """The region of a source. What `read_region` warns of is left in `source.notes`."""
    if source.is_archive:
        source = first_member(source, ".kml") or source
    if is_xml(source):
        root = parse_xml(source)
        with source.at(None):
            return _area_of_kml(root, source)
    if is_json(source):
        document = parse_json(source)
        with source.at(None):
            return area_of_geojson(document, source.note)
    raise source.unrecognised("GeoJSON, KML or KMZ")


def _area_of_kml(root: Element, source: Source) -> Area:
    polygons: list[object] = []
    for polygon in root.iter("Polygon"):
        outer = polygon.findall("outerBoundaryIs/LinearRing/coordinates")
        if len(outer) != 1:
            raise ValueError(f"polygon {len(polygons) + 1} has {len(outer)} outer boundaries. Give it one.")
        holes = polygon.findall("innerBoundaryIs/LinearRing/coordinates")
        polygons.append([_positions(ring.text or "") for ring in (*outer, *holes)])
    left_out = sum(element.tag in _KML_WITHOUT_AREA for element in root.iter())
    return area_among_others(polygons, left_out=left_out, note=source.note)


def _positions(text: str) -> list[list[float]]:
    """KML forbids a space beside a comma, but people type one."""
    positions = []
    for corner in re.sub(r"\s*,\s*", ",", text).split():
        try:
            lon, lat, *height = map(float, corner.split(","))
        except ValueError:
            height = None
        if height is None or len(height) > 1:
            raise ValueError(
                f"{corner!r:.40} is not longitude,latitude. Use decimal points, and spaces between corners."
            )
        positions.append([lon, lat])
    return positions
