"""The forms in which a region may be given: a country's name, GeoJSON, or anything that can give GeoJSON."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Protocol, TypeAlias

from .coordinate_system import check_coordinate_system
from .countries import country_name, outlines_by_country
from .polygons import Area, Note, area_of, united


class HasGeoInterface(Protocol):
    @property
    def __geo_interface__(self) -> Mapping[str, object]: ...


OneRegion: TypeAlias = str | Mapping[str, object] | HasGeoInterface
RegionLike: TypeAlias = OneRegion | Sequence[OneRegion]

_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_NO_AREA = ("Point", "MultiPoint", "LineString", "MultiLineString")


def check_region(region: object, note: Note) -> Area:
    """The area that an argument stands for. A list is the union of its entries."""
    if isinstance(region, str):
        return country_area(country_name(region))
    if isinstance(region, list | tuple) and region and not isinstance(region[0], int | float | list | tuple):
        return united([check_region(entry, note) for entry in region])
    document = getattr(region, "__geo_interface__", region)
    if not isinstance(document, Mapping):
        cure = "Pass a country's name, GeoJSON, or a shape such as shapely.box(west, south, east, north)."
        if isinstance(region, os.PathLike):
            cure = "Pass ew.read_region(path)."
        raise ValueError(f"region={region!r:.60} is not a region. {cure}")
    try:
        return area_of_geojson(document, note)
    except ValueError as error:
        raise ValueError(f"region cannot be used: {error}") from None


@cache
def country_area(name: str) -> Area:
    """By its full name."""
    return area_of(outlines_by_country()[name], note=lambda _: None)


def area_of_geojson(document: object, note: Note) -> Area:
    """The union of all its polygons."""
    check_coordinate_system(document)
    polygons: list[object] = []
    left_out = 0
    for geometry in _geometries(document):
        kind = geometry.get("type")
        coordinates = geometry.get("coordinates")
        if kind in _NO_AREA:
            left_out += 1
        elif kind not in ("Polygon", "MultiPolygon"):
            raise ValueError(f"its type is {kind!r:.40}. Give a GeoJSON Polygon or MultiPolygon, or features of those.")
        elif kind == "MultiPolygon" and isinstance(coordinates, list | tuple):
            polygons += coordinates
        else:
            polygons.append(coordinates)
    return area_among_others(polygons, left_out=left_out, note=note)


def area_among_others(polygons: Sequence[object], *, left_out: int, note: Note) -> Area:
    """For a document that also held so many points and lines."""
    if not polygons:
        raise ValueError(
            f"it holds {'only points and lines' if left_out else 'no polygon'}. Draw the region as a polygon."
        )
    if left_out:
        note(f"{left_out:,} of its shapes are points or lines, and are left out.")
    return area_of(polygons, note)


def _geometries(document: object) -> Iterator[Mapping[str, object]]:
    if isinstance(document, list | tuple):
        for entry in document:
            yield from _geometries(entry)
    elif not isinstance(document, Mapping):
        raise ValueError(f"{document!r:.40} stands where a GeoJSON object should. Give one with a type.")
    elif "geometry" in document:
        yield from _geometries(document["geometry"] or [])
    elif str(document.get("type")) in _MEMBERS:
        yield from _geometries(document.get(_MEMBERS[str(document["type"])]) or [])
    else:
        yield document
