"""Finds what a header means, whatever its case, its spelling or the unit in it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from .quantities import ANGLE_UNITS, METRES


class Column(NamedTuple):
    key: Any
    """Where its cell is in a record: an index or a name."""
    header: str
    unit: str


def aliases(**fields: str) -> dict[str, str]:
    """From each field's other names, separated by spaces, to the field."""
    return {name: field for field, names in fields.items() for name in names.split()}


@lru_cache(1024)
def name_and_unit(header: str) -> tuple[str, str]:
    header = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:200]).lower().replace("º", "°")
    if bracketed := re.search(r"[\[(]([^\])]*)[\])]", header):
        return re.sub(r"[\W_]", "", header.replace(bracketed[0], "")), re.sub(r"^in |[\s_.]", "", bracketed[1])
    words = re.findall(r"°[ne]?|[^\W_]+", header)
    if len(words) > 1 and (words[-1] in ANGLE_UNITS or words[-1] in METRES):
        return "".join(word for word in words[:-1] if word != "in"), words[-1]
    return "".join(words), ""


def match_columns(headers: Iterable[tuple[Any, Any]], names: Mapping[str, str]) -> list[tuple[str, Column]]:
    """The field of each (key, header) pair that is known. Others are left out."""
    found = ((key, header, *name_and_unit(header)) for key, header in headers if isinstance(header, str))
    return [(names[name], Column(key, header.strip(), unit)) for key, header, name, unit in found if name in names]


def scale(column: Column, own_unit: str, units: Mapping[str, float], default: float = 1.0) -> float:
    unit = own_unit or column.unit
    if unit and unit not in units:
        wanted = "m, km or ft" if units is METRES else "deg or rad"
        raise ValueError(f"{column.header!r} has the unit {unit!r}, which does not fit it. Use {wanted}.")
    return units[unit] if unit else default


def put_once(fields: dict[str, Any], field: str, value: Any, column: Column) -> None:
    if fields.setdefault(field, value) != value:
        raise ValueError(f"{column.header!r} and another column both give {field}, and differ. Remove one.")
