"""The body: an ellipsoid with a graticule, and with coastlines if it is Earth."""

from __future__ import annotations

import pythreejs as three

from ergowidgets.model.body import Body, is_earth

from .land import land_share
from .palette import rgb
from .shaded import Shaded, grey_texture

_GROUND = {"Moon": "#6f7078", "Mars": "#8a4c34", "Jupiter": "#94795c", "Saturn": "#9c8c62"}
_SEA, _OTHER = "#14355c", "#4b5d73"

_VERTEX = """
varying vec3 outward, facing;
void main() {
    outward = position;
    facing = normalMatrix * position;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}"""
_FRAGMENT = """
uniform sampler2D image;
uniform vec3 ground;
uniform float coasts, squash;
varying vec3 outward, facing;
float rule(float angle, float pixel) {
    return 1.0 - smoothstep(0.4, 1.2, abs(fract(angle * 12.0 / TURN + 0.5) - 0.5) * TURN / 12.0 / pixel);
}
void main() {
    vec3 n = normalize(outward);
    float lat = atan(n.z, squash * length(n.xy)), lon = atan(n.y, n.x), pixel = length(fwidth(n)) * 0.7;
    float land = texture2D(image, vec2(lon / TURN + 0.5, lat / HALF_TURN + 0.5)).r * coasts;
    float edge = max(fwidth(land), 0.02);
    vec3 colour = mix(ground, vec3(0.27, 0.38, 0.38), smoothstep(0.5 - edge, 0.5 + edge, land));
    colour = mix(colour, vec3(0.62, 0.74, 0.74), 0.6 - 0.6 * smoothstep(0.0, min(edge, 0.45), abs(land - 0.5)));
    colour += 0.09 * max(rule(lat, pixel), rule(lon, pixel / max(cos(lat), 0.01)));
    vec3 f = normalize(facing);
    colour *= 0.55 + 0.6 * max(dot(f, normalize(vec3(-0.4, 0.45, 0.8))), 0.0);
    colour += coasts * vec3(0.1, 0.22, 0.4) * pow(1.0 - abs(f.z), 3.0);
    gl_FragColor = vec4(colour, 1.0);
}"""


def ground_colour(body: Body) -> str:
    return _SEA if is_earth(body) else _GROUND.get(body.name, _OTHER)


class Globe(Shaded):
    def __init__(self) -> None:
        sphere = three.SphereBufferGeometry(1, 96, 64)
        super().__init__(sphere, _VERTEX, _FRAGMENT, solid=True, image=grey_texture(land_share(1024)))

    def show(self, body: Body) -> None:
        self.object.scale = (1, 1, 1 - body.flattening)
        ground = [channel / 255 for channel in rgb(ground_colour(body))]
        self.set(ground=ground, coasts=is_earth(body), squash=1 - body.flattening)
