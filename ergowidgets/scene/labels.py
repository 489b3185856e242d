"""Words in the scene, always facing the camera."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pythreejs as three
from PIL import Image, ImageDraw, ImageFont

from .shaded import Shaded, attribute, grey_texture
from .stage import HEIGHT, WIDTH

_CELL = (320, 32)

_VERTEX = f"""
uniform float count;
attribute vec3 corner;
varying vec2 spot;
void main() {{
    spot = vec2(corner.x, (corner.z + 1.0 - corner.y) / count);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    gl_Position.xy += (corner.xy - 0.5) * vec2({2 * _CELL[0] / WIDTH}, {2 * _CELL[1] / HEIGHT}) * gl_Position.w;
}}"""
_FRAGMENT = """
uniform sampler2D image;
uniform float version;
varying vec2 spot;
void main() { gl_FragColor = vec4(vec3(0.92), texture2D(image, spot).r * min(version, 1.0)); }
"""


class Labels(Shaded):
    def __init__(self, anchors: Sequence[Sequence[float]]) -> None:
        corners = [(x, y, k) for k in range(len(anchors)) for x, y in ((0, 0), (1, 0), (0, 1), (0, 1), (1, 0), (1, 1))]
        attributes = {"position": attribute(np.repeat(anchors, 6, axis=0)), "corner": attribute(corners)}
        texture = grey_texture(np.zeros((len(anchors) * _CELL[1], _CELL[0]), np.uint8))
        super().__init__(three.BufferGeometry(attributes=attributes), _VERTEX, _FRAGMENT, order=9, image=texture)
        self._words, self._version = list[str](), 0

    def show(self, words: list[str]) -> None:
        if words != self._words:
            atlas, font = Image.new("L", (_CELL[0], len(words) * _CELL[1])), ImageFont.load_default(23)
            for row, word in enumerate(words):
                ImageDraw.Draw(atlas).text((_CELL[0] / 2, (row + 0.5) * _CELL[1]), word, 255, font, "mm")
            self._image.data, self._words, self._version = np.array(atlas)[..., None], words, self._version + 1
            self.set(count=len(words), version=self._version)
