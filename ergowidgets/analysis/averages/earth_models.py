"""Calls to the published models of Earth's air, magnetic field and radiation belts. None uses the network."""

from __future__ import annotations

import threading
import warnings
from datetime import UTC, datetime
from importlib import import_module
from typing import Any

import numpy as np

from ergowidgets.model.body import is_earth

from .points import Points

DEFAULT_DATE = datetime(2025, 3, 20, 12, tzinfo=UTC)
_IGRF_YEARS = range(1900, 2030)
_ENERGIES = {"p": (0.1, 400.0), "e": (0.04, 7.0)}
_fortran = threading.Lock()


def _library(name: str, points: Points) -> Any:
    if not is_earth(body := points.orbit.body):
        raise ValueError(
            f"This field is a model of Earth, and the orbit is around {body.name}. Pass your own function."
        )
    try:
        return import_module(name)
    except ImportError:
        raise ImportError(f'This field needs {name}, of the extra `models`. Run: pip install ".[models]"') from None


def _moment(points: Points, date: datetime | None) -> datetime:
    return (date or points.orbit.epoch or DEFAULT_DATE).replace(tzinfo=None)


def air_density(points: Points, f107: float = 150.0, ap: float = 15.0, date: datetime | None = None) -> np.ndarray:
    msis, count = _library("pymsis", points), len(points)
    dates, flux = np.full(count, np.datetime64(_moment(points, date))), np.full(count, f107)
    # With every index given, pymsis does not download its table of them.
    air = msis.calculate(dates, points.lon, points.lat, points.height, flux, flux, np.full((count, 7), ap))
    return air.reshape(count, -1)[:, msis.Variable.MASS_DENSITY].astype(float)


def drag(points: Points, drag_coefficient: float = 2.2, **weather: Any) -> np.ndarray:
    orbit, body = points.orbit, points.orbit.body
    axial = points.r * np.cos(np.radians(points.geocentric_lat))
    about_axis = np.sqrt(body.mu * orbit.a * (1 - orbit.e**2)) * np.cos(np.radians(orbit.i))
    # The air turns with the body.
    airspeed2 = points.speed**2 - 2 * body.spin * about_axis + (body.spin * axial) ** 2
    return drag_coefficient / 2 * air_density(points, **weather) * airspeed2 * 1e6


def magnetic_field(points: Points, date: datetime | None = None) -> np.ndarray:
    igrf, moment = _library("ppigrf", points), _moment(points, date)
    if moment.year not in _IGRF_YEARS:
        raise ValueError(f"date={moment:%Y-%m-%d} is outside IGRF-14. Pass a date from 1900 to 2029.")
    colatitude = np.clip(90 - points.geocentric_lat, 1e-6, 180 - 1e-6)
    up, south, east = (part[0] for part in igrf.igrf_gc(points.r, colatitude, points.lon, moment))
    theta, lon = np.radians(colatitude), np.radians(points.lon)
    level = (up * np.sin(theta) + south * np.cos(theta) + 1j * east) * np.exp(1j * lon)
    return np.stack([level.real, level.imag, up * np.cos(theta) - south * np.sin(theta)], axis=-1)


def magnetic_strength(points: Points, date: datetime | None = None) -> np.ndarray:
    return np.linalg.norm(magnetic_field(points, date), axis=-1)


def trapped_radiation(
    points: Points,
    particle: str = "p",
    energy_mev: float | None = None,
    solar: str = "max",
    date: datetime | None = None,
) -> np.ndarray:
    model, (least, most) = _library("aep8", points).model(particle, solar), _ENERGIES[particle]
    energy = energy_mev or (10.0 if particle == "p" else 1.0)
    if not least <= energy <= most:
        raise ValueError(f"energy_mev={energy:g} is outside the model for {particle!r}. Pass {least:g} to {most:g}.")
    from astropy import units
    from astropy.coordinates import EarthLocation
    from astropy.time import Time
    from astropy.utils import iers

    # Off closed field lines the model's arithmetic is invalid, and it returns no flux.
    with _fortran, iers.conf.set_temp("auto_download", False), np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="erfa|astropy")  # Of leap seconds, which do not matter here.
        place = EarthLocation.from_geocentric(*points.xyz.T, unit=units.km)
        return model.integral_flux(place, Time(_moment(points, date)), energy * units.MeV).value
