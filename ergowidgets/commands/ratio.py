"""`ergowidgets ratio`: a row of figures for each satellite and station."""

from __future__ import annotations

import json
import math
import sys
from dataclasses import asdict, replace
from itertools import product
from typing import Any

from ergowidgets.analysis.contacts import contacts
from ergowidgets.analysis.support.resources import with_progress
from ergowidgets.analysis.support.warning import quietly, warn, why_unmixed
from ergowidgets.files.export import csv_text
from ergowidgets.files.orbits import read_orbits
from ergowidgets.files.stations import read_stations

_SHOWN = {
    "satellite": ("Satellite", ""),
    "station": ("Station", ""),
    "ratio": ("Ratio", ".6f"),
    "passes_per_day": ("Passes a day", ".2f"),
    "mean_pass_minutes": ("Mean pass (min)", ".1f"),
    "mean_gap_minutes": ("Mean gap (min)", ".1f"),
    "longest_gap_minutes": ("Longest gap (min)", ".1f"),
}


def print_ratios(
    orbits: str, stations: str, *, days: float | None, min_elevation: float | None, half_fov: float,
    network: bool, encoding: str | None, format: str,
) -> None:  # fmt: skip
    fleet, sites = read_orbits(orbits, encoding=encoding), read_stations(stations, encoding=encoding)
    if min_elevation is not None:
        sites = [replace(site, min_elevation=min_elevation) for site in sites]
    named = [(orbit.name or f"Satellite {k}", orbit) for k, orbit in enumerate(fleet, 1)]
    groups = [(site.name or f"Station {k}", [site]) for k, site in enumerate(sites, 1)]
    pairs = list(product(named, [(f"Network of {len(sites)}", sites)] if network else groups))
    with quietly():
        rows = [
            {"satellite": name, "station": place, **asdict(contacts(orbit, group, half_fov=half_fov, days=days))}
            for (name, orbit), (place, group) in with_progress(pairs, "pair")
        ]
    if days is None and (unmixed := [name for name, orbit in named if why_unmixed(orbit)]):
        others = f" and {len(unmixed) - 1} more" if unmixed[1:] else ""
        warn(f"The long-run limit does not describe {unmixed[0]!r}{others}: frozen or repeating. Pass --days.")
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    print({"table": _table, "csv": _csv, "json": _json}[format](rows), end="", flush=True)


def _csv(rows: list[dict[str, Any]]) -> str:
    return csv_text(list(_SHOWN), ([row[key] for key in _SHOWN] for row in rows))


def _json(rows: list[dict[str, Any]]) -> str:
    """JSON has no infinity, so a pass or gap that never ends is null."""
    return json.dumps([{key: None if x == math.inf else x for key, x in row.items()} for row in rows], indent=1) + "\n"


def _table(rows: list[dict[str, Any]]) -> str:
    columns = []
    for key, (title, style) in _SHOWN.items():
        if any(row[key] is not None for row in rows):
            cells = [title, *(_printable("-" if row[key] is None else f"{row[key]:{style}}") for row in rows)]
            width = max(map(len, cells))
            columns.append([cell.rjust(width) if style else cell.ljust(width) for cell in cells])
    return "".join("  ".join(line) + "\n" for line in zip(*columns, strict=True))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)
