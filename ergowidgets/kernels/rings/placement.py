"""Where to put the rings, so that few give an accurate average over an orbit. See "Rings" in docs/method.md."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array
from ergowidgets.kernels.motion.kepler import true_from_eccentric
from ergowidgets.kernels.motion.mean_orbit import Arc, MeanOrbit, periapsis_arc
from ergowidgets.kernels.motion.positions import direction_from_node, true_radius
from ergowidgets.kernels.visibility.footprint import latitudes_in_view
from ergowidgets.kernels.visibility.network import Network

from .arcs import TURN
from .ring import Rings

POLAR = 0.07
"""Below this cosine of latitude, a station's arc opens so fast that its edge is nearly a step."""
_SHORTEST_ARC = 0.2
"""A frozen periapsis is spread over this many radians, so that enough rings fall on it."""
_MOST_STATIONS_CUT = 8
_FEW_STATIONS = 2
_RINGS_FOR_A_CIRCLE = 4_000
_RINGS_FOR_FEW_STATIONS = 12_000
_RINGS_FOR_MANY_STATIONS = 46_000
_RINGS_A_FOOTPRINT = 400
"""For a mission: the number of rings, times the footprint's radius in radians."""
_MOST_RINGS_FOR_A_MISSION = 150_000


class Phases(NamedTuple):
    """Places on the orbit, in radians, and the share of time that each stands for."""

    eccentric_anomaly: Array
    argument_of_latitude: Array
    weight: Array


class _Lattice(NamedTuple):
    """Points in the unit square. Each coordinate alone is evenly spaced."""

    in_order: Array
    shuffled: Array


@lru_cache(64)
def _rank_one_lattice(count: int, step: int) -> _Lattice:
    index = np.arange(count)
    return _Lattice(in_order=(index + 0.5) / count, shuffled=(index * step % count + 0.25) / count)


def _fibonacci_lattice(at_least: float) -> _Lattice:
    step, count = 13, 21
    while count < at_least:
        step, count = count, step + count
    return _rank_one_lattice(count, step)


def long_run_rings(orbit: MeanOrbit, network: Network, *, effort: float = 1.0) -> Rings:
    """Enough rings for an error near 1e-6, or `effort` times that many."""
    if not orbit.e:
        count = _RINGS_FOR_A_CIRCLE
    elif len(network) <= _FEW_STATIONS:
        count = _RINGS_FOR_FEW_STATIONS
    else:
        count = _RINGS_FOR_MANY_STATIONS
    phases = long_run_phases(orbit, network, int(effort * count))
    return Rings(
        r=_radius(orbit, phases.eccentric_anomaly),
        sin_lat=np.sin(orbit.i) * np.sin(phases.argument_of_latitude),
        weight=phases.weight,
    )


def long_run_phases(orbit: MeanOrbit, network: Network, count: int) -> Phases:
    """About `count` phases on the northbound half of the orbit, where some station may see it.

    The argument of latitude is cut where footprints open, and the phases crowd towards each cut.
    """
    cuts = _Cuts(orbit, network)
    trial_anomalies = np.linspace(0, np.pi, 33 if orbit.e else 1)
    piece_lengths = np.diff(cuts.at(trial_anomalies)).max(axis=0)
    least_share = 0.1 if orbit.e else 0.03

    pieces = [Phases(eccentric_anomaly=np.empty(0), argument_of_latitude=np.empty(0), weight=np.empty(0))]
    for piece in np.flatnonzero(piece_lengths):
        share = max(piece_lengths[piece] / piece_lengths.sum(), least_share)
        # Rounding up to a Fibonacci number adds a third on average.
        lattice = _fibonacci_lattice(0.75 * count * share)
        anomaly = TURN * lattice.shuffled
        edges = cuts.at(anomaly if cuts.depend_on_anomaly else np.zeros(1))
        low = edges[:, piece]
        length = edges[:, piece + 1] - low
        # The map (1 − cos πx)/2 removes the square root with which an arc opens. Its slope is the weight.
        argument = low + length * (1 - np.cos(np.pi * lattice.in_order)) / 2
        slope = np.sin(np.pi * lattice.in_order)
        dwell = 1 - orbit.e * np.cos(anomaly)
        weight = length * dwell * slope / (np.pi * slope.sum())
        pieces.append(Phases(eccentric_anomaly=anomaly, argument_of_latitude=argument, weight=weight))
    return Phases._make(np.concatenate(columns) for columns in zip(*pieces, strict=True))


