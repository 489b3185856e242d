"""The controls of a network of stations."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

import ipywidgets as ui

from ergowidgets.model.body import Body
from ergowidgets.model.station import Station
from ergowidgets.widgets.core import presets, text
from ergowidgets.widgets.core.inputs import Control, button, choice, styled

from .file_controls import STATIONS, TERRAIN
from .orbit_controls import PresetMenu
from .roster import Edit, Roster
from .slider import Slider

_MOVES, _ADDS = "Click moves it", "Click adds one"
_MOST_FROM_A_FILE = 500
_FIELDS = {
    "lat": ("Latitude (°N)", -90, 90, 0.5),
    "lon": ("Longitude (°E)", -180, 180, 0.5),
    "min_elevation": ("Least elevation (°)", 0, 85, 0.5),
    "height_m": ("Height (m)", 0, 5000, 10),
}


class StationControls:
    def __init__(self, edit: Edit, redraw: Callable[[], object], *, clicks: bool = True) -> None:
        self.roster = Roster("stations", "station", edit, redraw)
        self._presets = PresetMenu(self._take_preset)
        name = ui.Text(description="Name", continuous_update=False)
        self._name = Control(styled(name, "text"), partial(self._set, "name"))
        self._click = choice((_MOVES, _ADDS), lambda _: None) if clicks else None
        self._sliders = {
            field: Slider(label, low, high, partial(self._set, field), step=step)
            for field, (label, low, high, step) in _FIELDS.items()
        }
        actions = ui.HBox([button("Add station", self._add_beside), button("Remove station", self.roster.remove)])
        self.widgets = [self._presets.widget, *self.roster.widgets, actions, name]
        self.widgets += [part.widget for part in (*self._sliders.values(), self._click) if part]

    def show(self, stations: list[Station], body: Body) -> None:
        self.roster.show(stations)
        self.roster.label(lambda station: text.place(station) + (", terrain" if station.horizon else ""))
        self._presets.show(presets.stations(body), stations)
        self._name.show(self.roster.current.name)
        for field, slider in self._sliders.items():
            slider.show(getattr(self.roster.current, field))

    def clicked(self, lat: float, lon: float) -> None:
        lat, lon = round(lat, 2), round(lon, 2)
        if self._click and self._click.value == _ADDS:
            self._add(lat, lon)
        else:
            self.roster.change(lambda: _edited(self.roster.current, lat=lat, lon=lon), on=True)

    def file_users(self) -> dict[str, Callable[[list[Any]], object]]:
        def take(stations: list[Station]) -> None:
            if len(stations) > _MOST_FROM_A_FILE:
                raise ValueError(
                    f"{len(stations):,} stations are too many for a panel. Select up to {_MOST_FROM_A_FILE}."
                )
            self.roster.replace(stations, keep=lambda station: not presets.is_preset_site(station))

        return {STATIONS: take, TERRAIN: partial(self._set, "horizon")}

    def _set(self, field: str, value: Any) -> None:
        self.roster.change(lambda: _edited(self.roster.current, **{field: value}))

    def _take_preset(self, stations: list[Station]) -> None:
        """One site replaces the station being edited; a network replaces all that are on."""
        if len(stations) == 1:
            self.roster.change(lambda: stations[0], on=True)
        else:
            self.roster.replace(stations, keep=lambda station: not presets.is_preset_site(station))

    def _add_beside(self) -> None:
        self._add(self.roster.current.lat, (self.roster.current.lon + 240) % 360 - 180)

    def _add(self, lat: float, lon: float) -> None:
        taken = [station.name for station in self.roster.items]
        name = next(name for number in count(len(taken) + 1) if (name := f"Station {number}") not in taken)
        self.roster.add(Station(lat, lon, min_elevation=self.roster.current.min_elevation, name=name))


def _edited(station: Station, **fields: Any) -> Station:
    """Madrid moved is Madrid no more, but a name that the user gave stays."""
    if fields.keys() & {"lat", "lon"} and presets.is_preset_site(station):
        fields["name"] = ""
    return replace(station, **fields)
