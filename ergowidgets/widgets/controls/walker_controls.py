"""The controls of one Walker pattern."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from ergowidgets.model.value import edited
from ergowidgets.model.walker import Walker, spacing_of_planes
from ergowidgets.widgets.core.host import Host
from ergowidgets.widgets.core.inputs import choice, reveal

from .orbit_controls import usual_heights
from .slider import Ends, Slider


def _count(label: str, value: float) -> int:
    if value < 1 or value % 1:
        raise ValueError(f"{label} cannot be {value:g}. Enter a whole number, 1 or more.")
    return int(value)


class WalkerControls:
    """`on_change` gets each new pattern."""

    _walker: Walker

    def __init__(self, host: Host, on_change: Callable[[Walker], object]) -> None:
        self._host = host
        self._on_change = on_change
        self._pattern = choice([("Delta", "delta"), ("Star", "star")], self._set_pattern)
        self._i = Slider("Shell inclination (°)", partial(self._set, "i"), low=0, high=180, step=0.5)
        self._altitude = Slider("Altitude (km)", partial(self._set, "altitude"), low=1, high=10)
        self._planes = Slider("Planes", self._set_planes, low=1, high=24, step=1)
        self._per_plane = Slider("Satellites in a plane", self._set_per_plane, low=1, high=30, step=1)
        self._phasing = Slider("Phasing (360°/satellites)", partial(self._set, "phasing"), low=0, high=1, step=1)
        self._spacing = Slider("Plane spacing (°)", partial(self._set, "plane_spacing"), low=0, high=1, step=0.01)
        layout = (self._planes, self._per_plane, self._phasing, self._spacing)
        sliders = (self._i, self._altitude, *layout)
        self.widgets = [self._pattern.widget, *(slider.widget for slider in sliders)]
        self.layout_widgets = [self._pattern.widget, *(slider.widget for slider in layout)]
        """Those that leave the shared orbit as it is."""

    def show(self, walker: Walker) -> None:
        self._walker = walker
        self._pattern.show(walker.pattern)
        self._i.show(walker.i)
        self._altitude.show(walker.altitude, usual_heights(walker.body))
        self._planes.show(walker.planes)
        self._per_plane.show(walker.satellites // walker.planes)
        self._phasing.show(walker.phasing, Ends(low=0, high=max(walker.planes - 1, 1)))
        reveal(self._spacing.widget, walker.pattern == "star" and walker.planes > 1)
        # From evenly spread, to a seam of no width.
        self._spacing.show(
            spacing_of_planes(walker), Ends(low=180 / walker.planes, high=180 / max(walker.planes - 1, 0.5))
        )

    def _set_pattern(self, pattern: str) -> None:
        self._change({"pattern": pattern, "plane_spacing": None})

    def _set(self, field: str, value: object) -> None:
        self._change({field: value})

    def _set_planes(self, planes: float) -> None:
        with self._host.attempt():
            count = _count("Planes", planes)
            per_plane = self._walker.satellites // self._walker.planes
            possible_phasing = min(self._walker.phasing, count - 1)
            layout = {"planes": count, "satellites": count * per_plane, "phasing": possible_phasing}
            self._change({**layout, "plane_spacing": None})

    def _set_per_plane(self, per_plane: float) -> None:
        with self._host.attempt():
            self._change({"satellites": self._walker.planes * _count("Satellites in a plane", per_plane)})

    def _change(self, changes: Mapping[str, object]) -> None:
        with self._host.attempt():
            self._on_change(edited(self._walker, changes))
