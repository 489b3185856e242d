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
from .station_controls import STATIONS_PAGE, StationControls


def sensor_slider(host: Host) -> Slider:
    """It sets the trait `half_fov`."""
    return Slider("Sensor half angle (°)", setter(host, "half_fov"), low=1, high=90, step=0.5)


class SatelliteControls:
    """The body and the orbit's shape. They set the trait `orbit`, and `days` for an orbit that needs it."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._orbit = presets.OPENING_ORBIT
        self._days: float | None = None
        self._days_are_a_presets = False
        self._body = BodyMenu(self._move_to)
        self._shape = OrbitControls(host, setter(host, "orbit"), on_preset=self._take_preset)
        self.widgets = [self._body.widget, *self._shape.widgets]

    def show(self, scenario: Scenario) -> None:
        self._orbit = scenario.orbit
        self._days = scenario.days
        self._days_are_a_presets &= scenario.days == presets.MISSION_DAYS
        self._body.show(scenario.body)
        self._shape.show(scenario.orbit)

    def take_orbits(self, orbits: list[Orbit]) -> None:
        """From a file."""
        if len(orbits) > 1:
            raise ValueError(f"This panel shows one satellite, and {len(orbits):,} are chosen. Select one in the list.")
        (orbit,) = orbits
        self._host.change({"orbit": orbit, "days": opening_days(orbit, self._days)})

    def _take_preset(self, orbit: Orbit) -> None:
        """A preset brings a mission if it needs one, and the next takes that away. The user's own mission stays."""
        own_days = None if self._days_are_a_presets else self._days
        self._days_are_a_presets = own_days is None and presets.needs_a_mission(orbit)
        self._host.change({"orbit": orbit, "days": presets.MISSION_DAYS if self._days_are_a_presets else own_days})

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
            STATIONS_PAGE: list(self.stations.widgets),
            "Mission": [*self._mission.widgets, *self._angles.widgets],
            "Files": self.files.widgets,
        }

    def show(self, scenario: Scenario) -> None:
        self.satellite.show(scenario)
        self.stations.show(scenario.stations, scenario.body)
        self.sensor.show(float(scenario.half_fov))
        self._mission.show(scenario.days, scenario.start)
        self._angles.show(scenario.orbit)
