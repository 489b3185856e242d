"""Turns rings, however they were drawn, into one valid area between ±180° of longitude.

An edge is straight in longitude and latitude, as in GeoJSON. Which way round a ring runs has no meaning.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
import shapely
from shapely.affinity import translate

from ergowidgets.model.arrays import Array, as_array

Area: TypeAlias = shapely.MultiPolygon
Note: TypeAlias = Callable[[str], object]
"""Takes what the user should be told."""

_WORLD = shapely.box(-180, -90, 180, 90)
_ROUND_OFF = 1e-6
_LONGEST_EDGE = 90.0
"""In the result, so that none can be taken for a step over the antimeridian."""
_STEP_OVER_SEAM = 10.0
_DOUBTFUL_STEP = 60.0


def area_of(polygons: Sequence[object], note: Note) -> Area:
    """The union. Each polygon is an outer ring and then its holes, and each ring is a list of positions."""
    parts = []
    for rings in polygons:
        if not isinstance(rings, Sequence | np.ndarray) or isinstance(rings, str):
            raise ValueError(f"a polygon's coordinates are {rings!r:.40}. Give a list of rings.")
        if len(rings):
            outer, *holes = (_enclosed_by(_corners(ring), note) for ring in rings)
            if holes and holes[0].area > outer.area and not shapely.difference(outer, holes[0]).area:
                # Of two rings round a pole, either may come first.
                outer, holes[0] = holes[0], outer
            parts.append(shapely.difference(outer, shapely.union_all(holes)) if holes else outer)
    return united(parts)


def united(parts: Sequence[shapely.Geometry]) -> Area:
    """Parts that overlap count once."""
    area = _polygons_in(shapely.union_all(parts))
    if not area.area:
        raise ValueError("it encloses no area. Draw a polygon with at least three corners that are not in line.")
    return _polygons_in(shapely.segmentize(area, _LONGEST_EDGE))


def _polygons_in(geometry: shapely.Geometry) -> Area:
    """Mending and cutting may leave stray lines and points."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty])


def _corners(ring: object) -> Array:
    """Longitude and latitude. None is the same as the one before, and the first is not repeated."""
    corners = as_array(ring)
    if corners.dtype == object and isinstance(ring, Sequence) and all(isinstance(each, Sequence) for each in ring):
        corners = as_array([position[:2] for position in ring])  # Only some have a height.
    if corners.dtype.kind not in "fiu" or corners.ndim != 2 or corners.shape[1] < 2:
        raise ValueError(f"a ring is {ring!r:.40}. Give a list of [longitude, latitude] pairs of numbers.")
    corners = corners[:, :2].astype(float)
    _check_degrees(corners)
    return corners[(corners != np.roll(corners, 1, axis=0)).any(axis=1)]


def _check_degrees(corners: Array) -> None:
    if not np.isfinite(corners).all():
        raise ValueError("a corner's coordinate is not a finite number. Remove that corner.")
    widest_lon, widest_lat = np.abs(corners).max(axis=0) - _ROUND_OFF
    if widest_lon <= 360 and widest_lat <= 90:
        return
    lon, lat = corners[np.abs(corners / (360, 90)).max(axis=1).argmax()]
    if widest_lon <= 90 and widest_lat <= 360:
        raise ValueError(f"a corner has a latitude of {lat:g}°. Are the two swapped? Longitude comes first.")
    raise ValueError(
        f"its coordinates are not degrees: a corner is at ({lon:,.10g}, {lat:,.10g}), perhaps in metres of a "
        "projection. Export it in WGS84 longitude and latitude, EPSG:4326."
    )


def _enclosed_by(corners: Array, note: Note) -> shapely.Geometry:
    if len(corners) < 3:
        return shapely.Polygon()
    turns = _turns_added(corners, note)
    lon = np.append(corners[:, 0], corners[0, 0]) + 360 * np.append(0, np.cumsum(turns))
    lat = np.append(corners[:, 1], corners[0, 1])
    if turns.sum():  # It goes round the body, so it holds the nearer pole.
        pole = np.copysign(90, np.average(lat[1:] + lat[:-1], weights=np.abs(np.diff(lon))))
        lon = np.append(lon, (lon[-1], lon[0]))
        lat = np.append(lat, (pole, pole))
    unrolled = _polygons_in(shapely.make_valid(shapely.Polygon(np.column_stack([lon, lat]))))
    first_turn, last_turn = np.floor((np.array([lon.min(), lon.max()]) + 180) / 360).astype(int)
    copies = [translate(unrolled, xoff=-360.0 * turn) for turn in range(first_turn, last_turn + 1)]
    return shapely.union_all([_polygons_in(shapely.intersection(copy, _WORLD)) for copy in copies])


def _turns_added(corners: Array, note: Note) -> Array:
    """For the edge that leaves each corner: the whole turns of longitude that make it go the way that was meant."""
    following = np.roll(corners, -1, axis=0)
    eastward = following[:, 0] - corners[:, 0]
    turns = np.where(np.abs(eastward) > 180, -np.rint(eastward / 360), 0)
    short_way = np.abs(eastward + 360 * turns)

    # A band or a cap is drawn with edges of a whole turn, joined by edges along one meridian.
    is_along_meridian = np.abs(eastward) < _ROUND_OFF
    is_side_of_band = (short_way < _ROUND_OFF) & (np.roll(is_along_meridian, 1) | np.roll(is_along_meridian, -1))
    # One who cuts a region at the antimeridian means each edge as it stands.
    is_on_seam = np.abs(np.abs(corners[:, 0]) - 180) < _ROUND_OFF
    ends_on_seam = (is_on_seam | np.roll(is_on_seam, -1)) & (short_way > _STEP_OVER_SEAM)
    for is_as_drawn in (is_side_of_band | ends_on_seam, is_side_of_band):
        if not turns[~is_as_drawn].sum():
            turns[is_as_drawn] = 0
            break

    doubtful = np.flatnonzero((turns != 0) & (short_way >= _DOUBTFUL_STEP))
    if len(doubtful) and not turns.sum():
        start, end = corners[doubtful[0], 0], following[doubtful[0], 0]
        note(f"the edge from {start:g}° to {end:g}° of longitude is taken the short way. If not, add a corner on it.")
    return turns
