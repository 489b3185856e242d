"""A globe with its stations. Other views add to it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from ergowidgets.model.body import EARTH
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station
from ergowidgets.plot_data.station_shapes import LatLon, surface_point
from ergowidgets.scene.engine.shaded import Uniforms
from ergowidgets.scene.engine.stage import Stage
from ergowidgets.scene.layers.globe import Globe
from ergowidgets.scene.layers.markers import Markers
from ergowidgets.scene.layers.sky import Sky

ClickHandler: TypeAlias = Callable[[LatLon], object]


class GlobeView:
    """`on_click` gets the place of each click on the globe."""

    def __init__(self, on_click: ClickHandler) -> None:
        self._body = EARTH
        self.sky = Sky()
        self.globe = Globe()
        self._markers = Markers(self.sky)
        self.stage = Stage(self.globe, self._markers)
        self.stage.on_click(self.globe, lambda point: on_click(surface_point(self._body, point)))

    def face(self, station: Station, *, aside: float) -> None:
        """From `aside` degrees west of the station, and nearer the equator."""
        towards_its_pole = 10 if station.lat >= 0 else -10
        self.stage.look_from(lat=0.25 * float(station.lat) + towards_its_pole, lon=float(station.lon) - aside)

    def show_ground(self, scenario: Scenario, chosen: int | None) -> Uniforms:
        """`chosen` is the index of the station that is being edited. Returns the sky's uniforms, for other layers."""
        self._body = scenario.body
        sky = self.sky.uniforms(scenario)
        self.globe.show(scenario.body)
        self._markers.show(sky, chosen)
        return sky


def side_angle(orbit: Orbit) -> float:
    """In degrees. Seen from the side a cone shows its outline, but under a low orbit that would put it on the limb."""
    return 72 if orbit.a > 1.5 * orbit.body.radius else 30
