"""The LinkPanel's headline, its charts against elevation, and its budget."""

from __future__ import annotations

import math

import ipywidgets as ui

from ergowidgets.analysis.links.data_volume import DataVolume
from ergowidgets.model.radio.budget import Budget
from ergowidgets.model.radio.link import scaled_bit_rate
from ergowidgets.model.radio.modes import mode_name
from ergowidgets.model.scenario import Scenario
from ergowidgets.plot_data.link_profile import LinkProfile
from ergowidgets.widgets.core import text
from ergowidgets.widgets.core.inputs import styled

from .charts import BLUE, ORANGE, Chart, plot

_LEGEND = text.legend(text.swatch(BLUE, "adaptive coding"), text.swatch(ORANGE, "the best fixed rate"))


def budget_table(budget: Budget) -> str:
    """As HTML."""
    rows = [[line.name, line.figure.replace("-", "−"), line.unit] for line in budget.lines]
    return f"<div class='ew-budget'>{text.table(['Line', 'Value', 'Unit'], rows)}</div>"


def _gigabytes(volume: float) -> str:
    return text.number(volume, 3)


def _doppler(profile: LinkProfile) -> str:
    lowest, highest = profile.doppler_hz
    size, unit = (1e3, "kHz") if max(-lowest, highest) >= 1e3 else (1, "Hz")
    low, high = (text.number(round(end / size, 2), 3) for end in (lowest, highest))
    return f"±{high} {unit}" if low == f"-{high}" else f"{low} to {high} {unit}".replace("-", "−")


def _elevation_chart(y_label: str, height: int) -> Chart:
    chart = Chart(x_label="Elevation (°)", y_label=y_label, height=height)
    chart.x_range(0, 90, range(0, 91, 15))
    return chart


class LinkFigures:
    def __init__(self) -> None:
        self._headline = ui.HTML()
        self._facts = styled(ui.HTML(), "follows")
        self._rates = _elevation_chart("Data rate", height=250)
        self._fixed = self._rates.line(ORANGE, style="dashed")
        self._adaptive = self._rates.line(BLUE)
        self._times = _elevation_chart("Time in view (%)", height=190)
        self._bars = self._times.bars()
        self.answer = [self._headline, self._facts]
        self.charts = [self._rates.widget, ui.HTML(_LEGEND), self._times.widget]

    def show_volume(self, scenario: Scenario, volume: DataVolume) -> None:
        stations = scenario.stations
        through = text.place(stations[0]) if len(stations) == 1 else f"the best of {len(stations)} stations"
        meaning = f"through {through}, with the link up {text.percent(volume.ratio)} of the time"
        if not volume.ratio:
            fails = f"The link fails by {volume.shortfall_db:.1f} dB, at its best."
            meaning = "Never in view." if math.isinf(volume.shortfall_db) else fails
        self._headline.value = text.headline(
            _gigabytes(volume.gigabytes_per_day),
            "gigabytes a day",
            meaning,
            "" if scenario.days is None else text.mission_note(scenario),
            text.light_note(scenario),
        )

    def show_profile(self, volume: DataVolume, profile: LinkProfile) -> None:
        facts = {}
        if volume.fixed_mode is not None:
            facts[f"Fixed, at {mode_name(volume.fixed_mode)}"] = f"{_gigabytes(volume.fixed_gigabytes_per_day)} GB"
        if len(profile.elevation):
            facts["Doppler shift"] = _doppler(profile)
        self._facts.value = text.facts(facts)

        fastest = float(profile.rate.max(initial=0)) or 1.0
        scaled, unit = scaled_bit_rate(fastest)
        self._rates.y_axis.label = f"Mean data rate ({unit})"
        self._rates.y_from_zero(1.02 * scaled)
        self._times.y_from_zero(100 * profile.share.max(initial=0.01))
        for chart in (self._rates, self._times):
            chart.x_range(-5 if profile.elevation.min(initial=0) < 0 else 0, 90, range(0, 91, 15))
        # Each band is drawn from edge to edge, so that one alone still shows.
        edges = (profile.elevation[:, None] + (-0.5, 0.5)).ravel()
        plot(self._adaptive, edges, profile.rate.repeat(2) * scaled / fastest)
        plot(self._fixed, edges, profile.fixed_rate.repeat(2) * scaled / fastest)
        plot(self._bars, profile.elevation, 100 * profile.share)
