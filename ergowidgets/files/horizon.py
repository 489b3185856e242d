"""Reads a terrain mask: STK's two layouts, GMAT's, or a table of two columns."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ergowidgets.model.station import check_horizon

from .columns import aliases, scale
from .quantities import ANGLE_UNITS, number, split_unit
from .source import Readable, Source
from .table import find_tables

_NAMES = aliases(
    azimuth="az azi azimuth azimuthangle bearing",
    elevation="el elev elevation elevationangle minelevation mask maskangle horizon alt altitude",
)
_STARTS_AS_NUMBER = re.compile(r"""["']?[-+−]?[.,]?\d""")

Pairs = Iterator[tuple[int | str, float, float]]


def read_horizon(source: Readable, *, encoding: str | None = None) -> list[tuple[float, float]]:
    """(azimuth, elevation) pairs in degrees and in file order, for `Station(horizon=...)`."""
    return Source.open(source, encoding).read_with(horizon_in)


def horizon_in(source: Source) -> list[tuple[float, float]]:
    is_stk = not source.is_archive and re.search(r"(?i)begin\s+AzElMask", source.text[:100_000])
    pairs = []
    for where, azimuth, elevation in _stk(source) if is_stk else _table(source):
        if not (-360 <= azimuth <= 360 and -90 <= elevation <= 90):
            with source.at(where):
                check_horizon([(azimuth, elevation)])
        pairs.append((azimuth, elevation))
        source.check_count(len(pairs))
    if not pairs:
        raise source.unrecognised("an STK or GMAT mask, or two columns of azimuth and elevation")
    return pairs


def _numbers(source: Source, where: int, line: str, count: int) -> list[float]:
    # A comma is a separator only where nothing else is.
    spaced = len(line.split()) == count and not line.split()[0].endswith(",") and not line.split()[-1].startswith(",")
    cells = line.split(";") if ";" in line else line.split() if spaced else line.split(",")
    cells = [cell.strip().strip('"') for cell in cells]
    with source.at(where):
        if len(cells) < count or any(cells[count:]):
            raise ValueError(f"{line[:40]!r} should hold {count} numbers. Mend it.")
        return [number(cell.removesuffix("°")) for cell in cells[:count]]


def _stk(source: Source) -> Pairs:
    lines = iter([(where, line) for where, line in source.lines() if not line.startswith("#")])
    stated, found, full = None, 0, False
    for where, line in lines:
        keyword, *rest = line.lower().split()
        full |= keyword == "fullmask"
        if keyword in ("numberofpoints", "numpoints"):
            stated = _numbers(source, where, " ".join(rest), 1)[0]
        if [keyword, *rest] == ["begin", "azelmaskdata"]:
            break
    for where, line in lines:
        if line.lower().startswith("end"):
            break
        azimuth, elevation, *steps = _numbers(source, where, line, 2 + full)
        # In a full mask, rows of elevation against range follow. A satellite is beyond them all.
        for _ in range(int(min(max(steps[0], 0), 1e6)) if full else 0):
            _numbers(source, *next(lines, (where, "the end of the file")), 2)
        found += 1
        yield where, azimuth, elevation
    if stated is not None and stated != found:
        raise source.error(f"it says that it has {stated:g} points, and has {found}. Is it cut short?")


def _table(source: Source) -> Pairs:
    if tables := find_tables(source, _NAMES, lambda fields: len(fields) == 2):
        columns = dict(tables[0].columns)
        if len(tables) > 1 or len(tables[0].columns) > 2:
            raise source.error("it holds more than one mask. Keep one column of azimuth and one of elevation.")
        for where, cells in tables[0].rows:
            with source.at(where):
                read = ((columns[name], *split_unit(cells[columns[name].key])) for name in ("azimuth", "elevation"))
                azimuth, elevation = (number(cell) * scale(column, unit, ANGLE_UNITS) for column, cell, unit in read)
            yield where, azimuth, elevation
    elif not source.is_archive:
        started = False
        for where, line in source.lines():
            if "coneclock" in line.lower():
                raise source.error(
                    "it gives cone and clock angles, which describe a sensor. Give azimuth and elevation.", where
                )
            started = started or bool(_STARTS_AS_NUMBER.match(line))
            if started and line.strip(",; \t") and not line.startswith(("#", "$", "%")):
                azimuth, elevation = _numbers(source, where, line, 2)
                yield where, azimuth, elevation
