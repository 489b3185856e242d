"""The torus, as a square with its axes or rolled up."""

from __future__ import annotations

from ergowidgets.plot_data.torus_run import TorusRun
from ergowidgets.scene.engine.dial import Dial
from ergowidgets.scene.engine.stage import Stage
from ergowidgets.scene.layers.labels import Labels
from ergowidgets.scene.layers.sky import Sky
from ergowidgets.scene.layers.torus import CENTRE, HALF_SIDE, Line, MovingPoint, Region, torus_uniforms

_TICKS = (-1, -0.5, 0, 0.5, 1)
_NODE_TICKS = ("-180", "-90", "0", "90", "180")
_ARGUMENT_TICKS = ("-90", "0", "90", "180", "270")


def _beside_square(across: float, up: float) -> tuple[float, float, float]:
    """From its centre, in halves of its side."""
    near, middle, level = CENTRE
    return (near, middle + HALF_SIDE * across, level + HALF_SIDE * up)


class TorusView:
    def __init__(self) -> None:
        self._sky = Sky()
        self._layers = (Region(self._sky), Line(self._sky), MovingPoint(self._sky))
        self._dial = Dial(*self._layers)
        titles = [_beside_square(0, -1.2), _beside_square(-0.72, 1.12)]
        ticks = [_beside_square(tick, -1.08) for tick in _TICKS] + [_beside_square(-1.11, tick) for tick in _TICKS]
        self._labels = Labels(titles + ticks)
        self.stage = Stage(self._dial, self._labels)
        self.stage.look_from(lat=0, lon=0)
        self._roll = 0.0

    def show_run(self, run: TorusRun) -> None:
        """What stays the same as time passes."""
        uniforms = torus_uniforms(self._sky.uniforms(run.placed), run)
        for layer in self._layers:
            layer.set(**uniforms)
        upright = "Mean arg. of latitude (°)" if run.is_ellipse else "Argument of latitude (°)"
        self._labels.show(["Longitude of the node (°)", upright, *_NODE_TICKS, *_ARGUMENT_TICKS])

    def show_moment(self, run: TorusRun, *, days: float, roll: float) -> None:
        """`roll` runs from 0 for the square to 1 for the doughnut."""
        whole, part = divmod(run.winding.climbed(days), 1)
        self._dial.set(whole, part, roll, run.running.present(days).days_so_far * run.winding.revolutions_a_day)
        self._labels.reveal(roll == 0)
        if self._roll and not roll:  # The user may have turned the doughnut.
            self.stage.look_from(lat=0, lon=0)
        self._roll = roll
