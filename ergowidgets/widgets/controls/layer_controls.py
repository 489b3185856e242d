"""Switches for the layers of a picture, and a legend of those that are on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import ipywidgets as ui

from ergowidgets.widgets.core import text
from ergowidgets.widgets.core.inputs import styled, switch


class Layer(NamedTuple):
    name: str
    reveal: Callable[[bool], object]
    legend: str
    """Its entries, from `text.swatch` or `text.colour_bar`."""
    opens_on: bool


class LayerControls:
    def __init__(self, layers: Sequence[Layer]) -> None:
        self._switches = {layer: switch(layer.name, layer.opens_on, lambda _: self._apply()) for layer in layers}
        self._legend = ui.HTML()
        self.widgets = [styled(ui.HBox([box.widget for box in self._switches.values()]), "layers"), self._legend]
        self._apply()

    def _apply(self) -> None:
        for layer, box in self._switches.items():
            layer.reveal(box.value)
        self._legend.value = text.legend(*(layer.legend for layer, box in self._switches.items() if box.value))
