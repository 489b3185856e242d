"""The AveragesPanel: the long-run mean of a field along the orbit."""

from __future__ import annotations

from functools import partial
from typing import Unpack

import ipywidgets as ui
import traitlets

from ergowidgets import fields
from ergowidgets.analysis.averages.average import Average
from ergowidgets.analysis.averages.field import Field, as_field, with_formula
from ergowidgets.analysis.averages.points import PointFunction, Points
from ergowidgets.model.arrays import Array
from ergowidgets.model.dates import DateLike, Duration
from ergowidgets.model.orbit import Orbit
from ergowidgets.plot_data.field_samples import Varied
from ergowidgets.scene.views.field_view import FieldView

from .controls.field_controls import FieldControls
from .controls.file_controls import FileControls
from .controls.mission_controls import AngleControls, MissionControls
from .controls.scenario_controls import SatelliteControls
from .core.background import job, stop_if_superseded
from .core.exports import Table, keywords, name_in_script, script
from .core.host import setter
from .core.inputs import Pages, choice, styled
from .core.layout import Parts
from .core.panel import BoxKeywords, Panel
from .core.traits import Checked
from .figures.field_figures import FieldFigures, Findings, component_table, work_out_findings, work_out_trend

_QUICK_FIELDS = (fields.radius, fields.altitude, fields.speed)
_TRENDS: list[tuple[str, Varied]] = [("Against altitude", "altitude"), ("Against inclination", "inclination")]


def _check_function(f: object) -> PointFunction:
    if not callable(f):
        raise ValueError(f"field={f!r:.60} is not a function. Pass one of ew.fields, or your own function of points.")
    return f


def _unless_superseded(field: Field, points: Points) -> Array:
    """The field's values. Each batch of points is a chance to drop work that the panel has moved on from."""
    stop_if_superseded()
    return field(points)


class AveragesPanel(Panel):
    """The mean, spread and distribution of one of `fields`, or of your own function of points.

    Each argument is also a trait, which goes both ways.

    Parameters
    ----------
    orbit : Orbit, optional
        The satellite, with no arrays. By default, a wide ellipse.
    field : callable, optional
        What is averaged, as for `average`. Your own function may carry ``title`` and ``units`` as attributes.
        By default, the speed.
    days : float, optional
        Mission length in days. By default, the long run.
    start : datetime or str, optional
        When the mission begins. By default, at the epoch.
    **keywords
        ``layout``, ``tooltip`` or ``box_style``, as for any box.

    Attributes
    ----------
    result : Average or None
        What `average` returns. It is read-only, and `None` while a slow field runs in the background.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> panel = ew.AveragesPanel(ew.Orbit.circular(420, 51.6), ew.fields.speed)
    >>> round(panel.result.mean, 2)
    7.66
    >>> panel.close()
    """

    field: Checked[PointFunction] = Checked(
        _check_function, default=fields.speed, help="The function that is averaged."
    )
    result = traitlets.Instance(Average, allow_none=True, read_only=True, help="What `average` returns.")

    _INPUTS = ("orbit", "field", "days", "start")

    def __init__(
        self,
        orbit: Orbit | None = None,
        field: PointFunction | None = None,
        *,
        days: Duration | None = None,
        start: DateLike | None = None,
        **keywords: Unpack[BoxKeywords],
    ) -> None:
        super().__init__({"orbit": orbit, "field": field, "days": days, "start": start}, keywords)

    def wait(self) -> Average | None:
        """Waits for the work in the background.

        Returns
        -------
        Average or None
            `result`. It is `None` if the field failed, and the panel then says why.

        Examples
        --------
        >>> import ergowidgets as ew
        >>> panel = ew.AveragesPanel(ew.Orbit(9000), lambda points: points.r)
        >>> round(panel.wait().mean)
        9000
        >>> panel.close()
        """
        self._desk.answer.wait()
        return self.result

    def _build(self) -> ui.Widget:
        self._findings: Findings | None = None
        self._field_controls = FieldControls(self._desk)
        self._satellite = SatelliteControls(self._desk)
        self._mission = MissionControls(self._desk)
        self._angles = AngleControls(self._desk, setter(self._desk, "orbit"))
        self._against = choice(_TRENDS, lambda _: self._start_trend())
        self._view = FieldView()
        self._figures = FieldFigures()

        figures = self._figures
        pages = {
            "Orbit": self._satellite.widgets,
            "Model": self._field_controls.settings,
            "Mission": [*self._mission.widgets, *self._angles.widgets],
            "Files": FileControls(self._desk, take_orbits=self._satellite.take_orbits).widgets,
        }
        trend = styled(ui.VBox([self._against.widget, figures.trend.widget]), "follows")
        return self._arranged(
            Parts(
                picture=[self._view.stage.canvas, figures.legend, styled(figures.sun, "follows")],
                answer=[figures.headline],
                controls=[self._field_controls.menu, Pages(pages).widget],
                details=[figures.distribution.widget, trend, figures.components],
            )
        )

    def _draw(self) -> None:
        field = as_field(self.field)
        self._findings = None
        self._desk.cancel()
        self._field_controls.show(self.field)
        self._satellite.show(self._scenario())
        self._view.show(self.orbit)
        self._mission.show(self.days, self.start)
        self._angles.show(self.orbit)

        droppable = with_formula(field, partial(_unless_superseded, field))
        finding = job(partial(work_out_findings, self._scenario(), droppable), self._show_findings)
        if self.field in _QUICK_FIELDS:
            self._desk.answer.now(finding)
        else:
            self._show_no_result(f"Working out {field.title.lower()}…")
            self._desk.answer.after_pause(finding)

    def _show_findings(self, findings: Findings) -> None:
        self._findings = findings
        self._show_notice(*findings.doubts)
        self._view.dots.paint(self._figures.show(findings))
        self._start_trend()
        self.set_trait("result", findings.result)

    def _show_no_result(self, why: str) -> None:
        self._figures.show_blank(why)
        self._show_notice()
        self.set_trait("result", None)

    def _start_trend(self) -> None:
        if findings := self._findings:
            trend = partial(work_out_trend, findings, self._against.value)
            self._desk.details.after_pause(job(trend, partial(self._figures.show_trend, findings)))

    def _fail(self, error: Exception) -> None:
        super()._fail(error)
        if self._findings is None:
            self._show_no_result("No result.")

    def _python(self) -> str:
        mission = self._mission_as_python()
        steps = (f"result = ew.average(orbit, field, {keywords(mission)})", "print(result.mean, result.std)")
        if isinstance(self.field, Field):
            return script({"orbit": self.orbit, "field": self.field, **mission}, *steps)
        own = f"field = {name_in_script(self.field)}  # Yours: define it first."
        return script({"orbit": self.orbit, **mission}, own, *steps)

    def _table(self) -> Table:
        if self.result is None:
            raise ValueError("There is no result to export. Wait until it is shown, or choose another field.")
        return component_table(as_field(self.field), self.result)
