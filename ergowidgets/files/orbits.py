"""Reads satellites from a file, whose format is found from its content."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ergowidgets.model.body import EARTH
from ergowidgets.model.orbit import Orbit

from . import element_table
from .columns import match_columns, name_and_unit
from .omm import KEYWORDS, kvn_messages, looks_like_kvn, omm_fields, xml_messages
from .source import Readable, Source
from .table import find_tables
from .tle import Fields, looks_like_tle, tle_records

_OMM_NAMES = {name_and_unit(keyword)[0]: keyword for keyword in KEYWORDS}

Records = Iterator[tuple[int | str, Callable[[], Fields]]]


def read_orbits(source: Readable, *, encoding: str | None = None) -> list[Orbit]:
    """The satellites of a TLE file, an OMM (JSON, CSV, XML or KVN) or a table of elements, in file order."""
    return Source.open(source, encoding).read_with(orbits_in)


def orbits_in(source: Source) -> list[Orbit]:
    orbits, fallen = [], []
    for count, (where, make_fields) in enumerate(_records(source), 1):
        source.check_count(count)
        with source.at(where):
            fields = make_fields()
            # Catalogues list objects that are falling out of orbit. One must not make the rest unreadable.
            if "norad_id" in fields and fields["a"] * (1 - fields["e"]) <= EARTH.radius:
                fallen.append(f"{source.place(where)}: {fields['name']!r} has its periapsis underground")
            else:
                orbits.append(Orbit(**fields))
    if not orbits:
        raise (
            ValueError(f"{fallen[0]}. Get an earlier set.")
            if fallen
            else source.error("it holds no satellite. Is it the right file?")
        )
    if fallen:
        source.notes.append(
            f"{fallen[0]}, and is left out" + (f", as are {len(fallen) - 1} more." if fallen[1:] else ".")
        )
    return orbits


def _records(source: Source) -> Records:
    if source.opens_with("<"):
        return ((where, partial(omm_fields, message)) for where, message in xml_messages(source))
    if source.is_json():
        return ((where, partial(_json_fields, record)) for where, record in source.json_records(source.json()))
    if not source.is_archive and looks_like_kvn(source.text):
        return ((where, partial(omm_fields, message)) for where, message in kvn_messages(source))
    if tables := find_tables(source, _OMM_NAMES, lambda fields: {"MEAN_MOTION", "ECCENTRICITY"} <= fields):
        return (
            (where, partial(omm_fields, {keyword: cells[column.key] for keyword, column in table.columns}))
            for table in tables
            for where, cells in table.rows
        )
    if tables := find_tables(source, element_table.NAMES, element_table.is_header):
        return (
            (where, partial(element_table.element_fields, table.columns, cells, marks))
            for table in tables
            for marks in [table.decimal_marks(element_table.LENGTHS)]
            for where, cells in table.rows
        )
    if not source.is_archive and looks_like_tle(source.text):
        return ((where, fields.copy) for where, fields in tle_records(source))
    raise source.unrecognised("TLEs, an OMM, or a table with columns such as a, e and i")


def _json_fields(record: dict[str, Any]) -> Fields:
    message = record if "MEAN_MOTION" in record else {key.upper(): value for key, value in record.items()}
    columns = [] if "MEAN_MOTION" in message else match_columns(((key, key) for key in record), element_table.NAMES)
    if element_table.is_header({field for field, _ in columns}):
        return element_table.element_fields(columns, record, set())
    return omm_fields(message)
