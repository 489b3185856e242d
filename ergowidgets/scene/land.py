"""Earth's land as a raster, from the Natural Earth outlines in `data/`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

import numpy as np
from PIL import Image, ImageDraw

_OVERSAMPLING = 3


def _outlines() -> Iterator[tuple[np.ndarray, bool]]:
    """Each ring of the TopoJSON as (lon, lat) rows, and whether it bounds land or a lake."""
    topology = json.loads(files(__package__).joinpath("data/land-110m.json").read_text())
    scale, origin = (np.array(topology["transform"][key]) for key in ("scale", "translate"))
    arcs = [np.cumsum(arc, axis=0) * scale + origin for arc in topology["arcs"]]
    for polygon in topology["objects"]["land"]["geometries"][0]["arcs"]:
        for number, ring in enumerate(polygon):
            outline = np.concatenate([arcs[k] if k >= 0 else arcs[~k][::-1] for k in ring])
            outline[:, 0] = np.unwrap(outline[:, 0], period=360)
            if abs(outline[0, 0] - outline[-1, 0]) > 180:  # Antarctica goes round, and closes at the pole.
                outline = np.vstack([outline, (outline[-1, 0], -90), (outline[0, 0], -90)])
            yield outline, number == 0


@cache
def land_share(width: int) -> np.ndarray:
    """0 for sea to 255 for land; the first row is the south, the first column 180° west."""
    fine = width * _OVERSAMPLING
    picture = Image.new("L", (fine, fine // 2))
    pen = ImageDraw.Draw(picture)
    for outline, is_land in _outlines():
        for shift in (-180, 180, 540):
            corners = (outline + np.array([shift, 90])) * (fine / 360)
            pen.polygon(corners.ravel().tolist(), fill=255 * is_land)
    return np.array(picture.reduce(_OVERSAMPLING))
