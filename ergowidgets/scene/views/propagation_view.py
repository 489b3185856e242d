"""A satellite on its way, and the dots of where it has been."""

from __future__ import annotations

import math

from ergowidgets.plot_data.orbit_motion import drawn_orbit
from ergowidgets.plot_data.running_share import RunningShare
from ergowidgets.scene.layers.cloud import Cloud
from ergowidgets.scene.layers.cones import Cones
from ergowidgets.scene.layers.satellites import SatelliteDots
from ergowidgets.scene.layers.sky import drawn_station_count
from ergowidgets.scene.layers.tracks import Track

from .globe_view import ClickHandler, GlobeView

_FIRST_SPREAD = 64
"""In revolutions. The dots are spread over a time that doubles in steps, so that between steps they only gather."""
_TAIL_REVOLUTIONS = 1.5


class PropagationView(GlobeView):
    def __init__(self, on_click: ClickHandler) -> None:
        super().__init__(on_click)
        self._cones = Cones(self.sky)
        self._cloud = Cloud(self.sky)
        self._track = Track(on_ground=False)
        self._satellite = SatelliteDots(self.sky)
        self.stage.add(self._cones, self._cloud, self._track, self._satellite)

    def show(self, run: RunningShare, chosen: int | None, *, days: float) -> None:
        """This long after the start."""
        scenario = run.scenario
        orbit = drawn_orbit(scenario.orbit, scenario.start)
        sky = self.show_ground(scenario, chosen)
        self.stage.frame(orbit.apoapsis)
        self._cones.show(sky, count=drawn_station_count(scenario), top=orbit.apoapsis)

        revolutions = days / orbit.revolution_days
        doublings = math.ceil(math.log2(max(revolutions / _FIRST_SPREAD, 1)))
        self._cloud.show_mission(sky, orbit, revolutions=_FIRST_SPREAD * 2**doublings, last_shown=revolutions)
        tail = min(orbit.legible_revolutions(_TAIL_REVOLUTIONS), revolutions)
        self._track.show(orbit, scenario.body, skipped=revolutions - tail, drawn=tail)
        self._satellite.show(sky, run.position(days)[None], size=24, lit_size=24)
