"""The stations, and for each the surface that bounds what it sees."""

from __future__ import annotations

from typing import Any

import numpy as np
import pythreejs as three

from .palette import CONE, STATION, glsl_colour
from .shaded import Shaded, points, sheet
from .sky import MAX_STATIONS, SKY, Sky

_CONE_VERTEX = """
uniform float top;
attribute float copy;
varying float height, spoke;
varying vec3 seen;
void main() {
    vec4 site = sites[int(copy)];
    mat3 frame = eastNorthUp(site.xyz);
    float azimuth = position.x, ground = length(site.xyz), r = mix(ground, top, position.y);
    vec3 level = frame * vec3(sin(azimuth), cos(azimuth), 0.0), radial = site.xyz / ground;
    // At each radius the sensor's limit is a least elevation too, counted from the radial.
    vec2 lean = vec2(dot(level, radial), dot(frame[2], radial));
    float cosine = min(r * sin(halfFov) / ground, 1.0);
    float bySensor = asin(min(sqrt(1.0 - cosine * cosine) / length(lean), 1.0)) - atan(lean.x, lean.y);
    float elevation = max(leastElevation(copy, azimuth, site.w), cosine < 1.0 ? bySensor : 0.0);
    vec3 sight = level * cos(elevation) + frame[2] * sin(elevation);
    float along = dot(sight, site.xyz), range = sqrt(along * along + r * r - ground * ground) - along;
    vec4 eye = modelViewMatrix * vec4(site.xyz + range * sight, 1.0);
    height = position.y;
    spoke = azimuth * 12.0 / TURN;
    seen = eye.xyz;
    gl_Position = projectionMatrix * eye;
}"""
_CONE_FRAGMENT = """
uniform float veil;
varying float height, spoke;
varying vec3 seen;
void main() {
    float edgeOn = 1.0 - abs(dot(normalize(cross(dFdx(seen), dFdy(seen))), normalize(seen)));
    float rim = 1.0 - smoothstep(1.5, 3.0, (1.0 - height) / fwidth(height));
    float rib = 1.0 - smoothstep(0.3, 1.0, abs(fract(spoke + 0.5) - 0.5) / fwidth(spoke));
    gl_FragColor = vec4(CONE, max(veil * (0.12 + 0.3 * edgeOn * edgeOn + 0.22 * rib), 0.95 * rim));
}"""
_MARKER_VERTEX = """
uniform float chosen;
void main() {
    vec4 eye = modelViewMatrix * vec4(sites[int(position.x)].xyz, 1.0);
    // Nearer the camera than the ground, so that the globe does not cut it in half.
    gl_Position = projectionMatrix * vec4(eye.xyz * (1.0 - 0.02 * length(modelViewMatrix[0].xyz)), 1.0);
    if (position.x >= siteCount) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    gl_PointSize = position.x == chosen ? 21.0 : 15.0;
}"""
_MARKER_FRAGMENT = """
void main() {
    float d = 2.0 * length(gl_PointCoord - 0.5);
    gl_FragColor = vec4(mix(STATION, vec3(0.04), smoothstep(0.62, 0.76, d)), 1.0 - smoothstep(0.88, 1.0, d));
}"""


class Cones(Shaded):
    def __init__(self, sky: Sky) -> None:
        # Rings crowd towards the station, where the sensor's limit bends the surface most.
        geometry = sheet(np.linspace(0, 2 * np.pi, 129), np.linspace(0, 1, 33) ** 2, copy=np.c_[:MAX_STATIONS])
        fragment = glsl_colour("CONE", CONE) + _CONE_FRAGMENT
        super().__init__(geometry, SKY + _CONE_VERTEX, fragment, order=4, image=sky.texture)

    def show(self, sky: dict[str, Any], top: float) -> None:
        self.object.geometry.maxInstancedCount = sky["siteCount"]
        self.set(**sky, top=top, veil=sky["siteCount"] ** -0.4)


class Markers(Shaded):
    def __init__(self, sky: Sky) -> None:
        geometry = points(np.outer(np.arange(MAX_STATIONS), (1, 0, 0)))
        fragment = glsl_colour("STATION", STATION) + _MARKER_FRAGMENT
        super().__init__(geometry, SKY + _MARKER_VERTEX, fragment, order=6, kind=three.Points, image=sky.texture)
