"""Narrows tracks down to windows: short stretches outside which the satellite is surely out of view.

One look at the middle of a stretch says how far the station is from the orbit's plane, and how far ahead of the
satellite. Bounds on how fast those change then cut the stretch down to the next pass, or to nothing. What is still
long is split, and narrowed again. See "Propagation" in docs/method.md.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.fusing.fused import fused_by_row
from ergowidgets.kernels.maths import Array, Flags, Indices, Real, in_float32
from ergowidgets.kernels.motion.positions import highest_radius, radius_wobble
from ergowidgets.kernels.records import mapped
from ergowidgets.kernels.visibility.footprint import footprint_radius, geocentric_latitude, lean_of_vertical
from ergowidgets.kernels.visibility.limits import may_have_blind_stretch
from ergowidgets.kernels.visibility.network import GroundStation

from .reach import FLOAT32_ROUND_OFF, StretchBounds, TrackBounds, reach_of
from .tracks import Place, Tracks

STEPS_A_WINDOW = 6
"""It is even, so that one look falls on the middle, where a grazing pass would be."""
_FIRST_STRETCH = 4.2
"""Radians of eccentric anomaly: as long as can be, without coming near the station twice."""
_MOST_PARTS = 8
_STRETCHES_AT_ONCE = 1 << 13

_STEPS_A_FOOTPRINT_RADIUS = 9
_LONGEST_STEP = 0.045
"""In radians of ground track."""
_FINER_UNDER_TERRAIN = 4

# Within these a pass is simple: the satellite sweeps by, and comes nearest once. One window then holds all of it.
_SIMPLE_ECCENTRICITY = 0.12
_SIMPLE_PLANE_PACE = 0.12
_SIMPLE_FOOTPRINT = 0.9
_FOOTPRINT_RADII_A_SIMPLE_WINDOW = 3


class Watch(NamedTuple):
    """Tracks, and a station that watches them. Each number is a float, or a column with a row for each track."""

    tracks: Tracks
    station: GroundStation
    """Without its skyline."""
    lat: Real
    """The station's, geocentric."""
    lean: Real
    """The size of the angle between its vertical and its radius."""
    widest_footprint: Real
    plane_pace: Real
    """A bound on the radians that the orbit's plane turns over the ground, for each radian of eccentric anomaly."""
    periapsis_pace: Real
    """The same for periapsis, within that plane."""


class Stretches(NamedTuple):
    """Parts of tracks, from one progress to another."""

    track: Indices
    start: Array
    end: Array

    def take(self, chosen: slice | Indices) -> Stretches:
        return Stretches(track=self.track[chosen], start=self.start[chosen], end=self.end[chosen])


