"""The controls of a scenario with one satellite."""

from __future__ import annotations

import ipywidgets as ui

from ergowidgets.model.body import Body
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario
from ergowidgets.widgets.core import presets
from ergowidgets.widgets.core.host import Host, setter

from .file_controls import FileControls
from .menus import BodyMenu
from .mission_controls import AngleControls, MissionControls, opening_days
from .orbit_controls import OrbitControls, moved_to
from .slider import Slider
from .station_controls import StationControls


def sensor_slider(host: Host) -> Slider:
    """It sets the trait `half_fov`."""
    return Slider("Sensor half angle (°)", setter(host, "half_fov"), low=1, high=90, step=0.5)


class SatelliteControls:
    """The body and the orbit's shape. They set the trait `orbit`."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._orbit = presets.OPENING_ORBIT
        self._days: float | None = None
        self._body = BodyMenu(self._move_to)
        self._shape = OrbitControls(host, setter(host, "orbit"))
        self.widgets = [self._body.widget, *self._shape.widgets]

    def show(self, scenario: Scenario) -> None:
        self._orbit = scenario.orbit
        self._days = scenario.days
        self._body.show(scenario.body)
        self._shape.show(scenario.orbit)

    def take_orbits(self, orbits: list[Orbit]) -> None:
        """From a file."""
        if len(orbits) > 1:
            raise ValueError(f"This panel shows one satellite, and {len(orbits):,} are chosen. Select one in the list.")
        (orbit,) = orbits
        self._host.change({"orbit": orbit, "days": opening_days(orbit, self._days)})

    def _move_to(self, body: Body) -> None:
        with self._host.attempt():
            self._host.change({"orbit": moved_to(self._orbit, body)})


class ScenarioControls:
    """The satellite, the stations, the sensor, the mission and files. A panel may lay the parts out its own way."""

    def __init__(self, host: Host, *, has_globe: bool = True) -> None:
        self.satellite = SatelliteControls(host)
        self.stations = StationControls(host, has_globe=has_globe)
        self.sensor = sensor_slider(host)
        self.files = FileControls(host, take_orbits=self.satellite.take_orbits, stations=self.stations)
        self._mission = MissionControls(host)
        self._angles = AngleControls(host, setter(host, "orbit"))

    def pages(self) -> dict[str, list[ui.Widget]]:
        """The usual layout, by title."""
        return {
            "Orbit": [*self.satellite.widgets, self.sensor.widget],
            "Stations": list(self.stations.widgets),
            "Mission": [*self._mission.widgets, *self._angles.widgets],
            "Files": self.files.widgets,
        }

    def show(self, scenario: Scenario) -> None:
        self.satellite.show(scenario)
        self.stations.show(scenario.stations, scenario.body)
        self.sensor.show(float(scenario.half_fov))
        self._mission.show(scenario.days, scenario.start)
        self._angles.show(scenario.orbit)
