"""The menu of fields, and the settings of the one that is chosen."""

from __future__ import annotations

from functools import partial

from ergowidgets import fields
from ergowidgets.analysis.averages.field import Field, as_field, settings_of
from ergowidgets.analysis.averages.points import PointFunction
from ergowidgets.widgets.core.host import Host
from ergowidgets.widgets.core.inputs import Control, menu, reveal

from .slider import Slider

_PARTICLES = (("Protons >10 MeV", "p"), ("Electrons >1 MeV", "e"))
_USUAL_FLUX = 150


class FieldControls:
    """They set the trait `field`. The menu keeps each field with its latest settings, and every function it met."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._known: list[PointFunction] = [getattr(fields, name) for name in fields.__all__]
        self._menu: Control[int] = menu("Field", (), lambda index: host.change({"field": self._known[index]}))
        self._flux = Slider("Solar flux F10.7 (sfu)", partial(self._configure, "f107"), low=65, high=250, step=5)
        self._particle = menu("Count", _PARTICLES, partial(self._configure, "particle"))
        self.widgets = [self._menu.widget, self._flux.widget, self._particle.widget]

    def show(self, f: PointFunction) -> None:
        self._menu.show(self._remember(f), options=self._options())
        settings = settings_of(as_field(f))
        flux = settings.get("f107")
        reveal(self._flux.widget, "f107" in settings)
        self._flux.show(flux if isinstance(flux, float) else _USUAL_FLUX)
        # The labels name the usual energies, and would be wrong for any other.
        reveal(self._particle.widget, "particle" in settings and settings["energy_mev"] is None)
        self._particle.show(str(settings.get("particle") or "p"))

    def _remember(self, f: PointFunction) -> int:
        """Returns its place in the menu."""
        for index, known in enumerate(self._known):
            are_fields = isinstance(known, Field) and isinstance(f, Field)
            if known is f or (are_fields and as_field(known).name == as_field(f).name):
                self._known[index] = f
                return index
        self._known.append(f)
        return len(self._known) - 1

    def _options(self) -> tuple[tuple[str, int], ...]:
        titles = [as_field(known).title for known in self._known]
        # The browser tells options apart by their labels alone.
        return tuple(
            (f"{title} ({index + 1})" if title in titles[:index] else title, index)
            for index, title in enumerate(titles)
        )

    def _configure(self, setting: str, value: object) -> None:
        with self._host.attempt():
            chosen = as_field(self._known[self._menu.value])
            self._host.change({"field": chosen(**{setting: value})})
