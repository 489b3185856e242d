"""Cuts propagated passes down to the parts that have the light that a station asks for."""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ergowidgets.kernels.fusing.fused import fused_by_row
from ergowidgets.kernels.maths import Array, as_small_angle, in_float64
from ergowidgets.kernels.motion.sun import Sun, SunAngles, SunPath, sun_direction
from ergowidgets.kernels.visibility.light import Condition, Light, light_margin
from ergowidgets.kernels.visibility.network import GroundStation

from .cutting import Spans, where_positive
from .legs import Legs, track_pace
from .tracks import Place, Tracks, moment_at

LIGHT_STEP = 0.25
"""The radians that the body or the satellite may turn between two looks."""
LIGHT_BULGE = LIGHT_STEP**2 / 4
"""Twice what a wave of amplitude 1 can rise between them."""


class LightWatch(NamedTuple):
    tracks: Tracks
    station: GroundStation
    light: Light
    path: SunPath
    sun: SunAngles
    """At the start of each track, as columns."""


def sun_at_start(sun: Sun, legs: Legs) -> SunAngles:
    """The angles with which each leg's mission began."""
    if sun.start is not None:
        return SunAngles._make(np.full(len(legs.begins), angle) for angle in sun.start)
    return SunAngles._make(legs.spare_angles[-len(SunAngles._fields) :])


def light_watch(tracks: Tracks, legs: Legs, station: GroundStation, light: Light, sun: Sun) -> LightWatch:
    """For tracks along these legs."""
    leg = np.reshape(tracks.origin, (-1, 1)).astype(np.intp) % (len(legs.begins) + 1)
    by_leg = sun_at_start(sun, legs).after(sun.path, legs.begins)
    return LightWatch(
        tracks=tracks,
        station=station._replace(limits=station.limits._replace(skyline=None)),
        light=light,
        path=sun.path,
        sun=SunAngles._make(np.asarray(angle)[leg] for angle in by_leg),
    )


def lit_parts(watch: LightWatch, passes: Spans) -> Spans:
    """The owners are tracks, and the times are progress along them."""
    orbits = watch.tracks.orbits
    day_pace = (abs(watch.path.spin) + watch.path.rate) * (1 + orbits.e) / orbits.rates.mean_anomaly
    for condition in watch.light.conditions:
        pace = track_pace(orbits) + day_pace if condition == "sunlit" else day_pace
        radians = np.ravel(pace * watch.tracks.anomaly_swept)
        step = LIGHT_STEP / np.maximum(radians[passes.owner], math.ulp(1))
        margin_at = partial(_margin, watch, condition=condition)
        passes = where_positive(margin_at, passes, step=step, bulge=LIGHT_BULGE)
    return passes


@fused_by_row
def _margin(watch: LightWatch, progress: Array, *, condition: Condition) -> Array:
    tracks = watch.tracks
    lon = watch.station.lon
    now = watch.sun.after(watch.path, (moment_at(tracks, progress) - tracks.origin) * tracks.seconds)
    angles = SunAngles(mean_longitude=as_small_angle(now.mean_longitude), meridian=as_small_angle(now.meridian + lon))
    place = Place(tracks, progress, meridian=lon)
    satellite = place.direction._replace(r=place.true_radius())
    sun = sun_direction(watch.path, angles)
    return in_float64(light_margin(condition, watch.light, watch.station.site, sun=sun, satellite=satellite))
