"""Finds when propagated satellites are in view, by looking into each window with the reference rule for "in view"."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ergowidgets.kernels.fusing.call import LANES
from ergowidgets.kernels.fusing.fused import fused_by_row
from ergowidgets.kernels.maths import Array, Flags, Indices
from ergowidgets.kernels.motion.mean_orbit import MeanOrbit
from ergowidgets.kernels.motion.sun import Sun
from ergowidgets.kernels.roots import Bracket, root, root_with_a_third_point
from ergowidgets.kernels.threads import side_by_side
from ergowidgets.kernels.visibility.light import Light
from ergowidgets.kernels.visibility.limits import Skyline, margin, margin_over_terrain
from ergowidgets.kernels.visibility.network import GroundStation, Network
from ergowidgets.kernels.visibility.site import Look

from .cutting import Spans
from .intervals import Intervals, union, without
from .legs import Legs
from .lighting import LightWatch, light_watch, lit_parts
from .tracks import Place, Tracks, moment_at, tracks_along
from .windows import STEPS_A_WINDOW, Stretches, Watch, WindowFinder

_LOOKS = STEPS_A_WINDOW + 1
_FROM_ENDS_TO_LOOKS = np.linspace([1, 0], [0, 1], _LOOKS, axis=1)
_STRETCHES_A_JOB = 1 << 17
_WINDOWS_AT_ONCE = 1 << 15
_SECANTS = 1
_SECANTS_WITH_A_KINK = 3
"""The margin has one where the sensor or the range takes over from the elevation."""
_HALVINGS_UNDER_TERRAIN = 4
_SECANTS_UNDER_TERRAIN = 3


def times_in_view(orbit: MeanOrbit, legs: Legs, network: Network) -> list[Intervals]:
    """For each station of the network."""
    return times_along(tracks_along(orbit, legs), legs, network)


def times_in_view_of_any(orbit: MeanOrbit, legs: Legs, network: Network) -> Intervals:
    """For the network as a whole, in which a handover does not end a pass."""
    return times_along_of_any(tracks_along(orbit, legs), legs, network)


def times_along(tracks: Tracks, legs: Legs, network: Network) -> list[Intervals]:
    """For each station of the network. One that differs from case to case has a row for each track."""
    return side_by_side(partial(_times_at_station, tracks, legs, network), range(len(network)))


def times_along_of_any(tracks: Tracks, legs: Legs, network: Network) -> Intervals:
    """The same for the network as a whole."""
    if len(network) == 1:
        return _times_at_station(tracks, legs, network, 0)
    return union(times_along(tracks, legs, network))


def _times_at_station(tracks: Tracks, legs: Legs, network: Network, index: int) -> Intervals:
    return times_seen_by(network.station(index), tracks, legs, light=network.lights.get(index), sun=network.sun)


def times_seen_by(
    station: GroundStation, tracks: Tracks, legs: Legs, *, light: Light | None = None, sun: Sun | None = None
) -> Intervals:
    """For one station, whose numbers may be columns with a row for each track."""
    if station.limits.has_keyhole:
        # The time in it may be far shorter than a step, so it gets a search of its own.
        too_high = times_seen_by(station._replace(limits=station.limits.in_keyhole()), tracks, legs)
        with_open_sky = station._replace(limits=station.limits.without_keyhole())
        return without(times_seen_by(with_open_sky, tracks, legs, light=light, sun=sun), too_high)

    finder = WindowFinder(tracks, station)
    lighting = None
    if sun is not None and light is not None:
        lighting = light_watch(finder.watch.tracks, legs, station, light, sun)
    job_size = _STRETCHES_A_JOB if finder.has_simple_passes else _STRETCHES_A_JOB // 8

    def search(first: int) -> list[Intervals]:
        found = []
        for windows in finder.windows(first, min(first + job_size, finder.stretch_count)):
            for start in range(0, len(windows.track), _WINDOWS_AT_ONCE):
                some = windows.take(slice(start, start + _WINDOWS_AT_ONCE))
                found.append(_searched(finder.watch, station.limits.skyline, lighting, some))
        return found

    by_job = side_by_side(search, range(0, finder.stretch_count, job_size))
    return union([found for job in by_job for found in job])


def _searched(watch: Watch, skyline: Skyline | None, lighting: LightWatch | None, windows: Stretches) -> Intervals:
    """The times in view within these windows."""
    progress = (np.array([windows.start, windows.end]).T @ _FROM_ENDS_TO_LOOKS).ravel()
    track = windows.track.repeat(_LOOKS)
    margins = _margin(watch, skyline, track, progress)
    _move_looks_onto_peaks(partial(_margin, watch, skyline), track, progress, margins)

    inside, outside = _looks_either_side_of_changes(windows, margins > 0)
    at_outside = np.where(inside == outside, -1.0, margins[outside])
    bracket = Bracket(
        earlier=progress[inside], latest=progress[outside], at_earlier=margins[inside], at_latest=at_outside
    )
    track = track[inside]
    if skyline is None:
        third = _third_look(inside, outside)
        changes, moments = _change(watch, track, bracket, progress[third], margins[third])
    else:
        margin_at = partial(_margin, watch, skyline, track)
        changes = root(margin_at, bracket, halvings=_HALVINGS_UNDER_TERRAIN, secants=_SECANTS_UNDER_TERRAIN)
        moments = _moment_at(watch.tracks, track, changes)
    pass_count = len(moments) // 2
    if lighting is None:
        return Intervals(start=moments[:pass_count], end=moments[pass_count:])
    lit = lit_parts(lighting, Spans(owner=track[:pass_count], start=changes[:pass_count], end=changes[pass_count:]))
    return Intervals(
        start=_moment_at(watch.tracks, lit.owner, lit.start), end=_moment_at(watch.tracks, lit.owner, lit.end)
    )


def _move_looks_onto_peaks(
    margin_at: Callable[[Indices, Array], Array], track: Indices, progress: Array, margins: Array
) -> None:
    """A grazing pass may lie between two looks. Where a parabola through three suggests one, the middle one moves."""
    before, middle, after = margins[:-2], margins[1:-1], margins[2:]
    curvature = 2 * middle - before - after
    near_miss = np.flatnonzero((middle <= 0) & (middle + curvature > 0))
    slope = (after[near_miss] - before[near_miss]) / 2
    is_inside_window = near_miss % _LOOKS < _LOOKS - 2
    is_peak = is_inside_window & (np.abs(slope) < curvature[near_miss])
    is_peak &= np.maximum(before[near_miss], after[near_miss]) <= 0
    if not is_peak.any():
        return

    # The looks on both sides of a peak may find it, and only one may move there.
    chosen = np.flatnonzero(is_peak)
    chosen = chosen[np.append(True, np.diff(near_miss[chosen]) > 1)]
    # Repeats fill up a vector, which is quicker than NumPy is on so few.
    chosen = chosen.repeat(math.ceil(LANES / len(chosen)))
    look = near_miss[chosen] + 1
    steps_to_peak = slope[chosen] / curvature[look - 1]
    peak = progress[look] + steps_to_peak * (progress[look + 1] - progress[look])
    at_peak = margin_at(track[look], peak)
    is_seen = at_peak > 0
    progress[look[is_seen]] = peak[is_seen]
    margins[look[is_seen]] = at_peak[is_seen]


def _looks_either_side_of_changes(windows: Stretches, is_seen: Flags) -> tuple[Indices, Indices]:
    """For every rise and then every set: the look that is in view, and the one beside it that is not.

    Where a pass is cut off by the end of a window, the two are the same.
    """
    # Whether each look is in view along with the one before it. The two ends are added, as false.
    goes_on = np.zeros(len(is_seen) + 1, bool)
    goes_on[1:-1] = is_seen[1:] & is_seen[:-1]
    follows_on = (windows.start[1:] == windows.end[:-1]) & (windows.track[1:] == windows.track[:-1])
    goes_on[_LOOKS:-1:_LOOKS] &= follows_on

    first = np.flatnonzero(is_seen & ~goes_on[:-1])
    last = np.flatnonzero(is_seen & ~goes_on[1:])
    before = np.maximum(first - 1, first // _LOOKS * _LOOKS)
    after = np.minimum(last + 1, last // _LOOKS * _LOOKS + STEPS_A_WINDOW)
    return np.concatenate([first, last]), np.concatenate([before, after])


def _third_look(inside: Indices, outside: Indices) -> Indices:
    """The next one further into the pass, or at a window's end the next one further out of it."""
    inward = inside - outside
    is_in_window = (inside + inward) // _LOOKS == inside // _LOOKS
    return np.where(is_in_window, inside + inward, outside - inward)


