"""Reads the date and time of an epoch."""

from __future__ import annotations

import re
from datetime import MAXYEAR, MINYEAR, datetime, timedelta

from ergowidgets.model.orbit import as_utc

_BY_DAY_OF_YEAR = re.compile(
    r"""
    (?P<year> \d{4} ) - (?P<day> \d{3} ) (?P<time> T.* )?   # 2024-100T12:00:00
    """,
    re.VERBOSE,
)


def read_epoch(cell: object) -> datetime:
    """A moment in UTC, from a workbook's date or from ISO 8601 text, by calendar date or by day of the year.

    Other orders of day and month are ambiguous, and are refused.
    """
    if not isinstance(cell, str):
        return as_utc("epoch", cell)
    text = cell.strip().removesuffix("UTC").strip()
    return _by_day_of_year(text) or as_utc("epoch", text)


def _by_day_of_year(text: str) -> datetime | None:
    """The moment, or `None` if the text is not in that form."""
    found = _BY_DAY_OF_YEAR.fullmatch(text)
    if not found:
        return None
    day = int(found["day"])
    # In the first and last years that Python has, the sum below could overflow.
    if not (1 <= day <= 366 and MINYEAR < int(found["year"]) < MAXYEAR):
        return None
    time = found["time"] or ""
    on_first_of_january = as_utc("epoch", f"{found['year']}-01-01{time}")
    return on_first_of_january + timedelta(days=day - 1)
