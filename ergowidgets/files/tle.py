"""Two-line element sets. The `sgp4` package reads the numbers; it checks nothing, so that is done here."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any

from sgp4.api import Satrec
from sgp4.io import compute_checksum

from .source import Source

Fields = dict[str, Any]
"""The arguments of an `Orbit`."""

_NUMBER = r"[ 0-9A-HJ-NP-Z] *\d+"
_ANGLE = r"[ \d]{2}\d\.\d{4}"
_POWER = r"[-+ ][ \d]{5}[-+ \d]\d"
_FIRST = (r"1 (?=.{5}[A-Z ] )" + _NUMBER + "[A-Z ]", "[ -~]{8}", r"[ \d]{4}\d\.\d{8}", r"[-+ 0]\.\d{8}", _POWER, _POWER)
_SECOND = (r"2 (?=.{5} )" + _NUMBER, _ANGLE, _ANGLE, r"[ \d]{6}\d", _ANGLE, _ANGLE, r"[ \d]\d\.\d{8}[ \d]{5}\d")
_LAYOUTS = {
    "1": re.compile(" ".join([*_FIRST, r"[ \d]", r"[ \d]{4}\d"]), re.ASCII),
    "2": re.compile(" ".join(_SECOND), re.ASCII),
}
_ELEMENT_LINE = re.compile(r"[12] +[A-Z]?\d{1,5}[A-Z]?( +[\d ]|$)")
_WIDTH = 69


def looks_like_tle(text: str) -> bool:
    return re.search(r"^[ \t]*(1 [ \dA-Z]{5}[A-Z] |[12] [ \dA-Z]{5} .*\d\.\d{4})", text[:100_000], re.M) is not None


def mean_elements(satellite: Satrec, epoch: datetime) -> Fields:
    """SGP4's own semi-major axis is the mean one; the printed mean motion gives another."""
    angles = {
        "i": satellite.inclo,
        "argp": satellite.argpo,
        "raan": satellite.nodeo,
        "mean_anomaly": satellite.mo,
    }
    return {
        "a": satellite.a * satellite.radiusearthkm,
        "e": satellite.ecco,
        "epoch": epoch,
        **{name: round(math.degrees(angle), 10) for name, angle in angles.items()},
    }


def tle_records(source: Source) -> Iterator[tuple[int, Fields]]:
    source.check_count(source.text.count("\n1 "))
    lines = [(number, line) for number, line in source.lines() if not line.startswith("#")]
    names: list[tuple[int, str]] = []
    remaining = iter(lines)
    started = False
    for number, line in remaining:
        if not _ELEMENT_LINE.match(line):
            names.append((number, line))
            continue
        # Above the first set a title may stand; later, a spare line is what is left of a lost set.
        for stray, text in names:
            if (started and len(names) > 1) or re.search(r"\d\.\d{8}", text):
                raise source.error(f"{text[:30]!r} has no element lines, or is a damaged one. Mend it.", stray)
        second_number, second = next(remaining, (number + 1, ""))
        first, second = _checked(source, number, line, "1"), _checked(source, second_number, second, "2")
        if first[2:7].lstrip(" 0") != second[2:7].lstrip(" 0"):
            cause = f"it is for satellite {second[2:7]}, and the line before is for {first[2:7]}. Lines are missing."
            raise source.error(cause, second_number)
        with source.at(number):
            fields = _fields(first, second)
        name = names[-1][1].removeprefix("0 ").strip() if names else str(fields["norad_id"])
        yield number, {**fields, "name": name}
        names, started = [], True
    if names:
        raise source.error(f"{names[0][1][:30]!r} has no element lines after it. Is the file cut short?", names[0][0])


def _checked(source: Source, number: int, line: str, which: str) -> str:
    if not line.startswith(which + " "):
        found = repr(line[:30]) if line else "the end of the file"
        raise source.error(f"element line {which} should be here, not {found}. Restore the missing line.", number)
    if len(line) < _WIDTH:
        cause = f"it is cut short, at {len(line)} characters of {_WIDTH}. Copy it again, with all its spaces."
        raise source.error(cause, number)
    if line[_WIDTH : _WIDTH + 1].strip() or not _LAYOUTS[which].fullmatch(line[:_WIDTH]):
        raise source.error("its fields are not in the columns of a TLE. Copy it again, unchanged.", number)
    if (computed := compute_checksum(line)) != int(line[_WIDTH - 1]):
        cause = f"its checksum is {line[_WIDTH - 1]}, but its digits give {computed}. It is damaged: copy it again."
        raise source.error(cause, number)
    return line[:_WIDTH]


def _fields(first: str, second: str) -> Fields:
    satellite = Satrec.twoline2rv(first, second)
    if not satellite.no_kozai > 0 or not 1 <= satellite.epochdays < 367:
        raise ValueError("its mean motion or its day of the year is impossible. Copy the set again.")
    year = satellite.epochyr + (2000 if satellite.epochyr < 57 else 1900)
    epoch = datetime(year, 1, 1, tzinfo=UTC) + timedelta(days=satellite.epochdays - 1)
    return {**mean_elements(satellite, epoch), "norad_id": satellite.satnum}