def _look(watch: Watch, progress: Array) -> Look:
    place = Place(watch.tracks, progress, meridian=watch.station.lon)
    r = place.true_radius()
    direction = place.direction
    return Look(np, watch.station.site, x=r * direction.x, y=r * direction.y, z=r * direction.z)


def _plain_margin(watch: Watch, progress: Array) -> Array:
    return margin(_look(watch, progress), watch.station.limits)


_plain_margins = fused_by_row(_plain_margin)
_moment_at = fused_by_row(moment_at)


@fused_by_row
def _plain_margins_and_angles(watch: Watch, progress: Array) -> tuple[Array, Array, Array]:
    look = _look(watch, progress)
    return margin(look, watch.station.limits), look.azimuth, look.elevation


def _margin(watch: Watch, skyline: Skyline | None, track: Indices, progress: Array) -> Array:
    if skyline is None:
        return _plain_margins(watch, track, progress)
    others, azimuth, elevation = _plain_margins_and_angles(watch, track, progress)
    return margin_over_terrain(np, others, skyline, azimuth=azimuth, elevation=elevation)


@fused_by_row
def _change(watch: Watch, bracket: Bracket, third: Array, at_third: Array) -> tuple[Array, Array]:
    """Its progress, and its moment."""
    limits = watch.station.limits
    secants = _SECANTS_WITH_A_KINK if limits.has_sensor or limits.has_max_range else _SECANTS
    margin_at = partial(_plain_margin, watch)
    change = root_with_a_third_point(margin_at, bracket, third=third, at_third=at_third, secants=secants)
    return change, moment_at(watch.tracks, change)
