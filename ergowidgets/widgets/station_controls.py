"""The controls of a network: a roster of stations, one of which is being edited."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

import ipywidgets as ui

from ..model.body import Body
from ..model.station import Station
from . import presets, text
from .controls import Control, Slider, button, choice, styled, switch
from .orbit_controls import PresetMenu

_MOVES, _ADDS = "Click moves it", "Click adds one"

Edit = Callable[[Callable[[], dict[str, Any]]], object]


class _Entry(NamedTuple):
    station: Station
    on: bool = True


class StationControls:
    """The panel's `stations` are the entries that are switched on; the rest are kept here."""

    def __init__(self, edit: Edit, redraw: Callable[[], object], *, clicks: bool = True) -> None:
        self._edit, self._redraw = edit, redraw
        self._roster: list[_Entry] = []
        self._index = 0
        self._proposed: tuple[list[_Entry], int] | None = None
        self._presets = PresetMenu(self._take_preset)
        self._list = Control(ui.Select(rows=4, tooltip="Stations"), self._choose)
        self._name = Control(styled(ui.Text(description="Name", continuous_update=False), "text"), self._setter("name"))
        self._on = switch("On", True, lambda on: self._change(lambda: _Entry(self._current, on)))
        self._click = choice((_MOVES, _ADDS), lambda _: None) if clicks else None
        self._sliders = {
            name: Slider(label, low, high, self._setter(name), step=step)
            for name, label, low, high, step in (
                ("lat", "Latitude (°N)", -90, 90, 0.5),
                ("lon", "Longitude (°E)", -180, 180, 0.5),
                ("min_elevation", "Least elevation (°)", 0, 85, 0.5),
                ("height_m", "Height (m)", 0, 5000, 10),
            )
        }
        actions = ui.HBox([button("Add", self._add_beside), button("Remove", self._remove), self._on.widget])
        self.widgets = [self._presets.widget, self._list.widget, actions, self._name.widget]
        self.widgets += [part.widget for part in (*self._sliders.values(), self._click) if part]

    @property
    def chosen(self) -> int:
        """The edited station's index among those that are on, or -1."""
        return sum(entry.on for entry in self._roster[: self._index]) if self._roster[self._index].on else -1

    @property
    def _current(self) -> Station:
        return self._roster[self._index].station

    def show(self, stations: list[Station], body: Body) -> None:
        if self._proposed and _active(self._proposed[0]) == stations:
            self._roster, self._index = self._proposed
        elif _active(self._roster) != stations:
            self._roster = [
                *map(_Entry, stations),
                *(e for e in self._roster if not e.on and e.station not in stations),
            ]
            self._index = min(self._index, len(stations) - 1)
        self._proposed = None
        self._presets.show(presets.stations(body), stations)
        labels = (text.place(station) + ("" if on else " (off)") for station, on in self._roster)
        self._list.show(self._index, options=tuple((label, index) for index, label in enumerate(labels)))
        self._name.show(self._current.name)
        self._on.show(self._roster[self._index].on)
        for name, slider in self._sliders.items():
            slider.show(getattr(self._current, name))

    def clicked(self, lat: float, lon: float) -> None:
        lat, lon = round(lat, 2), round(lon, 2)
        if self._click and self._click.value == _ADDS:
            self._add(lat, lon)
        else:
            self._change(lambda: _Entry(self._edited(lat=lat, lon=lon)))

    def add(self, stations: list[Station]) -> None:
        self._propose(lambda: [*self._roster, *map(_Entry, stations)], len(self._roster))

    def _propose(self, make: Callable[[], list[_Entry]], index: int) -> None:
        def changes() -> dict[str, Any]:
            roster = make()
            if not _active(roster):
                self._on.show(self._roster[self._index].on)
                raise ValueError("One station must stay on. Add another first.")
            self._proposed = (roster, index)
            if _active(roster) == _active(self._roster):
                self._redraw()
            return {"stations": _active(roster)}

        self._edit(changes)

    def _change(self, make: Callable[[], _Entry]) -> None:
        self._propose(lambda: [*self._roster[: self._index], make(), *self._roster[self._index + 1 :]], self._index)

    def _setter(self, name: str) -> Callable[[Any], None]:
        return lambda value: self._change(lambda: _Entry(self._edited(**{name: value}), self._on.value))

    def _edited(self, **fields: Any) -> Station:
        """Madrid moved is Madrid no more, but a name that the user gave stays."""
        if fields.keys() & {"lat", "lon"} and presets.is_preset_site(self._current):
            fields["name"] = ""
        return replace(self._current, **fields)

    def _take_preset(self, stations: list[Station]) -> None:
        """One site replaces the station being edited; a network replaces all that are on."""
        if len(stations) == 1:
            self._change(lambda: _Entry(stations[0]))
        else:
            others = [_Entry(station, False) for station, _ in self._roster if not presets.is_preset_site(station)]
            self._propose(lambda: [*map(_Entry, stations), *others], 0)

    def _choose(self, index: int | None) -> None:
        if index is not None:
            self._propose(lambda: self._roster, index)

    def _add_beside(self) -> None:
        self._add(self._current.lat, (self._current.lon + 240) % 360 - 180)

    def _add(self, lat: float, lon: float) -> None:
        taken = {entry.station.name for entry in self._roster}
        name = next(name for number in count(len(self._roster) + 1) if (name := f"Station {number}") not in taken)
        self.add([Station(lat, lon, min_elevation=self._current.min_elevation, name=name)])

    def _remove(self) -> None:
        self._propose(lambda: self._roster[: self._index] + self._roster[self._index + 1 :], max(self._index - 1, 0))


def _active(roster: list[_Entry]) -> list[Station]:
    return [entry.station for entry in roster if entry.on]
