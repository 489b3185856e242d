"""The controls of what a station asks of a line of sight."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import ipywidgets as ui

from ergowidgets.model.station import Station, has_keyhole
from ergowidgets.widgets.core.inputs import reveal, switch

from .light_controls import LightControls
from .slider import Slider


class LimitControls:
    """`on_change` gets new values for some fields of the station. A limit that is switched off keeps its value."""

    def __init__(self, on_change: Callable[[Mapping[str, object]], object]) -> None:
        def setter(field: str) -> Callable[[float], object]:
            return lambda value: on_change({field: value})

        self._on_change = on_change
        self._lowest = Slider("Minimum elevation (°)", setter("min_elevation"), low=-5, high=85, step=0.5)
        self._highest = Slider("Maximum elevation (°)", setter("max_elevation"), low=30, high=89.5, step=0.5)
        self._highest.show(80)
        self._farthest = Slider("Maximum range (km)", setter("max_range"), low=200, high=50_000)
        self._farthest.show(5000)
        self._has_keyhole = switch("Keyhole", False, self._switch_keyhole)
        self._has_range = switch("Range limit", False, self._switch_range)
        self._light = LightControls(on_change)
        self.widgets = [
            self._lowest.widget,
            ui.HBox([self._has_keyhole.widget, self._has_range.widget]),
            self._highest.widget,
            self._farthest.widget,
            *self._light.widgets,
        ]

    def show(self, station: Station) -> None:
        self._lowest.show(float(station.min_elevation))
        self._has_keyhole.show(has_keyhole(station))
        reveal(self._highest.widget, has_keyhole(station))
        if has_keyhole(station):
            self._highest.show(float(station.max_elevation))
        self._has_range.show(station.max_range is not None)
        reveal(self._farthest.widget, station.max_range is not None)
        if station.max_range is not None:
            self._farthest.show(float(station.max_range))
        self._light.show(station)

    def _switch_keyhole(self, is_on: bool) -> None:
        """The last value may no longer be possible."""
        lowest = self._lowest.value
        highest = self._highest.value if lowest < self._highest.value < 90 else (lowest + 90) / 2
        self._on_change({"max_elevation": highest if is_on else 90.0})

    def _switch_range(self, is_on: bool) -> None:
        self._on_change({"max_range": self._farthest.value if is_on else None})
