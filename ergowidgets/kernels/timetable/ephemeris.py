"""Where one satellite is at any moment: by SGP4 in full, or by its mean orbit. Times are seconds after the start."""

from __future__ import annotations

import math
from typing import NamedTuple, Protocol

import numpy as np

from ergowidgets.kernels.maths import Array, Flags
from ergowidgets.kernels.motion.mean_orbit import Angles, MeanOrbit
from ergowidgets.kernels.motion.positions import cartesian, position_at, true_radius
from ergowidgets.kernels.motion.sgp4_theory import DAY, SPIN, Sgp4Elements

_LOOKS_FOR_DECAY = 600
_CLOSER_LOOKS = 5
_STEPS_BACK = 40


class State(NamedTuple):
    """In a frame that does not turn. Each vector has the axes xyz and moment."""

    position: Array
    """In km."""
    velocity: Array
    """Only its part in giving the plane of the orbit counts."""
    meridian: Array
    """The radians from x to the prime meridian."""


class Bounds(NamedTuple):
    """For a whole mission."""

    lowest: float
    highest: float
    """Both are radii, in km."""
    slowest: float
    fastest: float
    """Both in rad/s, of the satellite about the centre."""
    plane_rate: float
    """The same of the orbit's plane over the ground."""


class Ephemeris(Protocol):
    def at(self, seconds: Array) -> State: ...

    def bounds(self, first: float, last: float) -> Bounds: ...

    def lifetime(self, seconds: float) -> tuple[float, float]:
        """The first and the last moment at which it is in orbit. Either may lie outside a mission of this length."""


class ByMeanOrbit:
    """The motion of a forecast. Its frame is the body's own."""

    def __init__(self, orbit: MeanOrbit) -> None:
        self._orbit = orbit
        self._placed = orbit.placed(if_unknown=Angles(mean_anomaly=0.0, periapsis=0.0, node=0.0))

    def at(self, seconds: Array) -> State:
        mean = position_at(self._placed, seconds)
        position = cartesian(mean._replace(r=true_radius(self._orbit, r=mean.r, sin_lat=mean.sin_lat))).T
        node = self._placed.angles_at(seconds).node
        i = self._orbit.i
        normal = np.array([math.sin(i) * np.sin(node), -math.sin(i) * np.cos(node), np.full(len(seconds), math.cos(i))])
        return State(position=position, velocity=cross(normal, position), meridian=np.zeros(len(seconds)))

    def bounds(self, first: float, last: float) -> Bounds:
        orbit = self._orbit
        e = orbit.e
        wobble = 4 * abs(orbit.j2_radius2) / (orbit.a * (1 - e * e)) + abs(orbit.j3_offset)
        return Bounds(
            lowest=orbit.a * (1 - e) - wobble,
            highest=orbit.a * (1 + e) + wobble,
            slowest=orbit.rates.mean_anomaly * math.sqrt(1 - e) / (1 + e) ** 1.5 - abs(orbit.rates.periapsis),
            fastest=orbit.rates.mean_anomaly * math.sqrt(1 + e) / (1 - e) ** 1.5 + abs(orbit.rates.periapsis),
            plane_rate=abs(orbit.rates.node),
        )

    def lifetime(self, seconds: float) -> tuple[float, float]:
        return -math.inf, math.inf


class BySgp4:
    """Drag and all, in TEME. `start` is in seconds after J2000, and `meridian` is the sidereal time then."""

    def __init__(self, elements: Sgp4Elements, *, start: float, meridian: float) -> None:
        self._satellite = elements.started()
        self._is_deep_space = elements.is_deep_space
        self._wait = start - elements.epoch
        self._meridian = meridian

    def _states(self, seconds: Array) -> tuple[Flags, Array, Array]:
        """Whether SGP4 gave each, the positions and the velocities."""
        satellite = self._satellite
        after_epoch = seconds + self._wait
        # The resonance is integrated outward from the epoch, and starts afresh at each step back.
        order = np.lexsort((np.abs(after_epoch), after_epoch < 0)) if self._is_deep_space else slice(None)
        days = satellite.jdsatepochF + after_epoch[order] / DAY
        errors, position, velocity = satellite.sgp4_array(np.full(len(days), satellite.jdsatepoch), days)
        back = np.argsort(order) if isinstance(order, np.ndarray) else order
        return errors[back] == 0, position[back].T, velocity[back].T

    def at(self, seconds: Array) -> State:
        _, position, velocity = self._states(seconds)
        return State(position=position, velocity=velocity, meridian=self._meridian + SPIN * seconds)

    def _apsides(self, seconds: Array) -> tuple[Array, Array, Array]:
        """The osculating radii of periapsis and apoapsis, and the angular momentum. NaN where SGP4 has failed."""
        is_given, position, velocity = self._states(seconds)
        mu = self._satellite.mu
        momentum2 = np.where(is_given, (cross(position, velocity) ** 2).sum(axis=0), np.nan)
        inverse_axis = 2 / np.linalg.norm(position, axis=0) - (velocity**2).sum(axis=0) / mu
        e = np.sqrt(np.maximum(1 - momentum2 * inverse_axis / mu, 0))
        e[e >= 1] = np.nan
        return momentum2 / mu / (1 + e), momentum2 / mu / (1 - e), np.sqrt(momentum2)

    def bounds(self, first: float, last: float) -> Bounds:
        periapsis, apoapsis, momentum = self._apsides(np.linspace(first, last, _LOOKS_FOR_DECAY // 3))
        # The margins are for what lies between these looks.
        return Bounds(
            lowest=0.996 * float(np.nanmin(periapsis)),
            highest=1.004 * float(np.nanmax(apoapsis)),
            slowest=0.98 * float(np.nanmin(momentum / apoapsis**2)),
            fastest=1.02 * float(np.nanmax(momentum / periapsis**2)),
            plane_rate=1.1 * SPIN,
        )

    def lifetime(self, seconds: float) -> tuple[float, float]:
        epoch = -self._wait
        first = self._last_in_orbit(epoch, 0.0) if epoch > 0 else -math.inf
        last = self._last_in_orbit(epoch, seconds) if epoch < seconds else math.inf
        return first, last

    def _last_in_orbit(self, epoch: float, far_end: float) -> float:
        """Long after re-entry the theory's polynomials may rise again, so the whole way from the epoch is looked at."""
        way = np.linspace(epoch, far_end, _LOOKS_FOR_DECAY)
        down = self._first_down(way)
        if down is None:
            return math.copysign(math.inf, far_end - epoch)
        # The last days are ragged, so each closer look goes back well beyond the step before.
        for _ in range(_CLOSER_LOOKS):
            way = np.linspace(way[max(down - _STEPS_BACK, 0)], way[down], _LOOKS_FOR_DECAY)
            down = self._first_down(way) or 1
        return float(way[down - 1])

    def _first_down(self, seconds: Array) -> int | None:
        periapsis, _, _ = self._apsides(seconds)
        is_down = ~(periapsis > self._satellite.radiusearthkm)
        return int(is_down.argmax()) if is_down.any() else None


def cross(first: Array, second: Array) -> Array:
    """Of vectors along the first axis. NumPy's own is slow on so few."""
    x, y, z = first
    u, v, w = second
    return np.array([y * w - z * v, z * u - x * w, x * v - y * u])
