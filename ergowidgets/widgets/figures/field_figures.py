"""The AveragesPanel's answer: mean and spread, the distribution, and the mean as the orbit is varied."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import bqplot as bq
import ipywidgets as ui
import numpy as np

from ergowidgets.analysis.averages.average import Average, average
from ergowidgets.analysis.averages.field import Field
from ergowidgets.analysis.averages.points import evaluate
from ergowidgets.analysis.sunlight import Sunlight, is_sun_synchronous, sunlight
from ergowidgets.model.orbit import Orbit
from ergowidgets.plot_data.field_samples import mean_curve, size_of, values_at_dots
from ergowidgets.scene.field_view import RAMP
from ergowidgets.widgets.core import text

from .charts import BLUE, ORANGE, Chart, plot, round_ticks

_BINS, _DECADES = 30, 6


class Findings(NamedTuple):
    orbit: Orbit
    field: Field
    result: Average
    scalar: Average
    """Of the field, or of its size if it is no scalar."""
    dots: np.ndarray


class Trend(NamedTuple):
    against: str
    x: np.ndarray
    means: np.ndarray
    sun: Sunlight


def _as_scalar(field: Field) -> Field:
    return replace(field, _formula=lambda points: size_of(evaluate(field, points)), _settings=())


def work_out(orbit: Orbit, field: Field) -> Findings:
    dots, result = values_at_dots(orbit, field), average(orbit, field)
    if not np.isfinite(dots).all() or not np.isfinite(result.mean).all():
        raise ValueError(f"{field.title} is NaN or infinite on part of this orbit. Check where it is defined.")
    return Findings(
        orbit, field, result, result if dots.ndim == 1 else average(orbit, _as_scalar(field)), size_of(dots)
    )


def work_out_trend(orbit: Orbit, field: Field, against: str) -> Trend:
    return Trend(against, *mean_curve(orbit, _as_scalar(field), against), sunlight(orbit))


class _Scale(NamedTuple):
    """Logarithmic for values that span several decades; otherwise in a unit that keeps tick labels short."""

    log: bool
    unit: float
    least: float
    label: str

    @classmethod
    def of(cls, values: np.ndarray, units: str) -> _Scale:
        top = float(np.abs(values).max()) or 1.0
        if values.min() >= 0 and values.max() > 300 * values.min() and np.median(values) < top / 10:
            return cls(True, 1.0, max(values.min(), top / 10**_DECADES), f"log₁₀ {units}".strip())
        power = 0 if 0.01 <= top < 1e4 else int(np.floor(np.log10(top) / 3) * 3)
        return cls(False, 10.0**power, -np.inf, f"{text.power_of_ten(power) * bool(power)} {units}".strip())

    def of_values(self, values: Any) -> Any:
        return np.log10(np.maximum(values, self.least)) if self.log else values / self.unit


class FieldFigures:
    def __init__(self) -> None:
        self.headline, self.table, self.legend, self.sun = ui.HTML(), ui.HTML(), ui.HTML(), ui.HTML()
        self.spread, self.trend = Chart("", "Time (%)", 165), Chart("", "", 175)
        self._bars, self._mean = self.spread.add(bq.Bars, colors=[BLUE], padding=0.1), self.spread.line(ORANGE)
        self._curve, self._here = self.trend.line(), self.trend.dots()

    def show_blank(self, words: str) -> None:
        self.headline.value = text.headline("…", "", words)
        self.table.value = self.legend.value = self.sun.value = ""
        for mark in (self._bars, self._mean, self._curve, self._here):
            mark.visible = False

    def show(self, findings: Findings) -> np.ndarray:
        """Returns each dot's place on the colour bar."""
        _, field, result, scalar, dots = findings
        what = f"mean {field.title.lower()}" if result is scalar else f"mean size of {field.title.lower()}"
        spread = (
            f"Spread (σ) {text.number(scalar.std)} {field.units}; error of the mean {text.number(scalar.error, 1)}."
        )
        self.headline.value = text.headline(
            text.number(scalar.mean), field.units, what, spread, f"{field.frame[0].upper()}{field.frame[1:]}."
        )
        self.table.value = "" if result is scalar else text.table(("Part", "Mean", "σ"), _components(result))

        scale = _Scale.of(dots, field.units)
        placed = scale.of_values(dots)
        low, high = float(placed.min()), float(placed.max())
        if high - low <= 1e-6 * abs(high):
            low, high = low - (abs(low) * 0.05 or 1), high + (abs(high) * 0.05 or 1)
        counts, edges = np.histogram(placed, _BINS + 1, (low, high))
        self.spread.x_axis.label = f"{field.title} ({scale.label})" if scale.label else field.title
        self.spread.x_range(low, high)
        self.spread.y_from_zero(100 * counts.max() / len(dots))
        plot(self._bars, (edges[1:] + edges[:-1]) / 2, 100 * counts / len(dots))
        plot(self._mean, [scale.of_values(scalar.mean)] * 2, (0, self.spread.y.max))
        self._bars.visible = self._mean.visible = True
        ends = [text.number(10**x if scale.log else x * scale.unit, 3) for x in (low, high)]
        below = "≤" * bool(scale.log and dots.min() < scale.least)
        bar = text.colour_bar(RAMP, below + ends[0], f"{ends[1]} {field.units}" + ", log scale" * scale.log, 120)
        self.legend.value = text.legend(bar, text.swatch(ORANGE, "this orbit's mean, in the charts"))
        return (placed - low) / (high - low)

    def show_trend(self, findings: Findings, trend: Trend) -> None:
        orbit, by_altitude = findings.orbit, trend.against == "altitude"
        means = np.append(trend.means, findings.scalar.mean)
        scale = _Scale.of(means[np.isfinite(means)], findings.field.units)
        placed = scale.of_values(means)
        ticks = round_ticks(np.nanmin(placed), np.nanmax(placed))
        self.trend.y_range(ticks[0], ticks[-1], ticks)
        self.trend.x_range(0, trend.x[-1], None if by_altitude else range(0, 181, 45))
        self.trend.x_axis.label = "Periapsis altitude (km)" if by_altitude else "Inclination (°)"
        self.trend.y_axis.label = f"Mean ({scale.label})" if scale.label else "Mean"
        plot(self._curve, trend.x, placed[:-1])
        plot(self._here, [orbit.a * (1 - orbit.e) - orbit.body.radius if by_altitude else orbit.i], placed[-1:])
        self._curve.visible = self._here.visible = True
        sun = trend.sun
        caveat = ", over all local times" * bool(is_sun_synchronous(orbit) and not orbit.epoch)
        words = f"In eclipse {text.percent(sun.eclipse)} of the time{caveat}; "
        words += f"the Sun's β runs from {sun.min_beta:.0f}° to {sun.max_beta:.0f}°."
        self.sun.value = text.block("soft", words)


def _components(result: Average) -> list[tuple[str, str, str]]:
    """A mean within its error of 0 is shown as 0."""
    names = "xyz" if set(result.mean.shape) == {3} else None
    floor = 1e-9 * np.abs(result.mean).max() + 2 * result.error
    return [
        (
            "".join(names[k] for k in index) if names else str(list(index)),
            text.number(mean * (abs(mean) > floor[index]), 3),
            text.number(result.std[index], 3),
        )
        for index, mean in list(np.ndenumerate(result.mean))[:81]
    ]
