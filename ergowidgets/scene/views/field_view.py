"""The dots of the measure, painted with a field."""

from __future__ import annotations

from ergowidgets.model.orbit import Orbit
from ergowidgets.plot_data.orbit_motion import drawn_orbit
from ergowidgets.scene.engine.stage import Stage
from ergowidgets.scene.layers.globe import Globe
from ergowidgets.scene.layers.painted_dots import PaintedDots


class FieldView:
    def __init__(self) -> None:
        self._globe = Globe()
        self.dots = PaintedDots()
        self.stage = Stage(self._globe, self.dots)
        self.stage.look_from(lat=8, lon=-40)  # Over the South Atlantic, where Earth's fields are least even.

    def show(self, orbit: Orbit) -> None:
        """The dots are grey until they are painted."""
        drawn = drawn_orbit(orbit)
        self.stage.frame(drawn.apoapsis)
        self._globe.show(orbit.body)
        self.dots.show(drawn)
