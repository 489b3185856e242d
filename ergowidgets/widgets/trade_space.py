"""The TradeSpace: the view ratio of 64,000 orbits at once."""

from __future__ import annotations

import time
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as ui
import numpy as np
import traitlets

from ergowidgets.analysis.support.warning import why_unmixed
from ergowidgets.analysis.sweep import sweep
from ergowidgets.analysis.view_ratio import is_plain, view_ratio
from ergowidgets.model.body import Body
from ergowidgets.model.checks import Range
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station
from ergowidgets.scene import palette
from ergowidgets.scene.volume_view import TICKS, VolumeView
from ergowidgets.widgets.controls.scenario_controls import ScenarioControls
from ergowidgets.widgets.controls.slider import Slider
from ergowidgets.widgets.core import text
from ergowidgets.widgets.core.exports import script
from ergowidgets.widgets.core.inputs import button, choice, pages
from ergowidgets.widgets.core.panel import Panel
from ergowidgets.widgets.core.traits import Checked
from ergowidgets.widgets.figures.charts import round_ticks
from ergowidgets.widgets.figures.slice_map import CRITICAL_INCLINATION, TITLES, SliceMap, orbit_words

_SIDE = 40
_THRESHOLD = Range("threshold", 0, 1, "pass a view ratio from 0 to 1, or 0 to 100%.")
_REACH = Range("reach", 1.05, 1000, "pass the largest a in radii of the body, 1.05 or more.")
_BACKENDS = {"numpy": "NumPy", "numba": "Numba", "cupy": "CuPy"}


def _ranges(body: Body, reach: float) -> dict[str, tuple[float, float]]:
    return {
        "a": (float(f"{1.025 * body.radius:.4g}"), float(f"{reach * body.radius:.3g}")),
        "e": (0, 0.6),
        "i": (0, 90),
    }


def _timed_grid(station: Station, half_fov: float, body: Body, reach: float) -> tuple[Any, float]:
    began = time.perf_counter()
    axes: dict[str, Any] = {name: np.linspace(*ends, _SIDE) for name, ends in _ranges(body, reach).items()}
    grid = sweep(station, **axes, half_fov=half_fov, body=body, exact=False)
    return grid, time.perf_counter() - began


