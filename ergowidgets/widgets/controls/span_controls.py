"""The controls of a forecast: the mission's length, and the orbit's three angles."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as ui

from ergowidgets.analysis.ergodicity import ergodicity, span_in_words
from ergowidgets.model.orbit import Orbit
from ergowidgets.widgets.core import presets, text
from ergowidgets.widgets.core.inputs import switch

from .orbit_controls import OrbitEdit
from .slider import Slider

SATELLITE_DAYS, FLEET_DAYS = 90.0, 3.0
"""The spans with which real satellites open."""
SPAN_CURE = "Set a mission length for a forecast."
_ANGLES = {
    "argp": ("ω", "Argument of periapsis ω (°)"),
    "raan": ("Ω", "Ascending node Ω (°)"),
    "mean_anomaly": ("M", "Mean anomaly M (°)"),
}


def opening_span(orbit: Any, days: Any) -> Any:
    return SATELLITE_DAYS if days is None and getattr(orbit, "epoch", None) else days


def span_note(orbit: Orbit, days: float | None) -> str:
    if days is None:
        return "The long-run limit."
    return f"Forecast for {span_in_words(days)}" + (f" from {orbit.epoch:%Y-%m-%d}." if orbit.epoch else ".")


def unknown_angles_notice(orbit: Orbit, days: float | None) -> str:
    """A forecast averages over an unknown angle, which hides that the angle matters."""
    if days is None:
        return ""
    _, periapsis, track = ergodicity(orbit, days=days).angles
    missing = ["ω"] * (not periapsis.mixes and orbit.argp is None)
    if not track.mixes:
        missing += [_ANGLES[name][0] for name in ("raan", "mean_anomaly") if getattr(orbit, name) is None]
    return f"This is a mean over {', '.join(missing)}, which will not mix in this span. Set it." if missing else ""


class SpanControls:
    def __init__(self, set_days: Callable[[float | None], object]) -> None:
        self._days = Slider("Mission length (days)", 0.1, 7300, set_days)
        self._forecast = switch("Forecast a mission", False, lambda on: set_days(self._last if on else None))
        self._last = 365.0
        self.widgets = [self._forecast.widget, self._days.widget]

    def show(self, days: float | None) -> None:
        self._last = days or self._last
        self._forecast.show(days is not None)
        self._days.show(self._last)


class AngleControls:
    """Moving an angle's slider makes it known."""

    def __init__(self, edit: OrbitEdit) -> None:
        self._edit, self._orbit, self._note = edit, presets.OPENING_ORBIT, ui.HTML()
        self._sliders = {
            name: Slider(label, 0, 360, partial(self._set, name), step=1) for name, (_, label) in _ANGLES.items()
        }
        self._known = {name: switch(symbol, False, partial(self._know, name)) for name, (symbol, _) in _ANGLES.items()}
        known = ui.HBox([ui.Label("Known:"), *(box.widget for box in self._known.values())])
        self.widgets = [*(slider.widget for slider in self._sliders.values()), known, self._note]

    def show(self, orbit: Orbit) -> None:
        self._orbit = orbit
        for name, slider in self._sliders.items():
            angle = getattr(orbit, name)
            self._known[name].show(angle is not None)
            if angle is not None:
                slider.show(angle)
        origin = f"Angles at {orbit.epoch:%Y-%m-%d %H:%M} UTC." if orbit.epoch else "Ω counts from the prime meridian."
        self._note.value = text.block("soft", f"{origin} A forecast averages over those not known.")

    def _set(self, name: str, angle: float | None) -> None:
        self._edit(lambda: replace(self._orbit, **dict[str, Any]({name: angle})))

    def _know(self, name: str, known: bool) -> None:
        self._set(name, self._sliders[name].value if known else None)
