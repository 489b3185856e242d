"""Stations in a table: CSV, TSV or a workbook, with a row for each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ergowidgets.files.reading.tables import Table
from ergowidgets.files.source import Source

from .entry import StationEntry
from .named_cells import LARGE_FIELDS, note_unread_headers, site_from_cells


def table_entries(source: Source, tables: Iterable[Table]) -> Iterator[StationEntry]:
    """The stations of tables that were found with `STATION_HEADERS`."""
    for table in tables:
        note_unread_headers(source, table.header.cells)
        decimal_marks = table.decimal_marks(large_fields=LARGE_FIELDS)
        for row in table.rows:
            with source.at(row.place):
                site = site_from_cells(row.cells, table.columns, decimal_marks)
            yield StationEntry(place=row.place, site=site)
