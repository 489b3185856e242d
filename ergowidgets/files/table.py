"""Tables in delimited text or in a workbook: finds the header, and gives the rows below it."""

from __future__ import annotations

import csv
import io
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

from .columns import Column, match_columns
from .quantities import decimal_mark
from .source import FileError, Source

_LINES_ABOVE_HEADER, _MOST_COLUMNS, _MOST_SHEET_ROWS = 100, 500, 1 << 20
_SUMMARIES = ("total", "totals", "grand total", "sum", "average")
_DELIMITERS = "\t;,| "

Row = tuple[int | str, list[Any]]
Columns = list[tuple[str, Column]]


class Table(NamedTuple):
    columns: Columns
    header: Row
    rows: list[Row]

    def decimal_marks(self, lengths: Iterable[str]) -> set[str]:
        """`lengths` are the fields whose numbers may reach the thousands."""
        numeric = [
            (column.key, field not in lengths) for field, column in self.columns if field not in ("name", "epoch")
        ]
        return {decimal_mark(cells[key], is_angle=angle) for _, cells in self.rows[:2000] for key, angle in numeric} - {
            ""
        }


def find_tables(source: Source, names: Mapping[str, str], is_header: Callable[[set[str]], bool]) -> list[Table]:
    """One for each sheet that has a header; at most one for text."""

    def columns_of(cells: list[Any]) -> Columns:
        columns = match_columns(enumerate(cells[:_MOST_COLUMNS]), names)
        return columns if is_header({field for field, _ in columns}) else []

    tables = []
    for rows in _sheets(source) if source.is_archive else _text_rows(source, columns_of):
        for header in islice(rows, _LINES_ABOVE_HEADER):
            if columns := columns_of(header[1]):
                tables.append(Table(columns, header, _body(source, header[1], columns, rows)))
                break
    return tables


def _body(source: Source, header: list[Any], columns: Columns, rows: Iterator[Row]) -> list[Row]:
    body: list[Row] = []
    needed = 1 + max(column.key for _, column in columns)
    for where, cells in rows:
        filled = [cell for cell in cells if cell != ""]
        if not filled or cells == header or (len(filled) == 1 and str(filled[0]).startswith("#")):
            continue
        if source.is_archive:
            cells = cells + [""] * (needed - len(cells))
        elif len(cells) < needed or any(cells[len(header) :]):
            cure = "Is it cut short?" if len(cells) < needed else "Put quotes round a cell that holds the separator."
            raise source.error(f"it has {len(cells)} cells, and the header has {len(header)}. {cure}", where)
        if str(filled[0]).rstrip(":").lower() in _SUMMARIES:
            raise source.error(f"{filled[0]!r} looks like a row of sums. Remove it, or rename it.", where)
        body.append((where, cells))
        source.check_count(len(body))
    return body


def _text_rows(source: Source, columns_of: Callable[[list[Any]], Columns]) -> Iterator[Iterator[Row]]:
    top = source.text.split("\n", _LINES_ABOVE_HEADER)[:_LINES_ABOVE_HEADER]
    for skipped, line in enumerate(top):
        for delimiter in _DELIMITERS:
            # A sentence in a title may well hold the words of a header.
            cells = next(csv.reader([line[:20_000]], delimiter=delimiter, skipinitialspace=True), [])
            if (
                len(cells) > 1
                and (columns := columns_of(cells))
                and (delimiter != " " or len(columns) >= len(cells) - 1)
            ):
                yield _parsed(source, skipped, delimiter)
                return


def _parsed(source: Source, skipped: int, delimiter: str) -> Iterator[Row]:
    source.check_lines()
    lines = islice(io.StringIO(source.text), skipped, None)
    reader = csv.reader((line.strip(" \n") + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    start = skipped + 1
    try:
        for cells in reader:
            if any(cell.endswith("\n") or (delimiter in cell and "\n" in cell) for cell in cells):
                raise source.error(
                    "a quotation mark opens here and swallows the next lines. Close or remove it.", start
                )
            yield start, [cell.strip() for cell in cells]
            start = skipped + reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"it is not a valid row ({error}). Check its quotation marks.", start) from None


def _sheets(source: Source) -> list[Iterator[Row]]:
    import openpyxl

    source.archive()
    sheets: list[Iterator[Row]] = []
    try:
        with warnings.catch_warnings(action="ignore"):  # Of styles and extensions, which hold no data.
            for sheet in openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()
                rows: list[Row] = []
                for number, row in enumerate(islice(sheet.iter_rows(values_only=True), _MOST_SHEET_ROWS), 1):
                    if any(cell is not None for cell in row):
                        rows.append((f"sheet {sheet.title!r}, row {number}", list(map(_cell, row[:_MOST_COLUMNS]))))
                        source.check_count(len(rows) - 1)
                sheets.append(iter(rows))
    except FileError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything.
        raise source.error(
            f"it is an archive, but no readable workbook ({error!s:.60}). Save it as .xlsx or CSV."
        ) from None
    return sheets


def _cell(value: Any) -> Any:
    return "" if value is None else value.strip() if isinstance(value, str) else value
