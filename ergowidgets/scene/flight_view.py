"""A satellite in flight, and the dots of where it has been."""

from __future__ import annotations

import math
from collections.abc import Callable

import pythreejs as three

from ergowidgets.model.station import Station
from ergowidgets.plot_data.running_share import History

from .cloud import ROUND_DOT, Cloud
from .cones import Cones
from .globe_view import GlobeView
from .orbit_view import track_length
from .palette import LIT, TRACK, glsl_colour
from .shaded import Shaded, points
from .sky import SKY
from .tracks import Track

_SATELLITE = """
uniform vec3 at;
varying vec4 colour;
void main() {
    colour = vec4(inView(at) ? LIT : PLAIN, 1.0);
    gl_PointSize = 24.0;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(at + position, 1.0);
}"""
_FIRST_SPAN = 64
"""Revolutions. The dots are spread over a span that grows in steps, so that between steps they only gather."""


class FlightView(GlobeView):
    def __init__(self, on_click: Callable[[float, float], None]) -> None:
        super().__init__(on_click)
        self._cones, self._cloud, self._track = Cones(self.sky), Cloud(self.sky), Track(on_ground=False)
        vertex = SKY + glsl_colour("LIT", LIT) + glsl_colour("PLAIN", TRACK[0]) + _SATELLITE
        self._satellite = Shaded(
            points([(0, 0, 0)]), vertex, ROUND_DOT, order=7, kind=three.Points, image=self.sky.texture
        )
        self.add(self._cones, self._cloud, self._track, self._satellite)

    def show(self, history: History, stations: list[Station], half_fov: float, chosen: int, days: float) -> None:
        orbit, laps = history.orbit, days / history.lap_days
        apoapsis = orbit.a * (1 + orbit.e) / orbit.body.radius
        sky = self.show_ground(orbit.body, stations, half_fov, chosen)
        self.stage.frame(apoapsis)
        self._cones.show(sky, apoapsis)
        span = _FIRST_SPAN * 2 ** math.ceil(math.log2(max(laps / _FIRST_SPAN, 1)))
        self._cloud.show(sky, orbit, span * history.lap_days, laps / span)
        tail = min(track_length(orbit, 1.5), laps)
        self._track.show(orbit, laps - tail, tail)
        self._satellite.set(**sky, at=(history.position(days) / orbit.body.radius).tolist())
