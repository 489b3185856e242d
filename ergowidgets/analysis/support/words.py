"""Quantities in words, for messages."""

from __future__ import annotations

from collections.abc import Sequence

from ergowidgets.model.dates import DAYS_A_YEAR, MINUTES_A_DAY
from ergowidgets.model.orbit import Orbit

_MOST_NAMES = 5
_DAYS_IN = {"years": DAYS_A_YEAR, "days": 1.0, "hours": 1 / 24}


def days_in_words(days: float) -> str:
    """A length of time to three digits, in the largest unit of which it has two.

    >>> days_in_words(0.25), days_in_words(4000)
    ('6 hours', '11 years')
    """
    if days == 1:
        return "1 day"
    for unit, length in _DAYS_IN.items():
        if days >= 2 * length:
            rounded = float(f"{days / length:.3g}")
            return f"{rounded:,.10g} {unit}"
    return f"{days * MINUTES_A_DAY:.3g} minutes"


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "turn"), counted(2, "turn")
    ('1 turn', '2 turns')
    """
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def satellite_name(orbit: Orbit) -> str:
    """What a message calls an orbit that holds no arrays."""
    return orbit.name or f"the orbit with a={orbit.a:.6g}, e={orbit.e:.3g}, i={orbit.i:.4g}"


def listed(names: Sequence[str]) -> str:
    """The first few names, and how many more there are.

    >>> listed("AB"), listed("ABCDEFG")
    ('A and B', 'A, B, C, D, E and 2 more')
    """
    shown = list(names[:_MOST_NAMES])
    if len(names) > _MOST_NAMES:
        shown.append(f"{len(names) - _MOST_NAMES:,} more")
    *others, last = shown
    return f"{', '.join(others)} and {last}" if others else last
