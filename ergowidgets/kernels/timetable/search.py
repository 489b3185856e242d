"""Finds every pass of one satellite over each station, and describes it. Times are seconds after the start."""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.maths import Array, Indices
from ergowidgets.kernels.motion.positions import Direction
from ergowidgets.kernels.motion.sun import sun_direction
from ergowidgets.kernels.progress import in_turn
from ergowidgets.kernels.propagation.cutting import Spans, highest, joined_spans, looks_along, where_positive
from ergowidgets.kernels.propagation.lighting import LIGHT_BULGE, LIGHT_STEP
from ergowidgets.kernels.propagation.reach import Bearing, StretchBounds, TrackBounds, reach_of
from ergowidgets.kernels.records import mapped
from ergowidgets.kernels.visibility.footprint import footprint_radius, geocentric_latitude, lean_of_vertical
from ergowidgets.kernels.visibility.light import Condition, light_margin
from ergowidgets.kernels.visibility.limits import margin, may_have_blind_stretch
from ergowidgets.kernels.visibility.network import GroundStation, Network
from ergowidgets.kernels.visibility.site import Look

from .ephemeris import Ephemeris, cross

# In radians of ground track.
_FIRST_STRETCH = 4.2
_LONGEST_STEP = 0.17
_PEAK_STEP = 0.5
_WOBBLE_OF_PLANE = 2e-3
"""J2 rocks the plane through a state, twice a revolution."""

_PARTS = 3
_STEPS_A_WINDOW = 7
_STEPS_A_FOOTPRINT_RADIUS = 1.5
_FINER_FOR_A_BLIND_STRETCH = 8
_FINER_UNDER_TERRAIN = 80
_TERRAIN_BULGE = 0.02
_STRETCHES_AT_ONCE = 1 << 15


class Timetable(NamedTuple):
    """With an entry for each pass. Angles are in radians."""

    station: Indices
    rise: Array
    peak: Array
    set: Array
    peak_elevation: Array
    rise_azimuth: Array
    set_azimuth: Array


def timetable(ephemeris: Ephemeris, network: Network, *, first: float, last: float) -> Timetable:
    """From the first moment to the last. A pass that either cuts begins or ends exactly there."""
    return _Search(ephemeris, network, first=first, last=last).timetable()


