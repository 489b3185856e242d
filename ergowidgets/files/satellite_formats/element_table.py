"""A plain table of mean elements around Earth, as a user would type it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from datetime import datetime
from typing import NamedTuple

from ergowidgets.files.reading.angles import read_angle
from ergowidgets.files.reading.columns import Column, Vocabulary, put_once
from ergowidgets.files.reading.dates import read_epoch
from ergowidgets.files.reading.numbers import read_large_number, read_number
from ergowidgets.files.reading.rows import Row, is_blank
from ergowidgets.files.reading.tables import Table
from ergowidgets.files.reading.units import IN_METRES, METRES_PER_KM, split_unit
from ergowidgets.files.source import Source
from ergowidgets.model.body import EARTH

from .entry import Elements, SatelliteEntry

_LENGTHS = ("a", "altitude", "periapsis", "apoapsis")
_TEXTS = ("name", "body")
# Up to this eccentricity an orbit counts as a circle, and one altitude is enough to give its size.
_NEARLY_CIRCULAR = 0.01


def _is_header(fields: set[str]) -> bool:
    return "i" in fields and any(length in fields for length in _LENGTHS)


ELEMENT_HEADERS = Vocabulary(
    names={
        "name": ["name", "objectname", "satellite", "satellitename", "sat", "satname", "label"],
        "a": ["a", "sma", "semimajoraxis", "semimajor"],
        "altitude": ["altitude", "alt", "height"],
        "periapsis": [
            "periapsisaltitude",
            "perigeealtitude",
            "periapsisheight",
            "perigeeheight",
            "perigeealt",
            "perigee",
        ],
        "apoapsis": ["apoapsisaltitude", "apogeealtitude", "apoapsisheight", "apogeeheight", "apogeealt", "apogee"],
        "e": ["e", "ecc", "eccentricity"],
        "i": ["i", "inc", "incl", "inclination"],
        "argp": [
            "argp",
            "aop",
            "argumentofperiapsis",
            "argumentofperigee",
            "argofperigee",
            "argofpericenter",
            "argperigee",
            "argofperiapsis",
        ],
        "raan": ["raan", "raofascnode", "rightascension", "rightascensionofascendingnode", "ascendingnode", "node"],
        "mean_anomaly": ["m", "ma", "meananomaly"],
        "true_anomaly": ["ta", "nu", "trueanomaly"],
        "epoch": ["epoch", "epochutc"],
        "body": ["body", "centralbody", "centername"],
    },
    is_header=_is_header,
)


class _Numbers(NamedTuple):
    """The numbers of one row, in km and degrees. Each is `None` if the row does not give it."""

    a: float | None = None
    altitude: float | None = None
    periapsis: float | None = None
    """A height above the equatorial radius, as `altitude` and `apoapsis` are."""
    apoapsis: float | None = None
    e: float | None = None
    i: float | None = None
    argp: float | None = None
    raan: float | None = None
    mean_anomaly: float | None = None
    true_anomaly: float | None = None


class _StatedRow(NamedTuple):
    """All that one row says."""

    numbers: _Numbers
    epoch: datetime | None
    name: str
    body: str


class _Ellipse(NamedTuple):
    """An orbit's semi-major axis, in km, and its eccentricity."""

    a: float
    e: float


def element_table_entries(source: Source, tables: Iterable[Table]) -> Iterator[SatelliteEntry]:
    """The satellites of tables that were found with `ELEMENT_HEADERS`."""
    for table in tables:
        decimal_marks = table.decimal_marks(large_fields=_LENGTHS)
        for row in table.rows:
            yield element_entry(source, row, table.columns, decimal_marks)


def element_entry(source: Source, row: Row, columns: Sequence[Column], decimal_marks: Set[str]) -> SatelliteEntry:
    """The satellite of one row."""
    with source.at(row.place):
        stated = _read_row(row, columns, decimal_marks)
        return SatelliteEntry(place=row.place, elements=_elements(stated), is_from_catalogue=False)


def _read_row(row: Row, columns: Sequence[Column], decimal_marks: Set[str]) -> _StatedRow:
    numbers: dict[str, float] = {}
    texts: dict[str, str] = {}
    dates: dict[str, datetime] = {}
    for column in columns:
        cell = row.cells[column.position]
        if is_blank(cell):
            continue
        if column.field in _TEXTS:
            put_once(texts, column.field, str(cell), column)
        elif column.field == "epoch":
            put_once(dates, column.field, read_epoch(cell), column)
        else:
            put_once(numbers, column.field, _read_element(cell, column, decimal_marks), column)
    return _StatedRow(
        numbers=_Numbers(**numbers),
        epoch=dates.get("epoch"),
        name=texts.get("name", ""),
        body=texts.get("body", "Earth"),
    )


def _read_element(cell: object, column: Column, decimal_marks: Set[str]) -> float:
    """A length in km, the eccentricity, or an angle in degrees. A length with no unit is in km already."""
    if column.field in _LENGTHS:
        quantity = split_unit(cell)
        length = read_large_number(quantity.number, decimal_marks)
        metres_per_unit = column.scale(IN_METRES, cell_unit=quantity.unit, default=METRES_PER_KM)
        return length * (metres_per_unit / METRES_PER_KM)
    if column.field == "e":
        return read_number(split_unit(cell).number)
    return read_angle(cell, column)


def _elements(stated: _StatedRow) -> Elements:
    numbers = stated.numbers
    if stated.body.lower() != "earth":
        raise ValueError("only orbits of Earth are read from files. Make others with ew.Orbit(..., body=).")
    if numbers.true_anomaly is not None and numbers.mean_anomaly is None:
        raise ValueError("it gives the true anomaly. Give the mean anomaly, or leave the angle out.")
    ellipse = _ellipse(numbers)
    if ellipse is None or numbers.i is None:
        raise ValueError("it lacks an inclination or a size (a, altitude, or perigee and apogee). Fill them in.")
    return Elements(
        a=ellipse.a,
        e=ellipse.e,
        i=numbers.i,
        argp=numbers.argp,
        raan=numbers.raan,
        mean_anomaly=numbers.mean_anomaly,
        epoch=stated.epoch,
        name=stated.name,
    )


def _ellipse(numbers: _Numbers) -> _Ellipse | None:
    """The size and shape, from `a`, else from the heights of the two apsides, else from one altitude."""
    e = 0.0 if numbers.e is None else numbers.e
    if numbers.a is not None:
        return _Ellipse(a=numbers.a, e=e)

    if numbers.periapsis is not None and numbers.apoapsis is not None:
        a = EARTH.radius + (numbers.periapsis + numbers.apoapsis) / 2
        if numbers.e is None and a != 0:  # `Orbit` refuses a = 0, in better words than a division would.
            e = (numbers.apoapsis - numbers.periapsis) / (2 * a)
        return _Ellipse(a=a, e=e)

    if numbers.altitude is not None:
        if e > _NEARLY_CIRCULAR:
            raise ValueError("one altitude is ambiguous for an ellipse. Give a, or the heights of perigee and apogee.")
        return _Ellipse(a=EARTH.radius + numbers.altitude, e=e)
    return None
