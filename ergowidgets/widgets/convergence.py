"""The Convergence panel: the ergodic theorem, to watch."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import Unpack

import ipywidgets as ui
import traitlets

from ergowidgets.analysis.ergodicity import ergodicity
from ergowidgets.model.checks import Range
from ergowidgets.model.dates import DateLike, Duration
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Stations
from ergowidgets.plot_data.running_share import RunningShare
from ergowidgets.scene import palette
from ergowidgets.scene.views.globe_view import side_angle
from ergowidgets.scene.views.propagation_view import PropagationView

from .controls.menus import PresetMenu
from .controls.mission_controls import opening_days
from .controls.scenario_controls import ScenarioControls
from .controls.slider import Ends, Slider
from .core import presets, text
from .core.background import job
from .core.exports import Table, script
from .core.host import setter
from .core.inputs import Control, Pages, styled
from .core.panel import SCENARIO_TRAITS, BoxKeywords, Panel
from .core.traits import Checked
from .figures.running_figures import TIME_LABEL, RunningFigures, first_moment, running_table

_ELAPSED = Range("elapsed", 0, cure="pass days since the start, 0 or more.")
_DEFAULT_DAYS = 3650.0
_FRAMES = 400
_LEGEND = text.legend(
    text.swatch(palette.LIT, "was in view"),
    text.swatch(palette.DOT, "was out of view"),
    text.colour_bar(palette.TRACK, "recent track: periapsis", "apoapsis"),
    text.swatch(palette.CONE, "cone"),
    text.swatch(palette.STATION, "station"),
)


class Convergence(Panel):
    """Propagates one satellite, and sets its running averages against the measure's.

    Each argument is also a trait, which goes both ways.

    Parameters
    ----------
    orbit : Orbit, optional
        The satellite, with no arrays. Its unknown angles start at 0. By default, a wide ellipse.
    stations : Station or list of Station, optional
        By default, Madrid. The trait is a list, which may be changed in place.
    half_fov : float, default 90
        Half angle of the satellite's sensor about nadir, in degrees.
    days : float, optional
        How far time can run, in days. By default ten years, or 90 days for an orbit with an epoch.
    elapsed : float, optional
        The days propagated so far. By default, 3.
    start : datetime or str, optional
        When the mission begins. By default, at the epoch.
    **keywords
        ``layout``, ``tooltip`` or ``box_style``, as for any box.

    Attributes
    ----------
    share : float
        The share of the time so far that was in view, from 0 to 1. It is read-only.
    ratio : float
        The long-run view ratio, which is its limit. It is read-only.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> panel = ew.Convergence(elapsed=3650)
    >>> abs(panel.share - panel.ratio) < 0.001
    True
    >>> panel.close()
    """

    elapsed = Checked(_ELAPSED.check_one, default=3.0, help="The days propagated so far.")
    share = traitlets.Float(read_only=True, help="The share of the time so far that was in view.")
    ratio = traitlets.Float(read_only=True, help="The long-run view ratio.")

    _INPUTS = (*SCENARIO_TRAITS, "elapsed")

    def __init__(
        self,
        orbit: Orbit | None = None,
        stations: Stations | None = None,
        half_fov: float = 90.0,
        days: Duration | None = None,
        *,
        elapsed: float | None = None,
        start: DateLike | None = None,
        **keywords: Unpack[BoxKeywords],
    ) -> None:
        inputs = {
            "orbit": orbit,
            "stations": stations,
            "half_fov": half_fov,
            "days": opening_days(orbit, days),
            "start": start,
        }
        super().__init__({**inputs, "elapsed": elapsed}, keywords)

    def _build(self) -> ui.Widget:
        self._run: RunningShare | None = None
        self._controls = ScenarioControls(self._desk)
        self._cases = PresetMenu(self._desk.change, "Case")
        self._view = PropagationView(self._controls.stations.clicked)
        self._view.face(self.stations[0], aside=side_angle(self.orbit))
        self._figures = RunningFigures(self._redraw)
        self._verdict = ui.HTML()
        self._time = Slider(TIME_LABEL, setter(self._desk, "elapsed"), low=0.01, high=_DEFAULT_DAYS)
        self._player: Control[int] = Control(ui.Play(max=_FRAMES, interval=90, show_repeat=False), self._step)

        pages = self._controls.pages()
        pages["Orbit"] += [self._notice, self._verdict]
        clock = styled(ui.HBox([self._player.widget, self._time.widget]), "clock")
        return self._columns(
            controls=[self._cases.widget, Pages(pages).widget],
            picture=[self._view.stage.canvas, clock, ui.HTML(_LEGEND)],
            answer=self._figures.widgets,
        )

    def _mission(self) -> Scenario:
        return replace(self._scenario(), days=self.days or _DEFAULT_DAYS, start=self.start)

    def _draw(self) -> None:
        self._controls.show(self._scenario())
        case = {"orbit": self.orbit, "stations": self.stations, "half_fov": self.half_fov}
        self._cases.show(presets.CONVERGENCE_CASES, case)
        mission = self._mission()
        if self._run is not None and self._run.asked == mission:  # Only the time has changed.
            self._desk.cancel()
            self._show_moment(self._run)
        else:
            self._desk.work_out_answer(job(partial(RunningShare, mission), self._show_run))

    def _show_run(self, run: RunningShare) -> None:
        self._run = run
        angles = ergodicity(run.scenario.orbit).angles
        causes = " ".join(angle.words for angle in angles if not angle.mixes)
        self._show_notice(f"{causes} So the running share need not settle on the limit." if causes else "")
        self._verdict.value = "".join(text.block("soft", angle.words) for angle in angles if angle.mixes)
        self._figures.show_run(run)
        self.set_trait("ratio", run.limit)
        self._show_moment(run)

    def _show_moment(self, run: RunningShare) -> None:
        days = min(self.elapsed, run.days)
        earliest = first_moment(run) / 20
        self._time.show(max(days, earliest), Ends(low=earliest, high=run.days))
        if not self._player.widget.playing:
            self._player.show(_frame_at(run, days))
        self._view.show(run, self._controls.stations.roster.chosen, days=days)
        self._figures.show_moment(run, days)
        self.set_trait("share", float(run.share(days)))

    def _step(self, frame: int) -> None:
        if self._run is not None:
            self._desk.change({"elapsed": _days_at(self._run, frame)})

    def _rest(self) -> None:
        self._player.widget.playing = False
        super()._rest()

    def _current_run(self) -> RunningShare:
        """The one that is drawn may lag behind a drag."""
        run = self._run
        mission = self._mission()
        return run if run is not None and run.asked == mission else RunningShare(mission)

    def _python(self) -> str:
        run = self._current_run()
        days = max(min(self.elapsed, run.days), 1e-9)
        return script(
            {"orbit": run.scenario.orbit, "stations": self.stations, "half_fov": self.half_fov, "start": self.start},
            "ratio = ew.view_ratio(orbit, stations, half_fov=half_fov)",
            f"share = ew.view_ratio(orbit, stations, half_fov=half_fov, days={days!r}, start=start)",
            "print(share, ratio, ew.ergodicity(orbit))",
        )

    def _table(self) -> Table:
        return running_table(self._current_run())


def _days_at(run: RunningShare, frame: int) -> float:
    """Time speeds up as it plays: first single passes can be followed, and then years."""
    unit = first_moment(run)
    return unit * math.expm1(frame / _FRAMES * math.log1p(run.days / unit))


def _frame_at(run: RunningShare, days: float) -> int:
    """The inverse of `_days_at`."""
    unit = first_moment(run)
    return round(_FRAMES * math.log1p(days / unit) / math.log1p(run.days / unit))
