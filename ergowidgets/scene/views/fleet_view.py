"""A constellation at one moment: satellites, their orbits and their footprints."""

from __future__ import annotations

import numpy as np

from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario
from ergowidgets.plot_data.fleet_snapshot import snapshot
from ergowidgets.scene.layers.satellites import Footprints, OrbitLines, SatelliteDots

from .globe_view import ClickHandler, GlobeView

_CROWD = 200
"""From this many satellites, the dots are smaller."""
_SMALL_FOOTPRINT = 0.35
"""In radians."""


class FleetView(GlobeView):
    def __init__(self, on_click: ClickHandler) -> None:
        super().__init__(on_click)
        self._satellites = SatelliteDots(self.sky)
        self._footprints = Footprints(spokes=48, rings=12)
        self._small_footprints = Footprints(spokes=16, rings=2)
        self._orbits = OrbitLines()
        self.stage.add(self._satellites, self._footprints, self._small_footprints, self._orbits)

    def show(self, scenario: Scenario, chosen: int | None, *, seconds: float) -> None:
        """This long after the epoch. The footprints are for the limits of the chosen station, or else of the first."""
        sky = self.show_ground(scenario, chosen, seconds=seconds)
        self._satellites.reveal(True)
        self._orbits.reveal(True)
        moment = snapshot(scenario, scenario.stations[chosen or 0], seconds)
        apoapses = moment.ellipses.centre - moment.ellipses.major
        self.stage.frame(float(np.linalg.norm(apoapses, axis=1).max()))
        size = 13 if len(moment.position) < _CROWD else 6.5
        self._satellites.show(sky, moment.position, size=size, lit_size=1.8 * size)
        are_many_and_small = len(moment.position) >= _CROWD and moment.footprint_radius.max() < _SMALL_FOOTPRINT
        self._footprints.reveal(not are_many_and_small)
        self._small_footprints.reveal(bool(are_many_and_small))
        footprints = self._small_footprints if are_many_and_small else self._footprints
        footprints.show(moment, scenario.body)
        self._orbits.show(moment.ellipses)

    def show_no_fleet(self, scenario: Scenario, chosen: int | None, *, around: Orbit) -> None:
        """Only the stations, on the body that this orbit goes round."""
        self.show_ground(scenario.with_satellites(around), chosen)
        self.stage.frame(1.1)
        for layer in (self._satellites, self._footprints, self._small_footprints, self._orbits):
            layer.reveal(False)
