"""A terrain mask as lines of azimuth and elevation in degrees, below any lines of words. GMAT's mask is one."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ergowidgets.files.source import Source

from .number_lines import numbers_on_line
from .point import MaskPoint

_COMMENT_STARTS = ("#", "$", "%")
_STARTS_AS_NUMBER = re.compile(
    r"""
    ["']?       # a quotation mark,
    [-+−]?      # a sign,
    [.,]? \d    # and a digit, perhaps after a decimal mark
    """,
    re.VERBOSE,
)


def bare_points(source: Source) -> Iterator[MaskPoint]:
    """The points, in file order. From the first number on, every line must be a pair, a comment or empty."""
    numbers_have_begun = False
    for line in source.lines():
        if "coneclock" in line.text.lower():
            cause = "it gives cone and clock angles, which describe a sensor. Give azimuth and elevation."
            raise source.error(cause, line.number)
        if _STARTS_AS_NUMBER.match(line.text):
            numbers_have_begun = True
        is_empty_row = not line.text.strip(",; \t")
        if not numbers_have_begun or is_empty_row or line.text.startswith(_COMMENT_STARTS):
            continue
        azimuth, elevation = numbers_on_line(source, line, count=2)
        yield MaskPoint(place=line.number, azimuth=azimuth, elevation=elevation)
