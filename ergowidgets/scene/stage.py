"""A canvas, a camera, and a world that is scaled to fit in front of it."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

import pythreejs as three
from traitlets import Bool

from .palette import SPACE

WIDTH, HEIGHT = 900, 800
_FIELD_OF_VIEW = 30
_DISTANCE = 1.07 / math.sin(math.radians(_FIELD_OF_VIEW / 2))
_DRAG_SECONDS = 0.25


class _Renderer(three.Renderer):
    # pythreejs ignores renderOrder unless this trait is sent.
    sortObjects = Bool(True).tag(sync=True)


class Stage:
    def __init__(self, *objects: Any) -> None:
        self.world = three.Group(children=objects)
        self._camera = three.PerspectiveCamera(
            fov=_FIELD_OF_VIEW, aspect=WIDTH / HEIGHT, up=(0, 0, 1), near=0.02, far=40
        )
        self.look_from(20, 0)
        turning = three.OrbitControls(controlling=self._camera, enablePan=False, minDistance=0.15, maxDistance=12)
        self.canvas = _Renderer(
            camera=self._camera,
            scene=three.Scene(children=[self.world, self._camera], background=SPACE),
            controls=[turning],
            width=WIDTH,
            height=HEIGHT,
            antialias=True,
        )
        self.canvas.add_class("ew-canvas")
        self._turned_at = -math.inf
        self._camera.observe(self._note_turn, "position")

    def frame(self, radius: float) -> None:
        """Fits a sphere of this radius. Scaling the world leaves the user's turn and zoom alone."""
        self.world.scale = (1 / radius,) * 3

    def look_from(self, lat: float, lon: float) -> None:
        g, east = math.radians(lat), math.radians(lon)
        direction = (math.cos(g) * math.cos(east), math.cos(g) * math.sin(east), math.sin(g))
        with self._camera.hold_sync():
            self._camera.position = tuple(_DISTANCE * x for x in direction)
            self._camera.quaternion = _facing_centre(g, east)
        self._turned_at = -math.inf

    def on_click(self, target: Any, handler: Callable[[tuple[float, float, float]], None]) -> None:
        """Calls `handler` with the point of `target` that was clicked, in the world's units."""
        picker = three.Picker(controlling=target, event="click")

        def picked(change: Any) -> None:
            # A miss comes as the origin, and the end of a drag comes as a click.
            if any(change.new) and time.monotonic() - self._turned_at > _DRAG_SECONDS:
                x, y, z = (value / self.world.scale[0] for value in change.new)
                handler((x, y, z))

        picker.observe(picked, "point")
        self.canvas.controls = [*self.canvas.controls, picker]

    def _note_turn(self, change: Any) -> None:
        if math.dist(change.old, change.new) > 0.01:
            self._turned_at = time.monotonic()


def _facing_centre(lat: float, lon: float) -> tuple[float, float, float, float]:
    """The quaternion of a camera above (lat, lon) that looks at the centre with north up."""
    tilt, turn = (math.pi / 2 - lat) / 2, (lon + math.pi / 2) / 2
    return (
        math.sin(tilt) * math.cos(turn),
        math.sin(tilt) * math.sin(turn),
        math.cos(tilt) * math.sin(turn),
        math.cos(tilt) * math.cos(turn),
    )
