"""The controls of a constellation: its list of entries, and an editor for each kind of entry."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as ui

from ergowidgets.model.body import Body
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.walker import Walker
from ergowidgets.plot_data.fleet_survey import Entry
from ergowidgets.widgets.core import presets
from ergowidgets.widgets.core.inputs import button, choice, pages, reveal

from .orbit_controls import OrbitControls, PresetMenu, moved_to
from .roster import Edit, Roster
from .slider import Slider
from .span_controls import AngleControls


def entry_name(entry: Entry) -> str:
    if isinstance(entry, Walker):
        return f"{entry.i:g}°: {entry.satellites}/{entry.planes}/{entry.phasing}"
    if isinstance(entry, Orbit):
        return entry.name or f"{entry.a:,.0f} km, {entry.i:.4g}°"
    return "Typed ρ"


def entry_moved_to(entry: Entry, body: Body) -> Entry:
    if isinstance(entry, float) or entry.body == body:
        return entry
    if isinstance(entry, Walker):
        return replace(entry, altitude=entry.altitude * body.radius / entry.body.radius, body=body)
    return moved_to(entry, body)


class _WalkerControls:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._pattern = choice((("Delta", "delta"), ("Star", "star")), partial(self._set, "pattern"))
        self._i = Slider("Shell inclination (°)", 0, 180, partial(self._set, "i"), step=0.5)
        self._altitude = Slider("Altitude (km)", 1, 10, partial(self._set, "altitude"))
        self._planes = Slider("Planes", 1, 24, partial(self._resize, "planes"), step=1)
        self._per_plane = Slider("Satellites in a plane", 1, 30, partial(self._resize, "per_plane"), step=1)
        self._phasing = Slider("Phasing (360°/satellites)", 0, 1, partial(self._set, "phasing"), step=1)
        parts: tuple[Any, ...] = (self._pattern, self._i, self._altitude, self._planes, self._per_plane, self._phasing)
        self.widgets = [part.widget for part in parts]

    def show(self, walker: Walker) -> None:
        self._pattern.show(walker.pattern)
        self._i.show(walker.i)
        self._altitude.show(walker.altitude, (walker.body.radius / 50, 8 * walker.body.radius))
        self._planes.show(walker.planes)
        self._per_plane.show(walker.satellites // walker.planes)
        self._phasing.show(walker.phasing, (0, max(walker.planes - 1, 1)))

    def _set(self, field: str, value: Any) -> None:
        self._roster.change(lambda: replace(self._roster.current, **{field: value}))

    def _resize(self, field: str, value: float) -> None:
        walker = self._roster.current
        planes, per_plane = {
            "planes": walker.planes,
            "per_plane": walker.satellites // walker.planes,
            field: value,
        }.values()
        phasing = max(min(walker.phasing, planes - 1), 0)
        self._roster.change(lambda: replace(walker, satellites=planes * per_plane, planes=planes, phasing=phasing))


class FleetControls:
    def __init__(self, edit: Edit, redraw: Callable[[], object], new_orbit: Callable[[], Orbit]) -> None:
        self.roster = roster = Roster("satellites", "satellite", edit, redraw, rows=3)
        self._presets, self._new_orbit = PresetMenu(self.take), new_orbit
        self._walker, self._orbit = _WalkerControls(roster), OrbitControls(roster.change, "Like")
        self._angles = AngleControls(roster.change)
        self._ratio = Slider("Its view ratio ρ (%)", 0, 100, lambda x: roster.change(lambda: x / 100), step=0.5)
        self._editors = {
            Walker: ui.VBox(self._walker.widgets),
            Orbit: pages({"Shape": self._orbit.widgets, "Angles": self._angles.widgets})[0],
            float: ui.VBox([self._ratio.widget]),
        }
        adding = [
            button("+ Shell", self._add_shell, "Add a Walker shell"),
            button("+ Orbit", lambda: roster.add(new_orbit()), "Add one satellite"),
            button("+ ρ", lambda: roster.add(0.25), "Add a satellite by its view ratio"),
        ]
        editing = [button("Copy", lambda: roster.add(roster.current)), button("Remove", roster.remove)]
        self.widgets = [
            self._presets.widget,
            *roster.widgets,
            ui.HBox(adding),
            ui.HBox(editing),
            *self._editors.values(),
        ]

    def show(self, fleet: list[Entry], body: Body) -> None:
        self.roster.show(fleet)
        self._presets.show(presets.constellations(body), fleet)
        entry = self.roster.current
        for kind, editor in self._editors.items():
            reveal(editor, isinstance(entry, kind))
        if isinstance(entry, Walker):
            self._walker.show(entry)
        elif isinstance(entry, Orbit):
            self._orbit.show(entry)
            self._angles.show(entry)
        else:
            self._ratio.show(100 * entry)

    def _add_shell(self) -> None:
        body = self._new_orbit().body
        self.roster.add(Walker(55, 12, 3, 1, altitude=round(body.radius / 2), body=body))

    def take(self, fleet: list[Entry]) -> None:
        """What the user had made stays in the list, switched off."""
        known = list(presets.constellations(self._new_orbit().body).values())
        self.roster.replace(fleet, keep=lambda entry: [entry] not in known)
