"""What every panel shares: a checked scenario in traits, a place for problems, and a thorough `close`."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from importlib.resources import files
from pathlib import Path
from typing import Any

import ipywidgets as ui
import traitlets

from ergowidgets.analysis.support.arguments import DAYS, HALF_FOV, as_network, check_case, check_orbit, check_single
from ergowidgets.analysis.support.warning import quietly
from ergowidgets.files.export import csv_text

from . import presets, text
from .background import Later
from .exports import ShareControls, page
from .inputs import styled
from .traits import Checked, Refused
from .widget_tree import widgets_within

_STYLE = f"<style>{files(__package__).joinpath('style.css').read_text()}</style>"


class Panel(ui.VBox):
    orbit: Any = Checked(check_orbit, presets.OPENING_ORBIT, "The satellite's `Orbit`.")
    stations: Any = Checked(as_network, [presets.OPENING_STATION], "The stations that are switched on, as a list.")
    half_fov: Any = Checked(HALF_FOV.check_one, 90.0, "The sensor's half angle off nadir, in degrees.")
    days: Any = Checked(DAYS.check_one, None, "The mission's length, or `None` for the long run.")

    _INPUTS: tuple[str, ...] = ("orbit", "stations", "half_fov", "days")
    _built = False

    def __init__(self, inputs: dict[str, Any], keywords: dict[str, Any]) -> None:
        """An input of `None` keeps its default."""
        self._refuse_unknown(keywords)
        self._lock = threading.RLock()
        with self.hold_trait_notifications():
            for name, value in inputs.items():
                if value is not None:
                    setattr(self, name, value)
        self._check()
        super().__init__(**keywords)
        styled(self, "panel")
        self._borrowed = [value for value in keywords.values() if isinstance(value, ui.Widget)]
        self._problem, self._notice = ui.HTML(), ui.HTML()
        self._first, self._later = Later(self._lock, self._fail, quick=0.08), Later(self._lock, self._fail, quick=0.006)
        self._by_hand = False
        self._drawn: tuple[Any, ...] = ()
        self._sharing = ShareControls(type(self).__name__.lower(), self.to_python, self._csv, self._attempt)
        self._parts = (self._problem, self._notice, self._sharing.buttons, self._sharing.sheet)
        self.children = [styled(ui.HTML(_STYLE), "hidden"), self._build()]
        self._built = True
        self.observe(self._refresh, self._INPUTS)
        self._refresh()

    def _refuse_unknown(self, keywords: dict[str, Any]) -> None:
        for name in keywords.keys() - {"layout", "tooltip", "box_style"}:
            close = get_close_matches(name, self._INPUTS, 1)
            cure = f"Did you mean {close[0]!r}?" if close else f"It takes {', '.join(self._INPUTS)}."
            raise TypeError(f"{type(self).__name__} has no keyword {name!r}. {cure}")

    def _build(self) -> Any:
        raise NotImplementedError

    def _draw(self) -> None:
        """Makes the controls, the picture and the figures show the traits."""
        raise NotImplementedError

    def _orbits(self, inputs: dict[str, Any]) -> list[Any]:
        """The orbits that the stations must lie below."""
        return [inputs["orbit"]]

    def _check(self, **changes: Any) -> None:
        """Raises `ValueError` if the inputs, with these changes, do not go together."""
        inputs = {"stations": self.stations, **{name: getattr(self, name) for name in self._INPUTS}, **changes}
        for orbit in self._orbits(inputs):
            check_single("a panel", orbit, inputs["stations"])
            check_case(orbit, inputs["stations"], 90.0)

    @traitlets.validate("orbit", "stations", "satellites")
    def _validate_together(self, proposal: Any) -> Any:
        try:
            if self._built:
                self._check(**{proposal.trait.name: proposal.value})
        except ValueError as error:
            raise Refused(str(error)) from None
        return proposal.value

    def _refresh(self, _: object = None) -> None:
        with self._lock:
            inputs = tuple(getattr(self, name) for name in self._INPUTS)
            if inputs != self._drawn and self._built:
                # Lists are copied, so that one edited in place and set again counts as a change.
                self._drawn = tuple(list(value) if isinstance(value, list) else value for value in inputs)
                self._say("")
                self._sharing.hide()
                with quietly():  # A panel gives its notice in place.
                    self._draw()

    def _redraw(self, _: object = None) -> None:
        self._drawn = ()
        self._refresh()

    def _update(self, **changes: Any) -> None:
        with self.hold_trait_notifications():
            for name, value in changes.items():
                setattr(self, name, value)

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        """Around a change made with a control: a bad value gets a sentence, and the last good picture stays."""
        with self._lock:
            outer, self._by_hand = self._by_hand, True
            try:
                self._say("")
                yield
            except ValueError as error:
                self._say(str(error))
            finally:
                self._by_hand = outer

    def _edit(self, changes: Callable[[], dict[str, Any]]) -> None:
        with self._attempt():
            self._update(**changes())

    def _setter(self, trait: str) -> Callable[[Any], None]:
        return lambda value: self._edit(lambda: {trait: value})

    def _compute(self, compute: Callable[[], Any], show: Callable[[Any], object]) -> None:
        """Figures that may lag behind a drag, but never behind a trait set from Python."""
        (self._later.soon if self._by_hand or self._first.is_working() else self._later.now)(compute, show)

    def _compute_first(self, compute: Callable[[], Any], show: Callable[[Any], object]) -> None:
        """The main answer, which lags only if it is slow enough to stall a slider."""
        self._later.cancel()
        (self._first.soon if self._by_hand else self._first.now)(compute, show)

    def _rest(self) -> None:
        """Drops unfinished work, on being hidden. The next refresh starts it again."""
        with self._lock:
            if self._first.cancel() | self._later.cancel():
                self._drawn = ()

    def _settle(self) -> None:
        """Waits until the figures have caught up."""
        self._first.wait()
        self._later.wait()

    def _fail(self, error: Exception) -> None:
        self._say(str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}")

    def _notify(self, notice: str) -> None:
        self._notice.value = text.block("notice", notice)

    def _say(self, problem: str) -> None:
        self._problem.value = text.block("problem", problem)

    def _columns(self, controls: Sequence[Any], picture: Sequence[Any], answer: Sequence[Any]) -> Any:
        if self._notice not in widgets_within(controls):
            answer = [answer[0], self._notice, *answer[1:]]
        parts = {
            "controls": [*controls, self._problem, self._sharing.buttons],
            "picture": [*picture, self._sharing.sheet],
            "answer": answer,
        }
        return styled(ui.HBox([styled(ui.VBox(list(part)), name) for name, part in parts.items()]), "columns")

    def _table(self) -> tuple[Sequence[str], Sequence[Sequence[Any]]]:
        """The header and the rows."""
        raise NotImplementedError

    def to_python(self) -> str:
        """Code that reproduces the panel's numbers without it."""
        raise NotImplementedError

    def _csv(self) -> str:
        with quietly():
            return csv_text(*self._table())

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """The panel's table. With a path, it is saved too."""
        self._settle()
        table = self._csv()
        if path is not None:
            Path(path).write_text(table, "utf-8", "replace")
        return table

    def to_html(self, path: str | os.PathLike[str]) -> None:
        """Saves the picture, which can still be turned, with the figures and the code, as one page."""
        self._settle()
        style, columns = self.children
        with quietly():
            html = page(type(self).__name__, style, columns.children[1:], *self._table(), self.to_python())
        Path(path).write_text(html, "utf-8", "replace")

    def close(self) -> None:
        """Closes the panel and every widget in it."""
        if self._built:
            with self._lock:
                self._built = False
                self._first.cancel()
                self._later.cancel()
            keep = {id(widget) for widget in (self, *self._borrowed)}
            inside = [widget for widget in widgets_within(self, *self._parts) if id(widget) not in keep]
            ui.VBox.close(self)
            for widget in inside:
                widget.close()
        elif getattr(self, "comm", None) is not None:
            ui.VBox.close(self)
