"""The controls of a network of stations."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import NamedTuple

import ipywidgets as ui

from ergowidgets.model.body import Body
from ergowidgets.model.station import Station
from ergowidgets.model.value import edited
from ergowidgets.plot_data.station_shapes import LatLon, skyline_samples
from ergowidgets.widgets.core import presets, text
from ergowidgets.widgets.core.host import Host
from ergowidgets.widgets.core.inputs import Control, Pages, as_options, button, choice, reveal, styled

from .limit_controls import LimitControls
from .menus import PresetMenu
from .roster import Roster
from .slider import Slider

STATIONS_PAGE = "Stations"
_MOVES = "Click moves it"
_ADDS = "Click adds one"
_MOST_FROM_A_FILE = 500
_SKYLINE_POINTS = 121


class _Track(NamedTuple):
    label: str
    low: float
    high: float
    step: float


_SLIDERS = {
    "lat": _Track("Latitude (°N)", low=-90, high=90, step=0.5),
    "lon": _Track("Longitude (°E)", low=-180, high=180, step=0.5),
    "height_m": _Track("Height (m)", low=0, high=5000, step=10),
}
"""Where a `Station` stands."""


class StationControls:
    """They set the trait `stations`. `has_globe` says whether the panel has one to click."""

    def __init__(self, host: Host, *, has_globe: bool = True) -> None:
        self._host = host
        self.roster: Roster[Station] = Roster(host, trait="stations", noun="station")
        self._presets = PresetMenu(self._take_preset)
        name_box = styled(ui.Text(description="Name", continuous_update=False), "text")
        self._name: Control[str] = Control(name_box, partial(self._set, "name"))
        self._sliders = {
            field: Slider(track.label, partial(self._set, field), low=track.low, high=track.high, step=track.step)
            for field, track in _SLIDERS.items()
        }
        self._limits = LimitControls(self._change)
        self._skyline = ui.HTML()
        self._terrain = ui.VBox(
            [self._skyline, ui.HBox([button("Remove terrain", partial(self._set, "horizon", None))])]
        )
        self._click = choice(as_options([_MOVES, _ADDS])) if has_globe else None
        self.widgets = [
            self._presets.widget,
            *self.roster.widgets,
            ui.HBox([button("Add station", self._add_beside), button("Remove station", self.roster.remove)]),
            name_box,
            *(slider.widget for slider in self._sliders.values()),
            *self._limits.widgets,
            self._terrain,
        ]
        if self._click is not None:
            self.widgets.insert(0, self._click.widget)

    def show(self, stations: Sequence[Station], body: Body) -> None:
        self.roster.show(stations)
        self.roster.label(lambda station: text.place(station) + (", terrain" if station.horizon else ""))
        self._presets.show(presets.stations(body), list(stations))
        self._name.show(self.roster.current.name)
        for field, slider in self._sliders.items():
            slider.show(getattr(self.roster.current, field))
        self._limits.show(self.roster.current)
        has_terrain = bool(self.roster.current.horizon)
        reveal(self._terrain, has_terrain)
        self._skyline.value = _skyline_picture(self.roster.current) if has_terrain else ""

    def click_handler(self, pages: Pages) -> Callable[[LatLon], None]:
        """For the globe and the map. A click counts only while the buttons that say what it does are in sight."""
        return lambda place: self._clicked(place) if pages.title == STATIONS_PAGE else None

    def _clicked(self, place: LatLon) -> None:
        lat = round(place.lat, 2)
        lon = round(place.lon, 2)
        if self._click is not None and self._click.value == _ADDS:
            self._add(lat=lat, lon=lon)
        else:
            self.roster.change(_edited(self.roster.current, {"lat": lat, "lon": lon}), is_on=True)

    def take_stations(self, stations: list[Station]) -> None:
        """From a file. What the user had made stays in the list, switched off."""
        if len(stations) > _MOST_FROM_A_FILE:
            raise ValueError(f"{len(stations):,} stations are too many for a panel. Select up to {_MOST_FROM_A_FILE}.")
        self.roster.replace(stations, keep=lambda station: not presets.is_untouched_site(station))

    def take_terrain(self, horizon: list[tuple[float, float]]) -> str:
        """From a file, for the station that is being edited. Returns HTML that says which that was, with a picture."""
        station = _edited(self.roster.current, {"horizon": horizon})
        self.roster.change(station)
        return text.block("line", f"{text.place(station)} now has this terrain.") + _skyline_picture(station)

    def _set(self, field: str, value: object) -> None:
        self._change({field: value})

    def _change(self, changes: Mapping[str, object]) -> None:
        with self._host.attempt():
            self.roster.change(_edited(self.roster.current, changes))

    def _take_preset(self, stations: list[Station]) -> None:
        """One site joins a network. Anything else takes the place of all that are on."""
        joins_a_network = len(stations) == 1 and len(self.roster.items_on) > 1
        if joins_a_network and stations[0] not in self.roster.items_on:
            self.roster.add(stations[0])
        else:
            self.take_stations(stations)

    def _add_beside(self) -> None:
        current = self.roster.current
        further_east = float(current.lon) + 60
        self._add(lat=float(current.lat), lon=(further_east + 180) % 360 - 180)

    def _add(self, *, lat: float, lon: float) -> None:
        taken = [station.name for station in self.roster.items]
        numbered = (f"Station {number}" for number in count(len(taken) + 1))
        name = next(name for name in numbered if name not in taken)
        self.roster.add(replace(self.roster.current, lat=lat, lon=lon, height_m=0, horizon=None, name=name))


def _skyline_picture(station: Station) -> str:
    """From north through east and back to north."""
    elevations = skyline_samples(station, _SKYLINE_POINTS)
    lowest = float(elevations.min())
    highest = float(elevations.max())
    floor = min(lowest, 0)
    heights = 0.9 * (elevations - floor) / max(highest - floor, 1)
    outline = " ".join(f"{index},{1 - height:.2f}" for index, height in enumerate(heights))
    width = _SKYLINE_POINTS - 1
    picture = f"<polygon points='0,1 {outline} {width},1'/>"
    svg = f"<svg class='ew-skyline' viewBox='0 0 {width} 1' preserveAspectRatio='none'>{picture}</svg>"
    return svg + text.block("soft", f"Skyline, N–E–S–W–N: {lowest:.1f}° to {highest:.1f}°.")


def _edited(station: Station, changes: Mapping[str, object]) -> Station:
    """Madrid moved is Madrid no more, but a name that the user gave stays."""
    is_moved = "lat" in changes or "lon" in changes
    if is_moved and presets.is_preset_site(station):
        changes = {**changes, "name": ""}
    return edited(station, changes)
