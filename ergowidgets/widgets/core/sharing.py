"""The buttons that show a panel's code and its table."""

from __future__ import annotations

import base64
from collections.abc import Callable
from html import escape

import ipywidgets as ui

from .host import Host
from .inputs import button, reveal, styled

_COPY = "navigator.clipboard.writeText(this.nextSibling.textContent).then(() => this.textContent = 'Copied')"
_LINES_SHOWN = 40


class ShareControls:
    """`sheet` lies over the picture. `name` is that of the file to download."""

    def __init__(self, host: Host, *, name: str, python: Callable[[], str], csv: Callable[[], str]) -> None:
        self._host = host
        self._name = name
        self._python = python
        self._csv = csv
        self._content = ui.HTML()
        actions = [button("Copy as Python", self._show_python), button("Table as CSV", self._show_table)]
        self.buttons = styled(ui.HBox(actions), "share")
        self.sheet = styled(ui.VBox([self._content, ui.HBox([button("Close", self.hide)])]), "sheet")
        self.hide()

    def hide(self) -> None:
        self._content.value = ""
        reveal(self.sheet, False)

    def _show(self, *, action: str, shown: str) -> None:
        self._content.value = f"{action}<pre class='tex2jax_ignore' tabindex='0'>{escape(shown)}</pre>"
        reveal(self.sheet, True)

    def _show_python(self) -> None:
        with self._host.attempt():
            copy = f'<button class="jupyter-button" onclick="{_COPY}">Copy to clipboard</button>'
            self._show(action=copy, shown=self._python())

    def _show_table(self) -> None:
        with self._host.attempt():
            table = self._csv()
            # The byte order mark tells a spreadsheet that it is UTF-8.
            packed = base64.b64encode(table.encode("utf-8-sig", "replace")).decode()
            address = f"data:text/csv;base64,{packed}"
            download = f"<a class='jupyter-button' download='{escape(self._name)}.csv' href='{address}'>Download</a>"
            self._show(action=download, shown="".join(table.splitlines(keepends=True)[:_LINES_SHOWN]))
