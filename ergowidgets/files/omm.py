"""CCSDS orbit mean-elements messages, in any of their forms."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from sgp4.api import WGS72, Satrec

from .markup import parse_xml
from .quantities import moment, number, tidy
from .source import Source
from .tle import Fields, mean_elements

Message = dict[str, Any]
Located = Iterator[tuple[int | str, Message]]

_ANGLES = ("ARG_OF_PERICENTER", "INCLINATION", "MEAN_ANOMALY", "RA_OF_ASC_NODE")
_UNITS = {"MEAN_MOTION": "rev/day", **dict.fromkeys(_ANGLES, "deg")}
_REQUIRED = ("EPOCH", "MEAN_MOTION", "ECCENTRICITY", *_ANGLES)
_SETTING = {"CENTER_NAME": "EARTH", "REF_FRAME": "TEME", "TIME_SYSTEM": "UTC", "MEAN_ELEMENT_THEORY": "SGP"}
KEYWORDS = (*_REQUIRED, *_SETTING, "OBJECT_NAME", "NORAD_CAT_ID")
_SGP4_ORIGIN = datetime(1949, 12, 31, tzinfo=UTC)


def looks_like_kvn(text: str) -> bool:
    return re.search(r"^[ \t]*(CCSDS_\w+_VERS|MEAN_MOTION)[ \t]*=", text[:20_000], re.M | re.I) is not None


def kvn_messages(source: Source) -> Located:
    message: Message = {}
    first = 0
    for line_number, line in source.lines():
        key, equals, value = (part.strip() for part in line.partition("="))
        if line.startswith(("COMMENT", "#")) or (not equals and not first):
            continue
        if not equals:
            raise source.error(f"{line[:30]!r} is not KEYWORD = value. Is it cut short?", line_number)
        if (key := key.upper()) in message:
            yield first, message
            message = {}
        first = first if message else line_number
        message[key] = value
    yield first, message


def xml_messages(source: Source) -> Located:
    for count, segment in enumerate(parse_xml(source).iterfind(".//segment"), 1):
        parts = (part for path in ("metadata/*", "data/*/*") for part in segment.iterfind(path) if part.tag in KEYWORDS)
        yield (
            f"record {count}",
            {x.tag: (x.text or "").strip() + (f" [{x.get('units')}]" if x.get("units") else "") for x in parts},
        )


def omm_fields(message: Message) -> Fields:
    given = {key: value for key in KEYWORDS if (value := message.get(key)) not in (None, "")}
    for key, expected in _SETTING.items():
        if expected not in str(given.get(key, expected)).upper():
            raise ValueError(
                f"{key} is {given[key]!r:.30}, and only {expected} is read. Put other mean elements in a plain table."
            )
    if missing := [key for key in _REQUIRED if key not in given]:
        raise ValueError(f"it has no {', '.join(missing)}. Is it cut short, or no OMM?")
    values = {key: _value(key, given[key]) for key in _REQUIRED[1:]}
    revolutions, e, epoch = values["MEAN_MOTION"], values["ECCENTRICITY"], moment(given["EPOCH"])
    if not (1e-4 < revolutions < 100 and 0 <= e < 1):
        raise ValueError(
            f"MEAN_MOTION={revolutions:g} rev/day with ECCENTRICITY={e:g} is no orbit of Earth. Correct them."
        )
    argp, i, anomaly, raan = (math.radians(values[key]) for key in _ANGLES)
    # sgp4.omm.initialize is no use here: it refuses nine-digit numbers, and dates by day of the year.
    satellite, days = Satrec(), (epoch - _SGP4_ORIGIN).total_seconds() / 86400
    satellite.sgp4init(WGS72, "i", 0, days, 0, 0, 0, e, argp, i, anomaly, revolutions * math.tau / 1440, raan)
    norad_id = number(given["NORAD_CAT_ID"]) if "NORAD_CAT_ID" in given else None
    name = str(given.get("OBJECT_NAME", given.get("NORAD_CAT_ID", ""))).replace("\xa0", " ").strip()
    return {**mean_elements(satellite, epoch), "name": name, "norad_id": norad_id}


def _value(key: str, cell: Any) -> float:
    text, _, unit = tidy(cell).partition("[")
    if unit and unit.strip(" ]").lower() != _UNITS.get(key, "n/a"):
        raise ValueError(f"{key} has the unit {unit.strip(' ]')!r}. Give it in {_UNITS.get(key, 'no unit')}.")
    try:
        value = number(text)
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None
    if abs(value) > 1e6:
        raise ValueError(f"{key}={value:g} is out of range. Correct it.")
    return value
