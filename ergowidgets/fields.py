"""Ready-made functions of position, for `average`. Each has `.title`, `.units` and `.frame`.

The models of Earth need the extra `models`, and take settings: `fields.air_density(f107=70, date="2026-06-21")`.
With no `date` they use the orbit's epoch, or else 20 March 2025.
"""

from __future__ import annotations

from collections.abc import Callable as _Callable
from functools import partial as _partial
from operator import attrgetter as _attrgetter
from typing import Any as _Any

import numpy as _np

from ergowidgets.analysis.averages import earth_models as _models
from ergowidgets.analysis.averages.field import Field as _Field
from ergowidgets.model.checks import Range as _Range
from ergowidgets.model.orbit import as_utc as _as_utc

__all__ = [  # noqa: RUF022
    "radius",
    "altitude",
    "speed",
    "gravity_gradient",
    "air_density",
    "drag",
    "magnetic_field",
    "magnetic_strength",
    "trapped_radiation",
]


def _gravity_gradient(points: _Any) -> _Any:
    r, xyz = points.r[:, None, None], points.xyz
    return points.orbit.body.mu * (3 * xyz[:, :, None] * xyz[:, None, :] / r**2 - _np.eye(3)) / r**3


def _one_of(name: str, *allowed: str) -> _Callable[[_Any], str]:
    def check(value: _Any) -> str:
        if not isinstance(value, str) or value not in allowed:
            raise ValueError(f"{name}={value!r:.60} is unknown. Pass {' or '.join(map(repr, allowed))}.")
        return value

    return check


_DATE: dict[str, _Any] = {"date": _partial(_as_utc, "date")}
_WEATHER = {
    "f107": _Range("f107", 50, 400, "pass the 10.7 cm flux, from 70 when quiet to 250 when active.").check_one,
    "ap": _Range("ap", 0, 400, "pass the daily Ap index, from 0 to 400.").check_one,
    **_DATE,
}
_DRAG = {"drag_coefficient": _Range("drag_coefficient", 0, 10, "it is about 2.2.", open_low=True).check_one}
_PARTICLES = {
    "particle": _one_of("particle", "p", "e"),
    "energy_mev": _Range("energy_mev", 0, cure="pass the least energy counted, in MeV.", open_low=True).check_one,
    "solar": _one_of("solar", "min", "max"),
}
_FIXED = "fixed to the body, z north"
_air = _partial(_Field, _most_points=1 << 18, _batch=2048, _follows_sun=True)
_magnetic = _partial(_Field, _checks=_DATE, _enough=1e-5, _most_points=1 << 16, _batch=4096)

radius = _Field("radius", "Radius", "km", "from the body's centre", _attrgetter("r"))
altitude = _Field("altitude", "Altitude", "km", "above the equatorial radius", _attrgetter("altitude"))
speed = _Field("speed", "Speed", "km/s", "in an inertial frame", _attrgetter("speed"))
gravity_gradient = _Field(
    "gravity_gradient", "Gravity gradient", "1/s²", f"of a point mass; {_FIXED}", _gravity_gradient
)
air_density = _air("air_density", "Air density", "kg/m³", "NRLMSIS 2.1", _models.air_density, _checks=_WEATHER)
drag = _air(
    "drag", "Drag per unit area", "N/m²", "NRLMSIS 2.1, air turning with Earth", _models.drag, _checks=_DRAG | _WEATHER
)
magnetic_field = _magnetic("magnetic_field", "Magnetic field", "nT", f"IGRF-14; {_FIXED}", _models.magnetic_field)
magnetic_strength = _magnetic("magnetic_strength", "Magnetic strength", "nT", "IGRF-14", _models.magnetic_strength)
trapped_radiation = _Field(
    "trapped_radiation",
    "Trapped radiation",
    "1/(cm² s)",
    "AP8 or AE8, from all directions",
    _models.trapped_radiation,
    _checks=_PARTICLES | _DATE,
    _enough=0.03,
    _most_points=1 << 15,
    _batch=256,
)
