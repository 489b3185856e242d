"""A plain table of mean elements around Earth."""

from __future__ import annotations

from typing import Any

from ergowidgets.model.body import EARTH

from .columns import aliases, put_once, scale
from .quantities import ANGLE_UNITS, METRES, moment, number, split_unit
from .table import Columns
from .tle import Fields

NAMES = aliases(
    name="name objectname satellite satellitename sat satname label",
    a="a sma semimajoraxis semimajor",
    altitude="altitude alt height",
    periapsis="periapsisaltitude perigeealtitude periapsisheight perigeeheight perigeealt perigee",
    apoapsis="apoapsisaltitude apogeealtitude apoapsisheight apogeeheight apogeealt apogee",
    e="e ecc eccentricity",
    i="i inc incl inclination",
    argp="argp aop argumentofperiapsis argumentofperigee argofperigee argofpericenter argperigee argofperiapsis",
    raan="raan raofascnode rightascension rightascensionofascendingnode ascendingnode node",
    mean_anomaly="m ma meananomaly",
    true_anomaly="ta nu trueanomaly",
    epoch="epoch epochutc",
    body="body centralbody centername",
)
LENGTHS = ("a", "altitude", "periapsis", "apoapsis")


def is_header(fields: set[str]) -> bool:
    return "i" in fields and bool(fields & set(LENGTHS))


def element_fields(columns: Columns, record: Any, marks: set[str]) -> Fields:
    found: Fields = {}
    for field, column in columns:
        if (cell := record[column.key]) in ("", None):
            continue
        if field in ("name", "body", "epoch"):
            value: Any = moment(cell) if field == "epoch" else str(cell)
        else:
            cell, unit = split_unit(cell)
            if field in LENGTHS:
                value = number(cell, marks) * (scale(column, unit, METRES, 1000) / 1000)
            else:
                value = number(cell) * (1 if field == "e" else scale(column, unit, ANGLE_UNITS))
        put_once(found, field, value, column)
    if found.pop("body", "earth").lower() != "earth":
        raise ValueError("only orbits of Earth are read from files. Make others with ew.Orbit(..., body=).")
    if found.pop("true_anomaly", None) is not None and "mean_anomaly" not in found:
        raise ValueError("it gives the true anomaly. Give the mean anomaly, or leave the angle out.")
    altitude, low, high = (found.pop(name, None) for name in LENGTHS[1:])
    if "a" not in found and low is not None and high is not None:
        found["a"] = EARTH.radius + (low + high) / 2
        found.setdefault("e", (high - low) / (2 * found["a"] or 1))
    elif "a" not in found and altitude is not None:
        if found.get("e", 0) > 0.01:
            raise ValueError("one altitude is ambiguous for an ellipse. Give a, or the heights of perigee and apogee.")
        found["a"] = EARTH.radius + altitude
    if "a" not in found or "i" not in found:
        raise ValueError("it lacks an inclination or a size (a, altitude, or perigee and apogee). Fill them in.")
    return found
