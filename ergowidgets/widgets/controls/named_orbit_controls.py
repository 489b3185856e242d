"""The controls of a circle that is asked for by name: Sun-synchronous, or with a ground track that repeats."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

import ipywidgets as ui

from ergowidgets.analysis.support.angles import revolutions_a_turn
from ergowidgets.analysis.support.sun import local_time_rate
from ergowidgets.model.body import is_earth, sun_rate
from ergowidgets.model.named_orbits import local_time_of
from ergowidgets.model.orbit import Orbit
from ergowidgets.widgets.core import presets, text
from ergowidgets.widgets.core.host import Host
from ergowidgets.widgets.core.inputs import reveal, switch

from .slider import Ends, Slider

SUN_SYNCHRONOUS = "Sun-sync"
REPEATING = "Repeating"

_USUAL_LTAN = 22.5
_USUAL_HEIGHT = 0.11
_HIGHEST_KEPT = 0.3
"""Both in radii of the body."""
_USUAL_CYCLE = 16
"""In days."""
_EXACT = 1e-8


def _is_sun_synchronous_circle(orbit: Orbit) -> bool:
    return not orbit.e and abs(float(local_time_rate(orbit))) < _EXACT * sun_rate(orbit.body)


class NamedOrbitControls:
    """`on_change` gets each new orbit. A form is one of the two names."""

    def __init__(self, host: Host, on_change: Callable[[Orbit], object]) -> None:
        self._host = host
        self._on_change = on_change
        self._orbit = presets.OPENING_ORBIT
        self._form = ""
        self._cycle = (1, 1)
        """The revolutions and the days of the last orbit that repeated."""
        self._altitude = Slider("Altitude (km)", self._remake, low=1, high=10)
        self._revolutions = Slider("Revolutions in a cycle", self._remake, low=1, high=2, step=1)
        self._days = Slider("Days in a cycle", self._set_days, low=1, high=30, step=1)
        self._follows_sun = switch("Sun-synchronous", True, self._remake)
        self._i = Slider("Its inclination (°)", self._remake, low=0, high=180, step=0.5)
        self._ltan = Slider("Local time of ascending node (h)", self._remake, low=0, high=24, step=0.25)
        self._ltan.show(_USUAL_LTAN)
        self._outcome = ui.HTML()
        sliders = (self._altitude, self._revolutions, self._days, self._follows_sun, self._i, self._ltan)
        self.widget = ui.VBox([*(each.widget for each in sliders), self._outcome])

    def fits(self, form: str, orbit: Orbit) -> bool:
        """Whether the orbit is one of that name."""
        if form == SUN_SYNCHRONOUS:
            return _is_sun_synchronous_circle(orbit)
        revolutions, days = self._cycle
        return not orbit.e and math.isclose(revolutions_a_turn(orbit), revolutions / days, rel_tol=_EXACT)

    def show(self, form: str, orbit: Orbit) -> None:
        """The orbit `fits` the form."""
        self._form = form
        self._orbit = orbit
        radius = orbit.body.radius
        follows_sun = _is_sun_synchronous_circle(orbit)
        revolutions, days = self._cycle
        self._altitude.show(float(orbit.a) - radius, Ends(low=radius / 50, high=0.9 * radius))
        self._revolutions.show(revolutions, Ends(low=days, high=17 * days))
        self._days.show(days)
        self._follows_sun.show(follows_sun)
        self._i.show(float(orbit.i))
        if orbit.raan is not None and orbit.epoch is not None:
            self._ltan.show(round(local_time_of(float(orbit.raan), orbit.epoch), 6))

        reveal(self._altitude.widget, form == SUN_SYNCHRONOUS)
        for control in (self._revolutions, self._days, self._follows_sun):
            reveal(control.widget, form == REPEATING)
        reveal(self._i.widget, not follows_sun)
        reveal(self._ltan.widget, follows_sun and is_earth(orbit.body))
        self._outcome.value = text.block("soft", f"A circle {orbit.a - radius:,.1f} km up, inclined {orbit.i:.2f}°.")

    def turn_into(self, form: str, orbit: Orbit) -> None:
        """Takes the orbit to one nearby that has this name."""
        self._form = form
        self._orbit = orbit
        radius = orbit.body.radius
        height = float(orbit.a) - radius
        is_low = height < _HIGHEST_KEPT * radius
        self._altitude.show(height if is_low else round(_USUAL_HEIGHT * radius, -1))
        self._follows_sun.show(is_low and abs(float(local_time_rate(orbit))) < 0.2 * sun_rate(orbit.body))
        self._i.show(float(orbit.i))
        if orbit.raan is not None and orbit.epoch is not None:
            self._ltan.show(round(local_time_of(float(orbit.raan), orbit.epoch), 6))
        if form == REPEATING and math.isfinite(revolutions_a_turn(orbit)):
            cycle = Fraction(revolutions_a_turn(orbit)).limit_denominator(_USUAL_CYCLE)
            self._revolutions.show(max(cycle.numerator, 1))
            self._days.show(cycle.denominator)
        self._remake(None)

    def _set_days(self, days: float) -> None:
        """The height is kept as nearly as it can be, unless the user has asked for other revolutions."""
        revolutions, old_days = self._cycle
        if self._revolutions.value == revolutions:
            self._revolutions.show(max(round(revolutions * days / old_days), 1))
        self._remake(None)

    def _remake(self, _: object) -> None:
        with self._host.attempt():
            old = self._orbit
            follows_sun = self._form == SUN_SYNCHRONOUS or self._follows_sun.value
            ltan = self._ltan.value if follows_sun and is_earth(old.body) else None
            raan = old.raan if ltan is None else None
            if self._form == SUN_SYNCHRONOUS:
                orbit = Orbit.sun_synchronous(
                    self._altitude.value,
                    ltan=ltan,
                    epoch=old.epoch,
                    body=old.body,
                    raan=raan,
                    mean_anomaly=old.mean_anomaly,
                )
            else:
                cycle = (round(self._revolutions.value), max(round(self._days.value), 1))
                i = None if follows_sun else self._i.value
                orbit = Orbit.repeating(
                    *cycle, i, ltan=ltan, epoch=old.epoch, body=old.body, raan=raan, mean_anomaly=old.mean_anomaly
                )
                self._cycle = cycle
            self._on_change(orbit)
