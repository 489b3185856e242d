"""Menus of bodies and of presets."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

from ergowidgets.model.body import BODIES, Body
from ergowidgets.widgets.core.inputs import as_options, menu

Preset = TypeVar("Preset")

_OWN = "Your own"


class BodyMenu:
    """It keeps every body that it has been shown, a user's own included."""

    def __init__(self, handler: Callable[[Body], object]) -> None:
        self._bodies = list(BODIES.values())
        self._menu = menu("Body", self._options(), handler)
        self.widget = self._menu.widget

    def show(self, body: Body) -> None:
        if body not in self._bodies:
            self._bodies.append(body)
        self._menu.show(body, options=self._options())

    def _options(self) -> tuple[tuple[str, Body], ...]:
        return tuple((body.name, body) for body in self._bodies)


class PresetMenu(Generic[Preset]):
    """It names the preset that is in use, if any is. "Your own" brings back the last value that was none."""

    def __init__(self, handler: Callable[[Preset], object], label: str = "Preset") -> None:
        self._handler = handler
        self._presets: Mapping[str, Preset] = {}
        self._own: Preset | None = None
        self._menu = menu(label, as_options([_OWN]), self._chosen)
        self.widget = self._menu.widget

    def show(self, presets: Mapping[str, Preset], current: Preset) -> None:
        self._presets = presets
        in_use = next((name for name, preset in presets.items() if preset == current), _OWN)
        if in_use == _OWN:
            self._own = current
        offered = list(presets) if self._own is None else [_OWN, *presets]
        self._menu.show(in_use, options=as_options(offered))

    def _chosen(self, name: str) -> None:
        if name in self._presets:
            self._handler(self._presets[name])
        elif self._own is not None:
            self._handler(self._own)
