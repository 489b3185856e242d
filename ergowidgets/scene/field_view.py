"""The dots of the measure, painted with a field."""

from __future__ import annotations

import numpy as np
import pythreejs as three

from ergowidgets.analysis.support.sampling import even_spread
from ergowidgets.model.orbit import Orbit
from ergowidgets.plot_data.field_samples import DOTS

from .cloud import ROUND_DOT
from .globe import Globe
from .kepler import KEPLER, orbit_uniforms
from .palette import DOT, VIRIDIS, glsl_colour, glsl_ramp
from .shaded import Shaded, add_levels, points, send_levels
from .stage import Stage

_VERTEX = """
uniform float painted, size;
attribute float level;
varying vec4 colour;
void main() {
    vec3 angles = TURN * position, p = place(eccentricAnomaly(angles.x), angles.y, angles.z);
    colour = painted > 0.0 ? vec4(heat((level * 255.0 - 1.0) / 254.0), level > 0.0 ? 0.95 : 0.0) : vec4(DOT, 0.5);
    gl_PointSize = painted > 0.0 ? size : 3.0;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(p, 1.0);
}"""
RAMP = VIRIDIS[1:]
"""The darkest end would be lost against space."""


class FieldView:
    def __init__(self) -> None:
        geometry = points(even_spread(DOTS)[:, :3])
        self._levels, self._globe = add_levels(geometry, DOTS), Globe()
        vertex = KEPLER + glsl_ramp("heat", RAMP) + glsl_colour("DOT", DOT) + _VERTEX
        self._dots = Shaded(geometry, vertex, ROUND_DOT, order=1, kind=three.Points)
        self.stage = Stage(self._globe.object, self._dots.object)
        self.stage.look_from(8, -40)

    def show(self, orbit: Orbit) -> None:
        """Unpainted, until `paint` is called."""
        self.stage.frame(orbit.a * (1 + orbit.e) / orbit.body.radius)
        self._globe.show(orbit.body)
        self._dots.set(**orbit_uniforms(orbit), painted=0, size=1)

    def paint(self, shares: np.ndarray) -> None:
        """Values from 0 to 1 for the first dots."""
        send_levels(self._levels, np.append(shares, np.full(DOTS - len(shares), np.nan)))
        self._dots.set(painted=1, size=5.5 * (DOTS / len(shares)) ** 0.5)
