"""Splits CSV and its relatives into rows. The delimiter is the one that makes some line a header."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from ergowidgets.files.source import Source

from .columns import Column
from .rows import HEADER_WITHIN_ROWS, Row

# In the order tried. A comma or a space may also stand inside a cell, so they come after a tab or a semicolon.
_DELIMITERS = ("\t", ";", ",", "|", " ")
_LONGEST_HEADER = 20_000  # Characters.

HeaderReader = Callable[[Sequence[object]], list[Column]]
"""Gives the known columns of a row of cells, or none if that row is not the header."""


def delimited_rows(source: Source, read_header: HeaderReader) -> Iterator[Row]:
    """The rows from the header down, or none if no line near the top is a header."""
    top_lines = source.text.split("\n", HEADER_WITHIN_ROWS)[:HEADER_WITHIN_ROWS]
    for lines_above, line in enumerate(top_lines):
        for delimiter in _DELIMITERS:
            if _is_header(line, delimiter, read_header):
                return _split_rows(source, lines_above, delimiter)
    return iter(())


def _is_header(line: str, delimiter: str, read_header: HeaderReader) -> bool:
    reader = csv.reader([line[:_LONGEST_HEADER]], delimiter=delimiter, skipinitialspace=True)
    cells = next(reader, [])
    if len(cells) < 2:
        return False
    columns = read_header(cells)
    unknown_words = len(cells) - len(columns)
    # A title such as "Sites by lat and lon" holds the words of a header, but among others.
    is_sentence = delimiter == " " and unknown_words > 1
    return bool(columns) and not is_sentence


def _split_rows(source: Source, lines_above: int, delimiter: str) -> Iterator[Row]:
    """The rows, each with the number of the line on which it starts. A quoted cell may run over several lines."""
    source.check_line_count()
    lines = islice(io.StringIO(source.text), lines_above, None)
    trimmed_lines = (line.strip(" \n") + "\n" for line in lines)
    reader = csv.reader(trimmed_lines, delimiter=delimiter, skipinitialspace=True)
    line_number = lines_above + 1
    try:
        for cells in reader:
            if any(_has_swallowed_rows(cell, delimiter) for cell in cells):
                cause = "a quotation mark opens here and swallows the next lines. Close or remove it."
                raise source.error(cause, line_number)
            yield Row(place=line_number, cells=[cell.strip() for cell in cells])
            line_number = lines_above + reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"it is not a valid row ({error}). Check its quotation marks.", line_number) from None


def _has_swallowed_rows(cell: str, delimiter: str) -> bool:
    """Whether a quotation mark that was left open ran to the end of the file, or took in other rows."""
    return cell.endswith("\n") or ("\n" in cell and delimiter in cell)
