"""A picture inside a chart."""

from __future__ import annotations

import io
from typing import Any

import bqplot as bq
import ipywidgets as ui
import numpy as np
from PIL import Image

from .charts import Chart


def png(indices: np.ndarray, colours: Any) -> bytes:
    """A palette image, the smallest on the wire. The first row is the bottom; `colours` are RGBA."""
    picture, file = Image.fromarray(indices[::-1].astype(np.uint8)), io.BytesIO()
    picture.putpalette(np.asarray(colours, dtype=np.uint8).tobytes(), "RGBA")
    picture.save(file, "png")
    return file.getvalue()


class Raster:
    def __init__(self, chart: Chart, *, pixelated: bool = False) -> None:
        # bqplot repaints only when given another image widget, so two take turns.
        blank = png(np.zeros((1, 1)), [(0, 0, 0, 0)])
        self._images = [ui.Image(value=blank, format="png") for _ in range(2)]
        self.mark = chart.add(bq.Image, image=self._images[0], pixelated=pixelated)
        self.mark.spare_widgets = self._images

    def show(self, picture: bytes, extent: tuple[float, float, float, float]) -> None:
        """`extent` is left, right, bottom, top."""
        with self.mark.hold_sync():
            self.mark.x, self.mark.y = extent[:2], extent[2:]
            if picture != self._images[0].value:
                self._images.reverse()
                self._images[0].value = picture
                self.mark.image = self._images[0]
