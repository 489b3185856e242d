"""A globe with its stations, in the frame that turns with the body. Other views add to it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ergowidgets.analysis.support.station_geometry import surface_point
from ergowidgets.model.body import EARTH, Body
from ergowidgets.model.station import Station

from .cones import Markers
from .globe import Globe
from .shaded import Shaded
from .sky import Sky
from .stage import Stage


class GlobeView:
    def __init__(self, on_click: Callable[[float, float], None]) -> None:
        """`on_click` gets the latitude and longitude of a click on the globe."""
        self.sky, self._body = Sky(), EARTH
        self.globe, self.markers = Globe(), Markers(self.sky)
        self.stage = Stage(self.globe.object, self.markers.object)
        self.stage.on_click(self.globe.object, lambda point: on_click(*surface_point(self._body, *point)))

    def add(self, *layers: Shaded) -> None:
        self.stage.world.add([layer.object for layer in layers])

    def face(self, station: Station, aside: float) -> None:
        """From `aside` degrees west of the station, and nearer the equator."""
        self.stage.look_from(0.25 * station.lat + (10 if station.lat >= 0 else -10), station.lon - aside)

    def show_ground(self, body: Body, stations: list[Station], half_fov: float, chosen: int) -> dict[str, Any]:
        """`chosen` is the index of the station being edited, or -1. Returns the sky's uniforms."""
        self._body = body
        sky = self.sky.uniforms(body, stations, half_fov)
        self.globe.show(body)
        self.markers.set(**sky, chosen=chosen)
        return sky
