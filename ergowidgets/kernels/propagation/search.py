"""Flies the mean orbit, and finds when it is in view.

Time is stepped by eccentric anomaly, which needs no solving and slows down at periapsis. Stretches that
cannot come near a station are dropped at a coarse step, and only the rest is looked at closely.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ergowidgets.kernels.motion.mean_orbit import Path, eccentric_anomaly, from_node, true_radius
from ergowidgets.kernels.rings.arcs import TURN, Arcs
from ergowidgets.kernels.visibility.network import Network, Sites, Skyline, clearance, mask_angle

_SPLIT, _FINE = 8, 12
"""A cell that survives is cut in `_SPLIT`; at the last level, in `_FINE`."""
_CHUNK = 1 << 14
_WHOLE_FLIGHT, _SAMPLED_FLIGHT = 2e6, 4e4
"""Radians of ground track: up to the first a span is flown whole; beyond it, the second is sampled."""
_LEGS = 610
_SCATTER = (0.6180339887498949, 0.7548776662466927, 0.5698402909980532)


class Legs(NamedTuple):
    """Stretches of flight, all `seconds` long, that together stand for a span."""

    seconds: float
    begins: np.ndarray
    unknowns: np.ndarray
    """For each leg, the values that unknown angles take."""


class Intervals(NamedTuple):
    """Times in view, in order and apart, where leg k runs from k to k + 1."""

    start: np.ndarray
    end: np.ndarray

    def as_arcs(self, legs: Legs) -> Arcs:
        scale = TURN / len(legs.begins)
        return Arcs(self.start[None] * scale, (self.end - self.start)[None] * scale)


def whole(seconds: float) -> Legs:
    return Legs(seconds, np.zeros(1), np.zeros((3, 1)))


def _pace(path: Path) -> float:
    """An upper bound on the ground track's radians for each radian of eccentric anomaly."""
    e, rates = path.e, path.rates
    return math.sqrt((1 + e) / (1 - e)) + (abs(rates.periapsis) + abs(rates.node)) / rates.anomaly * (1 + e)


def track_radians(path: Path, seconds: float) -> float:
    """A measure of a flight's cost."""
    return _pace(path) * path.rates.anomaly * seconds


def scattered(path: Path) -> Legs:
    """Short legs from starts spread evenly over the unknown angles: a sample of the long run."""
    leg = np.arange(8 * _LEGS)
    return Legs(4 * _SAMPLED_FLIGHT / len(leg) / track_radians(path, 1.0), np.zeros(len(leg)), _spread(leg))


def _spread(leg: np.ndarray) -> np.ndarray:
    return TURN * np.array([(leg + 0.5) / len(leg), leg * _SCATTER[1] % 1, leg * _SCATTER[2] % 1])


