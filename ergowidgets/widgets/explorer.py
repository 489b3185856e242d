"""The Explorer: one satellite, its stations, and how much of the time they see it."""

from __future__ import annotations

from functools import partial
from typing import Any

import ipywidgets as ui
import traitlets

from ergowidgets.analysis.support.station_geometry import off_the_poles
from ergowidgets.analysis.support.warning import why_unmixed
from ergowidgets.analysis.view_ratio import view_ratio
from ergowidgets.model.orbit import Orbit
from ergowidgets.scene import palette
from ergowidgets.scene.orbit_view import OrbitView, side_angle
from ergowidgets.scene.section import DENSITY_RANGE
from ergowidgets.widgets.controls.scenario_controls import ScenarioControls
from ergowidgets.widgets.controls.span_controls import SPAN_CURE, opening_span, unknown_angles_notice
from ergowidgets.widgets.core import text
from ergowidgets.widgets.core.exports import script
from ergowidgets.widgets.core.inputs import pages, styled, switch
from ergowidgets.widgets.core.panel import Panel
from ergowidgets.widgets.figures.flat_map import FlatMap
from ergowidgets.widgets.figures.view_figures import View, ViewFigures, station_table, work_out

_GLOBE, _MAP = "Globe", "Flat map"
_LEGEND = text.legend(
    text.swatch(palette.LIT, "time in view"),
    text.swatch(palette.DOT, "time out of view"),
    text.swatch(palette.CONE, "cone"),
    text.swatch(palette.STATION, "station"),
    text.colour_bar(palette.TRACK, "track: periapsis", "apoapsis"),
    text.swatch(palette.GROUND_TRACK, "ground track"),
    text.colour_bar(palette.DENSITY, f"slice: {DENSITY_RANGE[0]:g}", f"{DENSITY_RANGE[1]:g} × mean density"),
)


class Explorer(Panel):
    """Sliders for an orbit and its stations, the cones and the measure in 3-D, and the view ratio.

    The traits `orbit`, `stations`, `half_fov` and `days` go both ways; `ratio` is read-only.
    An orbit with an epoch, such as one from a TLE, opens with a span of 90 days.
    """

    ratio = traitlets.Float(read_only=True, help="The share of time in view of at least one station.")

    def __init__(
        self,
        orbit: Orbit | None = None,
        stations: Any = None,
        half_fov: float = 90.0,
        days: Any = None,
        **keywords: Any,
    ) -> None:
        super().__init__(
            {"orbit": orbit, "stations": stations, "half_fov": half_fov, "days": opening_span(orbit, days)}, keywords
        )

    def _build(self) -> Any:
        self._controls, self._figures, self._map = ScenarioControls(self), ViewFigures(), FlatMap()
        self._view = view = OrbitView(self._controls.stations.clicked)
        view.face(self.stations[0], side_angle(self.orbit))
        layers = {"Body": view.globe, "Cones": view.cones, "Dots": view.cloud, "Slice": view.section}
        layers |= {"Track": view.track, "Ground track": view.ground_track}
        switches = ui.HBox([switch(name, True, layer.reveal).widget for name, layer in layers.items()])
        globe = [view.stage.canvas, styled(switches, "layers"), ui.HTML(_LEGEND)]
        picture, self._page = pages({_GLOBE: globe, _MAP: self._map.widgets}, self._redraw)
        return self._columns([pages(self._controls.pages())[0]], [picture], self._figures.widgets)

    def _draw(self) -> None:
        orbit, stations, half_fov, days = self.orbit, self.stations, self.half_fov, self.days
        self._controls.show()
        chosen = self._controls.stations.roster.chosen
        if self._page.value == _GLOBE:
            self._view.show(orbit, stations, half_fov, days, chosen)
        else:
            self._map.show(orbit, stations, half_fov, days)
        cause = why_unmixed(orbit, longitude_matters=off_the_poles(stations)) if days is None else ""
        self._notify((cause and f"{cause} {SPAN_CURE}") or unknown_angles_notice(orbit, days))
        view = View(orbit, stations, stations[max(chosen, 0)], half_fov, days)
        self._compute_first(
            partial(view_ratio, orbit, stations, half_fov=half_fov, days=days), partial(self._show_ratio, view)
        )

    def _show_ratio(self, view: View, ratio: float) -> None:
        self._figures.show_ratio(view, ratio)
        self._compute(partial(work_out, view), self._figures.show_details)
        self.set_trait("ratio", ratio)

    def to_python(self) -> str:
        return script(
            {name: getattr(self, name) for name in self._INPUTS},
            "ratio = ew.view_ratio(orbit, stations, half_fov=half_fov, days=days)",
            "passes = ew.contacts(orbit, stations, half_fov=half_fov, days=days)",
            "print(ratio, passes)",
        )

    def _table(self) -> tuple[list[str], list[Any]]:
        return station_table(self.orbit, self.stations, self.half_fov, self.days)
