"""What every format of terrain masks gives: one point of the skyline, and where it stands in the file."""

from __future__ import annotations

from typing import NamedTuple

from ergowidgets.files.source import Place


class MaskPoint(NamedTuple):
    """One point of a terrain mask, not yet checked."""

    place: Place
    azimuth: float
    """Degrees from north through east."""
    elevation: float
    """Degrees above the horizontal."""
