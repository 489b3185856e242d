"""How often passes end, with no propagation: the share of each ring that leaves view in a short step.

See "Passes" in docs/method.md.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array
from ergowidgets.kernels.motion.mean_orbit import Arc, MeanOrbit, periapsis_arc
from ergowidgets.kernels.motion.positions import Position, position_from_node, true_radius
from ergowidgets.kernels.visibility.footprint import footprint_radius
from ergowidgets.kernels.visibility.network import Network

from .arcs import TURN, covered, joined
from .placement import POLAR, Places, whole_orbit_places
from .ring import arcs_a_ring, blocks
from .seen import arcs_seen

_STEP = 0.012
"""As a share of the footprint's radius. A pass or a gap shorter than the step is partly missed."""
_ROUND_OFF = 1e-13


class Steps(NamedTuple):
    """A short move from each of some places. Longitudes count from the node."""

    before: Position
    after: Position
    moved_east: Array
    """Over the turning body."""
    seconds: Array


def pass_rate(orbit: MeanOrbit, network: Network, seconds: float | None = None) -> float:
    """Passes a second: in the long run, or over a mission in which all but periapsis averages out."""
    arc = periapsis_arc(orbit, seconds if orbit.e else None)
    places = whole_orbit_places(orbit, network, _place_count(orbit, network, arc), arc)
    steps = short_steps(orbit, network, places)
    before = steps.before
    after = steps.after
    if seconds is not None:
        before = before._replace(r=true_radius(orbit, r=before.r, sin_lat=before.sin_lat))
        after = after._replace(r=true_radius(orbit, r=after.r, sin_lat=after.sin_lat))
    weight_a_second = places.weight / steps.seconds

    rate = 0.0
    for block in blocks(len(weight_a_second), arcs_each=2 * arcs_a_ring(network)):
        seen_before = arcs_seen(np, r=before.r[block], sin_lat=before.sin_lat[block], network=network)
        seen_after = arcs_seen(np, r=after.r[block], sin_lat=after.sin_lat[block], network=network)
        # Named by the longitude from which the satellite set out, so that the two can be compared.
        seen_after = seen_after.turned(-steps.moved_east[block])
        leaving = covered(np, joined(np, seen_before, seen_after)) - covered(np, seen_after)
        rate += float(np.where(leaving > _ROUND_OFF, leaving, 0) @ weight_a_second[block])
    return rate


def _place_count(orbit: MeanOrbit, network: Network, arc: Arc) -> int:
    count = 4_000 if orbit.e else 2_000
    if network.cos_lat.min() < POLAR:
        count *= 16  # At a pole a whole ring leaves view at once, so only the few rings near the edge count.
    if arc.length < TURN:
        count *= 8  # Most will miss the arc.
    return count


def short_steps(orbit: MeanOrbit, network: Network, places: Places) -> Steps:
    """Steps in which the ground track moves a small share of the smallest footprint."""
    anomaly = places.eccentric_anomaly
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
    seconds = mean_anomaly_step / rates.mean_anomaly

    before = position_from_node(orbit, eccentric_anomaly=anomaly, periapsis=places.periapsis)
    after = position_from_node(orbit, eccentric_anomaly=later, periapsis=places.periapsis + rates.periapsis * seconds)
    return Steps(before=before, after=after, moved_east=after.lon - before.lon + rates.node * seconds, seconds=seconds)
