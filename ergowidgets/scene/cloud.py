"""The invariant measure as dots. Each is an equal share of time, so the share that is lit is ρ."""

from __future__ import annotations

from typing import Any

import pythreejs as three

from ergowidgets.analysis.support.angles import revolutions, start_angles
from ergowidgets.analysis.support.sampling import even_spread
from ergowidgets.model.orbit import Orbit

from .kepler import KEPLER, orbit_uniforms
from .palette import DOT, LIT, glsl_colour
from .shaded import Shaded, points
from .sky import SKY, Sky

DOTS = 20_000

_VERTEX = """
uniform vec3 unknown;
uniform float span, shown;
attribute vec2 moment;
varying vec4 colour;
void main() {
    float whole = floor(moment.x * span), part = moment.y * min(1.0, span - whole);
    vec3 angles = start + whole * slip + part * advance + TURN * unknown * position;
    vec3 p = place(eccentricAnomaly(angles.x), angles.y, angles.z);
    bool lit = inView(p);
    colour = lit ? vec4(LIT, 0.95) : vec4(DOT, 0.6);
    gl_PointSize = lit ? 3.8 : 2.7;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(p, 1.0);
    if (whole + part > shown * span) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}"""
ROUND_DOT = """
varying vec4 colour;
void main() { gl_FragColor = vec4(colour.rgb, colour.a * (1.0 - smoothstep(0.3, 0.55, length(gl_PointCoord - 0.5)))); }
"""


class Cloud(Shaded):
    def __init__(self, sky: Sky) -> None:
        spread = even_spread(DOTS)
        vertex = SKY + KEPLER + glsl_colour("LIT", LIT) + glsl_colour("DOT", DOT) + _VERTEX
        geometry = points(spread[:, :3], moment=spread[:, 3:])
        super().__init__(geometry, vertex, ROUND_DOT, order=3, kind=three.Points, image=sky.texture)

    def show(self, sky: dict[str, Any], orbit: Orbit, days: float | None, shown: float = 2.0) -> None:
        """The dots of the first `days`, or of the long run. `shown` hides those after that share of the span."""
        unknown = [days is None or angle is None for angle in start_angles(orbit)]
        span = 0 if days is None else revolutions(orbit, days)
        self.set(**sky, **orbit_uniforms(orbit), unknown=unknown, span=span, shown=shown)
