"""Finds where many functions change sign, all at once and with no branch."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .maths import Array

_LEAST_GAIN = 0.2
"""Once the values are only round-off, a smaller one could throw the next guess to the far end."""


class Bracket(NamedTuple):
    """Two guesses. The function is positive at one, and not at the other."""

    earlier: Array
    latest: Array
    at_earlier: Array
    at_latest: Array

    @property
    def crossing(self) -> Array:
        """Where a straight line between the two is 0."""
        return self.latest + (self.earlier - self.latest) * (self.at_latest / (self.at_latest - self.at_earlier))

    def narrowed(self, guess: Array, at_guess: Array, *, is_secant: bool) -> Bracket:
        """An end that a secant keeps again has its value shrunk, by Anderson and Björck's rule, so it cannot stall."""
        keeps_earlier = (at_guess > 0) == (self.at_latest > 0)
        at_kept = self.at_earlier
        if is_secant:
            gain = 1 - np.abs(at_guess) / (np.abs(self.at_latest) + 1e-300)
            at_kept = at_kept * np.maximum(gain, _LEAST_GAIN)
        return Bracket(
            earlier=np.where(keeps_earlier, self.earlier, self.latest),
            latest=guess,
            at_earlier=np.where(keeps_earlier, at_kept, self.at_latest),
            at_latest=at_guess,
        )


def root(function: Callable[[Array], Array], bracket: Bracket, *, halvings: int = 0, secants: int = 0) -> Array:
    """Halving is safe at a step, such as a wall's. Secants then finish quickly where the function is smooth."""
    for step in range(halvings + secants):
        is_secant = step >= halvings
        guess = bracket.crossing if is_secant else (bracket.earlier + bracket.latest) / 2
        bracket = bracket.narrowed(guess, function(guess), is_secant=is_secant)
    return bracket.crossing
