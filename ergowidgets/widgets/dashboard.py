"""The Dashboard: every panel as a tab, over one scenario."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as ui
import traitlets

from ergowidgets.model.orbit import Orbit
from ergowidgets.widgets.controls.span_controls import opening_span
from ergowidgets.widgets.core.inputs import styled
from ergowidgets.widgets.core.panel import Panel
from ergowidgets.widgets.core.traits import Checked

from .averages import AveragesPanel
from .constellation import ConstellationPanel
from .convergence import Convergence
from .explorer import Explorer
from .trade_space import TradeSpace

_MAKERS: dict[str, Callable[[Any], Panel]] = {
    "Explorer": lambda shared: Explorer(shared.orbit, shared.stations, shared.half_fov, shared.days),
    "Constellation": lambda shared: ConstellationPanel(None, shared.stations, shared.half_fov, shared.days),
    "Trade space": lambda shared: TradeSpace(shared.stations, shared.half_fov, orbit=shared.orbit),
    "Averages": lambda shared: AveragesPanel(shared.orbit),
    "Convergence": lambda shared: Convergence(shared.orbit, shared.stations, shared.half_fov, shared.days),
}
_TITLES, _SHARED = tuple(_MAKERS), Panel._INPUTS


def _check_tab(title: Any) -> str:
    if title not in _TITLES:
        raise ValueError(f"tab={title!r:.60} is unknown. Pass one of {', '.join(map(repr, _TITLES))}.")
    return title


class Dashboard(Panel):
    """The five panels as tabs. A tab is built when first shown, and does no work while hidden.

    The traits `orbit`, `stations`, `half_fov`, `days` and `tab`, the title of the one shown, go both ways.
    `panel` is that tab's panel, and the exports are its exports.
    """

    tab: Any = Checked(_check_tab, _TITLES[0], "The title of the tab that is shown.")
    panel = traitlets.Instance(Panel, allow_none=True, read_only=True, help="The panel that is shown.")

    _INPUTS = (*_SHARED, "tab")

    def __init__(
        self, orbit: Orbit | None = None, stations: Any = None, half_fov: float = 90.0, days: Any = None,
        *, tab: str | None = None, **keywords: Any,
    ) -> None:  # fmt: skip
        inputs = {"orbit": orbit, "stations": stations, "half_fov": half_fov, "days": opening_span(orbit, days)}
        super().__init__({**inputs, "tab": tab}, keywords)

    def _build(self) -> Any:
        self._panels: dict[str, Panel] = {}
        self._passing_on = False
        self._tabs = ui.Tab([ui.VBox() for _ in _TITLES], titles=_TITLES)
        self._tabs.observe(self._turned, "selected_index")
        return styled(self._tabs, "tabs")

    def _turned(self, change: Any) -> None:
        if change.new is not None:
            self.tab = _TITLES[change.new]

    def _draw(self) -> None:
        index = self._tabs.selected_index = _TITLES.index(self.tab)
        if self.tab not in self._panels:
            self._panels[self.tab] = _MAKERS[self.tab](self)
            self._panels[self.tab].observe(self._take_from, _SHARED)
            self._tabs.children[index].children = [self._panels[self.tab]]
        panel: Any = self._panels[self.tab]
        if self.panel is not None and self.panel is not panel:
            self.panel._rest()
        self.set_trait("panel", panel)
        self._passing_on = True
        try:
            panel._update(**{name: getattr(self, name) for name in _SHARED})
            panel._refresh()
        except ValueError as error:  # A station may lie above one of the constellation's own satellites.
            panel._say(str(error))
        finally:
            self._passing_on = False

    def _take_from(self, change: Any) -> None:
        if change.owner is self.panel and not self._passing_on:
            self._update(**{name: getattr(change.owner, name) for name in _SHARED})

    def _settle(self) -> None:
        self._panels[self.tab]._settle()

    def _table(self) -> tuple[Sequence[str], Sequence[Sequence[Any]]]:
        return self._panels[self.tab]._table()

    def to_python(self) -> str:
        return self._panels[self.tab].to_python()

    def to_html(self, path: str | os.PathLike[str]) -> None:
        self._panels[self.tab].to_html(path)
