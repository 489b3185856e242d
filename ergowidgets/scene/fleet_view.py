"""A constellation at one moment: satellites, their orbits and their footprints."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
import pythreejs as three

from ergowidgets.model.body import Body
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker
from ergowidgets.plot_data.fleet_snapshot import snapshot

from .cloud import ROUND_DOT
from .globe_view import GlobeView
from .palette import CONE, DOT, LIT, TRACK, glsl_colour
from .shaded import Shaded, points, refill, repeated, sheet
from .sky import SKY

_SATELLITE = """
uniform float size;
varying vec4 colour;
void main() {
    bool lit = inView(position);
    colour = vec4(lit ? LIT : PLAIN, 1.0);
    gl_PointSize = lit ? 1.8 * size : size;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}"""
_FOOTPRINT_VERTEX = """
uniform float squash;
attribute vec4 satellite;
varying float outward;
void main() {
    vec3 up = normalize(satellite.xyz), east = normalize(cross(vec3(1e-3, 0.0, 1.0), up));
    float angle = satellite.w * position.y;
    vec3 p = up * cos(angle) + (east * sin(position.x) + cross(up, east) * cos(position.x)) * sin(angle);
    outward = position.y;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(p * 1.005 / length(vec3(p.xy, p.z / squash)), 1.0);
}"""
_FOOTPRINT_FRAGMENT = """
uniform float veil;
varying float outward;
void main() {
    float rim = 1.0 - smoothstep(0.8, 2.0, (1.0 - outward) / fwidth(outward));
    gl_FragColor = vec4(CONE, veil * (1.0 + 3.0 * rim));
}"""
_ORBIT_VERTEX = """
attribute vec3 centre, major, minor;
void main() {
    gl_Position = projectionMatrix * modelViewMatrix * vec4(centre + position.x * major + position.y * minor, 1.0);
}"""
_ORBIT_FRAGMENT = "uniform float veil; void main() { gl_FragColor = vec4(ORBIT, veil); }"


class FleetView(GlobeView):
    def __init__(self, on_click: Callable[[float, float], None]) -> None:
        super().__init__(on_click)
        vertex = SKY + glsl_colour("LIT", LIT) + glsl_colour("PLAIN", TRACK[0]) + _SATELLITE
        self.satellites = Shaded(
            points(np.ones((1, 3))), vertex, ROUND_DOT, order=5, kind=three.Points, image=self.sky.texture
        )
        cap = sheet(np.linspace(0, 2 * np.pi, 49), np.linspace(0, 1, 13), satellite=np.ones((1, 4)))
        self.footprints = Shaded(cap, _FOOTPRINT_VERTEX, glsl_colour("CONE", CONE) + _FOOTPRINT_FRAGMENT, order=1)
        angles = np.linspace(0, 2 * np.pi, 129)
        axes = dict.fromkeys(("centre", "major", "minor"), np.ones((1, 3)))
        circle = repeated(np.c_[np.cos(angles), np.sin(angles), 0 * angles], **axes)
        self.orbits = Shaded(
            circle, _ORBIT_VERTEX, glsl_colour("ORBIT", DOT) + _ORBIT_FRAGMENT, order=2, kind=three.Line
        )
        self.add(self.satellites, self.footprints, self.orbits)

    def show(
        self,
        body: Body,
        fleet: Sequence[Walker | Orbit],
        stations: list[Station],
        half_fov: float,
        chosen: int,
        seconds: float,
    ) -> None:
        sky = self.show_ground(body, stations, half_fov, chosen)
        for layer in (self.satellites, self.footprints, self.orbits):
            layer.reveal(bool(fleet))
        if not fleet:
            self.stage.frame(1.1)
            return
        position, reach, ellipses = snapshot(fleet, stations[max(chosen, 0)], half_fov, seconds)
        position, (centre, major, minor) = position / body.radius, ellipses.transpose(1, 0, 2) / body.radius
        self.stage.frame(float(np.linalg.norm(centre - major, axis=1).max()))
        refill(self.satellites.object.geometry, position=position)
        refill(self.footprints.object.geometry, satellite=np.c_[position, reach])
        refill(self.orbits.object.geometry, centre=centre, major=major, minor=minor)
        layers_deep = np.sum(1 - np.cos(reach)) / 2
        self.satellites.set(**sky, size=13 if len(reach) < 200 else 6.5)
        self.footprints.set(squash=1 - body.flattening, veil=0.2 / max(layers_deep, 1) ** 0.8)
        self.orbits.set(veil=min(0.9, 4 * len(centre) ** -0.6))
