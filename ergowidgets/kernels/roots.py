"""Finds where many functions change sign, all at once. `xp` is NumPy or CuPy."""

from __future__ import annotations

from collections.abc import Callable
from types import ModuleType
from typing import NamedTuple

from .maths import Array


class Bracket(NamedTuple):
    """The function is positive at one end, and not at the other."""

    low: Array
    high: Array
    at_low: Array
    at_high: Array

    @property
    def crossing(self) -> Array:
        """Where a straight line between the ends is 0."""
        return self.low + (self.high - self.low) * (self.at_low / (self.at_low - self.at_high))

    def narrowed(self, xp: ModuleType, guess: Array, at_guess: Array) -> Bracket:
        moves_low = (at_guess > 0) == (self.at_low > 0)
        return Bracket(
            low=xp.where(moves_low, guess, self.low),
            high=xp.where(moves_low, self.high, guess),
            at_low=xp.where(moves_low, at_guess, self.at_low),
            at_high=xp.where(moves_low, self.at_high, at_guess),
        )


def root(
    xp: ModuleType, function: Callable[[Array], Array], bracket: Bracket, *, halvings: int = 0, secants: int = 0
) -> Array:
    """Halving is safe at a step, such as a wall's. Regula falsi then finishes quickly where the function is smooth."""
    for step in range(halvings + secants):
        guess = (bracket.low + bracket.high) / 2 if step < halvings else bracket.crossing
        bracket = bracket.narrowed(xp, guess, function(guess))
    return bracket.crossing