class Places(NamedTuple):
    """As `Phases`, but by the argument of periapsis."""

    eccentric_anomaly: Array
    periapsis: Array
    weight: Array


def whole_orbit_places(orbit: MeanOrbit, network: Network, count: int, arc: Arc) -> Places:
    """About `count` on each half of the orbit, less those whose periapsis is not on this arc."""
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
    return Places(eccentric_anomaly=anomaly[kept], periapsis=periapsis[kept], weight=weight[kept])


class _Cuts:
    """The arguments of latitude at which the covered share of a ring is not smooth."""

    def __init__(self, orbit: MeanOrbit, network: Network) -> None:
        self._orbit = orbit
        self._stations = _stations_worth_a_cut(orbit, network)
        self.depend_on_anomaly = bool(orbit.e and len(self._stations))
        bands = latitudes_in_view(orbit.a * (1 + orbit.e), network.sites, network.limits)
        self._outermost = np.clip([bands.south.min(), bands.north.max()], -np.pi / 2, np.pi / 2)

    def at(self, eccentric_anomaly: Array) -> Array:
        """A rising row for each anomaly. The first and last bound all that any station sees."""
        r = _radius(self._orbit, eccentric_anomaly)[:, None]
        bands = latitudes_in_view(r, self._stations.sites, self._stations.limits)
        outermost = np.broadcast_to(self._outermost, (len(r), 2))
        latitudes = np.concatenate([bands.south, bands.north, outermost], axis=1)
        sin_argument = np.sin(latitudes) / max(np.sin(self._orbit.i), 1e-15)
        return np.sort(np.arcsin(np.clip(sin_argument, -1, 1)))


def _stations_worth_a_cut(orbit: MeanOrbit, network: Network) -> Network:
    """All of a small network. In a large one the kinks are small, but for those of polar stations."""
    nearest_a_pole = np.argsort(network.cos_lat)[:_MOST_STATIONS_CUT]
    is_small = len(network) <= (_FEW_STATIONS if orbit.e else _MOST_STATIONS_CUT)
    if is_small:
        return network.without_terrain(nearest_a_pole)
    return network.without_terrain(nearest_a_pole[network.cos_lat[nearest_a_pole] < POLAR])


def _radius(orbit: MeanOrbit, eccentric_anomaly: Array) -> Array:
    return orbit.a * (1 - orbit.e * np.cos(eccentric_anomaly))


def mission_rings(orbit: MeanOrbit, network: Network, *, seconds: float, footprint_radius: float) -> Rings:
    """Rings for a mission in which mean anomaly and longitude average out, while periapsis covers only an arc."""
    wanted = _RINGS_A_FOOTPRINT / max(footprint_radius, 1e-4)
    lattice = _fibonacci_lattice(min(max(wanted, _RINGS_FOR_A_CIRCLE), _MOST_RINGS_FOR_A_MISSION))
    periapsis = _folded_onto_a_circle(periapsis_arc(orbit, seconds), lattice.shuffled)
    on_ellipse = direction_from_node(orbit, eccentric_anomaly=TURN * lattice.in_order, periapsis=periapsis)
    sin_lat = on_ellipse.z
    rings = Rings(
        r=true_radius(orbit, r=on_ellipse.r, sin_lat=sin_lat),
        sin_lat=np.clip(sin_lat, -1, 1),
        weight=on_ellipse.r / (orbit.a * len(sin_lat)),
    )

    bands = latitudes_in_view(rings.r.max(), network.sites, network.limits)
    southmost = np.sin(max(bands.south.min(), -np.pi / 2))
    northmost = np.sin(min(bands.north.max(), np.pi / 2))
    return rings.take((sin_lat >= southmost) & (sin_lat <= northmost))


def _folded_onto_a_circle(arc: Arc, shares: Array) -> Array:
    """The angles below which these shares of the arc lie, once its whole turns are laid on each other."""
    turns, remainder = divmod(arc.length, TURN)
    # The first `remainder` radians are covered once more than the rest.
    arc_covered = (0, remainder * (turns + 1), arc.length)
    circle_covered = (0, remainder, TURN if turns else remainder)
    return arc.start + np.interp(shares * arc.length, arc_covered, circle_covered)
