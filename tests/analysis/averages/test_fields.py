"""Each model's mean, against its own library called along a flight."""

import socket
import sys
from datetime import datetime

import aep8
import numpy as np
import ppigrf
import pymsis
import pytest
from astropy import units
from astropy.coordinates import EarthLocation
from astropy.time import Time
from astropy.utils import iers
from propagators import mean_ellipse

import ergowidgets as ew
from ergowidgets import fields

DATE = datetime(2024, 6, 1, 6)


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("a model used the network"))


def flight(orbit, count, days=2000):
    seconds = (np.arange(count) * 0.6180339887 % 1) * days * 86400
    positions = mean_ellipse(orbit, seconds)
    return EarthLocation.from_geocentric(*positions.T, unit=units.km), mean_ellipse(orbit, seconds + 0.01) - positions


def test_air_density_and_drag():
    orbit, count = ew.Orbit(6900, 0.03, 40), 40_000
    place, step = flight(orbit, count)
    indices = (np.full(count, 90), np.full(count, 90), np.full((count, 7), 4))
    air = pymsis.calculate(
        np.full(count, np.datetime64(DATE)), place.lon.deg, place.lat.deg, place.height.value, *indices
    )[:, 0]
    weather = {"f107": 90, "ap": 4, "date": DATE}
    assert ew.average(orbit, fields.air_density(**weather)).mean == pytest.approx(air.mean(), rel=0.01, abs=0)
    force = air * (np.linalg.norm(step, axis=1) * 1e5) ** 2
    assert ew.average(orbit, fields.drag(drag_coefficient=2, **weather)).mean == pytest.approx(force.mean(), rel=0.01)


def test_magnetic_field():
    orbit = ew.Orbit.circular(700, 70)
    place, _ = flight(orbit, 10_000)
    east, north, up = (part[0] for part in ppigrf.igrf(place.lon.deg, place.lat.deg, place.height.value, DATE))
    strength = np.sqrt(east**2 + north**2 + up**2).mean()
    assert ew.average(orbit, fields.magnetic_strength(date=DATE)).mean == pytest.approx(strength, rel=0.002)
    outward = up * np.cos(place.lat.rad) - north * np.sin(place.lat.rad)
    x, z = (
        outward * np.cos(place.lon.rad) - east * np.sin(place.lon.rad),
        up * np.sin(place.lat.rad) + north * np.cos(place.lat.rad),
    )
    vector = ew.average(orbit, fields.magnetic_field(date=DATE))
    assert [*vector.mean[::2], vector.std[0]] == pytest.approx([x.mean(), z.mean(), x.std()], abs=0.004 * strength)


def test_trapped_radiation():
    orbit = ew.Orbit.circular(2000, 40)
    found = ew.average(orbit, fields.trapped_radiation(particle="e", energy_mev=0.5, solar="min", date=DATE))
    with np.errstate(all="ignore"), iers.conf.set_temp("auto_download", False):
        flux = aep8.model("e", "min").integral_flux(flight(orbit, 6000)[0], Time(DATE), 0.5 * units.MeV)
    assert found.mean == pytest.approx(flux.value.mean(), rel=0.03)


def test_refusals(monkeypatch):
    with pytest.raises(ValueError, match=r"model of Earth.*Mars"):
        ew.average(ew.Orbit(4000, body=ew.MARS), fields.air_density)
    with pytest.raises(ValueError, match="1900 to 2029"):
        ew.average(ew.Orbit(7000), fields.magnetic_field(date="2045-01-01"))
    with pytest.raises(TypeError, match="f107"):
        fields.drag(flux=100)
    monkeypatch.setitem(sys.modules, "pymsis", None)
    with pytest.raises(ImportError, match=r"\[models\]"):
        ew.average(ew.Orbit(7000), fields.drag)
