"""Earth's land as a raster, from the Natural Earth outlines in `data/`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from ergowidgets.model.arrays import Array

_OVERSAMPLING = 3


class _Outline(NamedTuple):
    lon_lat: Array
    """A row for each corner, in degrees. Longitude runs on past the antimeridian."""
    is_land: bool
    """False for a lake."""


def _outlines() -> Iterator[_Outline]:
    """Decodes the TopoJSON, in which a ring is a list of arcs, and an arc a list of steps."""
    topology = json.loads(files(__package__).joinpath("data/land-110m.json").read_text(encoding="utf-8"))
    scale = np.array(topology["transform"]["scale"])
    origin = np.array(topology["transform"]["translate"])
    arcs = [np.cumsum(steps, axis=0) * scale + origin for steps in topology["arcs"]]
    for polygon in topology["objects"]["land"]["geometries"][0]["arcs"]:
        for ring_number, ring in enumerate(polygon):
            # A negative index stands for the arc at its ones' complement, run backwards.
            corners = np.concatenate([arcs[index] if index >= 0 else arcs[~index][::-1] for index in ring])
            corners[:, 0] = np.unwrap(corners[:, 0], period=360)
            first_lon = corners[0, 0]
            last_lon = corners[-1, 0]
            if abs(first_lon - last_lon) > 180:  # Antarctica goes right round, and closes at the pole.
                corners = np.vstack([corners, (last_lon, -90), (first_lon, -90)])
            yield _Outline(lon_lat=corners, is_land=ring_number == 0)


@cache
def land_share(width: int) -> NDArray[np.uint8]:
    """From 0 for sea to 255 for land. The first row is the south, and the first column 180° west."""
    fine_width = width * _OVERSAMPLING
    picture = Image.new("L", (fine_width, fine_width // 2))
    pen = ImageDraw.Draw(picture)
    for outline in _outlines():
        # Three copies, a turn apart, draw what crosses the antimeridian on both sides.
        for left_edge in (180, -180, -540):
            pixels = (outline.lon_lat - np.array([left_edge, -90])) * (fine_width / 360)
            pen.polygon(pixels.ravel().tolist(), fill=255 if outline.is_land else 0)
    return np.array(picture.reduce(_OVERSAMPLING))
