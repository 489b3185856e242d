"""Upload or paste a file, search what it holds, and use some of it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

import ipywidgets as ui

from ergowidgets.files.horizon import horizon_in
from ergowidgets.files.orbits import orbits_in
from ergowidgets.files.source import Source
from ergowidgets.files.stations import stations_in
from ergowidgets.model.orbit import Orbit
from ergowidgets.widgets.core import text
from ergowidgets.widgets.core.advice import for_a_panel
from ergowidgets.widgets.core.host import Host
from ergowidgets.widgets.core.inputs import Control, button, choice, reveal, styled, upload_button

from .station_controls import StationControls

Item = TypeVar("Item")

_MOST_LISTED = 200


class _Kind(Protocol):
    """A kind of file, and what was last read from one."""

    title: str
    hint: str
    labels: list[str]
    """One for each item that is there to choose from."""

    def read(self, source: Source) -> str:
        """Returns HTML that says what was done with the file, if it was used at once."""

    def use(self, chosen: Sequence[int]) -> None: ...


@dataclass(kw_only=True, eq=False)
class _FileKind(Generic[Item]):
    title: str
    hint: str
    reader: Callable[[Source], list[Item]]
    take: Callable[[list[Item]], str | None]
    name_of: Callable[[Item], str] | None = None
    """With none, there is nothing to choose, and the file is used whole as soon as it is read."""
    items: list[Item] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)

    def read(self, source: Source) -> str:
        items = self.reader(source)
        if self.name_of is None:
            return self.take(items) or ""
        self.items = items
        self.labels = [f"{number}. {self.name_of(item)}" for number, item in enumerate(items, start=1)]
        return ""

    def use(self, chosen: Sequence[int]) -> None:
        self.take([self.items[index] for index in chosen])


def _satellite_name(orbit: Orbit) -> str:
    needs_number = orbit.norad_id and str(orbit.norad_id) != orbit.name
    return text.orbit_name(orbit) + (f" #{orbit.norad_id}" if needs_number else "")


def _kinds(take_orbits: Callable[[list[Orbit]], None], stations: StationControls | None) -> list[_Kind]:
    satellites = _FileKind(
        title="Satellites",
        hint="TLEs, an OMM or a table of elements",
        reader=orbits_in,
        take=take_orbits,
        name_of=_satellite_name,
    )
    if stations is None:
        return [satellites]
    sites = _FileKind(
        title="Stations",
        hint="CSV, GeoJSON, JSON or KML",
        reader=stations_in,
        take=stations.take_stations,
        name_of=text.place,
    )
    terrain = _FileKind(
        title="Terrain",
        hint="azimuth and elevation, for the station being edited",
        reader=horizon_in,
        take=stations.take_terrain,
    )
    return [satellites, sites, terrain]


class FileControls:
    """Chosen satellites go to `take_orbits`. Stations and terrain go to `stations`, if the panel has any."""

    def __init__(
        self, host: Host, *, take_orbits: Callable[[list[Orbit]], None], stations: StationControls | None = None
    ) -> None:
        self._host = host
        self._matches: list[int] = []
        # The space keeps these labels apart from those of the pages.
        options = [(f"{kind.title} ", kind) for kind in _kinds(take_orbits, stations)]
        self._kind = choice(options, lambda _: self._list())
        self._pasted = ui.Textarea(rows=2, continuous_update=True, tooltip="Paste a file's text")
        self._upload = upload_button("Upload", self._read)
        self._status = ui.HTML()
        self._search: Control[str] = Control(styled(ui.Text(description="Search"), "text"), lambda _: self._list())
        self._found = ui.SelectMultiple(rows=6, tooltip="What the file holds")
        use = button("Use", self._use, "Use those selected, or all that match")
        self._choosing = ui.VBox([self._search.widget, self._found, ui.HBox([use])])
        reading = ui.HBox([self._upload, button("Read pasted", self._read_pasted)])
        self.widgets = [self._kind.widget, self._pasted, reading, self._status, self._choosing]
        self._list()

    def _read_pasted(self) -> None:
        self._read(Source(name="The pasted text", content=self._pasted.value))

    def _read(self, source: Source) -> None:
        with self._host.attempt():
            report = self._kind.value.read(source)
            self._search.show("")
            self._list()
            self._status.value += report + "".join(text.block("notice", for_a_panel(note)) for note in source.notes)

    def _list(self) -> None:
        """Shows the items that hold every word of the search."""
        labels = self._kind.value.labels
        words = self._search.value.casefold().split()
        self._matches = [index for index, label in enumerate(labels) if all(word in label.casefold() for word in words)]
        self._found.options = tuple((labels[index], index) for index in self._matches[:_MOST_LISTED])
        self._pasted.placeholder = f"Paste {self._kind.value.hint}"
        cut = f"; the first {_MOST_LISTED} are listed" if len(self._matches) > _MOST_LISTED else ""
        summary = f"{len(self._matches):,} of {len(labels):,} match{cut}." if labels else ""
        self._status.value = text.block("soft", summary)
        reveal(self._choosing, bool(labels))

    def _use(self) -> None:
        with self._host.attempt():
            if not self._matches:
                raise ValueError("Nothing matches the search. Change or clear it.")
            self._kind.value.use(self._found.value or self._matches)
