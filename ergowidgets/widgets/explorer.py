"""The Explorer: one satellite, its stations, and how much of the time they see it."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple, Unpack

import ipywidgets as ui
import traitlets

from ergowidgets.analysis.doubts.element_sets import why_decay_matters
from ergowidgets.analysis.doubts.long_run import why_limit_misleads
from ergowidgets.analysis.support.ratios import ratio_of
from ergowidgets.model.dates import DateLike, Duration
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station, Stations
from ergowidgets.scene import palette
from ergowidgets.scene.layers.section import HIGHEST_DENSITY, LOWEST_DENSITY
from ergowidgets.scene.views.globe_view import side_angle
from ergowidgets.scene.views.orbit_view import OrbitView

from .controls.mission_controls import MISSION_CURE, opening_days, unknown_angles_notice
from .controls.scenario_controls import ScenarioControls
from .core import text
from .core.background import job
from .core.exports import Table, keywords, script
from .core.inputs import Pages, styled, switch
from .core.panel import BoxKeywords, Panel
from .figures.flat_map import FlatMap
from .figures.view_figures import ViewFigures, station_table, work_out_details

_GLOBE = "Globe"
_MAP = "Flat map"
_LEGEND = text.legend(
    text.swatch(palette.LIT, "time in view"),
    text.swatch(palette.DOT, "time out of view"),
    text.swatch(palette.CONE, "cone"),
    text.swatch(palette.STATION, "station"),
    text.colour_bar(palette.TRACK, "track: periapsis", "apoapsis"),
    text.swatch(palette.GROUND_TRACK, "ground track"),
    text.colour_bar(palette.DENSITY, f"slice: {LOWEST_DENSITY:g}", f"{HIGHEST_DENSITY:g} × mean density"),
)


class _Answer(NamedTuple):
    ratio: float
    doubts: list[str]


def _work_out_answer(scenario: Scenario) -> _Answer:
    ratio = ratio_of(scenario)
    if scenario.days is not None:
        return _Answer(ratio=float(ratio), doubts=[unknown_angles_notice(scenario), why_decay_matters(scenario)])
    doubt = why_limit_misleads(scenario, ratio, ("ratio", "passes"))
    return _Answer(ratio=float(ratio), doubts=[doubt and f"{doubt} {MISSION_CURE}"])


class Explorer(Panel):
    """Sliders for an orbit and its stations, the cones and the measure in 3-D, and the view ratio.

    Each argument is also a trait, which goes both ways.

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
    start : datetime or str, optional
        When the mission begins. By default, at the epoch.
    **keywords
        ``layout``, ``tooltip`` or ``box_style``, as for any box.

    Attributes
    ----------
    ratio : float
        The share of time in view of at least one station, from 0 to 1. It is read-only.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> explorer = ew.Explorer(ew.Orbit.circular(700, 98.2), ew.Station(78.2, 15.4))
    >>> explorer.stations.append(ew.Station(-72, 2.5))
    >>> explorer.ratio == ew.view_ratio(explorer.orbit, explorer.stations)
    True
    >>> explorer.close()
    """

    ratio = traitlets.Float(read_only=True, help="The share of time in view of at least one station.")

    def __init__(
        self,
        orbit: Orbit | None = None,
        stations: Stations | None = None,
        half_fov: float = 90.0,
        days: Duration | None = None,
        *,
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
        super().__init__(inputs, keywords)

    def _build(self) -> ui.Widget:
        self._controls = ScenarioControls(self._desk)
        self._figures = ViewFigures()
        self._map = FlatMap()
        self._view = OrbitView(self._controls.stations.clicked)
        self._view.face(self.stations[0], aside=side_angle(self.orbit))
        globe = [self._view.stage.canvas, self._layer_switches(), ui.HTML(_LEGEND)]
        self._pictures = Pages({_GLOBE: globe, _MAP: self._map.widgets}, on_turn=self._redraw)
        return self._columns(
            controls=[Pages(self._controls.pages()).widget],
            picture=[self._pictures.widget],
            answer=self._figures.widgets,
        )

    def _layer_switches(self) -> ui.Widget:
        view = self._view
        layers = {
            "Body": view.globe,
            "Cones": view.cones,
            "Dots": view.cloud,
            "Slice": view.section,
            "Track": view.track,
            "Ground track": view.ground_track,
        }
        return styled(ui.HBox([switch(name, True, layer.reveal).widget for name, layer in layers.items()]), "layers")

    def _draw(self) -> None:
        scenario = self._scenario()
        self._controls.show(scenario)
        chosen = self._controls.stations.roster.chosen
        if self._pictures.title == _GLOBE:
            self._view.show(scenario, chosen)
        else:
            self._map.show(scenario)
        show = partial(self._show_ratio, scenario, scenario.stations[chosen or 0])
        self._desk.work_out_answer(job(partial(_work_out_answer, scenario), show))

    def _show_ratio(self, scenario: Scenario, chosen: Station, answer: _Answer) -> None:
        ratio = answer.ratio
        self._show_notice(*answer.doubts)
        self._figures.show_ratio(scenario, chosen, float(ratio))
        self._desk.work_out_details(job(partial(work_out_details, scenario, chosen), self._figures.show_details))
        self.set_trait("ratio", float(ratio))

    def _python(self) -> str:
        settings = {"half_fov": self.half_fov, **self._mission_as_python()}
        return script(
            {"orbit": self.orbit, "stations": self.stations, **settings},
            f"ratio = ew.view_ratio(orbit, stations, {keywords(settings)})",
            f"passes = ew.contacts(orbit, stations, {keywords(settings)})",
            "print(ratio, passes)",
        )

    def _table(self) -> Table:
        return station_table(self._scenario())
