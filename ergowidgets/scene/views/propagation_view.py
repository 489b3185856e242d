"""A satellite on its way, and the dots of where it has been."""

from __future__ import annotations

import math

from ergowidgets.model.dates import SECONDS_A_DAY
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
    """A `small` one stands beside another picture. It has no dots, and a larger satellite."""

    def __init__(self, on_click: ClickHandler, *, small: bool = False) -> None:
        super().__init__(on_click)
        self._cones = Cones(self.sky)
        self._cloud = None if small else Cloud(self.sky)
        self._track = Track(on_ground=False, width=2.5 if small else 1)
        self._satellites = SatelliteDots(self.sky)
        self._dot_size = 56 if small else 24
        self.stage.add(self._cones, self._track, self._satellites, *filter(None, [self._cloud]))

    def show(self, run: RunningShare, chosen: int | None, *, days: float) -> None:
        """This long after the start. The track is the first satellite's."""
        scenario = run.scenario
        orbit = drawn_orbit(scenario.orbit, scenario.start)
        sky = self.show_one_orbit(
            scenario, chosen, apoapsis=orbit.apoapsis, may_close_in=False, seconds=days * SECONDS_A_DAY
        )
        self._cones.show(sky, count=drawn_station_count(scenario), top=orbit.apoapsis, chosen=chosen)

        revolutions = days / orbit.revolution_days
        if self._cloud is not None:
            doublings = math.ceil(math.log2(max(revolutions / _FIRST_SPREAD, 1)))
            self._cloud.show_mission(sky, orbit, revolutions=_FIRST_SPREAD * 2**doublings, last_shown=revolutions)
        tail = min(orbit.legible_revolutions(_TAIL_REVOLUTIONS), revolutions)
        self._track.show(orbit, scenario.body, skipped=revolutions - tail, drawn=tail)
        positions = run.positions(days)
        size = self._dot_size / len(positions) ** 0.15
        self._satellites.show(sky, positions, size=size, lit_size=size)
