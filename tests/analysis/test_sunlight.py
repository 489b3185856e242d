from dataclasses import replace

import numpy as np
import pytest
from astropy.coordinates import PrecessedGeocentric, get_sun
from astropy.time import Time
from astropy.utils import iers
from propagators import mean_ellipse
from support import SPHERE

import ergowidgets as ew

EPOCH = "2021-02-10T00:00:00"


def flown(orbit, days):
    """Against astropy's Sun, in the frame of the equinox of the epoch."""
    seconds, knots = np.linspace(0, days * 86400, 400_009), np.linspace(0, days, 200)
    with iers.conf.set_temp("auto_download", False):
        moments = Time(Time(EPOCH, scale="tt").jd + knots, format="jd", scale="tt")
        sun = (
            get_sun(moments).transform_to(PrecessedGeocentric(equinox=moments[0], obstime=moments)).cartesian.xyz.value
        )
    sun = np.stack([np.interp(seconds / 86400, knots, part) for part in sun], axis=-1)
    sun /= np.linalg.norm(sun, axis=1, keepdims=True)
    still = replace(orbit, body=replace(orbit.body, spin=0))
    angles = np.radians([orbit.mean_anomaly, orbit.argp, orbit.raan])
    position = mean_ellipse(still, seconds, angles)
    normal = np.cross(position, mean_ellipse(still, seconds + 1, angles))
    beta = np.degrees(np.arcsin((normal * sun).sum(axis=1) / np.linalg.norm(normal, axis=1)))
    shaded = ((position * sun).sum(axis=1) < 0) & (np.linalg.norm(np.cross(position, sun), axis=1) < orbit.body.radius)
    return np.abs(beta).mean(), beta.min(), beta.max(), shaded.mean()


@pytest.mark.parametrize(
    ("elements", "days", "propagated_days"),
    [((6800, 0, 51.6), 20, 20), ((15000, 0.5, 30), 200, 200), ((7083, 0, 98.2), None, 365.24)],
    ids=["low", "ellipse", "sun-synchronous"],
)
def test_against_a_propagated_orbit(elements, days, propagated_days):
    orbit = ew.Orbit(*elements, argp=20, raan=250, mean_anomaly=0, epoch=EPOCH, body=SPHERE)
    found, (*betas, eclipse) = ew.sunlight(orbit, days=days), flown(orbit, propagated_days)
    assert [found.mean_abs_beta, found.min_beta, found.max_beta] == pytest.approx(betas, abs=0.1)
    assert found.eclipse == pytest.approx(eclipse, abs=0.001)


def test_the_long_run_has_known_limits():
    found = ew.sunlight(ew.Orbit.circular(500, [0, 40]))
    assert found.max_beta == pytest.approx([23.44, 63.44], abs=0.1)
    upright = replace(SPHERE, obliquity=0)
    assert ew.sunlight(ew.Orbit(2 * SPHERE.radius, body=upright)).eclipse == pytest.approx(1 / 6, abs=2e-4)


def test_it_warns_when_it_lacks_what_it_needs():
    with pytest.warns(ew.ErgodicityWarning, match="sun-synchronous.*raan and epoch"):
        ew.sunlight(ew.Orbit.circular(705, 98.2))
    with pytest.warns(UserWarning, match="obliquity"):
        ew.sunlight(ew.Orbit(900, body=ew.Body("Rock", 500, 60, 0.02, 2e-4)))
