"""Finds where many functions change sign, all at once and with no branch."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .maths import Array

_LEAST_GAIN = 0.2
"""Once the values are only round-off, a smaller one could throw the next guess to the far end."""
_OVERSHOOT = 1.3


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


def root_with_a_third_point(
    function: Callable[[Array], Array], bracket: Bracket, *, third: Array, at_third: Array, secants: int
) -> Array:
    """For a function that may barely rise above 0, where secants alone creep. It is positive at `bracket.earlier`."""
    # The parabola through the three points, with 0 at the bracket's earlier end and 1 at its latest.
    width = bracket.latest - bracket.earlier
    third_place = np.where(width == 0, -1.0, (third - bracket.earlier) / np.where(width == 0, 1.0, width))
    fall = bracket.at_latest - bracket.at_earlier
    curve = ((at_third - bracket.at_earlier) / third_place - fall) / (third_place - 1)
    first_slope = fall - curve
    steepness = np.sqrt(np.maximum(first_slope * first_slope - 4 * curve * bracket.at_earlier, 1e-300))

    guess = bracket.earlier + width * np.minimum(2 * bracket.at_earlier / (steepness - first_slope + 1e-300), 1)
    at_guess = function(guess)
    bracket = bracket.narrowed(guess, at_guess, is_secant=False)

    # Newton's step, made a little too long, so that the bracket closes from the other side too.
    overshot = guess + width * (_OVERSHOOT * at_guess / steepness)
    low = np.minimum(bracket.earlier, bracket.latest)
    overshot = np.minimum(np.maximum(overshot, low), np.maximum(bracket.earlier, bracket.latest))
    return root(function, bracket.narrowed(overshot, function(overshot), is_secant=False), secants=secants)


def root(function: Callable[[Array], Array], bracket: Bracket, *, halvings: int = 0, secants: int = 0) -> Array:
    """Halving is safe at a step, such as a wall's. Secants then finish quickly where the function is smooth."""
    for step in range(halvings + secants):
        is_secant = step >= halvings
        guess = bracket.crossing if is_secant else (bracket.earlier + bracket.latest) / 2
        bracket = bracket.narrowed(guess, function(guess), is_secant=is_secant)
    return bracket.crossing
