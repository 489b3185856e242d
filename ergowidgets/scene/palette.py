"""Colours, shared by the shaders and their legends. They differ in lightness as well as hue."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

SPACE = "#0a0f1e"
DOT = "#7482a8"
LIT = "#ffffff"
CONE = "#56d4f5"
STATION = "#ff8fd0"
GROUND_TRACK = "#5fe0a8"
CRITICAL = "#ff7a45"
TRACK = ("#ffe14d", "#f0382b")
DENSITY = ("#1c1448", "#53309c", "#a05fd6", "#f3c6ff")
VIRIDIS = ("#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725")


def rgb(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))


def ramp(colours: Sequence[str], steps: int) -> np.ndarray:
    stops = np.array([rgb(colour) for colour in colours])
    at = np.linspace(0, len(colours) - 1, steps)
    return np.stack([np.interp(at, range(len(colours)), channel) for channel in stops.T], 1).round().astype(np.uint8)


def glsl_colour(name: str, colour: str) -> str:
    return f"const vec3 {name} = vec3({', '.join(f'{x / 255:.3f}' for x in rgb(colour))});\n"


def glsl_ramp(name: str, colours: Sequence[str]) -> str:
    stops = "".join(glsl_colour(f"c{k}", colour) for k, colour in enumerate(colours))
    blends = "".join(f"c = mix(c, c{k}, clamp(x - {k - 1}.0, 0.0, 1.0));\n" for k in range(1, len(colours)))
    return f"vec3 {name}(float t) {{\n{stops}float x = t * {len(colours) - 1}.0; vec3 c = c0;\n{blends}return c; }}\n"