class WindowFinder:
    """For one station. Its work comes as `stretch_count` first stretches, which may be taken in any groups."""

    def __init__(self, tracks: Tracks, station: GroundStation) -> None:
        # With plain floats where there is one track, the rest is far quicker.
        tracks, plain = mapped((tracks, _without_skyline(station)), _float_if_single)
        orbits = tracks.orbits
        lean = abs(lean_of_vertical(plain.site))
        most_seconds_a_radian = (1 + orbits.e) / orbits.rates.mean_anomaly
        lowest = orbits.a * (1 - orbits.e) - radius_wobble(orbits)
        self.watch = Watch(
            tracks=tracks,
            station=plain,
            lat=geocentric_latitude(plain.site),
            lean=lean,
            widest_footprint=_float_if_single(_footprint_bound(lowest, highest_radius(orbits), plain, lean)),
            plane_pace=abs(orbits.rates.node) * most_seconds_a_radian,
            periapsis_pace=abs(orbits.rates.periapsis) * most_seconds_a_radian,
        )
        longest_window = _longest_window(self.watch, station)
        self.has_simple_passes = bool(np.all(longest_window >= self.watch.widest_footprint))
        """Whether one window holds a whole pass. If not, a stretch is many times the work."""
        self._longest_window = np.ravel(longest_window / tracks.anomaly_swept)
        self._counts = np.ravel(np.maximum(np.ceil(tracks.anomaly_swept / _FIRST_STRETCH), 1))
        self._counts_so_far = np.cumsum(self._counts, dtype=np.intp)
        self.stretch_count = int(self._counts_so_far[-1])

    def windows(self, first: int, stop: int) -> Iterator[Stretches]:
        """Those within these first stretches, a bounded number at a time."""
        stretches = self._narrowed(self._first_stretches(first, stop), is_long=True)
        yield from _in_large_groups(self._split_until_short(self._narrowed(self._narrowed(stretches))))

    def _first_stretches(self, first: int, stop: int) -> Stretches:
        so_far = self._counts_so_far
        taken = np.maximum(np.minimum(so_far, stop) - np.maximum(so_far - self._counts, first), 0).astype(np.intp)
        number = np.arange(first, stop, dtype=float) - np.repeat(so_far - self._counts, taken)
        count = np.repeat(self._counts, taken)
        return Stretches(track=np.repeat(np.arange(len(taken)), taken), start=number / count, end=(number + 1) / count)

    def _narrowed(self, stretches: Stretches, *, is_long: bool = False) -> Stretches:
        start, end, is_left = _narrowed(self.watch, stretches.track, stretches.start, stretches.end, is_long)
        return Stretches(track=stretches.track, start=start, end=end).take(np.flatnonzero(is_left))

    def _split_until_short(self, stretches: Stretches) -> Iterator[Stretches]:
        windows_needed = (stretches.end - stretches.start) / self._longest_window[stretches.track]
        is_long = windows_needed > 1
        if not is_long.any():
            yield stretches
            return
        yield stretches.take(np.flatnonzero(~is_long))
        long = np.flatnonzero(is_long)
        part_counts = np.minimum(np.ceil(windows_needed[long]), _MOST_PARTS).astype(np.intp)
        for first in range(0, len(long), _STRETCHES_AT_ONCE):
            some = slice(first, first + _STRETCHES_AT_ONCE)
            yield from self._split_until_short(self._narrowed(_split(stretches.take(long[some]), part_counts[some])))


def _in_large_groups(groups: Iterator[Stretches]) -> Iterator[Stretches]:
    """Each group that is searched has a fixed cost."""
    waiting: list[Stretches] = []
    for group in groups:
        waiting.append(group)
        if sum(len(each.track) for each in waiting) >= _STRETCHES_AT_ONCE:
            yield _joined(waiting)
            waiting = []
    if waiting:
        yield _joined(waiting)


def _joined(groups: list[Stretches]) -> Stretches:
    return groups[0] if len(groups) == 1 else Stretches._make(map(np.concatenate, zip(*groups, strict=True)))


def _without_skyline(station: GroundStation) -> GroundStation:
    return station._replace(limits=station.limits._replace(skyline=None))


def _float_if_single(column: Array) -> Real:
    return column.item() if column.size == 1 else column


def _footprint_bound(lowest: Real, highest: Real, station: GroundStation, lean: Real) -> Array:
    """In radians, in any direction, and at any radius between these."""
    return 1.002 * footprint_radius(highest, station.site, station.limits, dip=lean, lowest=lowest) + FLOAT32_ROUND_OFF


def _longest_window(watch: Watch, station: GroundStation) -> Array:
    """In radians of eccentric anomaly. A pass that is shorter than a step of its window may be missed."""
    orbits = watch.tracks.orbits
    narrowest = footprint_radius(orbits.a * (1 - orbits.e), watch.station.site, watch.station.limits)
    typical = np.maximum(np.maximum(narrowest, watch.widest_footprint / 3), 1e-5)
    step = np.minimum(typical / _STEPS_A_FOOTPRINT_RADIUS, _LONGEST_STEP)
    in_steps = STEPS_A_WINDOW * step / _fastest_pace(watch)
    if station.limits.skyline is not None:
        return in_steps / _FINER_UNDER_TERRAIN
    is_simple = (
        (orbits.e < _SIMPLE_ECCENTRICITY)
        & (watch.plane_pace < _SIMPLE_PLANE_PACE)
        & (watch.widest_footprint < _SIMPLE_FOOTPRINT)
        & ~may_have_blind_stretch(watch.station.limits)
    )
    return np.where(is_simple, _FOOTPRINT_RADII_A_SIMPLE_WINDOW * watch.widest_footprint, in_steps)


