"""How often passes end, with no flight: the share of each ring that leaves view in a short step."""

from __future__ import annotations

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Path, periapsis_arc, ring_position, true_anomaly, true_radius
from ergowidgets.kernels.visibility.network import Network, mask_angle

from .arcs import TURN, Arcs, covered, joined
from .placement import POLAR, long_run_phases
from .shares import arc_count, arcs_seen, blocks

_LEAST_ARC = 0.2
"""A frozen periapsis is spread over this many radians, so that enough rings fall on it."""
_STEP = 0.012
"""As a share of the mask angle. A pass or a gap shorter than the step is partly missed."""


def pass_rate(path: Path, network: Network, seconds: float | None = None) -> float:
    """Passes a second: in the long run, or over a span in which all but periapsis mixes."""
    e, rates = path.e, path.rates
    # At a pole a whole ring leaves view at once, so only the few rings within a step of the edge count.
    count = (4_000 if e else 2_000) * (16 if network.sites.cos_lat.min() < POLAR else 1)
    first, length = periapsis_arc(path, seconds if e else None)
    anomaly, argument, weight = long_run_phases(path.a, e, path.i, network.sites, count * (1 if length >= TURN else 8))
    # The southbound half mirrors the northbound in latitude, but a network has no such symmetry.
    anomaly, argument, weight = np.tile(anomaly, 2), np.append(argument, np.pi - argument), np.tile(weight, 2) / 2
    periapsis = argument - true_anomaly(anomaly, e)

    first, length = first - max(_LEAST_ARC - length, 0) / 2, max(length, _LEAST_ARC)
    weight = weight * (length // TURN + ((periapsis - first) % TURN < length % TURN)) * (TURN / length)
    anomaly, periapsis, weight = anomaly[weight > 0], periapsis[weight > 0], weight[weight > 0]

    nearness = 1 - e * np.cos(anomaly)
    turning = rates.anomaly * np.sqrt(1 - e * e) / nearness**2 + rates.periapsis
    speed = np.abs(turning * np.cos(path.i) + rates.node) + np.abs(turning) * (np.sin(path.i) + e)
    reach = mask_angle(path.a * nearness, network.sites.take(int(network.sites.sin_el.argmax())))
    step = _STEP * np.clip(reach, 1e-6, 1) / np.maximum(speed, 0.25 * np.abs(turning) * np.minimum(reach, 1))
    later = anomaly + rates.anomaly * step / nearness
    step = (later - anomaly - e * (np.sin(later) - np.sin(anomaly))) / rates.anomaly

    r, sin_lat, lon = ring_position(path, anomaly, periapsis)
    next_r, next_sin_lat, next_lon = ring_position(path, later, periapsis + rates.periapsis * step)
    if seconds is not None:
        r, next_r = true_radius(path, r, sin_lat), true_radius(path, next_r, next_sin_lat)
    moved = next_lon - lon + rates.node * step
    total = 0.0
    for block in blocks(len(r), 2 * arc_count(network)):
        now = arcs_seen(np, r[block], sin_lat[block], network)
        then = arcs_seen(np, next_r[block], next_sin_lat[block], network)
        then = Arcs(then.start - moved[block, None], then.length)
        leaving = covered(np, joined(np, now, then)) - covered(np, then)
        total += np.where(leaving > 1e-13, leaving, 0) @ (weight / step)[block]
    return float(total)
