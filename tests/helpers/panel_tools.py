"""Works a panel from Python, through the same controls that a user has."""

import json
import re
from html import unescape

import ipywidgets as ui

from ergowidgets.widgets.core.widget_tree import widgets_within

PANELS = [
    "Explorer",
    "ConstellationPanel",
    "TradeSpace",
    "AveragesPanel",
    "Convergence",
    "Torus",
    "MapPanel",
    "LinkPanel",
]


def live_widgets():
    return set(ui.widgets.widget._instances)


def control(panel, label, kind=ui.FloatText):
    alike = [w for w in widgets_within(panel) if type(w) is kind and w.description.startswith(label)]
    (found,) = [w for w in alike if w.description == label] or alike
    return found


def press(panel, label):
    control(panel, label, ui.Button).click()


def choose(panel, option):
    """Picks an option, by its label, in the one menu or row of buttons that has it."""
    (found,) = (w for w in widgets_within(panel) if option in getattr(w, "_options_labels", ()))
    found.label = option


def words(panel):
    panel._settle()
    pieces = (w.value for w in widgets_within(panel) if isinstance(w, ui.HTML) and "<style" not in w.value)
    return unescape(re.sub(r"<[^>]+>", " ", " ".join(pieces)))


def count_bytes(monkeypatch):
    """A list that gets the size of every message sent to the browser from now on."""
    sizes = []

    def send(self, message, buffers=None):
        sizes.append(len(json.dumps(message, default=str)) + sum(memoryview(b).nbytes for b in buffers or ()))

    monkeypatch.setattr(ui.Widget, "_send", send)
    return sizes
