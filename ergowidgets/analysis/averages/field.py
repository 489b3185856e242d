"""A function of position that knows its name, units and frame."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from .points import Points

ENOUGH, MOST_POINTS, BATCH = 1e-3, 1 << 22, 1 << 14
"""For any function that does not say otherwise."""


@dataclass(frozen=True, repr=False)
class Field:
    """Pass it to `average`. Called with keywords alone, it gives the same field with those settings."""

    name: str
    title: str
    units: str
    frame: str
    _formula: Callable[..., Any]
    _settings: tuple[tuple[str, Any], ...] = ()
    _checks: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict, compare=False)
    # How hard `average` should work on it.
    _enough: float = ENOUGH
    _most_points: int = MOST_POINTS
    _batch: int = BATCH
    _follows_sun: bool = False

    def __call__(self, points: Points | None = None, /, **settings: Any) -> Any:
        for name in settings.keys() - self._checks.keys():
            raise TypeError(f"{self.name} has no setting {name!r}. It takes: {', '.join(self._checks) or 'none'}.")
        chosen = dict(self._settings) | {name: self._checks[name](value) for name, value in settings.items()}
        return (
            replace(self, _settings=tuple(sorted(chosen.items())))
            if points is None
            else self._formula(points, **chosen)
        )

    def __repr__(self) -> str:
        shown = (f"{name}={x.isoformat() if hasattr(x, 'isoformat') else x!r}" for name, x in self._settings)
        return f"fields.{self.name}" + (f"({', '.join(shown)})" if self._settings else "")
