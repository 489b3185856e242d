"""2-D plots, in bqplot, whose marks are made once and then only given new data."""

from __future__ import annotations

from typing import Any

import bqplot as bq
import ipywidgets as ui
import numpy as np

from ergowidgets.widgets.core.inputs import styled

BLUE, ORANGE = "#1a85c8", "#e69f00"


class Chart:
    def __init__(self, x_label: str, y_label: str, height: int = 190, *, log_x: bool = False) -> None:
        self.x, self.y = bq.LogScale() if log_x else bq.LinearScale(), bq.LinearScale()
        faint = {"grid_color": "#8883", "grid_lines": "solid"}
        self.x_axis = bq.Axis(scale=self.x, label=x_label, label_offset="32px", num_ticks=5, **faint)
        self.y_axis = bq.Axis(scale=self.y, label=y_label, label_offset="36px", side="left", **faint)
        self.widget = bq.Figure(
            axes=[self.x_axis, self.y_axis],
            fig_margin={"top": 8, "bottom": 38, "left": 50, "right": 14},
            layout=ui.Layout(width="100%", height=f"{height}px", margin="0"),
            background_style={"fill": "none"},
            padding_y=0,
            display_toolbar=False,
            max_aspect_ratio=100,
            min_aspect_ratio=0.01,
        )
        styled(self.widget, "chart")

    def add(self, kind: Any, **traits: Any) -> Any:
        mark = kind(scales={"x": self.x, "y": self.y}, **traits)
        self.widget.marks = [*self.widget.marks, mark]
        return mark

    def line(self, colour: str = BLUE, **traits: Any) -> Any:
        return self.add(bq.Lines, colors=[colour], **{"stroke_width": 2.5, **traits})

    def dots(self, colour: str = ORANGE, **traits: Any) -> Any:
        return self.add(bq.Scatter, colors=[colour], stroke="#222", **{"default_size": 90, **traits})

    def x_range(self, low: float, high: float, ticks: Any = None) -> None:
        _set_range(self.x, self.x_axis, low, high, ticks)

    def y_range(self, low: float, high: float, ticks: Any = None) -> None:
        _set_range(self.y, self.y_axis, low, high, ticks)

    def y_from_zero(self, greatest: float) -> None:
        """To a round top, so that the axis holds still during a drag."""
        ticks = round_ticks(0, max(greatest, 1e-3))
        self.y_range(0, ticks[-1], ticks)


def round_ticks(low: float, high: float) -> np.ndarray:
    """Up to six round values that enclose the range."""
    span = max(high - low, 1e-6 * abs(high)) or 1.0
    power = 10 ** np.floor(np.log10(span / 5))
    step = next(power * k for k in (1, 2, 5, 10) if span <= 5 * power * k * (1 + 1e-9))
    first = np.floor(low / step + 1e-9)
    return np.arange(first, max(np.ceil(high / step - 1e-9), first + 1) + 1) * step


def _set_range(scale: Any, axis: Any, low: float, high: float, ticks: Any) -> None:
    with scale.hold_sync():
        scale.min, scale.max = float(low), float(high)
    ticks = round_ticks(low, high) if ticks is None else np.asarray(ticks, dtype=float)
    ticks = ticks[(ticks >= low - 1e-9 * abs(low)) & (ticks <= high + 1e-9 * abs(high))]
    if not np.array_equal(axis.tick_values, ticks):
        with axis.hold_sync():
            axis.tick_values, axis.tick_format = (
                ticks,
                ",~g" if 1e-4 <= max(abs(low), abs(high)) < 1e6 else ".3~g",
            )


def plot(mark: Any, x: Any, y: Any) -> None:
    with mark.hold_sync():
        mark.x, mark.y = np.asarray(x, dtype=np.float32), np.asarray(y, dtype=np.float32)


def latitude_chart(y_label: str, height: int = 190) -> Chart:
    chart = Chart("Station latitude (°)", y_label, height)
    chart.x_range(-90, 90, range(-90, 91, 30))
    return chart
