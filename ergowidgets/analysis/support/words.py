"""Quantities in words, for messages."""

from __future__ import annotations

from ergowidgets.model.dates import DAYS_A_YEAR, MINUTES_A_DAY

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