class TradeSpace(Panel):
    """A heat map of the long-run view ratio over a, e and i, for the station being edited.

    The traits `stations`, `half_fov`, `threshold`, `reach` and `orbit`, the chosen point, go both ways;
    `grid` is read-only. An `explorer` that is passed gets each orbit chosen here.
    """

    threshold: Any = Checked(_THRESHOLD.check_one, 0.0, "Orbits with a lower view ratio are hidden.")
    reach: Any = Checked(_REACH.check_one, 3.136, "The largest semi-major axis, in the body's radii.")
    grid = traitlets.Any(read_only=True, help="The `xarray.DataArray` that is drawn.")

    _INPUTS = ("orbit", "stations", "half_fov", "threshold", "reach")

    def __init__(
        self, stations: Any = None, half_fov: float = 90.0, *, orbit: Orbit | None = None,
        threshold: float = 0.0, reach: float | None = None, explorer: Any = None, **keywords: Any,
    ) -> None:  # fmt: skip
        if explorer is not None and not isinstance(explorer, Panel):
            raise ValueError(f"explorer={explorer!r:.60} is not a panel. Pass an ew.Explorer.")
        super().__init__(
            {"orbit": orbit, "stations": stations, "half_fov": half_fov, "threshold": threshold, "reach": reach},
            keywords,
        )
        if explorer is not None:
            self.observe(lambda change: setattr(explorer, "orbit", change.new), "orbit")

    def _build(self) -> Any:
        self._controls, self._view, self._map = (
            ScenarioControls(self, spans=False, clicks=False),
            VolumeView(_SIDE),
            SliceMap(self._choose),
        )
        sweep(Station(0), a=[1e4])  # xarray imports more on first use, which would count as computing time.
        self._computed: tuple[Any, ...] = ()
        self._reach = Slider("Largest a (radii)", 1.2, 10, self._setter("reach"))
        self._threshold = Slider(
            "Show only ρ of at least (%)", 0, 50, lambda x: self._setter("threshold")(x / 100), step=0.1
        )
        self._axis, self._layer = (
            choice((("Slice at a", "a"), ("at e", "e"), ("at i", "i")), self._redraw),
            dict.fromkeys(TITLES, _SIDE // 2),
        )
        self._axis.show("e")
        self._position = Slider("Slice", 1, _SIDE, self._move_slice, step=1)
        self._headline, self._chosen, self._legend, self._speed = ui.HTML(), ui.HTML(), ui.HTML(), ui.HTML()
        named = self._controls.pages(sensor_with_stations=True)
        controls, _ = pages(
            {"Station": named["Stations"], "Orbit": [*named["Orbit"], self._reach.widget], "Files": named["Files"]}
        )
        best = ui.HBox([button("Choose the best", lambda: self._choose(self._best()[0]))])
        return self._columns(
            [controls],
            [self._view.stage.canvas, self._legend, self._threshold.widget],
            [
                self._headline,
                best,
                self._axis.widget,
                self._position.widget,
                *self._map.widgets,
                self._chosen,
                self._speed,
            ],
        )

    def _station(self) -> Station:
        """Terrain is left out: it would take minutes."""
        return replace(self.stations[max(self._controls.stations.roster.chosen, 0)], horizon=None)

    def _wanted(self) -> tuple[Station, float, Body, float]:
        return self._station(), self.half_fov, self.orbit.body, self.reach

    def _draw(self) -> None:
        self._controls.show()
        self._reach.show(self.reach)
        wanted = self._wanted()
        if wanted == self._computed:
            self._first.cancel()
            self._paint()
        else:
            self._compute_first(partial(_timed_grid, *wanted), partial(self._show_grid, wanted))

    def _show_grid(self, wanted: tuple[Any, ...], timed: tuple[Any, float]) -> None:
        (grid, seconds), self._computed = timed, wanted
        taken = f"{1000 * seconds:.1f}" if seconds < 0.1 else f"{1000 * seconds:,.0f}"
        counted = f"{np.count_nonzero(grid.values >= 0):,} orbits in {taken} ms on {_BACKENDS[grid.backend]}"
        self._speed.value = text.block("soft", f"{counted}; the rest of {grid.size:,} hit the ground.")
        self.set_trait("grid", grid)
        self._paint()

    def _best(self) -> tuple[dict[str, float], float]:
        values = self.grid.values
        index = np.unravel_index(np.nanargmax(values), values.shape)
        return {name: float(self.grid[name].values[k]) for name, k in zip(TITLES, index, strict=True)}, values[index]

    def _paint(self) -> None:
        grid, (best, greatest), axis = self.grid, self._best(), self._axis.value
        top, ranges = round_ticks(0, max(greatest, 1e-5))[-1], [grid[name].values[[0, -1]] for name in TITLES]
        self._view.show(np.where(grid.values >= self.threshold, grid.values / top, np.nan))
        self._view.labels.show([
            word for title, (low, high) in zip(TITLES.values(), ranges, strict=True)
            for word in (title, *(f"{float(f'{low + tick * (high - low):.4g}'):,.10g}" for tick in TICKS))
        ])  # fmt: skip
        self._view.slice.set(axis=list(TITLES).index(axis), at=2 * self._layer[axis] / (_SIDE - 1) - 1)
        self._view.critical.set(axis=2, at=CRITICAL_INCLINATION / 45 - 1)
        chosen = {"a": self.orbit.a, "e": self.orbit.e, "i": min(self.orbit.i, 180 - self.orbit.i)}
        self._view.mark([(x - low) / (high - low) for x, (low, high) in zip(chosen.values(), ranges, strict=True)])
        plane = grid.isel({axis: self._layer[axis]})
        self._map.show(plane, top, self.threshold, chosen)
        self._position.show(self._layer[axis] + 1, label=f"Slice of {_SIDE}, at {axis} = {float(plane[axis]):,.5g}")
        self._threshold.show(100 * self.threshold)

        passing = f"{np.count_nonzero(grid.values >= self.threshold):,} orbits reach {100 * self.threshold:.4g}%."
        where = f"Long run, from {text.place(self._station())} alone" + ", without terrain" * any(
            s.horizon for s in self.stations
        )
        where += "" if is_plain(self.orbit.body, [self._station()]) else "; on so flat a body, good to 0.3 points"
        meaning = orbit_words(**best) if greatest else "no orbit in range is ever in view"
        self._headline.value = text.headline(
            text.percent(greatest), "at best", meaning, f"{where}. {passing * bool(self.threshold)}"
        )
        ratio = view_ratio(self.orbit, self._station(), half_fov=self.half_fov)
        caveat = " It does not mix: forecast it in the Explorer." if why_unmixed(self.orbit) else ""
        self._chosen.value = text.block("line", f"Chosen: {text.percent(ratio)} at {orbit_words(**chosen)}.{caveat}")
        self._legend.value = text.legend(
            text.colour_bar(palette.VIRIDIS, "ρ: 0", f"{100 * top:.3g}%", 110),
            text.swatch(palette.CRITICAL, "critical inclination"),
            text.swatch(palette.LIT, "slice"),
            text.swatch(palette.STATION, "chosen"),
        )

    def _move_slice(self, number: float) -> None:
        self._layer[self._axis.value] = round(min(max(number, 1), _SIDE)) - 1
        self._redraw()

    def _choose(self, elements: dict[str, float]) -> None:
        self._edit(lambda: {"orbit": Orbit(elements["a"], elements["e"], elements["i"], body=self.orbit.body)})

    def to_python(self) -> str:
        station, half_fov, body, reach = self._wanted()
        axes = (f"    {name}=linspace{(*ends, _SIDE)}," for name, ends in _ranges(body, reach).items())
        return script(
            {"station": station, "half_fov": half_fov, "body": body},
            "from numpy import linspace",
            "grid = ew.sweep(",
            "    station,",
            *axes,
            "    half_fov=half_fov, body=body, exact=False,",
            ")",
            "print(grid[grid.argmax(...)])",
        )

    def _table(self) -> tuple[list[str], list[Any]]:
        """The orbits that are shown, best first."""
        ratios = _timed_grid(*self._wanted())[0].to_series()
        best = ratios[ratios >= self.threshold].sort_values(ascending=False)
        return ["a", "e", "i", "ratio"], [(*elements, ratio) for elements, ratio in best.items()]
