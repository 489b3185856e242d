"""The parts of a panel. style.css arranges them for the width that there is."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from typing import NamedTuple

import ipywidgets as ui

from .inputs import styled


class Parts(NamedTuple):
    picture: Sequence[ui.Widget]
    answer: Sequence[ui.Widget]
    """It is always in sight of the controls, so it must be short. The headline comes first."""
    controls: Sequence[ui.Widget]
    details: Sequence[ui.Widget] = ()


def arranged(parts: Parts) -> ui.Box:
    """A box for each part, in the order of `Parts`."""
    boxes = [styled(ui.VBox(list(children)), name) for name, children in parts._asdict().items()]
    return styled(ui.Box(boxes), "columns")


def style_widget() -> ui.HTML:
    """The styles, and the script that runs when they have loaded."""
    folder = files(__package__)
    styles = folder.joinpath("style.css").read_text(encoding="utf-8")
    script = folder.joinpath("access.js").read_text(encoding="utf-8")
    return styled(ui.HTML(f'<style onload="{escape(script)}">{styles}</style>'), "hidden")