def plan(path: Path, seconds: float) -> Legs:
    """One leg if that is possible; else many, spread over the span and over the unknown angles."""
    radians = track_radians(path, seconds)
    if all(angle is not None for angle in path.start) and radians <= _WHOLE_FLIGHT:
        return whole(seconds)
    slices = math.ceil(_LEGS * radians / _SAMPLED_FLIGHT)
    leg = np.arange(_LEGS // slices * slices or _LEGS)
    # A regular choice of slices could fall in step with the orbit.
    chosen = leg % slices if slices <= _LEGS else np.floor(leg * _SCATTER[0] % 1 * slices)
    return Legs(seconds / slices, chosen * (seconds / slices), _spread(leg))


class _Flight:
    def __init__(self, path: Path, legs: Legs) -> None:
        spare = iter(legs.unknowns)
        self.path, self.advance = path, path.rates.anomaly * legs.seconds
        self.mean, self.periapsis, self.node = (
            ((next(spare) if angle is None else angle) + rate * legs.begins) % TURN
            for angle, rate in zip(path.start, path.rates, strict=True)
        )
        self.first = eccentric_anomaly(self.mean, path.e)
        self.length = eccentric_anomaly(self.mean + self.advance, path.e) - self.first

    def position(self, leg: Any, part: Any) -> tuple[Any, Any, Any, Any]:
        """Radius and body-fixed unit vector, in float32, whose sines are far quicker."""
        path, leg = self.path, leg if len(self.first) > 1 else 0
        anomaly = self.first[leg] + self.length[leg] * part
        wrapped = _wrapped(anomaly)
        seconds = (anomaly - self.mean[leg] - path.e * np.sin(wrapped)) * (1 / path.rates.anomaly)
        r, x, y, z = from_node(path, wrapped, _wrapped(self.periapsis[leg] + path.rates.periapsis * seconds))
        node = _wrapped(self.node[leg] + path.rates.node * seconds)
        cosine, sine = np.cos(node), np.sin(node)
        return r, x * cosine - y * sine, x * sine + y * cosine, z

    def moment(self, leg: Any, part: Any) -> Any:
        anomaly = self.first[leg] + self.length[leg] * part
        inside = np.clip((anomaly - self.path.e * np.sin(anomaly) - self.mean[leg]) / self.advance, 0, 1)
        return leg + np.where(part % 1 == 0, part, inside)


def _wrapped(angle: Any) -> Any:
    return (angle - TURN * np.rint(angle * (1 / TURN))).astype(np.float32)


def _margin(flight: _Flight, leg: Any, part: Any, site: Sites, skyline: Skyline | None) -> Any:
    """Positive in view, and smooth where it changes sign."""
    r, x, y, z = flight.position(leg, part)
    r, cosine, sine = true_radius(flight.path, r, z), math.cos(site.lon), math.sin(site.lon)
    x, y = x * cosine + y * sine, y * cosine - x * sine
    outward, across, above = r * x - site.axial, r * y, r * z - site.polar
    distance = np.sqrt(outward * outward + across * across + above * above)
    if skyline is None:
        margin = (outward * site.cos_lat + above * site.sin_lat) / distance - site.sin_el
    else:
        margin = clearance(np, r * x, across, r * z, site, skyline)
    if site.sin_fov < 1:
        aside = np.sqrt((y * math.hypot(site.axial, site.polar)) ** 2 + (z * site.axial - x * site.polar) ** 2)
        margin = np.minimum(margin, site.sin_fov - aside / distance)
    return margin


def _search(flight: _Flight, cells: np.ndarray, per_leg: int, site: Sites, skyline: Skyline | None) -> Intervals:
    """The stretches in view within these cells, each cut off at its cell's ends."""
    leg, cell = np.divmod(cells, per_leg)
    part = (cell[:, None] + np.arange(_FINE + 1) / _FINE) / per_leg
    margin = _margin(flight, leg[:, None], part, site, skyline)
    seen = np.zeros((len(cells), _FINE + 3), bool)
    seen[:, 1:-1] = margin > 0
    row, after = np.nonzero(seen[:, 1:] != seen[:, :-1])
    found = part[row, np.minimum(after, _FINE)]
    inner = np.flatnonzero((after > 0) & (after <= _FINE))
    rows, columns = row[inner], after[inner]
    low, high = part[rows, columns - 1], part[rows, columns]
    at_low, at_high = margin[rows, columns - 1], margin[rows, columns]
    for _ in range(2):  # Regula falsi.
        guess = low + (high - low) * (at_low / (at_low - at_high))
        value = _margin(flight, leg[rows], guess, site, skyline)
        moves_low = (value > 0) == (at_low > 0)
        low, at_low = np.where(moves_low, guess, low), np.where(moves_low, value, at_low)
        high, at_high = np.where(moves_low, high, guess), np.where(moves_low, at_high, value)
    found[inner] = low + (high - low) * (at_low / (at_low - at_high))
    moments = flight.moment(leg[row], found)
    return Intervals(moments[::2], moments[1::2])


def _fly_past(flight: _Flight, site: Sites, skyline: Skyline | None) -> Intervals:
    path, centre = flight.path, math.atan2(site.polar, site.axial)
    highest = path.a * (1 + path.e) + 4 * abs(path.oblateness) / (path.a * (1 - path.e**2)) + abs(path.pear)
    lean = abs(math.atan2(site.sin_lat, site.cos_lat) - centre)
    widest = 1.01 * float(mask_angle(highest, site, lean))
    typical = max(float(mask_angle(path.a * (1 - path.e), site)), widest / 3, 1e-5)
    cell = _FINE * min(typical / 9, 0.045) / (1 if skyline is None else 4)
    levels = max(math.ceil(math.log(0.16 / cell, _SPLIT)), 0)
    track = _pace(path) * flight.length.max()
    coarse = math.ceil(track / (cell * _SPLIT**levels))
    toward = (math.cos(centre) * math.cos(site.lon), math.cos(centre) * math.sin(site.lon), math.sin(centre))

    found = []
    for first in range(0, coarse * len(flight.first), _CHUNK):
        cells, per_leg = np.arange(first, min(first + _CHUNK, coarse * len(flight.first))), coarse
        for level in range(levels + 1):
            if level:
                cells, per_leg = (cells[:, None] * _SPLIT + np.arange(_SPLIT)).ravel(), per_leg * _SPLIT
            leg = cells // per_leg
            _, x, y, z = flight.position(leg, (cells - leg * per_leg + 0.5) / per_leg)
            within = math.cos(min(widest + track / per_leg / 2, math.pi)) - 1e-6
            cells = cells[x * toward[0] + y * toward[1] + z * toward[2] >= within]
        found += [_search(flight, cells[k : k + 2048], per_leg, site, skyline) for k in range(0, len(cells), 2048)]
    return union(found)


def union(parts: list[Intervals]) -> Intervals:
    start, end = (np.sort(np.concatenate([np.empty(0), *(part[k] for part in parts)])) for k in (0, 1))
    apart = start[1:] > end[:-1] + 1e-12
    return Intervals(np.append(start[:1], start[1:][apart]), np.append(end[:-1][apart], end[-1:]))


def times_in_view(path: Path, legs: Legs, network: Network) -> list[Intervals]:
    """For each station."""
    flight, sites = _Flight(path, legs), network.sites
    return [
        _fly_past(flight, Sites(*map(float, sites.take(index))), network.skylines.get(index))
        for index in range(len(sites.lon))
    ]
