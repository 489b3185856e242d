"""A globe with its stations. Other views add to it."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ergowidgets.model.body import EARTH
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station
from ergowidgets.plot_data.daylight import towards_the_sun
from ergowidgets.plot_data.station_shapes import LatLon, surface_point
from ergowidgets.scene.engine.shaded import Uniforms
from ergowidgets.scene.engine.stage import Stage
from ergowidgets.scene.layers.globe import Globe
from ergowidgets.scene.layers.markers import Markers
from ergowidgets.scene.layers.sky import Sky

ClickHandler: TypeAlias = Callable[[LatLon], object]


class Aim(NamedTuple):
    """Where the camera stands from a station, in degrees."""

    aside: float
    below: float
    """Towards the equator."""
    in_sight: float
    """How far from the middle of the picture the station may stray."""


FACING = Aim(aside=15, below=15, in_sight=65)
_FROM_THE_SIDE = Aim(aside=50, below=22, in_sight=75)
"""A tall cone shows its outline only from the side."""
_CLOSE = Aim(aside=5, below=9, in_sight=22)
# As apoapsis falls between these radii, the frame closes in by this share.
_LOW = 1.35
_LOWEST = 1.06
_CLOSEST = 0.36


class GlobeView:
    """`on_click` gets the place of each click on the globe."""

    def __init__(self, on_click: ClickHandler) -> None:
        self._body = EARTH
        self._aim: Aim | None = None
        self._faced_place: LatLon | None = None
        self.sky = Sky()
        self.globe = Globe()
        self._markers = Markers(self.sky)
        self.stage = Stage(self.globe, self._markers)
        self.stage.on_click(self.globe, lambda point: on_click(surface_point(self._body, point)))

    def _keep_in_sight(self, station: Station, aim: Aim) -> None:
        """Turns to the station if a change would leave it out of sight. Until then, the user's own turn stays."""
        place = LatLon(lat=float(station.lat), lon=float(station.lon))
        is_lost = place != self._faced_place and self.stage.degrees_from_view(**place._asdict()) > aim.in_sight
        if is_lost or aim != self._aim:
            towards_equator = math.copysign(aim.below, place.lat)
            self.stage.look_from(lat=place.lat - towards_equator, lon=place.lon - aim.aside)
        self._faced_place = place
        self._aim = aim

    def show_one_orbit(
        self,
        scenario: Scenario,
        chosen: int | None,
        *,
        apoapsis: float,
        may_close_in: bool = True,
        seconds: float = 0.0,
    ) -> Uniforms:
        """As `show_ground`, framed on an orbit that reaches so many radii. A low orbit's one cone is seen close."""
        lowness = min(max((_LOW - apoapsis) / (_LOW - _LOWEST), 0), 1)
        closeness = lowness if may_close_in and len(scenario.stations) == 1 else 0
        self.stage.frame(apoapsis * (1 - _CLOSEST * closeness))
        aim = _CLOSE if closeness else FACING if apoapsis < _LOW else _FROM_THE_SIDE
        return self.show_ground(scenario, chosen, aim=aim, seconds=seconds)

    def show_ground(
        self, scenario: Scenario, chosen: int | None, *, aim: Aim = FACING, seconds: float = 0.0
    ) -> Uniforms:
        """`chosen` is the index of the station that is being edited. Returns the sky's uniforms, for other layers.

        If light matters, night is shaded as it is this long after the start.
        """
        self._body = scenario.body
        self._keep_in_sight(scenario.stations[chosen or 0], aim)
        sky = self.sky.uniforms(scenario)
        self.globe.show(scenario.body, sun=towards_the_sun(scenario, seconds) if scenario.has_light else (0, 0, 0))
        self._markers.show(sky, chosen)
        return sky
