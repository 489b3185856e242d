"""The ConstellationPanel: many satellites, and how many of them are in view."""

from __future__ import annotations

from functools import partial
from numbers import Real
from typing import Any

import ipywidgets as ui
import traitlets

from ergowidgets.analysis.coverage import as_fleet, why_misleading
from ergowidgets.analysis.support.arguments import as_list
from ergowidgets.model.body import EARTH, Body
from ergowidgets.model.checks import Range, whole_number
from ergowidgets.model.coverage import Coverage
from ergowidgets.model.walker import shell
from ergowidgets.plot_data.fleet_survey import Entry, Survey, flying, survey
from ergowidgets.scene import palette
from ergowidgets.scene.fleet_view import FleetView
from ergowidgets.widgets.controls.file_controls import SATELLITES, FileControls
from ergowidgets.widgets.controls.fleet_controls import FleetControls, entry_moved_to, entry_name
from ergowidgets.widgets.controls.orbit_controls import BodyMenu, moved_to
from ergowidgets.widgets.controls.scenario_controls import sensor_slider
from ergowidgets.widgets.controls.slider import Slider
from ergowidgets.widgets.controls.span_controls import FLEET_DAYS, SPAN_CURE, SpanControls
from ergowidgets.widgets.controls.station_controls import StationControls
from ergowidgets.widgets.core import presets, text
from ergowidgets.widgets.core.exports import script
from ergowidgets.widgets.core.inputs import pages
from ergowidgets.widgets.core.panel import Panel
from ergowidgets.widgets.core.traits import Checked
from ergowidgets.widgets.figures.fleet_figures import FleetFigures, Question, work_out

_MOST_FROM_A_FILE = 2000
_RATIO = Range("ρ", 0, 1, "a view ratio is from 0 to 1, or 0 to 100%.")
_WANTED = Range("k", 1, 200, "pass the number wanted in view, from 1 to 200.")
_TARGET = Range("target", 0, 1, "pass a share of time above 0 and up to 1.", open_low=True)
_LEGEND = text.legend(
    text.swatch(palette.LIT, "satellite in view"),
    text.swatch(palette.TRACK[0], "out of view"),
    text.swatch(palette.DOT, "orbit"),
    text.colour_bar((palette.CONE + "33", palette.CONE), "footprints: one", "many"),
    text.swatch(palette.STATION, "station"),
)


def _check_fleet(satellites: Any) -> list[Entry]:
    fleet = [_RATIO.check_one(entry) if isinstance(entry, Real) else entry for entry in as_list(satellites)]
    as_fleet(flying(fleet))
    if not fleet:
        raise ValueError("satellites=[] holds no satellite. Pass at least one Orbit, Walker or view ratio.")
    return fleet


