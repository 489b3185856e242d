"""How a question with limits on light is answered. See "Light" in docs/method.md."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ergowidgets.kernels.maths import Flags
from ergowidgets.kernels.visibility.light import daylight_share
from ergowidgets.model.arrays import Array, on_host
from ergowidgets.model.body import Body, is_earth, sun_rate
from ergowidgets.model.dates import DAYS_A_YEAR, SECONDS_A_DAY
from ergowidgets.model.orbit import Orbit, is_equatorial, is_stationary
from ergowidgets.model.scenario import Satellite, Scenario
from ergowidgets.model.walker import Walker

from .records import light_of, start_of
from .sun import is_sun_synchronous, sun_of


def has_a_sun(scenario: Scenario) -> bool:
    """Whether a mission's date says where the Sun is."""
    return scenario.days is not None and is_earth(scenario.body) and start_of(scenario) is not None


def holds_local_time(satellite: Satellite) -> Flags:
    """Whether the orbit is Sun-synchronous, at a local time that it gives."""
    if isinstance(satellite, Walker) or satellite.raan is None or satellite.epoch is None:
        return np.asarray(False)
    return is_sun_synchronous(satellite) & is_earth(satellite.body) & (not is_equatorial(satellite))


def independent_daylight(scenario: Scenario) -> Array | None:
    """The share of time with the light that is asked for, if that is independent of being in view."""
    station, *others = scenario.stations
    if others or station.sunlit_only or has_a_sun(scenario):
        return None
    if scenario.days is None and any(holds_local_time(satellite).any() for satellite in scenario.satellites):
        return None
    path = sun_of(scenario.body, None).path
    return daylight_share(light_of(station, scenario.body), path, np.radians(on_host(station.lat)))


def year_in_days(body: Body) -> float:
    """If the body has no year, any length will do."""
    rate = sun_rate(body)
    return math.tau / rate / SECONDS_A_DAY if rate else DAYS_A_YEAR


def as_mission(scenario: Scenario) -> Scenario:
    """The same question, or a mission that stands for its long run where rings cannot serve. It has no arrays."""
    if not scenario.has_light:
        return scenario.held_on_station()
    return scenario if scenario.days is not None else typical_year(scenario)


def typical_year(scenario: Scenario) -> Scenario:
    """A year on the mean ellipse, in which every angle that averages out is unknown."""
    satellites = [_typical(each, keeps_local_time=scenario.has_light) for each in scenario.satellites]
    return replace(scenario, satellites=tuple(satellites), days=year_in_days(scenario.body), mean_ellipse=True)


def _typical(satellite: Satellite, *, keeps_local_time: bool) -> Satellite:
    if not isinstance(satellite, Orbit) or is_stationary(satellite):
        return satellite
    anywhere = replace(satellite, mean_anomaly=None, argp=None)
    if keeps_local_time and holds_local_time(satellite):
        return anywhere
    return replace(anywhere, raan=None, epoch=None)
