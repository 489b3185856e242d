"""The menu of fields, and the settings of the one that is chosen."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import ipywidgets as ui

from ergowidgets import fields
from ergowidgets.analysis.averages.earth_models import AIR_MODELS
from ergowidgets.analysis.averages.field import Field, as_field, settings_of
from ergowidgets.analysis.averages.points import PointFunction
from ergowidgets.widgets.core import text
from ergowidgets.widgets.core.host import Host
from ergowidgets.widgets.core.inputs import Control, as_options, menu, reveal

from .slider import Slider


class _Number(NamedTuple):
    label: str
    default: float
    low: float
    high: float
    step: float | None


_NUMBERS = {
    "f107": _Number("Solar flux F10.7 (sfu)", default=150, low=65, high=250, step=5),
    "ap": _Number("Geomagnetic index Ap", default=15, low=0, high=200, step=1),
    "drag_coefficient": _Number("Drag coefficient", default=2.2, low=1, high=4, step=0.05),
    "energy_mev": _Number("Lowest energy (MeV)", default=10, low=0.1, high=300, step=None),
}
_ELECTRON_MEV = 1.0
_CHOICES = {
    "model": ("Model", as_options(AIR_MODELS)),
    "particle": ("Particle", (("Protons", "p"), ("Electrons", "e"))),
    "solar": ("Sun", (("Solar maximum", "max"), ("Solar minimum", "min"))),
}
"""For each setting, a label and its options. The first is the default."""


class FieldControls:
    """They set the trait `field`. The menu keeps each field with its latest settings, and every function it met."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._known: list[PointFunction] = [getattr(fields, name) for name in fields.__all__]
        self._menu: Control[int] = menu("Field", (), lambda index: host.change({"field": self._known[index]}))
        self._numbers = {
            name: Slider(each.label, partial(self._configure, name), low=each.low, high=each.high, step=each.step)
            for name, each in _NUMBERS.items()
        }
        self._choices = {
            name: menu(label, options, partial(self._configure, name)) for name, (label, options) in _CHOICES.items()
        }
        self._note = ui.HTML()
        self.menu = self._menu.widget
        self.settings = [self._note, *(each.widget for each in self._choices.values())]
        self.settings += [each.widget for each in self._numbers.values()]

    def show(self, f: PointFunction) -> None:
        self._menu.show(self._remember(f), options=self._options())
        settings = settings_of(as_field(f))
        for name, slider in self._numbers.items():
            is_for_electrons = name == "energy_mev" and settings.get("particle") == "e"
            default = _ELECTRON_MEV if is_for_electrons else _NUMBERS[name].default
            given = settings.get(name)
            slider.show(given if isinstance(given, float) else default)
            reveal(slider.widget, name in settings)
        for name, options in self._choices.items():
            options.show(str(settings.get(name) or options.widget.options[0][1]))
            reveal(options.widget, name in settings)
        has_settings = settings.keys() & {*_NUMBERS, *_CHOICES}
        self._note.value = text.block("soft", "" if has_settings else "This field has no settings.")

    def _remember(self, f: PointFunction) -> int:
        """Returns its place in the menu."""
        for index, known in enumerate(self._known):
            are_fields = isinstance(known, Field) and isinstance(f, Field)
            if known is f or (are_fields and as_field(known).name == as_field(f).name):
                self._known[index] = f
                return index
        self._known.append(f)
        return len(self._known) - 1

    def _options(self) -> tuple[tuple[str, int], ...]:
        titles = [as_field(known).title for known in self._known]
        # The browser tells options apart by their labels alone.
        return tuple(
            (f"{title} ({index + 1})" if title in titles[:index] else title, index)
            for index, title in enumerate(titles)
        )

    def _configure(self, setting: str, value: object) -> None:
        with self._host.attempt():
            chosen = as_field(self._known[self._menu.value])
            self._host.change({"field": chosen(**{setting: value})})
