"""The stations' masks over the density of the ground track. Rasters are right at the poles and the antimeridian."""

from __future__ import annotations

from functools import cache

import ipywidgets as ui
import numpy as np
from PIL import Image, ImageFilter

from ergowidgets.model.body import is_earth
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station
from ergowidgets.plot_data.map_rasters import stations_in_reach, track_density
from ergowidgets.scene import palette
from ergowidgets.scene.land import land_share
from ergowidgets.widgets.core import text

from .charts import Chart, plot
from .raster import Raster, png

_ROWS, _LEVELS, _DENSITY_RANGE = 450, 24, (0.4, 5.0)
_WORLD = (-180, 180, -90, 90)
_LEGEND = text.legend(
    text.colour_bar(palette.DENSITY, f"ground track: {_DENSITY_RANGE[0]:g}", f"{_DENSITY_RANGE[1]:g} × mean density"),
    text.swatch(palette.SPACE, "never overhead"),
    text.swatch(palette.CONE, "in view from periapsis"),
    text.swatch(palette.CONE + "55", "from apoapsis"),
    text.swatch(palette.STATION, "station"),
)


def _outline(inside: np.ndarray) -> np.ndarray:
    return inside & (np.array(Image.fromarray(inside.astype(np.uint8)).filter(ImageFilter.MinFilter(3))) == 0)


@cache
def _coasts() -> bytes:
    land = land_share(1024) > 127
    return png(land.astype(int) + _outline(land), [(0, 0, 0, 0), (255, 255, 255, 28), (255, 255, 255, 170)])


class FlatMap:
    def __init__(self) -> None:
        chart = Chart("Longitude (°E)", "Latitude (°N)", 330)
        chart.x_range(-180, 180, range(-180, 181, 60))
        chart.y_range(-90, 90, range(-90, 91, 30))
        self._density, self._land, self._masks = Raster(chart), Raster(chart), Raster(chart)
        self._land.show(_coasts(), _WORLD)
        self._stations = chart.dots(palette.STATION, default_size=50)
        self.widgets = [chart.widget, ui.HTML(_LEGEND)]

    def show(self, orbit: Orbit, stations: list[Station], half_fov: float, days: float | None) -> None:
        density = track_density(orbit, days, 180 if days is None else 90)
        level = np.log(np.clip(density, *_DENSITY_RANGE) / _DENSITY_RANGE[0]) / np.log(np.divide(*_DENSITY_RANGE[::-1]))
        colours = np.c_[
            np.vstack([palette.rgb(palette.SPACE), palette.ramp(palette.DENSITY, _LEVELS)]), [255] * (_LEVELS + 1)
        ]
        self._density.show(png(np.where(density > 0, 1 + np.rint(level * (_LEVELS - 1)), 0), colours), _WORLD)

        near, far = (
            stations_in_reach(orbit.body, stations, half_fov, orbit.a * (1 + sign * orbit.e), _ROWS) for sign in (-1, 1)
        )
        zones = np.where(
            _outline(near > 0) | _outline(far > 0) | _outline(near > 1), 3, (far > 0).astype(int) + (near > 0)
        )
        self._masks.show(png(zones, [(*palette.rgb(palette.CONE), alpha) for alpha in (0, 40, 100, 255)]), _WORLD)
        self._land.mark.visible = is_earth(orbit.body)
        plot(self._stations, [(s.lon + 180) % 360 - 180 for s in stations], [s.lat for s in stations])
