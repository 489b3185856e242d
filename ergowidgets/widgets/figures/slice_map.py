"""One slice of the trade space as a 2-D map, to point at and to click."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import ipywidgets as ui
import numpy as np

from ergowidgets.scene import palette
from ergowidgets.widgets.core import text

from .charts import Chart, plot
from .raster import Raster, png

TITLES = {"a": "Semi-major axis a (km)", "e": "Eccentricity e", "i": "Inclination i (°)"}
CRITICAL_INCLINATION = 63.435
_HINT = "Point at the map to read ρ; click to choose."
_RAMP = palette.ramp(palette.VIRIDIS, 127)
_COLOURS = [(0, 0, 0, 0), *((*colour, alpha) for alpha in (255, 70) for colour in _RAMP)]


def orbit_words(a: float, e: float, i: float) -> str:
    return f"a {a:,.0f} km, e {e:.3f}, i {i:.1f}°"


class SliceMap:
    def __init__(self, on_choice: Callable[[dict[str, float]], object]) -> None:
        self._chart, self._readout = Chart("", "", 250), ui.HTML(text.block("soft", _HINT))
        self._chart.widget.fig_margin = {**self._chart.widget.fig_margin, "right": 22}
        self._raster = Raster(self._chart, pixelated=True)
        self._critical = self._chart.line(palette.CRITICAL, line_style="dashed")
        self._chosen = self._chart.dots(palette.STATION)
        # An image sends no events, so unseen squares lie over it.
        self._cells = self._chart.dots(marker="square", default_size=70, opacities=[0.0])
        self._cells.on_hover(lambda _, event: self._read_out(event["data"]["index"]))
        self._cells.on_element_click(lambda _, event: on_choice(self._point(event["data"]["index"])[0]))
        self._plane: Any = None
        self.widgets = [self._chart.widget, self._readout]

    def show(self, plane: Any, top: float, threshold: float, chosen: dict[str, float]) -> None:
        """`plane` is a 2-D part of the grid. Cells below the threshold are faint."""
        self._plane, (across, up), values = plane, plane.dims, plane.values
        x, y = plane[across].values, plane[up].values
        (left, right), (bottom, roof) = ((1.5 * v[0] - v[1] / 2, 1.5 * v[-1] - v[-2] / 2) for v in (x, y))
        self._chart.x_range(left, right)
        self._chart.y_range(bottom, roof)
        self._chart.x_axis.label, self._chart.y_axis.label = TITLES[across], TITLES[up]
        levels = np.where(np.isnan(values), 0, 1.5 + 126 * values / top + 127 * (values < threshold))
        self._raster.show(png(levels.T, _COLOURS), (left, right, bottom, roof))
        plot(self._cells, np.repeat(x, len(y)), np.tile(y, len(x)))
        plot(self._critical, (left, right), [CRITICAL_INCLINATION] * 2)
        plot(self._chosen, [chosen[across]], [chosen[up]])
        self._critical.visible = up == "i"
        self._readout.value = text.block("soft", _HINT)

    def _point(self, index: int) -> tuple[dict[str, float], float]:
        cell = self._plane[np.unravel_index(index, self._plane.shape)]
        return {name: float(cell[name]) for name in TITLES}, float(cell)

    def _read_out(self, index: int) -> None:
        elements, ratio = self._point(index)
        self._readout.value = text.block(
            "line", f"{'Underground' if np.isnan(ratio) else text.percent(ratio)} at {orbit_words(**elements)}"
        )