class _Search:
    def __init__(self, ephemeris: Ephemeris, network: Network, *, first: float, last: float) -> None:
        self._ephemeris = ephemeris
        self._network = network
        self._first = first
        self._last = last
        self._bounds = bounds = ephemeris.bounds(first, last)
        self._rate = bounds.fastest + bounds.plane_rate
        """A bound on the ground track's, in rad/s."""
        lean = np.abs(lean_of_vertical(network.sites))
        widest = footprint_radius(bounds.highest, network.sites, network.limits, dip=lean, lowest=bounds.lowest)
        self._widest = 1.002 * widest + 1e-6
        narrowest = footprint_radius(bounds.lowest, network.sites, network.limits)
        typical = np.maximum(narrowest, np.maximum(self._widest / 3, _WOBBLE_OF_PLANE / 10))
        self._step = np.minimum(typical / _STEPS_A_FOOTPRINT_RADIUS, _LONGEST_STEP) / self._rate
        """The seconds between two looks, for each station."""
        self._step[may_have_blind_stretch(network.limits)] /= _FINER_FOR_A_BLIND_STRETCH

    def timetable(self) -> Timetable:
        windows = self._windows()
        passes = where_positive(self._margin, windows, step=self._step[windows.owner] * (1 + 1e-6))
        for index in {*self._network.skylines, *self._network.lights, *self._network.with_keyholes}:
            is_its_own = passes.owner == index
            passes = joined_spans([passes.take(~is_its_own), self._within_own_limits(passes.take(is_its_own), index)])
        peak = self._peaks(passes)
        return Timetable(
            station=passes.owner,
            rise=passes.start,
            peak=peak,
            set=passes.end,
            peak_elevation=self._look(passes.owner, peak).elevation,
            rise_azimuth=self._look(passes.owner, passes.start).azimuth,
            set_azimuth=self._look(passes.owner, passes.end).azimuth,
        )

    def _windows(self) -> Spans:
        """Outside these, no station can see the satellite."""
        count = math.ceil((self._last - self._first) * self._rate / _FIRST_STRETCH)
        edges = np.linspace(self._first, self._last, count + 1)
        total = count * len(self._network)

        def narrowed_from(first: int) -> Spans:
            station, stretch = np.divmod(np.arange(first, min(first + _STRETCHES_AT_ONCE, total)), count)
            return self._windows_within(Spans(owner=station, start=edges[stretch], end=edges[stretch + 1]))

        firsts = range(0, total, _STRETCHES_AT_ONCE)
        parts = joined_spans(in_turn(narrowed_from, firsts, total=len(firsts)))
        parts = parts.take(np.lexsort((parts.start, parts.owner)))
        follows_on = (parts.start[1:] == parts.end[:-1]) & (parts.owner[1:] == parts.owner[:-1])
        opens = np.append(True, ~follows_on)[: len(parts.owner)]
        return Spans(owner=parts.owner[opens], start=parts.start[opens], end=parts.end[np.roll(opens, -1)])

    def _windows_within(self, stretches: Spans) -> Spans:
        """Narrows them, and splits what is still long, until each is a few steps."""
        short = []
        stretches = self._narrowed(stretches)
        while len(stretches.owner):
            stretches = self._narrowed(stretches)
            is_short = stretches.end - stretches.start <= _STEPS_A_WINDOW * self._step[stretches.owner]
            short.append(stretches.take(is_short))
            long = stretches.take(~is_short)
            edges = np.linspace(long.start, long.end, _PARTS + 1, axis=1)
            stretches = Spans(owner=long.owner.repeat(_PARTS), start=edges[:, :-1].ravel(), end=edges[:, 1:].ravel())
        return joined_spans(short)

    def _narrowed(self, stretches: Spans) -> Spans:
        """The part of each that may be in view, if there is any."""
        bounds = self._bounds
        middle = (stretches.start + stretches.end) / 2
        footprint = self._widest[stretches.owner] + _WOBBLE_OF_PLANE
        # Time is counted in radians of the ground track at its fastest.
        pace = 1 / self._rate
        reach = reach_of(
            self._bearing(stretches.owner, middle),
            half=(middle - stretches.start) * self._rate,
            nearby=StretchBounds(
                footprint=footprint,
                slowest_pace=np.asarray(bounds.slowest * pace),
                fastest_pace=np.asarray(bounds.fastest * pace),
            ),
            anywhere=TrackBounds(
                footprint=footprint, plane_pace=bounds.plane_rate * pace, periapsis_pace=0.0, ground_pace=1.0
            ),
        )
        start = np.maximum(stretches.start, middle + reach.soonest * pace)
        end = np.minimum(stretches.end, middle + reach.latest * pace)
        return Spans(owner=stretches.owner, start=start, end=end).take(reach.is_possible & (start < end))

    def _bearing(self, owner: Indices, seconds: Array) -> Bearing:
        state = self._ephemeris.at(seconds)
        lat = geocentric_latitude(self._network.sites)
        lon = self._network.lon[owner] + state.meridian
        cos_lat = np.cos(lat)[owner]
        station = np.array([cos_lat * np.cos(lon), cos_lat * np.sin(lon), np.sin(lat)[owner]])

        def cosine_to(vector: Array) -> Array:
            return np.einsum("ij,ij->j", station, vector) / np.sqrt(np.einsum("ij,ij->j", vector, vector))

        normal = cross(state.position, state.velocity)
        cos_angle = cosine_to(state.position)
        ahead = np.arctan2(cosine_to(cross(normal, state.position)), cos_angle)
        return Bearing(cos_angle=cos_angle, sin_off_plane=cosine_to(normal), ahead=ahead)

    def _stations(self, owner: Indices) -> GroundStation:
        """One for each entry, without its terrain."""
        network = self._network
        every = GroundStation(site=network.sites, limits=network.limits, lon=network.lon)
        return mapped(every, lambda numbers: numbers[owner] if len(network) > 1 else numbers.item())

    def _from_meridian(self, station: GroundStation, seconds: Array) -> tuple[Array, Array, Array]:
        """The position in km, with x in the station's meridian."""
        state = self._ephemeris.at(seconds)
        x, y, z = state.position
        cos_turn = np.cos(state.meridian + station.lon)
        sin_turn = np.sin(state.meridian + station.lon)
        return x * cos_turn + y * sin_turn, y * cos_turn - x * sin_turn, z

    def _look_from(self, station: GroundStation, seconds: Array) -> Look:
        x, y, z = self._from_meridian(station, seconds)
        return Look(np, station.site, x=x, y=y, z=z)

    def _look(self, owner: Indices, seconds: Array) -> Look:
        return self._look_from(self._stations(owner), seconds)

    def _margin(self, owner: Indices, seconds: Array) -> Array:
        stations = self._stations(owner)
        return margin(self._look_from(stations, seconds), stations.limits.without_keyhole())

    def _within_own_limits(self, passes: Spans, index: int) -> Spans:
        """What the keyhole, the terrain and the light of one station leave of its passes."""
        station = self._network.station(index)

        def over_terrain(_owner: Indices, seconds: Array) -> Array:
            return margin(self._look_from(station, seconds), station.limits.without_keyhole())

        def below_keyhole(_owner: Indices, seconds: Array) -> Array:
            return -margin(self._look_from(station, seconds), station.limits.in_keyhole())

        if station.limits.has_keyhole:
            passes = where_positive(below_keyhole, passes, step=self._step[index] / _FINER_FOR_A_BLIND_STRETCH)
        if station.limits.skyline is not None:
            step = self._step[index] / _FINER_UNDER_TERRAIN
            passes = where_positive(over_terrain, passes, step=step, bulge=_TERRAIN_BULGE)
        if index in self._network.lights:
            for condition in self._network.lights[index].conditions:
                margin_at = partial(self._light_margin, index, condition)
                passes = where_positive(margin_at, passes, step=LIGHT_STEP / self._rate, bulge=LIGHT_BULGE)
        return passes

    def _light_margin(self, index: int, condition: Condition, _owner: Indices, seconds: Array) -> Array:
        station = self._network.station(index)
        sun = self._network.sun
        assert sun is not None and sun.start is not None
        now = sun.start.after(sun.path, seconds)
        to_sun = sun_direction(sun.path, now._replace(meridian=now.meridian + station.lon))
        x, y, z = self._from_meridian(station, seconds)
        r = np.sqrt(x * x + y * y + z * z)
        satellite = Direction(r=r, x=x / r, y=y / r, z=z / r)
        return light_margin(condition, self._network.lights[index], station.site, sun=to_sun, satellite=satellite)

    def _peaks(self, passes: Spans) -> Array:
        """A long pass may have several, so the highest of some looks comes first."""
        if not len(passes.owner):
            return passes.start

        def height(owner: Indices, seconds: Array) -> Array:
            return self._look(owner, seconds).sin_elevation

        low = passes.start.copy()
        high = passes.end.copy()
        step = _PEAK_STEP / self._rate
        long = np.flatnonzero(passes.end - passes.start > 2 * step)
        if len(long):
            looks = looks_along(height, passes.take(long), step / 2)
            best = looks.moment[np.lexsort((looks.value, looks.span))[looks.is_last]]
            low[long] = np.maximum(best - step / 2, low[long])
            high[long] = np.minimum(best + step / 2, high[long])
        peak, _ = highest(partial(height, passes.owner), low, high)
        return peak
