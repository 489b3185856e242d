"""The ConstellationPanel's answer, with the true figures beside those that independence would give."""

from __future__ import annotations

from typing import Any, NamedTuple

import bqplot as bq
import ipywidgets as ui
import numpy as np

from ergowidgets.analysis.ergodicity import span_in_words
from ergowidgets.analysis.independent import independent_satellites_needed
from ergowidgets.model.coverage import Coverage
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker
from ergowidgets.plot_data.fleet_survey import (
    MOST_PER_PLANE,
    Entry,
    Survey,
    is_phased,
    phased_satellites_needed,
    size,
    survey_by_latitude,
)
from ergowidgets.widgets.core import text

from .charts import BLUE, ORANGE, Chart, latitude_chart, plot, round_ticks

_LATITUDES = np.linspace(-90, 90, 37)


class Question(NamedTuple):
    fleet: list[Entry]
    entry: int
    stations: list[Station]
    station: Station
    half_fov: float
    days: float | None
    k: int
    target: float


class Details(NamedTuple):
    curves: list[Any]
    needed: str


def work_out(question: Question, found: Survey) -> Details:
    by_latitude = survey_by_latitude(question.fleet, question.station, question.half_fov, question.days, _LATITUDES)
    curves = [100 * count.at_least(question.k) for count in (by_latitude.true, by_latitude.if_independent)]
    entry, goal = question.fleet[question.entry], (question.target, question.k)
    loose = independent_satellites_needed(found.own[question.entry], *goal)
    answers = [f"{loose:,} independent" if loose else "no number of independent ones"]
    if isinstance(entry, Walker):
        phased = phased_satellites_needed(entry, question.stations, question.half_fov, *goal)
        number = f"{phased:,}" if phased else f"over {MOST_PER_PLANE * entry.planes:,}"
        answers.insert(0, f"{number} phased in {entry.planes} plane{'s' * (entry.planes > 1)}")
    return Details(curves, f"Such satellites for {100 * question.target:g}%: {', or '.join(answers)}.")


def count_figures(count: Coverage, k: int) -> dict[str, float]:
    figures = {"Any": count.any, "All": count.all, "Exactly one": count.exactly(1)}
    return figures | {f"At least {max(k, 2)}": count.at_least(max(k, 2))}


class FleetFigures:
    def __init__(self) -> None:
        self._headline, self._table, self._needed, self._legend = ui.HTML(), ui.HTML(), ui.HTML(), ui.HTML()
        self._counts, self._latitude = Chart("Satellites in view", "Time (%)", 135), latitude_chart("Covered (%)", 135)
        self._bars = self._counts.add(bq.Bars, type="grouped", colors=[BLUE, ORANGE], padding=0.2)
        self._loose, self._true = self._latitude.line(ORANGE, line_style="dashed"), self._latitude.line(BLUE)
        self._latitude.y_range(0, 104, (0, 50, 100))
        self.widgets = [
            self._headline,
            self._table,
            self._legend,
            self._counts.widget,
            self._latitude.widget,
            self._needed,
        ]

    def show_counts(self, question: Question, found: Survey) -> None:
        k, total = question.k, sum(map(size, question.fleet))
        meaning = f"at least {k} of {total:,} satellite{'s' * (total > 1)} in view"
        span = "" if question.days is None else f"Forecast for {span_in_words(question.days)}."
        self._headline.value = text.headline(text.percent(found.true.at_least(k)), "of the time", meaning, span)
        phased = is_phased(question.fleet, question.days)
        columns = {"Phased": found.true, "Independent": found.if_independent} if phased else {"Independent": found.true}
        figures = [count_figures(count, k) for count in columns.values()]
        rows = [(name, *(text.percent(column[name]) for column in figures)) for name in figures[0]]
        rows.append(("Mean", *(f"{count.mean:.2f}" for count in columns.values())))
        self._table.value = text.table(("In view", *columns), rows)
        colours = [BLUE, ORANGE][-len(columns) :]
        self._legend.value = text.legend(*map(text.swatch, colours, map(str.lower, columns)))
        self._true.visible = phased

        shares = 100 * np.array([count.shares for count in columns.values()])
        low, high = np.flatnonzero(shares.max(axis=0) > 0.05)[[0, -1]].tolist()
        self._counts.x_range(low - 0.6, high + 0.6, np.unique(round_ticks(low, high).round()))
        self._counts.y_from_zero(shares.max())
        with self._bars.hold_sync():
            self._bars.colors = colours
            plot(self._bars, np.arange(low, high + 1), shares[:, low : high + 1])

    def show_details(self, details: Details) -> None:
        for line, curve in zip((self._true, self._loose), details.curves, strict=True):
            plot(line, _LATITUDES, curve)
        self._needed.value = text.block("line", details.needed)
