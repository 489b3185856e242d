"""The Explorer: one satellite, its stations, and how much of the time they see it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import ipywidgets as ui
import numpy as np
import traitlets

from ..analysis.sites import switch_radius
from ..analysis.view_ratio import view_ratio
from ..model.orbit import Orbit
from ..scene import palette
from ..scene.orbit_view import OrbitView
from ..scene.section import DENSITY_RANGE
from . import text
from .charts import latitude_chart, plot
from .controls import Slider, pages, styled, switch
from .orbit_controls import OrbitControls
from .panel import Panel
from .station_controls import StationControls

_LATITUDES = np.linspace(-90, 90, 91)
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
        super().__init__({"orbit": orbit, "stations": stations, "half_fov": half_fov, "days": days}, keywords)

    def _build(self) -> Any:
        self._orbit_controls = OrbitControls(lambda make: self._edit(lambda: {"orbit": make()}))
        self._station_controls = StationControls(self._edit, self._redraw)
        self._sensor = Slider("Sensor half angle (°)", 1, 90, lambda x: self._edit(lambda: {"half_fov": x}), step=0.5)
        self._view = view = OrbitView(self._station_controls.clicked)
        view.face(self.orbit, self.stations[0])
        layers = {"Globe": view.globe, "Cones": view.cones, "Dots": view.cloud, "Slice": view.section}
        layers |= {"Track": view.track, "Ground track": view.ground_track}
        switches = [switch(name, True, layer.reveal).widget for name, layer in layers.items()]
        self._headline, self._chart = ui.HTML(), latitude_chart("In view (%)")
        self._curve, self._here = self._chart.line(), self._chart.dots()
        orbit_page = [self._orbit_controls.body.widget, *self._orbit_controls.widgets, self._sensor.widget]
        controls, _ = pages({"Orbit": orbit_page, "Stations": self._station_controls.widgets})
        return self._columns(
            [controls],
            [view.stage.canvas, styled(ui.HBox(switches), "layers"), ui.HTML(_LEGEND)],
            [self._headline, self._chart.widget],
        )

    def _draw(self) -> None:
        orbit, stations, half_fov = self.orbit, self.stations, self.half_fov
        self._orbit_controls.show(orbit)
        self._station_controls.show(stations, orbit.body)
        self._sensor.show(half_fov)
        self._view.show(orbit, stations, half_fov, self.days, self._station_controls.chosen)
        station = stations[max(self._station_controls.chosen, 0)]
        ratio = view_ratio(orbit, stations, half_fov=half_fov)
        meaning = f"{text.duration(ratio * 1440)} a day in view"
        self._headline.value = text.headline(text.percent(ratio), "of the time", meaning, self._binding(station))
        curve = 100 * view_ratio(orbit, replace(station, lat=_LATITUDES), half_fov=half_fov)
        self._chart.y_from_zero(curve.max())
        plot(self._curve, _LATITUDES, curve)
        plot(self._here, [station.lat], [100 * ratio])
        self.set_trait("ratio", ratio)

    def _binding(self, station: Any) -> str:
        orbit = self.orbit
        radius = switch_radius(orbit, station, self.half_fov)
        if radius <= orbit.a * (1 - orbit.e):
            return "The station's least elevation binds."
        if radius >= orbit.a * (1 + orbit.e):
            return "The sensor's half angle binds."
        return f"The sensor binds below {radius - orbit.body.radius:,.0f} km, the least elevation above."
