"""The AveragesPanel: the long-run mean of a field along the orbit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import traitlets

from ergowidgets import fields
from ergowidgets.analysis.averages.average import why_local_time_matters
from ergowidgets.analysis.averages.field import Field
from ergowidgets.analysis.support.warning import why_unmixed
from ergowidgets.model.orbit import Orbit
from ergowidgets.scene.field_view import FieldView
from ergowidgets.widgets.controls.file_controls import SATELLITES, FileControls
from ergowidgets.widgets.controls.orbit_controls import BodyMenu, OrbitControls, moved_to
from ergowidgets.widgets.controls.scenario_controls import take_orbit
from ergowidgets.widgets.controls.slider import Slider
from ergowidgets.widgets.core.background import Superseded
from ergowidgets.widgets.core.exports import script
from ergowidgets.widgets.core.inputs import choice, menu, pages, reveal
from ergowidgets.widgets.core.panel import Panel
from ergowidgets.widgets.core.traits import Checked
from ergowidgets.widgets.figures.field_figures import FieldFigures, Findings, work_out, work_out_trend

_BUILT_IN = [getattr(fields, name) for name in fields.__all__]
_QUICK = (fields.radius, fields.altitude, fields.speed)
_PARTICLES = (("Protons >10 MeV", "p"), ("Electrons >1 MeV", "e"))


def _check_function(f: Any) -> Any:
    if not callable(f):
        raise ValueError(f"field={f!r:.60} is not a function. Pass one of ew.fields, or your own function of points.")
    return f


def _as_field(f: Any) -> Field:
    """A user's function may carry `title` and `units` as attributes."""
    if isinstance(f, Field):
        return f
    name = getattr(f, "__name__", "<lambda>")
    title = getattr(f, "title", "Your function" if name == "<lambda>" else name)
    return Field(name, str(title), str(getattr(f, "units", "")), "your own", f, _most_points=1 << 20)