def _pace_at_periapsis(watch: Watch) -> Real:
    """Radians of true anomaly for each of eccentric anomaly. At apoapsis it is the inverse."""
    e = watch.tracks.orbits.e
    return ((1 + e) / (1 - e)) ** 0.5


def _fastest_pace(watch: Watch) -> Real:
    """A bound on the same for the ground track."""
    return _pace_at_periapsis(watch) + watch.periapsis_pace + watch.plane_pace


def _split(stretches: Stretches, part_counts: Indices) -> Stretches:
    """Each into so many equal parts, whose ends meet exactly."""
    whole = stretches.take(np.repeat(np.arange(len(part_counts)), part_counts))
    last_parts = np.cumsum(part_counts) - 1
    parts_left = np.repeat(last_parts, part_counts) - np.arange(len(whole.track))
    end = whole.end - parts_left * np.repeat((stretches.end - stretches.start) / part_counts, part_counts)
    start = np.roll(end, 1)
    start[last_parts + 1 - part_counts] = stretches.start
    return Stretches(track=whole.track, start=start, end=end)


def _bounds_anywhere(watch: Watch) -> StretchBounds:
    pace = _pace_at_periapsis(watch)
    return StretchBounds(
        footprint=in_float32(watch.widest_footprint), slowest_pace=in_float32(1 / pace), fastest_pace=in_float32(pace)
    )


def _bounds_nearby(watch: Watch, middle: Place, half: Array) -> StretchBounds:
    """Within `half` radians of eccentric anomaly. The pace is the semi-minor axis over the radius."""
    orbits = watch.tracks.orbits
    anywhere = _bounds_anywhere(watch)
    climb = half * in_float32(orbits.a * orbits.e)
    radius = middle.true_radius()
    swing = climb + half * 2 * radius_wobble(orbits)
    footprint = _footprint_bound(radius - swing, radius + swing, watch.station, watch.lean)
    semi_minor_axis = in_float32(orbits.a * np.sqrt(1 - orbits.e**2))
    r = middle.direction.r
    return StretchBounds(
        footprint=np.minimum(anywhere.footprint, in_float32(footprint)),
        slowest_pace=np.maximum(anywhere.slowest_pace, semi_minor_axis / (r + climb)),
        fastest_pace=np.minimum(anywhere.fastest_pace, semi_minor_axis / np.maximum(r - climb, 1e-3 * r)),
    )


@fused_by_row
def _narrowed(watch: Watch, start: Array, end: Array, is_long: bool) -> tuple[Array, Array, Flags]:
    """The part of each stretch that may be in view, and whether there is any. Angles are in radians.

    On a stretch that `is_long`, it is not worth asking how high the satellite is.
    """
    tracks = watch.tracks
    middle = (start + end) * 0.5
    half = in_float32((end - start) * (0.5 * tracks.anomaly_swept))
    place = Place(tracks, middle, meridian=watch.station.lon)
    station = place.bearing_of(sin_lat=in_float32(np.sin(watch.lat)), cos_lat=in_float32(np.cos(watch.lat)))

    nearby = _bounds_anywhere(watch) if is_long else _bounds_nearby(watch, place, half)
    anywhere = TrackBounds(
        footprint=watch.widest_footprint,
        plane_pace=watch.plane_pace,
        periapsis_pace=watch.periapsis_pace,
        ground_pace=_fastest_pace(watch),
    )
    reach = reach_of(station, half=half, nearby=nearby, anywhere=anywhere)
    new_start = np.maximum(start, middle + reach.soonest * (1 / tracks.anomaly_swept))
    new_end = np.minimum(end, middle + reach.latest * (1 / tracks.anomaly_swept))
    # Out of range there is no footprint, and a track that runs right overhead would be split without end.
    is_in_range = nearby.footprint > 1.01 * FLOAT32_ROUND_OFF
    return new_start, new_end, reach.is_possible & is_in_range & (new_start < new_end)