class ConstellationPanel(Panel):
    """Orbits, Walker shells or bare view ratios, and the distribution of the number in view.

    The traits `satellites`, `stations`, `half_fov`, `days`, `k` and `target` go both ways; `coverage` is
    read-only. `orbit` is the satellite that "+ Orbit" adds, and its body is the constellation's.
    """

    satellites: Any = Checked(_check_fleet, presets.constellations(EARTH)["Iridium"], "The entries that are on.")
    k: Any = Checked(lambda k: whole_number("k", _WANTED.check_one(k), 1), 1, "How many satellites are wanted in view.")
    target: Any = Checked(_TARGET.check_one, 0.99, "The share of time for which they are wanted.")
    coverage = traitlets.Instance(Coverage, allow_none=True, read_only=True, help="The number in view.")

    _INPUTS = ("satellites", "k", "target", *Panel._INPUTS)

    def __init__(
        self, satellites: Any = None, stations: Any = None, half_fov: float = 90.0, days: Any = None,
        *, k: int = 1, target: float = 0.99, **keywords: Any,
    ) -> None:  # fmt: skip
        inputs = {"satellites": satellites, "stations": stations, "half_fov": half_fov, "days": days}
        if days is None and satellites is not None:
            inputs["satellites"] = _check_fleet(satellites)
            inputs["days"] = (
                FLEET_DAYS if any(getattr(entry, "epoch", None) for entry in inputs["satellites"]) else None
            )
        super().__init__({**inputs, "k": k, "target": target}, keywords)

    def _orbits(self, inputs: dict[str, Any]) -> list[Any]:
        return [shell(entry) for entry in flying(inputs["satellites"])]

    @traitlets.observe("satellites")
    def _follow_satellites(self, _: object) -> None:
        if (fleet := flying(self.satellites)) and fleet[0].body != self.orbit.body:
            self.orbit = moved_to(self.orbit, fleet[0].body)

    @traitlets.observe("orbit")
    def _follow_orbit(self, _: object) -> None:
        if self._built and any(entry.body != self.orbit.body for entry in flying(self.satellites)):
            self._move_to(self.orbit.body)

    def _move_to(self, body: Body) -> None:
        self._fleet.roster.change_all(partial(entry_moved_to, body=body))
        if body != self.orbit.body and not flying(self.satellites):
            self._edit(lambda: {"orbit": moved_to(self.orbit, body)})

    def _build(self) -> Any:
        self._fleet = FleetControls(self._edit, self._redraw, lambda: self.orbit)
        self._stations, self._body = StationControls(self._edit, self._redraw), BodyMenu(self._move_to)
        self._sensor, self._k = sensor_slider(self), Slider("Wanted in view, k", 1, 12, self._setter("k"), step=1)
        self._target = Slider("Target (% of the time)", 50, 100, lambda x: self._setter("target")(x / 100), step=0.1)
        self._span = SpanControls(self._setter("days"))
        self._clock = Slider("Picture's time (min)", 0, 720, lambda _: self._show_picture(), step=1)
        self._view, self._figures = FleetView(self._stations.clicked), FleetFigures()
        self._view.face(self.stations[0], 20)
        files = FileControls(self._attempt, {SATELLITES: self._take_orbits, **self._stations.file_users()})
        question = [part.widget for part in (self._k, self._target, self._sensor)] + self._span.widgets
        controls, _ = pages(
            {
                "Fleet": self._fleet.widgets,
                "Stations": self._stations.widgets,
                "Goal": [self._body.widget, *question],
                "Files": files.widgets,
            }
        )
        picture = [self._view.stage.canvas, ui.HTML(_LEGEND), self._clock.widget]
        return self._columns([controls], picture, self._figures.widgets)

    def _show_picture(self) -> None:
        chosen, seconds = self._stations.roster.chosen, 60 * self._clock.value
        self._view.show(self.orbit.body, flying(self.satellites), self.stations, self.half_fov, chosen, seconds)

    def _draw(self) -> None:
        self._fleet.show(self.satellites, self.orbit.body)
        self._stations.show(self.stations, self.orbit.body)
        self._body.show(self.orbit.body)
        for slider, value in ((self._sensor, self.half_fov), (self._k, self.k), (self._target, 100 * self.target)):
            slider.show(value)
        self._show_picture()
        entry, station = max(self._fleet.roster.chosen, 0), self.stations[max(self._stations.roster.chosen, 0)]
        question = Question(
            self.satellites, entry, self.stations, station, self.half_fov, self.days, self.k, self.target
        )
        self._span.show(self.days)
        self._notify(why_misleading(flying(self.satellites), self.days, SPAN_CURE))
        self._compute_first(
            partial(survey, self.satellites, self.stations, self.half_fov, self.days),
            partial(self._show_survey, question),
        )

    def _show_survey(self, question: Question, found: Survey) -> None:
        self._fleet.roster.label(entry_name, [f" · ρ {text.percent(ratio)}" for ratio in found.own])
        self._figures.show_counts(question, found)
        self._compute(partial(work_out, question, found), self._figures.show_details)
        self.set_trait("coverage", found.true)

    def _take_orbits(self, orbits: list[Any]) -> None:
        if len(orbits) > _MOST_FROM_A_FILE:
            raise ValueError(
                f"{len(orbits):,} satellites are too many for the panel. Select up to {_MOST_FROM_A_FILE:,}."
            )
        if self.orbit.body != EARTH:
            self._move_to(EARTH)
        self._fleet.take(orbits)
        if self.days is None and any(orbit.epoch for orbit in orbits):
            self.days = FLEET_DAYS

    def to_python(self) -> str:
        fleet, typed = flying(self.satellites), [entry for entry in self.satellites if isinstance(entry, float)]
        values = {"satellites": fleet, "stations": self.stations, "half_fov": self.half_fov, "days": self.days}
        lines = ["coverage = ew.coverage(satellites, stations, half_fov=half_fov, days=days)"] if fleet else []
        if typed and fleet:
            lines = ["from numpy import convolve", *lines, f"typed = ew.independent({typed})"]
            lines.append("coverage = ew.Coverage(convolve(coverage.shares, typed.shares))")
        lines = lines or [f"coverage = ew.independent({typed})"]
        return script(values, *lines, f"print(coverage, coverage.at_least({self.k}))")

    def _table(self) -> tuple[list[str], list[Any]]:
        counts = survey(self.satellites, self.stations, self.half_fov, self.days)[1:]
        header = ["in_view", "exactly", "at_least", "exactly_if_independent", "at_least_if_independent"]
        return header, [
            (k, *(x for count in counts for x in (count.exactly(k), count.at_least(k))))
            for k in range(len(counts[0].shares))
        ]
