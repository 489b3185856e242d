"""A grid of values as a cube of coloured beads, with its axes. The cube runs from −1 to 1."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np
import pythreejs as three

from .labels import Labels
from .palette import CRITICAL, DOT, LIT, STATION, VIRIDIS, glsl_colour, glsl_ramp
from .shaded import Shaded, add_levels, points, send_levels, sheet
from .stage import Stage

_BEAD_VERTEX = """
attribute float level;
varying vec3 colour;
void main() {
    colour = heat((level * 255.0 - 1.0) / 254.0);
    gl_Position = level > 0.0 ? projectionMatrix * modelViewMatrix * vec4(position, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
    gl_PointSize = 52.0 / gl_Position.w;
}"""
_BEAD_FRAGMENT = """
varying vec3 colour;
void main() {
    float d = 2.0 * length(gl_PointCoord - 0.5);
    if (d > 1.0) discard;
    gl_FragColor = vec4(colour * (1.05 - 0.3 * d * d), 1.0);
}"""
_PLANE_VERTEX = """
uniform float axis, at;
varying vec2 across;
void main() {
    across = position.xy;
    vec3 p = vec3(at, 1.06 * across);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(axis == 0.0 ? p : axis == 1.0 ? p.yxz : p.yzx, 1.0);
}"""
_PLANE_FRAGMENT = """
varying vec2 across;
void main() { gl_FragColor = vec4(PAINT, max(abs(across.x), abs(across.y)) > 0.982 ? 1.0 : 0.05); }
"""
_PLAIN_VERTEX = "void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }"
_MARK_VERTEX = """
uniform vec3 at;
void main() {
    gl_Position = projectionMatrix * modelViewMatrix * vec4(at + position, 1.0);
    gl_Position.z = -0.9 * gl_Position.w;  // In front of the beads that hide it.
    gl_PointSize = 28.0;
}"""
_MARK_FRAGMENT = """
void main() {
    float d = 2.0 * length(gl_PointCoord - 0.5);
    gl_FragColor = vec4(d > 0.82 ? vec3(0.0) : PAINT, step(0.45, d) * step(d, 1.0));
}"""
TICKS = (0.0, 0.5, 1.0)
"""Where each axis is labelled, as a share of its range."""


def _label_anchors() -> list[tuple[float, ...]]:
    """For each axis its title, then its ticks, along the edges nearest the opening camera."""
    anchors: list[tuple[float, ...]] = []
    for edge, title in (((None, 1.2, -1.12), 1.32), ((-1.24, None, -1.1), 1.38), ((1.2, 1.15, None), 1.0)):
        anchors.append(tuple(1.3 * (title == 1) if x is None else x * title for x in edge))
        anchors += [tuple(0.94 * (2 * tick - 1) if x is None else x for x in edge) for tick in TICKS]
    return anchors


class VolumeView:
    def __init__(self, side: int) -> None:
        geometry = points(list(product(np.linspace(-1, 1, side), repeat=3)))
        self._levels = add_levels(geometry, side**3)
        beads = Shaded(
            geometry, glsl_ramp("heat", VIRIDIS) + _BEAD_VERTEX, _BEAD_FRAGMENT, kind=three.Points, solid=True
        )
        corners = list(product((-1, 1), repeat=3))
        edges = [end for p, q in product(corners, repeat=2) if p < q and np.dot(p, q) == 1 for end in (p, q)]
        frame_colour = glsl_colour("PAINT", DOT) + "void main() { gl_FragColor = vec4(PAINT, 1.0); }"
        frame = Shaded(points(edges), _PLAIN_VERTEX, frame_colour, kind=three.LineSegments)
        self.slice, self.critical = (
            Shaded(sheet((-1, 1), (-1, 1)), _PLANE_VERTEX, glsl_colour("PAINT", colour) + _PLANE_FRAGMENT, order=2)
            for colour in (LIT, CRITICAL)
        )
        self.chosen = Shaded(
            points([(0, 0, 0)]),
            _MARK_VERTEX,
            glsl_colour("PAINT", STATION) + _MARK_FRAGMENT,
            order=5,
            kind=three.Points,
        )
        self.labels = Labels(_label_anchors())
        self.stage = Stage(
            *(part.object for part in (beads, frame, self.slice, self.critical, self.chosen, self.labels))
        )
        self.stage.frame(1.95)
        self.stage.look_from(17, 122)

    def show(self, shares: np.ndarray) -> None:
        """Values from 0 to 1; NaN is left out."""
        send_levels(self._levels, shares)

    def mark(self, shares: Sequence[float]) -> None:
        """A point, as a share of each axis's range."""
        self.chosen.reveal(all(-1e-6 <= share <= 1 + 1e-6 for share in shares))
        self.chosen.set(at=[2 * share - 1 for share in shares])
