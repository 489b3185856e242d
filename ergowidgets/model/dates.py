"""Dates, and the units of time."""

from __future__ import annotations

from datetime import UTC, date, datetime
from typing import TypeAlias

import numpy as np

SECONDS_A_DAY = 86400.0
MINUTES_A_DAY = 1440.0
DAYS_A_YEAR = 365.25
J2000 = datetime(2000, 1, 1, 12, tzinfo=UTC)

DateLike: TypeAlias = datetime | date | np.datetime64 | str
"""A moment, or ISO 8601 text such as "2026-03-20T12:00". With no time zone it is UTC."""


def as_utc(name: str, moment: object) -> datetime:
    """A `DateLike` as a datetime in UTC. `name` is the argument's, for the error."""
    try:
        parsed = _as_datetime(moment)
        return parsed.replace(tzinfo=UTC) if parsed.tzinfo is None else parsed.astimezone(UTC)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(
            f"{name}={moment!r:.60} is not a date. Pass a datetime, or text such as '2026-03-20T12:00'."
        ) from None


def _as_datetime(moment: object) -> datetime:
    if isinstance(moment, np.datetime64):
        moment = moment.astype("datetime64[us]").item()
    if isinstance(moment, datetime):
        return moment
    if isinstance(moment, date):
        return datetime(moment.year, moment.month, moment.day)
    if isinstance(moment, str):
        return datetime.fromisoformat(moment)
    raise TypeError


def seconds_after_j2000(moment: datetime) -> float:
    """Leap seconds are not counted."""
    return (moment - J2000).total_seconds()
