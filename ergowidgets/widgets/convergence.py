"""The Convergence panel: the ergodic theorem, to watch."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import bqplot as bq
import ipywidgets as ui
import numpy as np
import traitlets

from ergowidgets.analysis.ergodicity import ergodicity, span_in_words
from ergowidgets.analysis.support.warning import quietly
from ergowidgets.model.checks import Range
from ergowidgets.model.orbit import Orbit
from ergowidgets.plot_data.running_share import History
from ergowidgets.scene import palette
from ergowidgets.scene.flight_view import FlightView
from ergowidgets.scene.orbit_view import side_angle
from ergowidgets.widgets.controls.orbit_controls import PresetMenu
from ergowidgets.widgets.controls.scenario_controls import ScenarioControls
from ergowidgets.widgets.controls.slider import Slider
from ergowidgets.widgets.controls.span_controls import opening_span
from ergowidgets.widgets.core import presets, text
from ergowidgets.widgets.core.exports import script
from ergowidgets.widgets.core.inputs import Control, choice, pages, styled
from ergowidgets.widgets.core.panel import Panel
from ergowidgets.widgets.core.traits import Checked
from ergowidgets.widgets.figures.charts import BLUE, ORANGE, Chart, plot

_ELAPSED = Range("elapsed", 0, cure="pass days since the start, 0 or more.")
_DEFAULT_DAYS, _FRAMES = 3650.0, 400
_AXES = {"latitude": "Latitude (°)", "altitude": "Altitude (km)", "longitude": "Longitude (°E)"}
_LEGEND = text.legend(
    text.swatch(palette.LIT, "was in view"),
    text.swatch(palette.DOT, "was out of view"),
    text.colour_bar(palette.TRACK, "recent track: periapsis", "apoapsis"),
    text.swatch(palette.CONE, "cone"),
    text.swatch(palette.STATION, "station"),
)


class Convergence(Panel):
    """Flies one satellite, and sets its running averages against the measure's.

    The traits `orbit`, `stations`, `half_fov`, `days` (how far time can run; ten years if `None`) and
    `elapsed` go both ways. `share`, the running share of time in view, and `ratio`, its limit, are read-only.
    """

    elapsed: Any = Checked(_ELAPSED.check_one, 3.0, "Days flown so far.")
    share = traitlets.Float(read_only=True, help="The share of the time flown that was in view.")
    ratio = traitlets.Float(read_only=True, help="The long-run view ratio.")

    _INPUTS = (*Panel._INPUTS, "elapsed")

    def __init__(
        self, orbit: Orbit | None = None, stations: Any = None, half_fov: float = 90.0, days: Any = None,
        *, elapsed: float | None = None, **keywords: Any,
    ) -> None:  # fmt: skip
        inputs = {"orbit": orbit, "stations": stations, "half_fov": half_fov, "days": opening_span(orbit, days)}
        super().__init__({**inputs, "elapsed": elapsed}, keywords)

    def _build(self) -> Any:
        self._controls, self._cases = ScenarioControls(self), PresetMenu(lambda case: self._edit(lambda: case), "Case")
        self._view = FlightView(self._controls.stations.clicked)
        self._view.face(self.stations[0], side_angle(self.orbit))
        self._history: History | None = None
        self._flown: tuple[Any, ...] = ()
        self._time = Slider("Time flown (days)", 0.01, _DEFAULT_DAYS, self._setter("elapsed"))
        self._player = Control(ui.Play(max=_FRAMES, interval=90, show_repeat=False), self._step)
        self._quantity = choice(((name.capitalize(), name) for name in _AXES), self._redraw)

        self._headline, self._verdict = ui.HTML(), ui.HTML()
        self._running = Chart("Time flown (days)", "In view (%)", 165, log_x=True)
        self._limit, self._so_far = (
            self._running.line(ORANGE, line_style="dashed"),
            self._running.line(BLUE, stroke_width=2),
        )
        self._spread = Chart("", "Time (%)", 165)
        self._bars, self._measure = self._spread.add(bq.Bars, colors=[BLUE], padding=0.1), self._spread.line(ORANGE)
        key = ui.HTML(text.legend(text.swatch(BLUE, "flown so far"), text.swatch(ORANGE, "by the measure")))
        named = self._controls.pages()
        named["Orbit"] += [self._notice, self._verdict]
        clock = styled(ui.HBox([self._player.widget, self._time.widget]), "clock")
        return self._columns(
            [self._cases.widget, pages(named)[0]],
            [self._view.stage.canvas, clock, ui.HTML(_LEGEND)],
            [self._headline, key, self._running.widget, self._quantity.widget, self._spread.widget],
        )

    def _draw(self) -> None:
        scenario = self._scenario()
        self._controls.show()
        self._cases.show(
            presets.CONVERGENCE_CASES, {name: getattr(self, name) for name in ("orbit", "stations", "half_fov")}
        )
        if self._history and scenario == self._flown:
            self._first.cancel()
            self._show_moment(self._history)
        else:
            self._compute_first(partial(History, *scenario), partial(self._show_history, scenario))

    def _show_history(self, scenario: tuple[Any, ...], history: History) -> None:
        self._history, self._flown = history, scenario
        verdict = ergodicity(self.orbit)
        self._notify(
            " ".join(angle.words for angle in verdict.angles if not angle.mixes)
            + " So the flight need not settle on the limit."
            if not verdict
            else ""
        )
        self._verdict.value = "".join(text.block("soft", angle.words) for angle in verdict.angles if angle.mixes)
        first = _time_unit(history)
        decades = range(math.ceil(math.log10(first)), math.floor(math.log10(history.days)) + 1)
        self._running.x_range(first, history.days, [10.0**k for k in decades])
        self._running.y_from_zero(100 * min(max(2 * history.limit, 1.2 * history.share(history.days)), 1))
        plot(self._limit, (first, history.days), [100 * history.limit] * 2)
        self.set_trait("ratio", history.limit)
        self._show_moment(history)

    def _show_moment(self, history: History) -> None:
        unit, days = _time_unit(history), min(self.elapsed, history.days)
        self._view.show(history, self.stations, self.half_fov, self._controls.stations.roster.chosen, days)
        self._time.show(max(days, unit / 20), (unit / 20, history.days))
        if not self._player.widget.playing:
            self._player.show(round(_FRAMES * math.log1p(days / unit) / math.log1p(history.days / unit)))
        share, moments = float(history.share(days)), np.geomspace(unit, max(days, unit), 400)
        meaning = f"in view over {span_in_words(days)}; the limit is {text.percent(history.limit)}"
        self._headline.value = text.headline(text.percent(share), "so far", meaning)
        plot(self._so_far, moments, 100 * history.share(moments))

        centres, flown, measure = history.histogram(self._quantity.value, days)
        self._spread.x_axis.label = _AXES[self._quantity.value]
        self._spread.x_range(1.5 * centres[0] - centres[1] / 2, 1.5 * centres[-1] - centres[-2] / 2)
        self._spread.y_from_zero(100 * max(flown.max(), 1.5 * min(measure.max(), 0.66)))
        plot(self._bars, centres, 100 * flown)
        plot(self._measure, centres, 100 * measure)
        self.set_trait("share", share)

    def _rest(self) -> None:
        self._player.widget.playing = False
        super()._rest()

    def _step(self, frame: int) -> None:
        """Time speeds up as it goes: first single passes can be followed, then years."""
        if history := self._history:
            unit = _time_unit(history)
            self._setter("elapsed")(unit * math.expm1(frame / _FRAMES * math.log1p(history.days / unit)))

    def to_python(self) -> str:
        history = self._history_now()
        days = max(min(self.elapsed, history.days), 1e-9)
        return script(
            {"orbit": history.orbit, "stations": self.stations, "half_fov": self.half_fov},
            "ratio = ew.view_ratio(orbit, stations, half_fov=half_fov)",
            f"share = ew.view_ratio(orbit, stations, half_fov=half_fov, days={days!r})",
            "print(share, ratio, ew.ergodicity(orbit))",
        )

    def _table(self) -> tuple[list[str], list[Any]]:
        history = self._history_now()
        moments = np.geomspace(_time_unit(history), history.days, 100).tolist()
        return ["days", "share_in_view", "long_run_ratio"], [
            (t, float(history.share(t)), history.limit) for t in moments
        ]

    def _scenario(self) -> tuple[Any, ...]:
        return self.orbit, list(self.stations), self.half_fov, self.days or _DEFAULT_DAYS

    def _history_now(self) -> History:
        with quietly():
            return self._history if self._history and self._flown == self._scenario() else History(*self._scenario())


def _time_unit(history: History) -> float:
    return min(history.lap_days / 2, history.days / 20)
