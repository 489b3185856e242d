"""The controls of one orbit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ergowidgets.model.body import BODIES, Body
from ergowidgets.model.orbit import Orbit
from ergowidgets.widgets.core import presets
from ergowidgets.widgets.core.inputs import Control, choice, menu, reveal

from .slider import Slider

_ELEMENTS, _HEIGHTS = "a and e", "Heights"
_OWN = "Your own"

OrbitEdit = Callable[[Callable[[], Orbit]], object]
"""Takes a function that makes the new orbit, so that the panel can catch what it raises."""


class BodyMenu:
    def __init__(self, handler: Callable[[Body], object]) -> None:
        self._bodies = list(BODIES.values())
        self._menu = menu("Body", self._options(), handler)
        self.widget = self._menu.widget

    def _options(self) -> tuple[tuple[str, Body], ...]:
        return tuple((body.name, body) for body in self._bodies)

    def show(self, body: Body) -> None:
        if body not in self._bodies:
            self._bodies.append(body)
        self._menu.show(body, options=self._options())


class PresetMenu:
    def __init__(self, handler: Callable[[Any], object], label: str = "Preset") -> None:
        self._named: dict[str, Any] = {}
        self._menu: Control = menu(label, [_OWN], lambda name: name in self._named and handler(self._named[name]))
        self.widget = self._menu.widget

    def show(self, named: dict[str, Any], current: Any) -> None:
        self._named = named
        self._menu.show(next((name for name in named if named[name] == current), _OWN), options=(_OWN, *named))


def moved_to(orbit: Orbit, body: Body) -> Orbit:
    """The same orbit in the new body's radii."""
    return replace(orbit, a=orbit.a * body.radius / orbit.body.radius, body=body, name="", norad_id=None)


class OrbitControls:
    def __init__(self, edit: OrbitEdit, presets_label: str = "Preset") -> None:
        self._edit, self._orbit = edit, presets.OPENING_ORBIT
        self._presets = PresetMenu(lambda orbit: edit(lambda: orbit), presets_label)
        self._form = choice((_ELEMENTS, _HEIGHTS), lambda _: self.show(self._orbit))
        self._a = Slider("Semi-major axis a (km)", 1, 10, self._reshape)
        self._e = Slider("Eccentricity e", 0, 0.9, self._reshape, step=0.005)
        self._periapsis = Slider("Periapsis height (km)", 1, 10, self._reshape)
        self._apoapsis = Slider("Apoapsis height (km)", 1, 10, self._reshape)
        self._i = Slider("Inclination i (°)", 0, 180, self._reshape, step=0.5)
        self._sliders = (self._a, self._e, self._periapsis, self._apoapsis, self._i)
        self._shown: dict[Slider, float] = {}
        self.widgets = [part.widget for part in (self._presets, self._form, *self._sliders)]

    def show(self, orbit: Orbit) -> None:
        self._orbit, radius = orbit, orbit.body.radius
        self._presets.show(presets.orbits(orbit.body), orbit)
        by_heights = self._form.value == _HEIGHTS
        heights = (radius / 50, 8 * radius)
        values = {self._a: orbit.a, self._e: orbit.e, self._i: orbit.i}
        values |= {
            self._periapsis: orbit.a * (1 - orbit.e) - radius,
            self._apoapsis: orbit.a * (1 + orbit.e) - radius,
        }
        limits = {self._a: (1.02 * radius, 8 * radius), self._periapsis: heights, self._apoapsis: heights}
        for slider in self._sliders:
            shown = slider is self._i or by_heights == (slider in (self._periapsis, self._apoapsis))
            reveal(slider.widget, shown)
            if shown:
                slider.show(values[slider], limits.get(slider))
        self._shown = values

    def _read(self, slider: Slider) -> float:
        """The box rounds what it shows, so a number that was not touched keeps its full digits."""
        exact = self._shown[slider]
        return exact if slider.value == float(f"{exact:.7g}") else slider.value

    def _reshape(self, _: float) -> None:
        self._edit(self._from_sliders)

    def _from_sliders(self) -> Orbit:
        a, e = self._orbit.a, self._orbit.e
        if self._form.value == _ELEMENTS:
            a, e = self._read(self._a), self._read(self._e)
        else:
            low, high = self._read(self._periapsis), self._read(self._apoapsis)
            if min(low, high) <= 0:
                raise ValueError(f"A height of {min(low, high):g} km is not above the ground. Raise it.")
            if low != self._shown[self._periapsis]:  # One height pushes the other along.
                high = max(low, high)
            if (low, high) != (self._shown[self._periapsis], self._shown[self._apoapsis]):
                low = min(low, high)
                a = self._orbit.body.radius + (low + high) / 2
                e = (high - low) / (2 * a)
        return replace(self._orbit, a=a, e=e, i=self._read(self._i), name="", norad_id=None)
