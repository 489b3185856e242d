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
from ergowidgets.scene.views.orbit_view import OrbitView

from .controls.layer_controls import Layer, LayerControls
from .controls.mission_controls import opening_days, unknown_angles_notice
from .controls.scenario_controls import ScenarioControls
from .core import text
from .core.advice import MISSION_CURE
from .core.background import job
from .core.exports import Table, keywords, script
from .core.inputs import Pages
from .core.layout import Parts
from .core.panel import BoxKeywords, Panel
from .figures.flat_map import FlatMap
from .figures.view_figures import ViewFigures, station_table, work_out_details

_GLOBE = "Globe"
_MAP = "Flat map"


def _layers(view: OrbitView) -> list[Layer]:
    """It opens on one idea: the dots that the cone lights."""
    dots = text.swatch(palette.LIT, "time in view") + text.swatch(palette.DOT, "time out of view")
    density = text.colour_bar(palette.DENSITY, f"slice: {LOWEST_DENSITY:g}", f"{HIGHEST_DENSITY:g} × mean density")
    track = text.colour_bar(palette.TRACK, "track: periapsis", "apoapsis")
    ground_track = text.swatch(palette.GROUND_TRACK, "ground track")
    return [
        Layer("Body", view.globe.reveal, text.swatch(palette.STATION, "station"), opens_on=True),
        Layer("Cones", view.cones.reveal, text.swatch(palette.CONE, "its cone"), opens_on=True),
        Layer("Dots", view.cloud.reveal, dots, opens_on=True),
        Layer("Slice", view.section.reveal, density, opens_on=False),
        Layer("Track", view.track.reveal, track, opens_on=False),
        Layer("Ground track", view.ground_track.reveal, ground_track, opens_on=False),
    ]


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
        self._pages = Pages(self._controls.pages())
        on_click = self._controls.stations.click_handler(self._pages)
        self._map = FlatMap(on_click)
        self._view = OrbitView(on_click)
        globe = [self._view.stage.canvas, *LayerControls(_layers(self._view)).widgets]
        self._pictures = Pages({_GLOBE: globe, _MAP: self._map.widgets}, on_turn=self._redraw)
        return self._arranged(
            Parts(
                picture=[self._pictures.widget],
                answer=self._figures.answer,
                controls=[self._pages.widget],
                details=self._figures.details,
            )
        )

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
