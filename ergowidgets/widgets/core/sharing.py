"""The buttons that take a panel's work out, as a scenario, as code or as a table, and that bring a scenario in."""

from __future__ import annotations

import base64
import os
from collections.abc import Callable
from html import escape
from typing import NamedTuple

import ipywidgets as ui

from ergowidgets.files.saved_scenario import link_ending
from ergowidgets.files.source import Source

from . import text
from .desk import Desk
from .inputs import button, reveal, styled, upload_button

_COPY = "navigator.clipboard.writeText({}).then(() => this.textContent = 'Copied')"
_LINES_SHOWN = 40
_LONGEST_LINK = 8000
"""Characters. Many servers and mail programs refuse more."""


class Exports(NamedTuple):
    """Each gives the text of one."""

    python: Callable[[], str]
    csv: Callable[[], str]
    scenario: Callable[[], str]


def served_address() -> str:
    """The address at which Voilà was asked for this page. It is empty in a notebook."""
    return os.environ.get("VOILA_REQUEST_URL", "")


class ShareControls:
    """`sheet` lies over the picture. `name` is that of the files to download. `load` gets an opened scenario."""

    def __init__(self, desk: Desk, *, name: str, exports: Exports, load: Callable[[Source], object]) -> None:
        self._desk = desk
        self._name = name
        self._exports = exports
        self._load = load
        self._content = ui.HTML()
        save = button("Save", self._show_scenario, "Save the scenario as a file")
        keeping = [desk.undo, desk.redo, save, upload_button("Open", self._open, "Open a saved scenario")]
        exporting = [button("Copy as Python", self._show_python), button("Table as CSV", self._show_table)]
        self.buttons = styled(ui.VBox([ui.HBox(keeping), ui.HBox(exporting)]), "share")
        self.sheet = styled(ui.VBox([self._content, ui.HBox([styled(button("Close", self.hide), "close")])]), "sheet")
        self.hide()

    def stand_for(self, *, scenario: Callable[[], str], load: Callable[[Source], object]) -> None:
        """Makes Save and Open act on the Dashboard that this panel is a tab of."""
        self._exports = self._exports._replace(scenario=scenario)
        self._load = load

    def hide(self) -> None:
        reveal(self.sheet, False)
        self._content.value = ""

    def _open(self, source: Source) -> None:
        with self._desk.attempt():
            self._load(source)

    def _show(self, *, action: str, shown: str) -> None:
        reveal(self.sheet, True)
        self._content.value = f"{action}<pre class='tex2jax_ignore' tabindex='0'>{escape(shown)}</pre>"

    def _show_python(self) -> None:
        with self._desk.attempt():
            copy = _copy_button("Copy to clipboard", "this.nextSibling.textContent")
            self._show(action=copy, shown=self._exports.python())

    def _show_table(self) -> None:
        with self._desk.attempt():
            table = self._exports.csv()
            # The byte order mark tells a spreadsheet that it is UTF-8.
            download = _download(table.encode("utf-8-sig", "replace"), name=f"{self._name}.csv", kind="text/csv")
            self._show(action=download, shown=_opening_of(table))

    def _show_scenario(self) -> None:
        with self._desk.attempt():
            scenario = self._exports.scenario()
            download = _download(scenario.encode(), name=f"{self._name}.json", kind="application/json")
            self._show(action=download + (_link(scenario) if served_address() else ""), shown=_opening_of(scenario))


def _opening_of(lines: str) -> str:
    return "".join(lines.splitlines(keepends=True)[:_LINES_SHOWN])


def _copy_button(label: str, javascript: str) -> str:
    return f'<button class="jupyter-button" onclick="{_COPY.format(javascript)}">{label}</button>'


def _download(content: bytes, *, name: str, kind: str) -> str:
    address = f"data:{kind};base64,{base64.b64encode(content).decode()}"
    return f"<a class='jupyter-button' download='{escape(name)}' href='{address}'>Download</a>"


def _link(scenario: str) -> str:
    ending = link_ending(scenario)
    if len(ending) > _LONGEST_LINK:
        return text.block("soft", "This scenario is too large for a link. Hand out the file.")
    copy = _copy_button("Copy link", "location.origin + location.pathname + this.nextSibling.search")
    return f" {copy}<a class='ew-link' href='{ending}' target='_blank'>Open the link</a>"
