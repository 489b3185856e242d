"""Writes results as CSV that is safe to open in a spreadsheet."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence

_FORMULA_STARTS = ("=", "+", "-", "@")


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The table as CSV. Numbers keep all their digits, `None` is an empty cell, and text stays text."""
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(_safe_cell(title) for title in header)
    for row in rows:
        writer.writerow(_safe_cell(cell) for cell in row)
    return file.getvalue()


def _safe_cell(cell: object) -> object:
    """Puts an apostrophe before text that a spreadsheet would run as a formula."""
    if not isinstance(cell, str):
        return cell
    text = cell.replace("\r", " ")  # A spreadsheet would start a new row there.
    if text.lstrip().startswith(_FORMULA_STARTS) or text.startswith("\t"):
        return "'" + text
    return text
