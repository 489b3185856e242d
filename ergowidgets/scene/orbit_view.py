"""One satellite over its stations: cones, the measure, and tracks."""

from __future__ import annotations

from collections.abc import Callable

from ergowidgets.analysis.support.angles import rates, revolutions
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station

from .cloud import Cloud
from .cones import Cones
from .globe_view import GlobeView
from .section import Section
from .tracks import Track


def track_length(orbit: Orbit, most: float) -> float:
    """In revolutions. Far out, the body turns many times in one, and a long track is a ball of wool."""
    speeds = rates(orbit)
    return min(most, 6 * speeds.anomaly / max(abs(speeds.node), 1e-30))


def side_angle(orbit: Orbit) -> float:
    """Seen from the side a cone shows its outline; under a low orbit that would put it on the limb."""
    return 72 if orbit.a > 1.5 * orbit.body.radius else 30


class OrbitView(GlobeView):
    def __init__(self, on_click: Callable[[float, float], None]) -> None:
        super().__init__(on_click)
        self.cones, self.cloud, self.section = Cones(self.sky), Cloud(self.sky), Section(self.sky)
        self.track, self.ground_track = Track(on_ground=False), Track(on_ground=True)
        self.add(self.cones, self.cloud, self.section, self.track, self.ground_track)

    def show(self, orbit: Orbit, stations: list[Station], half_fov: float, days: float | None, chosen: int) -> None:
        apoapsis = orbit.a * (1 + orbit.e) / orbit.body.radius
        sky = self.show_ground(orbit.body, stations, half_fov, chosen)
        self.stage.frame(apoapsis)
        self.cones.show(sky, apoapsis)
        self.cloud.show(sky, orbit, days)
        self.section.show(sky, orbit, days, stations[max(chosen, 0)].lon)
        for track in (self.track, self.ground_track):
            track.show(orbit, 0, track_length(orbit, 4 if days is None else min(4, revolutions(orbit, days))))
