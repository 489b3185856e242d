"""A slice through the measure along one meridian, coloured by its exact density."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ergowidgets.analysis.support.records import arc_of_periapsis
from ergowidgets.model.orbit import Orbit

from .palette import CONE, DENSITY, glsl_colour, glsl_ramp
from .shaded import Shaded, sheet
from .sky import SKY, Sky

DENSITY_RANGE = (0.25, 8.0)
"""The ends of the colour scale, as multiples of the mean over the slice."""
_LEAST_THICKNESS, _LEAST_ARC = 0.012, 0.06

_VERTEX = """
uniform float inner, outer, top, meridian;
varying vec2 across;
varying vec3 point;
void main() {
    across = position.xy;
    float lat = top * across.y;
    point = mix(inner, outer, 0.5 + across.x / 2.0) * vec3(cos(lat) * vec2(cos(meridian), sin(meridian)), sin(lat));
    gl_Position = projectionMatrix * modelViewMatrix * vec4(point, 1.0);
}"""
_FRAGMENT = """
uniform float top, e, radius, arcStart, arcLength;
varying vec2 across;
varying vec3 point;

// How often periapsis has pointed this way during the span, against its mean over all directions.
float visits(float periapsis) {
    float turns = arcLength / TURN;
    return (floor(turns) + step(fract((periapsis - arcStart) / TURN), fract(turns))) / turns;
}
void main() {
    float lat = top * across.y, x = across.x, s = clamp(sin(lat) / sin(top), -1.0, 1.0);
    float byLatitude = 2.0 * top / HALF_TURN * cos(lat) / (sin(top) * sqrt(max(1.0 - s * s, 1e-5)));
    float byRadius = e == 0.0 ? 1.0 : 2.0 / HALF_TURN * (1.0 + e * x) / sqrt(max(1.0 - x * x, 1e-5));
    float u = asin(s), anomaly = acos(clamp((-x - e) / (1.0 + e * x), -1.0, 1.0));
    float mixed = visits(u - anomaly) + visits(u + anomaly);
    mixed += visits(HALF_TURN - u - anomaly) + visits(HALF_TURN - u + anomaly);
    if (mixed == 0.0) discard;
    float level = log(byLatitude * byRadius * mixed / 4.0 / LEAST) / log(MOST / LEAST);
    vec3 colour = densityColour(clamp(level, 0.0, 1.0));
    // A thin shell is drawn thicker than it is, but lit at its true radius.
    bool lit = inView(normalize(point) * radius * (1.0 + e * x));
    gl_FragColor = lit ? vec4(mix(colour, CONE, 0.45) + 0.12, 0.92) : vec4(colour, 0.82);
}"""


class Section(Shaded):
    def __init__(self, sky: Sky) -> None:
        limits = "const float LEAST = {}, MOST = {};".format(*DENSITY_RANGE)
        fragment = SKY + limits + glsl_ramp("densityColour", DENSITY) + glsl_colour("CONE", CONE) + _FRAGMENT
        geometry = sheet(np.linspace(-1, 1, 9), np.linspace(-1, 1, 121))
        super().__init__(geometry, _VERTEX, fragment, order=1, image=sky.texture)

    def show(self, sky: dict[str, Any], orbit: Orbit, days: float | None, lon: float) -> None:
        radius, half_width = orbit.a / orbit.body.radius, max(orbit.e, _LEAST_THICKNESS)
        first, length = arc_of_periapsis(orbit, days if orbit.e > _LEAST_THICKNESS else None)
        self.set(
            **sky,
            inner=radius * (1 - half_width),
            outer=radius * (1 + half_width),
            top=max(math.radians(min(orbit.i, 180 - orbit.i)), _LEAST_THICKNESS),
            meridian=math.radians(lon),
            radius=radius,
            e=orbit.e,
            arcStart=(first - max(_LEAST_ARC - length, 0) / 2) % math.tau,
            arcLength=max(length, _LEAST_ARC),
        )
