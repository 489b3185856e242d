"""The satellite's path over the turning body, in space or on the ground."""

from __future__ import annotations

import numpy as np

from ergowidgets.model.orbit import Orbit

from .kepler import KEPLER, orbit_uniforms
from .palette import GROUND_TRACK, TRACK, glsl_colour, glsl_ramp
from .shaded import Shaded, sheet
from .stage import HEIGHT, WIDTH

_STEPS = 1500

# WebGL draws lines one pixel wide, so a track is a ribbon turned to face the camera.
_VERTEX = """
uniform float skipped, drawn, onGround, squash;
varying vec4 colour;
varying float side;
vec4 projected(float anomaly) {
    float gone = (anomaly - ellipse.y * sin(anomaly) - start.x) / TURN;
    vec3 angles = start + floor(skipped) * slip + gone * advance, p = place(anomaly, angles.y, angles.z);
    if (onGround > 0.0) p *= 1.003 / length(vec3(p.xy, p.z / squash));
    return projectionMatrix * modelViewMatrix * vec4(p, 1.0);
}
void main() {
    float first = start.x + TURN * fract(skipped);
    float anomaly = mix(eccentricAnomaly(first), eccentricAnomaly(first + TURN * drawn), position.x);
    vec4 here = projected(anomaly), next = projected(anomaly + 0.004);
    vec2 along = normalize((next.xy / next.w - here.xy / here.w) * CANVAS + 1e-6);
    side = position.y;
    here.xy += vec2(-along.y, along.x) * side * (onGround > 0.0 ? 2.2 : 3.4) / CANVAS * here.w;
    float height = ellipse.y > 0.0 ? 0.5 - cos(anomaly) / 2.0 : 0.0;
    colour = onGround > 0.0 ? vec4(GROUND, 0.8) : vec4(heightColour(height), 1.0);
    colour.a *= min(0.1 + 4.0 * position.x, 1.0);
    gl_Position = here;
}"""
_FRAGMENT = """
varying vec4 colour;
varying float side;
void main() { gl_FragColor = vec4(colour.rgb, colour.a * (1.0 - smoothstep(0.55, 1.0, abs(side)))); }
"""


class Track(Shaded):
    def __init__(self, *, on_ground: bool) -> None:
        colours = glsl_colour("GROUND", GROUND_TRACK) + glsl_ramp("heightColour", TRACK)
        vertex = f"{KEPLER}{colours}const vec2 CANVAS = vec2({WIDTH}.0, {HEIGHT}.0);{_VERTEX}"
        super().__init__(sheet(np.linspace(0, 1, _STEPS), (-1, 1)), vertex, _FRAGMENT, order=2 if on_ground else 5)
        self._on_ground = on_ground

    def show(self, orbit: Orbit, first: float, count: float) -> None:
        """`count` revolutions, from `first` revolutions after the epoch."""
        squash = 1 - orbit.body.flattening
        self.set(**orbit_uniforms(orbit), skipped=first, drawn=count, onGround=self._on_ground, squash=squash)
