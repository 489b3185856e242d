"""Numbers, angles, lengths and dates as people write them."""

from __future__ import annotations

import math
import re
from datetime import datetime, timedelta
from typing import Any

from ergowidgets.model.orbit import as_utc

ANGLE_UNITS = dict.fromkeys(("°", "deg", "degs", "degree", "degrees", "dd", "decimaldegrees", "dms"), 1.0)
ANGLE_UNITS |= dict.fromkeys(("°n", "°e", "degn", "dege", "degreesnorth", "degreeseast"), 1.0)
ANGLE_UNITS |= dict.fromkeys(("rad", "radian", "radians"), 180 / math.pi)
METRES = dict.fromkeys(("m", "meter", "meters", "metre", "metres", "masl"), 1.0)
METRES |= dict.fromkeys(("km", "kilometers", "kilometres"), 1000.0) | dict.fromkeys(("ft", "feet"), 0.3048)

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ ,.'’])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?", re.ASCII)
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PART = r"(\d+(?:[.,]\d*)?)"
_SEXAGESIMAL = re.compile(
    rf"([NSEW+-]?) *{_PART}(?: *(?:[°º˚:]|DEG|D) *| +|(?=[NSEW]?$))(?:{_PART}(?: *['′’:M] *| +|(?=[NSEW]?$)))?"
    rf"(?:{_PART} *(?:[\"″”]|''|′′)? *)?([NSEW]?)",
    re.ASCII,
)
_DAY_OF_YEAR = re.compile(r"(\d{4})-(\d{3})(T.*)?")


def tidy(cell: Any) -> str:
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        raise ValueError(f"{cell!r:.40} is not a number. Write one.")
    return " ".join(str(cell)[:200].replace("−", "-").replace("–", "-").split()).removeprefix("'")


def decimal_mark(cell: Any, *, is_angle: bool) -> str:
    """The mark that this cell shows beyond doubt to be the file's decimal one, if any."""
    found = re.search(r"\d([.,])\d+(?!.*[.,])", cell[:200]) if isinstance(cell, str) else None
    doubtful = found and not is_angle and (_EITHER_WAY.match(found.string) or found.string.count(found[1]) > 1)
    return found[1] if found and not doubtful else ""


def number(cell: Any, marks: set[str] | None = None) -> float:
    """`marks` are the decimal marks seen in the file; give them where a number may reach the thousands."""
    text = tidy(cell)
    if marks is not None and isinstance(cell, str) and _EITHER_WAY.fullmatch(text):
        if "," in text and marks == {"."}:
            return float(text.replace(",", ""))
        if marks != {","} if "," in text else "," in marks:
            raise ValueError(
                f"{text!r} is ambiguous: its mark may be for decimals or for thousands. Write no thousands mark."
            )
    elif marks is not None and isinstance(cell, str) and (grouped := _GROUPED.fullmatch(text)):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text := text.replace(",", ".")):
        raise ValueError(f"{str(cell)[:40]!r} is not a number. Write one.")
    return float(text)


def split_unit(cell: Any) -> tuple[Any, str]:
    """A cell's own unit, as in "865 m", and the rest."""
    found = re.fullmatch(r"(.*\d) ?([a-z°]+)", tidy(cell), re.IGNORECASE) if isinstance(cell, str) else None
    return (found[1], found[2].lower()) if found and found[2].lower() in ANGLE_UNITS | METRES else (cell, "")


def coordinate(cell: Any, sides: str) -> float:
    """Decimal or sexagesimal degrees. `sides` is "NS" or "EW"."""
    text = tidy(cell).upper()
    if _PLAIN.fullmatch(text) or not (found := _SEXAGESIMAL.fullmatch(text)):
        return number(cell)
    before, *parts, after = found.groups()
    values = [number(part) for part in parts if part]
    if (before.strip("+") and after) or (before + after).strip("+-") not in ("", *sides):
        raise ValueError(f"{text!r} has the wrong or too many signs. Give one: a minus, {sides[0]} or {sides[1]}.")
    if any(value >= 60 for value in values[1:]) or not all(value.is_integer() for value in values[:-1]):
        raise ValueError(f"{text!r} is not degrees, minutes and seconds. Write it as in 51°28'40\"N.")
    size = sum(value / 60**k for k, value in enumerate(values))
    return -size if (before + after)[-1:] in ("-", sides[1]) else size


def moment(cell: Any) -> datetime:
    """ISO 8601, by calendar date or by day of the year. Other orders of day and month are ambiguous."""
    if isinstance(cell, str):
        cell = cell.strip().removesuffix("UTC").strip()
        if (found := _DAY_OF_YEAR.fullmatch(cell)) and 1 <= int(found[2]) <= 366 and 1 < int(found[1]) < 9999:
            return as_utc("epoch", f"{found[1]}-01-01{found[3] or ''}") + timedelta(int(found[2]) - 1)
    return as_utc("epoch", cell)
