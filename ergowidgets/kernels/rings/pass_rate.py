"""How often passes end, with no propagation: the share of each ring that leaves view in a short step.

See "Passes" in docs/method.md.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array
from ergowidgets.kernels.motion.kepler import true_from_eccentric
from ergowidgets.kernels.motion.mean_orbit import Arc, MeanOrbit, periapsis_arc
from ergowidgets.kernels.motion.positions import position_from_node, true_radius
from ergowidgets.kernels.visibility.footprint import footprint_radius
from ergowidgets.kernels.visibility.network import Network

from .arcs import TURN, covered, joined
from .placement import POLAR, long_run_phases
from .ring import arcs_a_ring, blocks
from .seen import arcs_seen

_SHORTEST_ARC = 0.2
"""A frozen periapsis is spread over this many radians, so that enough rings fall on it."""
_STEP = 0.012
"""As a share of the footprint's radius. A pass or a gap shorter than the step is partly missed."""
_ROUND_OFF = 1e-13


class _Starts(NamedTuple):
    """The places from which a step is taken, and the share of time that each stands for."""

    eccentric_anomaly: Array
    periapsis: Array
    weight: Array


class _Steps(NamedTuple):
    eccentric_anomaly: Array
    """Where each ends."""
    seconds: Array


def pass_rate(orbit: MeanOrbit, network: Network, seconds: float | None = None) -> float:
    """Passes a second: in the long run, or over a mission in which all but periapsis averages out."""
    starts = _starts(orbit, network, periapsis_arc(orbit, seconds if orbit.e else None))
    steps = _short_steps(orbit, network, starts.eccentric_anomaly)

    before = position_from_node(orbit, eccentric_anomaly=starts.eccentric_anomaly, periapsis=starts.periapsis)
    later_periapsis = starts.periapsis + orbit.rates.periapsis * steps.seconds
    after = position_from_node(orbit, eccentric_anomaly=steps.eccentric_anomaly, periapsis=later_periapsis)
    if seconds is not None:
        before = before._replace(r=true_radius(orbit, r=before.r, sin_lat=before.sin_lat))
        after = after._replace(r=true_radius(orbit, r=after.r, sin_lat=after.sin_lat))
    moved_east = after.lon - before.lon + orbit.rates.node * steps.seconds
    weight_a_second = starts.weight / steps.seconds

    rate = 0.0
    for block in blocks(len(moved_east), arcs_each=2 * arcs_a_ring(network)):
        seen_before = arcs_seen(np, r=before.r[block], sin_lat=before.sin_lat[block], network=network)
        seen_after = arcs_seen(np, r=after.r[block], sin_lat=after.sin_lat[block], network=network)
        # Named by the longitude from which the satellite set out, so that the two can be compared.
        seen_after = seen_after.turned(-moved_east[block])
        leaving = covered(np, joined(np, seen_before, seen_after)) - covered(np, seen_after)
        rate += float(np.where(leaving > _ROUND_OFF, leaving, 0) @ weight_a_second[block])
    return rate


def _starts(orbit: MeanOrbit, network: Network, arc: Arc) -> _Starts:
    """Over the whole orbit, with periapsis on this arc."""
    count = 4_000 if orbit.e else 2_000
    if network.cos_lat.min() < POLAR:
        count *= 16  # At a pole a whole ring leaves view at once, so only the few rings near the edge count.
    if arc.length < TURN:
        count *= 8  # Most will miss the arc.
    northbound = long_run_phases(orbit, network, count)

    # The southbound half mirrors the northbound in latitude, but a network has no such symmetry.
    anomaly = np.tile(northbound.eccentric_anomaly, 2)
    argument = np.append(northbound.argument_of_latitude, np.pi - northbound.argument_of_latitude)
    periapsis = argument - true_from_eccentric(anomaly, orbit.e)

    length = max(arc.length, _SHORTEST_ARC)
    start = arc.start - (length - arc.length) / 2
    times_covered = length // TURN + ((periapsis - start) % TURN < length % TURN)
    weight = np.tile(northbound.weight, 2) / 2 * times_covered * (TURN / length)
    kept = weight > 0
    return _Starts(eccentric_anomaly=anomaly[kept], periapsis=periapsis[kept], weight=weight[kept])


def _short_steps(orbit: MeanOrbit, network: Network, anomaly: Array) -> _Steps:
    """Steps in which the ground track moves a small share of the smallest footprint."""
    e = orbit.e
    rates = orbit.rates
    r_over_a = 1 - e * np.cos(anomaly)
    argument_rate = rates.mean_anomaly * np.sqrt(1 - e * e) / r_over_a**2 + rates.periapsis
    eastward = np.abs(argument_rate * np.cos(orbit.i) + rates.node)
    northward_or_up = np.abs(argument_rate) * (np.sin(orbit.i) + e)

    strictest = network.station(int(np.argmax(network.limits.sin_min_elevation)))
    radius = footprint_radius(orbit.a * r_over_a, strictest.site, strictest.limits)
    # A track that hardly moves must not get a step so long that the orbit curves within it.
    least_speed = 0.25 * np.abs(argument_rate) * np.minimum(radius, 1)
    about_seconds = _STEP * np.clip(radius, 1e-6, 1) / np.maximum(eastward + northward_or_up, least_speed)

    later = anomaly + rates.mean_anomaly * about_seconds / r_over_a
    mean_anomaly_step = later - anomaly - e * (np.sin(later) - np.sin(anomaly))
    return _Steps(eccentric_anomaly=later, seconds=mean_anomaly_step / rates.mean_anomaly)
