"""The Dashboard: every panel as a tab, over one scenario."""

from __future__ import annotations

from collections.abc import Callable
from typing import Unpack

import ipywidgets as ui
import traitlets

from ergowidgets.model.dates import DateLike, Duration
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Stations

from .averages import AveragesPanel
from .constellation import ConstellationPanel
from .controls.mission_controls import opening_days
from .convergence import Convergence
from .core.exports import Table
from .core.inputs import styled
from .core.panel import SCENARIO_TRAITS, BoxKeywords, Panel
from .core.traits import Checked
from .explorer import Explorer
from .trade_space import TradeSpace

_TABS: dict[str, Callable[[Panel], Panel]] = {
    "Explorer": lambda shared: Explorer(
        shared.orbit, shared.stations, shared.half_fov, shared.days, start=shared.start
    ),
    "Constellation": lambda shared: ConstellationPanel(
        None, shared.stations, shared.half_fov, shared.days, start=shared.start
    ),
    "Trade space": lambda shared: TradeSpace(
        shared.stations, shared.half_fov, orbit=shared.orbit, days=shared.days, start=shared.start
    ),
    "Averages": lambda shared: AveragesPanel(shared.orbit, days=shared.days, start=shared.start),
    "Convergence": lambda shared: Convergence(
        shared.orbit, shared.stations, shared.half_fov, shared.days, start=shared.start
    ),
}
"""For each title, what makes its panel from the Dashboard's traits."""
_TITLES = tuple(_TABS)


def _check_tab(title: object) -> str:
    if not isinstance(title, str) or title not in _TITLES:
        raise ValueError(f"tab={title!r:.60} is unknown. Pass one of {', '.join(map(repr, _TITLES))}.")
    return title


class Dashboard(Panel):
    """Every panel as a tab, over one scenario.

    A tab is built when it is first shown, and does no work while it is hidden. The exports are those of the tab
    that is shown. Each argument is also a trait, which goes both ways.

    Parameters
    ----------
    orbit : Orbit, optional
        The satellite, with no arrays. By default, a wide ellipse.
    stations : Station or list of Station, optional
        By default, Madrid. The trait is a list, which may be changed in place.
    half_fov : float, default 90
        Half angle of the satellite's sensor about nadir, in degrees.
    days : float, optional
        Mission length in days. By default the long run, or 90 days for an orbit with an epoch.
    tab : {"Explorer", "Constellation", "Trade space", "Averages", "Convergence"}, optional
        The tab that is shown. By default, the first.
    start : datetime or str, optional
        When the mission begins. By default, at the epoch.
    **keywords
        ``layout``, ``tooltip`` or ``box_style``, as for any box.

    Attributes
    ----------
    panel : widget
        The panel of the tab that is shown. It is read-only.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> dashboard = ew.Dashboard(half_fov=60, tab="Convergence")
    >>> dashboard.panel.half_fov
    60.0
    >>> dashboard.close()
    """

    tab = Checked(_check_tab, default=_TITLES[0], help="The title of the tab that is shown.")
    panel = traitlets.Instance(Panel, allow_none=True, read_only=True, help="The panel that is shown.")

    _INPUTS = (*SCENARIO_TRAITS, "tab")

    def __init__(
        self,
        orbit: Orbit | None = None,
        stations: Stations | None = None,
        half_fov: float = 90.0,
        days: Duration | None = None,
        *,
        tab: str | None = None,
        start: DateLike | None = None,
        **keywords: Unpack[BoxKeywords],
    ) -> None:
        inputs = {
            "orbit": orbit,
            "stations": stations,
            "half_fov": half_fov,
            "days": opening_days(orbit, days),
            "start": start,
        }
        super().__init__({**inputs, "tab": tab}, keywords)

    def _build(self) -> ui.Widget:
        self._panels: dict[str, Panel] = {}
        self._tabs = ui.Tab([ui.VBox() for _ in _TITLES], titles=_TITLES)
        self._tabs.observe(self._turned, "selected_index")
        return styled(self._tabs, "tabs")

    def _turned(self, change: traitlets.Bunch) -> None:
        if change.new is not None:
            self.tab = _TITLES[change.new]

    def _draw(self) -> None:
        self._tabs.selected_index = _TITLES.index(self.tab)
        shown = self._shown()
        if self.panel is not None and self.panel is not shown:
            self.panel._rest()
        self.set_trait("panel", shown)
        _copy_scenario(source=self, target=shown, blamed=shown)
        shown._refresh()

    def _shown(self) -> Panel:
        """The panel of the tab, which is built if need be."""
        if self.tab not in self._panels:
            panel = _TABS[self.tab](self)
            panel.observe(self._take_from_tab, SCENARIO_TRAITS)
            self._panels[self.tab] = panel
            self._tabs.children[_TITLES.index(self.tab)].children = [panel]
        return self._panels[self.tab]

    def _take_from_tab(self, change: traitlets.Bunch) -> None:
        tab: Panel = change.owner
        if tab is self.panel:
            _copy_scenario(source=tab, target=self, blamed=tab)

    def _exported(self) -> Panel:
        return self._shown()

    def _table(self) -> Table:
        return self._shown()._table()

    def _python(self) -> str:
        return self._shown()._python()


def _copy_scenario(*, source: Panel, target: Panel, blamed: Panel) -> None:
    """It can be refused: a station may lie below the shared orbit, and above one of a constellation's."""
    with target._lock:
        try:
            target._set_traits({name: getattr(source, name) for name in SCENARIO_TRAITS})
        except ValueError as error:
            blamed._desk.say(str(error))
