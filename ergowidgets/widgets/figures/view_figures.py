"""The Explorer's answer: the view ratio, the passes, each station's part, and the curve against latitude."""

from __future__ import annotations

from dataclasses import astuple, fields, replace
from typing import Any, NamedTuple

import ipywidgets as ui
import numpy as np

from ergowidgets.analysis.contacts import Contacts, contacts
from ergowidgets.analysis.support.station_geometry import switch_radius
from ergowidgets.analysis.view_ratio import view_ratio
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station, station_numbers
from ergowidgets.plot_data.station_shares import station_shares
from ergowidgets.widgets.controls.span_controls import span_note
from ergowidgets.widgets.core import text

from .charts import latitude_chart, plot

_LATITUDES = np.linspace(-90, 90, 73)


class View(NamedTuple):
    orbit: Orbit
    stations: list[Station]
    chosen: Station
    half_fov: float
    days: float | None


class Details(NamedTuple):
    stations: list[Station]
    chosen: Station
    passes: Contacts
    own: Any
    adds: Any
    curve: Any


def work_out(view: View) -> Details:
    orbit, stations, chosen, half_fov, days = view
    passes = contacts(orbit, stations, half_fov=half_fov, days=days)
    own, adds = station_shares(orbit, stations, half_fov, days) if len(stations) > 1 else ([passes.ratio],) * 2
    meridian = replace(chosen, lat=_LATITUDES, height_m=0, horizon=None)
    return Details(stations, chosen, passes, own, adds, view_ratio(orbit, meridian, half_fov=half_fov, days=days))


def station_table(
    orbit: Orbit, stations: list[Station], half_fov: float, days: float | None
) -> tuple[list[str], list[Any]]:
    def figures(group: Any) -> tuple[Any, ...]:
        return astuple(contacts(orbit, group, half_fov=half_fov, days=days))

    header = [
        "satellite",
        "station",
        "lat",
        "lon",
        "height_m",
        "min_elevation",
        *(x.name for x in fields(Contacts)),
        "adds",
    ]
    adds = station_shares(orbit, stations, half_fov, days)[1].tolist() if len(stations) > 1 else [None]
    rows: list[Any] = [
        (orbit.name, text.place(site), *station_numbers(site).values(), *figures(site), added)
        for site, added in zip(stations, adds, strict=True)
    ]
    return header, rows + (
        [(orbit.name, "Network", *[None] * 4, *figures(stations), None)] if len(stations) > 1 else []
    )


class ViewFigures:
    def __init__(self) -> None:
        self._headline, self._passes, self._caption, self._table = ui.HTML(), ui.HTML(), ui.HTML(), ui.HTML()
        self._chart = latitude_chart("In view (%)", 175)
        self._curve, self._here = self._chart.line(), self._chart.dots()
        self.widgets = [self._headline, self._passes, self._caption, self._chart.widget, self._table]

    def show_ratio(self, view: View, ratio: float) -> None:
        orbit, stations, chosen, half_fov, days = view
        who = text.place(chosen) if len(stations) == 1 else f"{len(stations)} stations"
        meaning = f"{text.duration(ratio * 1440)} a day from {who}"
        binding = _binding_limit(orbit, chosen, half_fov)
        note = binding.capitalize() if len(stations) == 1 else f"At {text.place(chosen)} {binding}"
        self._headline.value = text.headline(text.percent(ratio), "of the time", meaning, span_note(orbit, days), note)

    def show_details(self, details: Details) -> None:
        stations, chosen, passes = details[:3]
        self._passes.value = _pass_figures(passes)
        alone = len(stations) > 1 or chosen.horizon
        self._caption.value = text.block("soft", "The curve is for one station, with no terrain." if alone else "")
        own = 100 * details.own[stations.index(chosen)]
        self._chart.y_from_zero(max(100 * details.curve.max(), own))
        plot(self._curve, _LATITUDES, 100 * details.curve)
        plot(self._here, [chosen.lat], [own])
        rows = zip(
            map(text.place, stations), map(text.percent, details.own), map(text.percent, details.adds), strict=True
        )
        self._table.value = text.table(("Station", "Alone", "Adds"), rows) if len(stations) > 1 else ""


def _pass_figures(passes: Contacts) -> str:
    if not passes.passes_per_day:
        return text.block("meaning", "Always in view." if passes.ratio > 0.5 else "Never in view.")
    figures = {
        "Passes a day": f"{passes.passes_per_day:.3g}",
        "Mean pass": text.duration(passes.mean_pass_minutes),
        "Mean gap": text.duration(passes.mean_gap_minutes),
    }
    if passes.longest_gap_minutes is not None:
        figures["Longest gap"] = text.duration(passes.longest_gap_minutes)
    return text.facts(figures)


def _binding_limit(orbit: Orbit, station: Station, half_fov: float) -> str:
    radius = switch_radius(orbit, station, half_fov)
    ground = "the least elevation" + (" or terrain" if station.horizon else "")
    if radius <= orbit.a * (1 - orbit.e):
        return f"{ground} binds."
    if radius >= orbit.a * (1 + orbit.e):
        return "the sensor's half angle binds."
    return f"the sensor binds below {radius - orbit.body.radius:,.0f} km, {ground} above."
