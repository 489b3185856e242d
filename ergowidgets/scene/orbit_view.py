"""One satellite and its stations in 3-D, in the frame that turns with the body."""

from __future__ import annotations

from collections.abc import Callable

from ..analysis.motion import rates, revolutions
from ..analysis.sites import surface_point
from ..model.body import EARTH
from ..model.orbit import Orbit
from ..model.station import Station
from .cloud import Cloud
from .cones import Cones, Markers
from .globe import Globe
from .section import Section
from .sky import Sky
from .stage import Stage
from .tracks import Track

_TRACK_REVOLUTIONS = 4.0


class OrbitView:
    def __init__(self, on_click: Callable[[float, float], None]) -> None:
        """`on_click` gets the latitude and longitude of a click on the globe."""
        self._sky, self._body = Sky(), EARTH
        self.globe, self.cones, self.markers = Globe(), Cones(self._sky), Markers(self._sky)
        self.cloud, self.section = Cloud(self._sky), Section(self._sky)
        self.track, self.ground_track = Track(on_ground=False), Track(on_ground=True)
        layers = (
            self.globe,
            self.cones,
            self.markers,
            self.cloud,
            self.section,
            self.track,
            self.ground_track,
        )
        self.stage = Stage(*(layer.object for layer in layers))
        self.stage.on_click(self.globe.object, lambda point: on_click(*surface_point(self._body, *point)))

    def face(self, orbit: Orbit, station: Station) -> None:
        """From one side, where the cone shows its outline and the slice its face; less so for a low orbit."""
        aside = 72 if orbit.a > 1.5 * orbit.body.radius else 30
        self.stage.look_from(0.25 * station.lat + (10 if station.lat >= 0 else -10), station.lon - aside)

    def show(self, orbit: Orbit, stations: list[Station], half_fov: float, days: float | None, chosen: int) -> None:
        """`chosen` is the index of the station being edited, or -1."""
        self._body = orbit.body
        apoapsis = orbit.a * (1 + orbit.e) / orbit.body.radius
        sky = self._sky.uniforms(orbit.body, stations, half_fov)
        self.stage.frame(apoapsis)
        self.globe.show(orbit.body)
        self.cones.show(sky, apoapsis)
        self.markers.set(**sky, chosen=chosen)
        self.cloud.show(sky, orbit, days)
        self.section.show(sky, orbit, days, stations[max(chosen, 0)].lon)
        speeds = rates(orbit)
        # Far out, the body turns many times in one revolution, and a long track is a ball of wool.
        count = min(_TRACK_REVOLUTIONS, 6 * speeds.anomaly / max(abs(speeds.node), 1e-30))
        for track in (self.track, self.ground_track):
            track.show(orbit, 0, count if days is None else min(count, revolutions(orbit, days)))
