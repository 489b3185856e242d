"""The controls of a constellation: its list of entries, and an editor for each kind of entry."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import ipywidgets as ui

from ergowidgets.model.body import Body
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.walker import Walker
from ergowidgets.plot_data.fleet_survey import Entry
from ergowidgets.widgets.core import presets, text
from ergowidgets.widgets.core.host import Host, percent_handler
from ergowidgets.widgets.core.inputs import Pages, button, reveal

from .menus import PresetMenu
from .mission_controls import AngleControls
from .orbit_controls import OrbitControls, moved_to
from .roster import Roster
from .slider import Slider
from .walker_controls import WalkerControls

_FIRST_TYPED_RATIO = 0.25


def _entry_name(entry: Entry) -> str:
    if isinstance(entry, Walker):
        return f"{entry.i:g}°: {entry.satellites}/{entry.planes}/{entry.phasing}"
    return text.orbit_name(entry) if isinstance(entry, Orbit) else "Typed view ratio"


def _entry_moved_to(entry: Entry, body: Body) -> Entry:
    if isinstance(entry, float) or entry.body == body:
        return entry
    if isinstance(entry, Walker):
        return replace(entry, altitude=entry.altitude * body.radius / entry.body.radius, body=body)
    return moved_to(entry, body)


class FleetControls:
    """They set the trait `satellites`. `list_widgets` choose an entry, and `widgets` edit it."""

    def __init__(self, host: Host, *, takes_ratios: bool) -> None:
        self._host = host
        self._new_orbit = presets.OPENING_ORBIT
        self.roster: Roster[Entry] = Roster(host, trait="satellites", noun="satellite", rows=8)
        roster = self.roster
        self._presets: PresetMenu[Sequence[Entry]] = PresetMenu(self.take)
        self._walker = WalkerControls(host, roster.change)
        self._shape = OrbitControls(host, roster.change, presets_label="Like")
        self._angles = AngleControls(host, roster.change)
        self._ratio = Slider("Its view ratio ρ (%)", percent_handler(host, roster.change), low=0, high=100, step=0.5)
        self._editors = {
            Walker: ui.VBox(self._walker.widgets),
            Orbit: Pages({"Shape": self._shape.widgets, "Angles": self._angles.widgets}).widget,
            float: ui.VBox([self._ratio.widget]),
        }
        adding = [
            button("+ Shell", self._add_shell, "Add a Walker shell"),
            button("+ Orbit", lambda: roster.add(self._new_orbit), "Add one satellite"),
        ]
        if takes_ratios:
            adding.append(
                button("+ View ratio", lambda: roster.add(_FIRST_TYPED_RATIO), "Add a satellite by its view ratio")
            )
        editing = [button("Copy", lambda: roster.add(roster.current)), button("Remove", roster.remove)]
        self.widgets = [
            self._presets.widget,
            *self._editors.values(),
        ]
        self.list_widgets = [*roster.widgets, ui.HBox(adding), ui.HBox(editing)]

    def show(self, entries: list[Entry], *, new_orbit: Orbit) -> None:
        """`new_orbit` is what "+ Orbit" adds, and its body is the fleet's."""
        self._new_orbit = new_orbit
        self.roster.show(entries)
        self._presets.show(presets.constellations(new_orbit.body), entries)
        entry = self.roster.current
        for kind, editor in self._editors.items():
            reveal(editor, isinstance(entry, kind))
        if isinstance(entry, Walker):
            self._walker.show(entry)
        elif isinstance(entry, Orbit):
            self._shape.show(entry)
            self._angles.show(entry)
        else:
            self._ratio.show(100 * entry)

    def show_ratios(self, ratios: Sequence[float]) -> None:
        """Fills the list, with the view ratio of each entry that is on."""
        self.roster.label(_entry_name, [f" · ρ {text.percent(ratio)}" for ratio in ratios])

    def take(self, entries: Sequence[Entry]) -> None:
        """What the user had made stays in the list, switched off."""
        known = list(presets.constellations(self._new_orbit.body).values())
        self.roster.replace(entries, keep=lambda entry: [entry] not in known)

    def move_to(self, body: Body) -> None:
        """Every entry keeps its size in the body's radii."""
        with self._host.attempt():
            self.roster.change_all(lambda entry: _entry_moved_to(entry, body))

    def _add_shell(self) -> None:
        body = self._new_orbit.body
        self.roster.add(Walker(i=55, satellites=12, planes=3, phasing=1, altitude=round(body.radius / 2), body=body))
