"""The controls of a station's limits on light."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import ipywidgets as ui

from ergowidgets.model.station import ANY_SUN, Station
from ergowidgets.widgets.core.inputs import menu, reveal, switch

from .slider import Slider

_ANY = "Any"
_OWN = "Your own limits"
_USUAL: dict[str, dict[str, object]] = {
    _ANY: {"sun_elevation": None, "sunlit_only": False},
    "Daylight, for imaging": {"sun_elevation": (10.0, 90.0), "sunlit_only": False},
    "Dark sky, satellite sunlit": {"sun_elevation": (-90.0, -6.0), "sunlit_only": True},
    _OWN: {"sun_elevation": ANY_SUN, "sunlit_only": False},
}


class LightControls:
    """`on_change` gets new values for some fields of the station."""

    def __init__(self, on_change: Callable[[Mapping[str, object]], object]) -> None:
        self._on_change = on_change
        self._menu = menu("Light", [(name, name) for name in _USUAL], lambda name: on_change(_USUAL[name]))
        self._lowest = Slider("Lowest Sun (°)", self._set_sun, low=-90, high=90, step=1)
        self._highest = Slider("Highest Sun (°)", self._set_sun, low=-90, high=90, step=1)
        self._sunlit = switch(
            "Only when the satellite is sunlit", False, lambda is_on: on_change({"sunlit_only": is_on})
        )
        self._limits = ui.VBox([self._lowest.widget, self._highest.widget, self._sunlit.widget])
        self.widgets = [self._menu.widget, self._limits]

    def show(self, station: Station) -> None:
        own = {"sun_elevation": station.sun_elevation, "sunlit_only": station.sunlit_only}
        name = next((name for name, limits in _USUAL.items() if limits == own), _OWN)
        self._menu.show(name)
        reveal(self._limits, name != _ANY)
        lowest, highest = station.sun_elevation or ANY_SUN
        self._lowest.show(lowest)
        self._highest.show(highest)
        self._sunlit.show(station.sunlit_only)

    def _set_sun(self, _: float) -> None:
        """Both are read, so that one may mend what the other has made impossible."""
        self._on_change({"sun_elevation": (self._lowest.value, self._highest.value)})
