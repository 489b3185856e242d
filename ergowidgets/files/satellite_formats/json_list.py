"""Satellites in JSON. Each object is an OMM, or has the members that a table of elements has as columns."""

from __future__ import annotations

from collections.abc import Iterator

from ergowidgets.files.reading.json_records import JsonRecord, json_records, parse_json
from ergowidgets.files.reading.rows import Row
from ergowidgets.files.source import Source

from .element_table import ELEMENT_HEADERS, element_entry
from .entry import SatelliteEntry
from .omm import omm_entry


def json_entries(source: Source) -> Iterator[SatelliteEntry]:
    """The satellites, in file order."""
    for record in json_records(source, parse_json(source)):
        yield _entry(source, record)


def _entry(source: Source, record: JsonRecord) -> SatelliteEntry:
    message = record.members
    if "MEAN_MOTION" not in message:
        message = {keyword.upper(): value for keyword, value in message.items()}
    if "MEAN_MOTION" in message:
        return omm_entry(source, record.place, message)

    columns = ELEMENT_HEADERS.match(record.members.keys())
    if ELEMENT_HEADERS.is_enough(columns):
        row = Row(place=record.place, cells=list(record.members.values()))
        return element_entry(source, row, columns, decimal_marks=set())

    # It is neither. Read as an OMM, it is refused with a list of what it lacks.
    return omm_entry(source, record.place, message)
