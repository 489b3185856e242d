"""OMMs as a table, such as CelesTrak's CSV: a column for each keyword, and a row for each satellite."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ergowidgets.files.reading.columns import Vocabulary, split_header
from ergowidgets.files.reading.tables import Table
from ergowidgets.files.source import Source

from .entry import SatelliteEntry
from .omm import KEYWORDS, omm_entry


def _is_header(keywords: set[str]) -> bool:
    return "MEAN_MOTION" in keywords and "ECCENTRICITY" in keywords


OMM_HEADERS = Vocabulary(names={keyword: [split_header(keyword).name] for keyword in KEYWORDS}, is_header=_is_header)


def omm_table_entries(source: Source, tables: Iterable[Table]) -> Iterator[SatelliteEntry]:
    """The satellites of tables that were found with `OMM_HEADERS`."""
    for table in tables:
        for row in table.rows:
            message = {column.field: row.cells[column.position] for column in table.columns}
            yield omm_entry(source, row.place, message)
