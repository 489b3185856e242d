"""The Explorer's answer: the view ratio, the passes, each station's part, and the curve against latitude."""

from __future__ import annotations

from dataclasses import astuple, fields, replace
from typing import NamedTuple

import ipywidgets as ui
import numpy as np

from ergowidgets.analysis.contacts import Contacts, contacts_of
from ergowidgets.analysis.support.ratios import ratio_of
from ergowidgets.analysis.support.station_geometry import sensor_switch_radius
from ergowidgets.model.arrays import Array
from ergowidgets.model.dates import MINUTES_A_DAY
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station
from ergowidgets.plot_data.station_shares import StationShares, station_shares
from ergowidgets.widgets.core import text
from ergowidgets.widgets.core.exports import Table

from .charts import latitude_chart, plot

_LATITUDES = np.linspace(-90, 90, 73)
_STATION_COLUMNS = ("lat", "lon", "height_m", "min_elevation")


class Details(NamedTuple):
    """The figures that are slower to work out than the view ratio."""

    scenario: Scenario
    chosen: Station
    passes: Contacts
    shares: StationShares
    by_latitude: Array
    """The view ratio of a station with the chosen one's limits, at each latitude."""


def work_out_details(scenario: Scenario, chosen: Station) -> Details:
    """It touches no widget."""
    passes = contacts_of(scenario)
    if len(scenario.stations) > 1:
        shares = station_shares(scenario)
    else:
        shares = StationShares(alone=np.array([passes.ratio]), adds=np.array([passes.ratio]))
    along_meridian = replace(chosen, lat=_LATITUDES, height_m=0, horizon=None)
    by_latitude = ratio_of(scenario.with_stations(along_meridian))
    return Details(scenario=scenario, chosen=chosen, passes=passes, shares=shares, by_latitude=by_latitude)


def station_table(scenario: Scenario) -> Table:
    """A row for each station, and one more for a network as a whole."""
    satellite = scenario.orbit.name
    is_network = len(scenario.stations) > 1
    added = station_shares(scenario).adds.tolist() if is_network else [None]
    rows = []
    for station, adds in zip(scenario.stations, added, strict=True):
        place = [getattr(station, column) for column in _STATION_COLUMNS]
        figures = astuple(contacts_of(scenario.with_stations(station)))
        rows.append([satellite, text.place(station), *place, *figures, adds])
    if is_network:
        no_place = [None for _ in _STATION_COLUMNS]
        rows.append([satellite, "Network", *no_place, *astuple(contacts_of(scenario)), None])
    header = ["satellite", "station", *_STATION_COLUMNS, *(field.name for field in fields(Contacts)), "adds"]
    return Table(header=header, rows=rows)


class ViewFigures:
    def __init__(self) -> None:
        self._headline = ui.HTML()
        self._passes = ui.HTML()
        self._caption = ui.HTML()
        self._table = ui.HTML()
        self._chart = latitude_chart(y_label="In view (%)", height=175)
        self._curve = self._chart.line()
        self._here = self._chart.dots()
        self.widgets = [self._headline, self._passes, self._caption, self._chart.widget, self._table]

    def show_ratio(self, scenario: Scenario, chosen: Station, ratio: float) -> None:
        limit = _which_is_the_limit(scenario, chosen)
        if len(scenario.stations) == 1:
            seen_from = text.place(chosen)
            limit = limit.capitalize()
        else:
            seen_from = f"{len(scenario.stations)} stations"
            limit = f"At {text.place(chosen)} {limit}"
        meaning = f"{text.duration(ratio * MINUTES_A_DAY)} a day from {seen_from}"
        self._headline.value = text.headline(
            text.percent(ratio), "of the time", meaning, text.mission_note(scenario), limit
        )

    def show_details(self, details: Details) -> None:
        stations = details.scenario.stations
        chosen = details.chosen
        is_network = len(stations) > 1
        self._passes.value = _pass_figures(details.passes)

        needs_caption = is_network or chosen.horizon
        caption = "The curve is for one station, with no terrain." if needs_caption else ""
        self._caption.value = text.block("soft", caption)
        own_percent = 100 * details.shares.alone[stations.index(chosen)]
        self._chart.y_from_zero(max(100 * details.by_latitude.max(), own_percent))
        plot(self._curve, _LATITUDES, 100 * details.by_latitude)
        plot(self._here, [float(chosen.lat)], [own_percent])

        rows = [
            (text.place(station), text.percent(alone), text.percent(adds))
            for station, alone, adds in zip(stations, details.shares.alone, details.shares.adds, strict=True)
        ]
        self._table.value = text.table(("Station", "Alone", "Adds"), rows) if is_network else ""


def _pass_figures(passes: Contacts) -> str:
    if not passes.passes_per_day:
        return text.block("meaning", "Always in view." if passes.ratio > 0.5 else "Never in view.")
    figures = {
        "Passes a day": f"{passes.passes_per_day:.3g}",
        "Mean pass": text.duration(float(passes.mean_pass_minutes)),
        "Mean gap": text.duration(float(passes.mean_gap_minutes)),
    }
    if passes.longest_gap_minutes is not None:
        figures["Longest gap"] = text.duration(float(passes.longest_gap_minutes))
    return text.facts(figures)


def _which_is_the_limit(scenario: Scenario, station: Station) -> str:
    orbit = scenario.orbit
    switch_radius = sensor_switch_radius(scenario, station)
    on_the_ground = "the minimum elevation or terrain" if station.horizon else "the minimum elevation"
    if switch_radius <= orbit.a * (1 - orbit.e):
        return f"{on_the_ground} is the limit."
    if switch_radius >= orbit.a * (1 + orbit.e):
        return "the sensor's half angle is the limit."
    return f"the sensor is the limit below {switch_radius - orbit.body.radius:,.0f} km, {on_the_ground} above."
