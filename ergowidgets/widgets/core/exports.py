"""What leaves a panel: Python that repeats it, its table, and a page with its picture."""

from __future__ import annotations

import base64
import io
import json
import re
from collections.abc import Callable, Sequence
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as ui
from ipywidgets.embed import embed_minimal_html
from jupyter_core.paths import jupyter_path

from ergowidgets.model.body import BODIES

from . import text
from .inputs import button, reveal, styled
from .widget_tree import widgets_within

_NAMES = (*sorted(BODIES), "Body", "Orbit", "Station", "Walker", "fields")
_LIBRARIES = {name: f"{name}/index.js" for name in ("bqplot", "bqscales", "jupyter-threejs")} | {
    "three": "jupyter-threejs/three.js"
}
_COPY = "navigator.clipboard.writeText(this.nextSibling.textContent).then(() => this.textContent = 'Copied')"
_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>{title}</title>
<style>body > .ew-table :is(td, th) {{ padding: 2px 8px; font-size: 13px; }}</style></head>
<body style="font-family: sans-serif; max-width: 1100px; margin: 1em auto"><h1>{title}</h1>
{snippet}
FIGURES
</body></html>
"""


def script(values: dict[str, Any], *lines: str) -> str:
    """Python that sets these names, and then runs the lines."""

    def literal(value: Any) -> str:
        several = isinstance(value, list) and len(value) > 1
        return "[\n" + "".join(f"    {item!r},\n" for item in value) + "]" if several else repr(value)

    setting = "".join(f"{name} = {literal(value)}\n" for name, value in values.items())
    used = [name for name in _NAMES if re.search(rf"\b{name}\b", setting)]
    return (
        f"import ergowidgets as ew\nfrom ergowidgets import {', '.join(used)}\n\n{setting}\n" + "\n".join(lines) + "\n"
    )


def _installed_scripts() -> str:
    """The drawing libraries go into the page, since not every release of bqplot is on the CDN."""
    paths = {}
    for name, file in _LIBRARIES.items():
        for path in [path for path in map(Path, jupyter_path("nbextensions", file)) if path.exists()][:1]:
            paths[name] = "data:text/javascript;base64," + base64.b64encode(path.read_bytes()).decode()
    return f"<script>window.require?.config({json.dumps({'paths': paths})})</script>"


def page(
    name: str, style: Any, columns: Sequence[Any], header: Sequence[str], rows: Sequence[Sequence[Any]], code: str
) -> str:
    """The picture needs ipywidgets' two scripts from a CDN; the table and the code below it need nothing."""
    beside, file = styled(ui.HBox(columns), "columns"), io.StringIO()
    frame = styled(ui.VBox([style, beside]), "panel", "exported")
    try:
        state = {widget.model_id: widget._get_embed_state() for widget in widgets_within(frame)}
        embed_minimal_html(file, [frame], f"ergowidgets {name}", _PAGE, state=state, indent=None)
    finally:
        for made in (frame, frame.layout, beside, beside.layout):
            made.close()
    cells = (
        [f"{cell:.6g}" if isinstance(cell, float) else "" if cell is None else str(cell) for cell in row]
        for row in rows[:500]
    )
    figures = f"<h2>Figures</h2>{text.table(header, cells)}<h2>In Python</h2><pre>{escape(code)}</pre>"
    return (_installed_scripts() + figures).join(file.getvalue().rsplit("FIGURES", 1))


class ShareControls:
    """Its sheet lies over the picture, and goes as soon as anything changes."""

    def __init__(
        self, name: str, python: Callable[[], str], table: Callable[[], str], attempt: Callable[[], Any]
    ) -> None:
        self._name, self._python, self._table, self._attempt = name, python, table, attempt
        self._content = ui.HTML()
        self.buttons = styled(
            ui.HBox([button("Copy as Python", self._show_python), button("Table as CSV", self._show_table)]), "share"
        )
        self.sheet = styled(ui.VBox([self._content, ui.HBox([button("Close", self.hide)])]), "sheet")
        self.hide()

    def hide(self) -> None:
        self._content.value = ""
        reveal(self.sheet, False)

    def _show(self, action: str, shown: str) -> None:
        self._content.value = f"{action}<pre class='tex2jax_ignore' tabindex='0'>{escape(shown)}</pre>"
        reveal(self.sheet, True)

    def _show_python(self) -> None:
        with self._attempt():
            self._show(f'<button class="jupyter-button" onclick="{_COPY}">Copy to clipboard</button>', self._python())

    def _show_table(self) -> None:
        with self._attempt():
            table = self._table()
            address = "data:text/csv;base64," + base64.b64encode(table.encode("utf-8-sig", "replace")).decode()
            link = f"<a class='jupyter-button' download='{self._name}.csv' href='{address}'>Download</a>"
            self._show(link, "".join(table.splitlines(keepends=True)[:40]))
