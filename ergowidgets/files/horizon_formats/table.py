"""A terrain mask as a table whose header names a column of azimuth and one of elevation, in either order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ergowidgets.files.reading.angles import read_angle
from ergowidgets.files.reading.columns import Vocabulary
from ergowidgets.files.reading.tables import Table
from ergowidgets.files.source import Source

from .point import MaskPoint


def _is_header(fields: set[str]) -> bool:
    return "azimuth" in fields and "elevation" in fields


MASK_HEADERS = Vocabulary(
    names={
        "azimuth": ["az", "azi", "azimuth", "azimuthangle", "bearing"],
        "elevation": [
            "el",
            "elev",
            "elevation",
            "elevationangle",
            "minelevation",
            "mask",
            "maskangle",
            "horizon",
            "alt",
            "altitude",
        ],
    },
    is_header=_is_header,
)


def table_points(source: Source, tables: Sequence[Table]) -> Iterator[MaskPoint]:
    """The points of the one table that was found with `MASK_HEADERS`."""
    table = tables[0]
    if len(tables) > 1 or len(table.columns) > 2:
        raise source.error("it holds more than one mask. Keep one column of azimuth and one of elevation.")
    columns = {column.field: column for column in table.columns}
    azimuth_column = columns["azimuth"]
    elevation_column = columns["elevation"]
    for row in table.rows:
        with source.at(row.place):
            azimuth = read_angle(row.cells[azimuth_column.position], azimuth_column)
            elevation = read_angle(row.cells[elevation_column.position], elevation_column)
        yield MaskPoint(place=row.place, azimuth=azimuth, elevation=elevation)
