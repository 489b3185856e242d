"""All that a control knows of its panel.

News goes the other way through each control's own `show` method, which the panel calls when it draws.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from typing import Protocol, TypeAlias

Changes: TypeAlias = Mapping[str, object]
"""New values for a panel's traits, by name."""


class Host(Protocol):
    """What a control may ask of its panel."""

    def attempt(self) -> AbstractContextManager[None]:
        """Goes round whatever a user's action does. A `ValueError` becomes a sentence, and the last picture stays."""

    def change(self, changes: Changes) -> None:
        """Sets traits together, within an attempt of its own. If one value is refused, none is set."""

    def redraw(self) -> None:
        """Draws again though no trait has changed, as when another station is chosen for editing."""


def setter(host: Host, trait: str) -> Callable[[object], None]:
    """A control's handler, which gives its value to this trait."""
    return lambda value: host.change({trait: value})


def percent_setter(host: Host, trait: str) -> Callable[[float], None]:
    """The same, for a control that shows a share as a percentage."""
    return lambda percent: host.change({trait: percent / 100})