class AveragesPanel(Panel):
    """The mean, spread and distribution of one of `ew.fields`, or of your own function of points.

    The traits `orbit` and `field` go both ways. Slow fields run in the background: the read-only `result`
    is `None` until they finish, and `wait()` returns it.
    """

    field: Any = Checked(_check_function, fields.speed, "The function that is averaged.")
    result = traitlets.Any(read_only=True, help="What `average` returns.")

    _INPUTS = ("orbit", "field")

    def __init__(self, orbit: Orbit | None = None, field: Callable[..., Any] | None = None, **keywords: Any) -> None:
        super().__init__({"orbit": orbit, "field": field}, keywords)

    def wait(self) -> Any:
        """`result`, once the work in the background is done."""
        self._first.wait()
        return self.result

    def _build(self) -> Any:
        self._known, self._view, self._figures = list(_BUILT_IN), FieldView(), FieldFigures()
        self._menu = menu("Field", (), lambda index: self._setter("field")(self._known[index]))
        self._body = BodyMenu(lambda body: self._edit(lambda: {"orbit": moved_to(self.orbit, body)}))
        self._orbit = OrbitControls(lambda make: self._edit(lambda: {"orbit": make()}))
        self._flux = Slider("Solar flux F10.7 (sfu)", 65, 250, partial(self._configure, "f107"), step=5)
        self._particle = menu("Count", _PARTICLES, partial(self._configure, "particle"))
        self._against = choice(
            (("Against altitude", "altitude"), ("inclination", "inclination")), lambda _: self._start_trend()
        )
        self._findings: Findings | None = None
        figures = self._figures
        files = FileControls(self._attempt, {SATELLITES: partial(take_orbit, self)})
        orbit_page = [self._body.widget, *self._orbit.widgets, figures.table]
        return self._columns(
            [
                self._menu.widget,
                self._flux.widget,
                self._particle.widget,
                pages({"Orbit": orbit_page, "Files": files.widgets})[0],
            ],
            [self._view.stage.canvas, figures.legend, figures.sun],
            [figures.headline, figures.spread.widget, self._against.widget, figures.trend.widget],
        )

    def _configure(self, setting: str, value: Any) -> None:
        self._edit(lambda: {"field": self.field(**{setting: value})})

    def _show_controls(self, field: Field) -> None:
        """The menu keeps each field with its latest settings, and every function that was passed."""
        formulae = [_as_field(known)._formula for known in self._known]
        index = formulae.index(field._formula) if field._formula in formulae else len(formulae)
        self._known[index : index + 1] = [self.field]
        titles = [_as_field(known).title for known in self._known]
        labels = (f"{title} ({k + 1})" if title in titles[:k] else title for k, title in enumerate(titles))
        self._menu.show(index, options=tuple((label, k) for k, label in enumerate(labels)))
        self._body.show(self.orbit.body)
        self._orbit.show(self.orbit)
        reveal(self._flux.widget, "f107" in field._checks)
        reveal(self._particle.widget, "particle" in field._checks and "energy_mev" not in dict(field._settings))
        self._flux.show(dict(field._settings).get("f107", 150))
        self._particle.show(dict(field._settings).get("particle", "p"))

    def _draw(self) -> None:
        field = _as_field(self.field)
        self._show_controls(field)
        self._view.show(self.orbit)
        self._findings = None
        self._later.cancel()
        self._notify(why_unmixed(self.orbit) or why_local_time_matters(self.orbit, field))
        job = (partial(work_out, self.orbit, self._abandonable(field)), self._show_findings)
        if self.field in _QUICK:
            self._first.now(*job)
        else:
            self.set_trait("result", None)
            self._figures.show_blank(f"Working out {field.title.lower()}…")
            self._first.after_pause(*job)

    def _abandonable(self, field: Field, also: Callable[[], object] = lambda: None) -> Field:
        """The same field, but it stops the work once the panel has moved on."""
        began = (self._drawn, also())

        def formula(points: Any, **settings: Any) -> Any:
            # The result may call it again later, from the user's own thread.
            in_background = self._first.is_working() or self._later.is_working()
            if in_background and (not self._built or self._drawn is not began[0] or also() != began[1]):
                raise Superseded
            return field._formula(points, **settings)

        return replace(field, _formula=formula)

    def _show_findings(self, findings: Findings) -> None:
        self._findings = findings
        self._view.paint(self._figures.show(findings))
        self._start_trend()
        self.set_trait("result", findings.result)

    def _start_trend(self) -> None:
        if findings := self._findings:
            field = self._abandonable(_as_field(self.field), lambda: self._against.value)
            self._later.after_pause(
                partial(work_out_trend, self.orbit, field, self._against.value),
                partial(self._figures.show_trend, findings),
            )

    def _fail(self, error: Exception) -> None:
        super()._fail(error)
        if self._findings is None:
            self.set_trait("result", None)
            self._figures.show_blank("No result.")

    def to_python(self) -> str:
        ending = ("result = ew.average(orbit, field)", "print(result.mean, result.std)")
        if isinstance(self.field, Field):
            return script({"orbit": self.orbit, "field": self.field}, *ending)
        name = getattr(self.field, "__name__", "")
        own = f"field = {name if name.isidentifier() else 'your_function'}  # Yours: define it first."
        return script({"orbit": self.orbit}, own, *ending)

    def _table(self) -> tuple[list[str], list[Any]]:
        if (result := self.result) is None:
            raise ValueError("There is no result to export. Wait until it is shown, or choose another field.")
        field, parts = _as_field(self.field), map(np.ravel, (result.mean, result.std, result.error))
        indices = (" ".join(map(str, index)) for index in np.ndindex(np.shape(result.mean)))
        rows = [
            (field.title, index, field.units, *map(float, values))
            for index, *values in zip(indices, *parts, strict=True)
        ]
        return ["field", "component", "units", "mean", "std", "error"], rows
