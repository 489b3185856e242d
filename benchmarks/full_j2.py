"""The truth for the validation: the full J2 force, by heyoka's Taylor integrator, with event detection."""

from __future__ import annotations

import heyoka as hy
import numpy as np
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

import ergowidgets as ew

BODY = ew.SPHERICAL_EARTH
# Units in which the radius and GM are 1.
SECONDS = np.sqrt(BODY.radius**3 / BODY.mu)
SPIN = BODY.spin * SECONDS


def state_from_elements(a: float, e: float, i: float, argp: float, raan: float, mean_anomaly: float) -> list[float]:
    """In the frame that turns with the body."""
    a, mean, eta = a / BODY.radius, np.radians(mean_anomaly), np.sqrt(1 - e * e)
    anomaly = brentq(lambda x: x - e * np.sin(x) - mean, mean - 1, mean + 1, xtol=1e-14)
    turn = Rotation.from_euler("ZXZ", [raan, i, argp], degrees=True)
    position = turn.apply([a * (np.cos(anomaly) - e), a * eta * np.sin(anomaly), 0])
    velocity = turn.apply([-np.sin(anomaly), eta * np.cos(anomaly), 0]) / (np.sqrt(a) * (1 - e * np.cos(anomaly)))
    return [*position, *(velocity - np.cross([0, 0, SPIN], position))]


class Integrator:
    def __init__(self) -> None:
        x, y, z, vx, vy, vz = variables = hy.make_vars("x", "y", "z", "vx", "vy", "vz")
        r2 = x * x + y * y + z * z
        pull, bulge = r2**-1.5, 1.5 * BODY.j2 * r2**-2.5
        level = pull + bulge * (1 - 5 * z * z / r2)
        forces = [
            (SPIN**2 - level) * x + 2 * SPIN * vy,
            (SPIN**2 - level) * y - 2 * SPIN * vx,
            -(level + 2 * bulge) * z,
        ]
        overhead = x * hy.par[0] + z * hy.par[1]
        distance = hy.sqrt(r2 - 2 * overhead + 1)
        limits = [overhead - 1 - distance * hy.par[2], r2 - overhead - distance * hy.sqrt(r2) * hy.par[3]]
        self._limits = hy.cfunc(limits, [x, y, z])
        self._crossings: list[tuple[float, int]] = []
        events = [hy.nt_event(limit, lambda _, t, sign: self._crossings.append((t, sign))) for limit in limits]
        system = list(zip(variables, [vx, vy, vz, *forces], strict=True))
        self._taylor = hy.taylor_adaptive(system, [2.0, 0, 0, 0, 0.7, 0], nt_events=events, tol=1e-13)

    def view_ratios(
        self, state: list[float], lat: float, elevation: float, half_fov: float, missions: list[float]
    ) -> list[float]:
        """The share of time in view over each mission, in days."""
        taylor, ends = self._taylor, np.array(missions) * 86400 / SECONDS
        taylor.time, taylor.state[:] = 0.0, state
        taylor.pars[:] = np.sin(np.radians([90 - lat, lat, elevation, 90 - half_fov]))
        self._crossings.clear()
        met = np.count_nonzero(self._limits(np.array(state[:3]), pars=np.array(taylor.pars)) > 0)
        taylor.propagate_until(ends.max())
        moments, steps = np.array([(0.0, met), *sorted(self._crossings), (ends.max(), 0)]).T
        seen = np.append(0, np.cumsum(np.diff(moments) * (np.cumsum(steps)[:-1] == len(self._limits.fn))))
        return (np.interp(ends, moments, seen) / ends).tolist()
