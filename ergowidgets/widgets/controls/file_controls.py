"""Upload or paste a file, search what it holds, and use some of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as ui

from ergowidgets.files.horizon import horizon_in
from ergowidgets.files.orbits import orbits_in
from ergowidgets.files.source import Source
from ergowidgets.files.stations import stations_in
from ergowidgets.model.orbit import Orbit
from ergowidgets.widgets.core import text
from ergowidgets.widgets.core.inputs import Control, button, choice, reveal, styled

SATELLITES, STATIONS, TERRAIN = "Satellites", "Stations", "Terrain"
_READERS: dict[str, Any] = {SATELLITES: orbits_in, STATIONS: stations_in, TERRAIN: horizon_in}
_HINTS = {
    SATELLITES: "TLEs, an OMM or a table of elements",
    STATIONS: "CSV, GeoJSON, JSON or KML",
    TERRAIN: "azimuth and elevation, for the station being edited",
}
_MOST_LISTED = 200


def _label(item: Any) -> str:
    if isinstance(item, Orbit):
        number = f" #{item.norad_id}" if item.norad_id and str(item.norad_id) != item.name else ""
        return (item.name or f"{item.a:,.0f} km, {item.i:.4g}°") + number
    return text.place(item)


class FileControls:
    def __init__(self, attempt: Callable[[], Any], users: Mapping[str, Callable[[list[Any]], object]]) -> None:
        """`users` takes the chosen items of each kind of file; `attempt` is the panel's guard."""
        self._attempt, self._users = attempt, users
        self._loaded: dict[str, list[tuple[str, Any]]] = {kind: [] for kind in users}
        self._matches: list[int] = []
        self._kind = choice(((f"{kind} ", kind) for kind in users), lambda _: self._list())
        self._upload = ui.FileUpload(description="Upload")
        self._upload.observe(self._uploaded, "value")
        self._pasted, self._status = (
            ui.Textarea(rows=2, continuous_update=True, tooltip="Paste a file's text"),
            ui.HTML(),
        )
        self._search = Control(styled(ui.Text(description="Search"), "text"), lambda _: self._list())
        self._found = ui.SelectMultiple(rows=6, tooltip="What the file holds")
        self._choosing = ui.VBox(
            [
                self._search.widget,
                self._found,
                ui.HBox([button("Use", self._use, "Use those selected, or all that match")]),
            ]
        )
        read = button("Read pasted", lambda: self._read(Source("The pasted text", self._pasted.value)))
        self.widgets = [
            self._kind.widget,
            self._pasted,
            ui.HBox([self._upload, read]),
            self._status,
            self._choosing,
        ]
        self._list()

    def _uploaded(self, change: Any) -> None:
        if change.new:
            self._read(Source(change.new[0]["name"], bytes(change.new[0]["content"])))
            self._upload.value = ()

    def _read(self, source: Source) -> None:
        with self._attempt():
            kind = self._kind.value
            items = _READERS[kind](source)
            if kind == TERRAIN:
                self._users[kind](items)
            else:
                self._loaded[kind] = [(f"{k}. {_label(item)}", item) for k, item in enumerate(items, 1)]
                self._search.show("")
                self._list()
            self._status.value += "".join(text.block("notice", note) for note in source.notes)

    def _list(self) -> None:
        kind, wanted = self._kind.value, self._search.value.casefold().split()
        loaded = self._loaded[kind]
        self._matches = [k for k, (label, _) in enumerate(loaded) if all(word in label.casefold() for word in wanted)]
        self._found.options = tuple((loaded[k][0], k) for k in self._matches[:_MOST_LISTED])
        self._pasted.placeholder = f"Paste {_HINTS[kind]}"
        cut = f"; the first {_MOST_LISTED} are listed" * (len(self._matches) > _MOST_LISTED)
        self._status.value = text.block(
            "soft", f"{len(self._matches):,} of {len(loaded):,} match{cut}." if loaded else ""
        )
        reveal(self._choosing, bool(loaded))

    def _use(self) -> None:
        with self._attempt():
            if not self._matches:
                raise ValueError("Nothing matches the search. Change or clear it.")
            self._users[self._kind.value](
                [self._loaded[self._kind.value][k][1] for k in self._found.value or self._matches]
            )
