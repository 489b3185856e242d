"""All that a control knows of its panel.

News goes the other way through each control's own `show` method, which the panel calls when it draws.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from contextlib import AbstractContextManager
from typing import Protocol, TypeAlias, TypeVar

Changes: TypeAlias = Mapping[str, object]
"""New values for a panel's traits, by name."""


Kept = TypeVar("Kept", bound=Hashable)


class Keeper(Protocol[Kept]):
    """A control that holds work of the user's which is in no trait, such as stations that are switched off."""

    def kept(self) -> Kept: ...
    def restore(self, kept: Kept) -> None: ...


class Host(Protocol):
    """What a control may ask of its panel."""

    def attempt(self) -> AbstractContextManager[None]:
        """Goes round whatever a user's action does. A `ValueError` becomes a sentence, and the last picture stays."""

    def change(self, changes: Changes) -> None:
        """Sets traits together, within an attempt of its own. If one value is refused, none is set."""

    def redraw(self) -> None:
        """Draws again though no trait has changed, as when another station is chosen for editing."""

    def watch(self, keeper: Keeper) -> None:
        """Includes what the control holds in what can be undone."""


def setter(host: Host, trait: str) -> Callable[[object], None]:
    """A control's handler, which gives its value to this trait."""
    return lambda value: host.change({trait: value})


def percent_handler(host: Host, handler: Callable[[float], object]) -> Callable[[float], None]:
    """For a control that shows a share as a percentage. `handler` gets the share."""

    def take(percent: float) -> None:
        with host.attempt():
            if not 0 <= percent <= 100:
                raise ValueError(f"{percent:g}% is not a share of time. Enter 0 to 100.")
            handler(percent / 100)

    return take
