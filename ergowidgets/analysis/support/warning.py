"""Warns when the long-run limit does not describe the orbit that it was asked about."""

from __future__ import annotations

import inspect
import math
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import pairwise

import numpy as np

from ergowidgets.analysis.ergodicity import PERIAPSIS_PATIENCE, TRACK_PATIENCE, ergodicity, slow_angles
from ergowidgets.model.arrays import compact, slabs
from ergowidgets.model.orbit import Orbit

from .angles import DAY, is_fully_known

FORECAST_CURE = "Give the orbit its argp, raan and mean_anomaly, and pass days= for a forecast."
_quiet = ContextVar("quiet", default=False)


class ErgodicityWarning(UserWarning):
    """The long-run limit does not describe this orbit."""


@contextmanager
def quietly() -> Iterator[None]:
    """For a caller that gives the notice itself. Unlike a warnings filter, it holds for one thread only."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)


def warn(message: str) -> None:
    warn_at_caller(message, ErgodicityWarning)


def warn_at_caller(message: str, category: type[Warning]) -> None:
    """Points at the user's own line, however deep the call."""
    if message and not _quiet.get():
        frame, level = inspect.currentframe(), 1
        while frame and frame.f_globals.get("__name__", "").startswith("ergowidgets."):
            frame, level = frame.f_back, level + 1
        warnings.warn(message, category, stacklevel=level)


def warn_if_unmixed(orbit: Orbit, *, longitude_matters: bool = True, cure: str = FORECAST_CURE) -> None:
    if not _quiet.get() and (cause := why_unmixed(orbit, longitude_matters=longitude_matters)):
        warn(f"{cause} {cure}")


def why_unmixed(orbit: Orbit, *, longitude_matters: bool = True) -> str:
    """Empty if it mixes. For an array, about the first orbit that does not."""
    single = all(isinstance(number, float) for number in (orbit.a, orbit.e, orbit.i))
    one = Orbit(orbit.a, orbit.e, orbit.i, body=orbit.body) if single else _first_unmixed(orbit, longitude_matters)
    angles = ergodicity(one).angles[: 3 if longitude_matters else 2] if one else ()
    causes = " ".join(angle.words for angle in angles if not angle.mixes)
    if not one or not causes:
        return ""
    which = "this orbit" if single else f"some of these orbits, such as a={one.a:.6g}, e={one.e:.3g}, i={one.i:.4g}"
    return f"The long-run limit does not describe {which}. {causes}"


def _first_unmixed(orbit: Orbit, longitude_matters: bool) -> Orbit | None:
    elements = [x if isinstance(x, float) else compact(x) for x in (orbit.a, orbit.e, orbit.i)]
    for a, e, i in slabs(*elements, size=4096):
        # In float32 this costs a few percent of the view ratio itself.
        rates, matters, (beat, _, _) = slow_angles(a.astype("f4"), e.astype("f4"), i.astype("f4"), orbit.body)
        stuck = matters & (np.abs(rates.periapsis) < 0.99 * math.tau / DAY / PERIAPSIS_PATIENCE)
        if longitude_matters:
            stuck |= beat < 0.98 * math.tau / DAY / TRACK_PATIENCE
        if stuck.any():
            return Orbit(*(float(x.flat[int(stuck.argmax())]) for x in (a, e, i)), body=orbit.body)
    return None


def why_phased(orbits: Sequence[Orbit]) -> str:
    """Empty unless some of them keep station on each other."""
    known = [
        (o.a, o.e, o.i) for o in orbits if is_fully_known(o) and all(isinstance(x, float) for x in (o.a, o.e, o.i))
    ]
    for first, second in pairwise(sorted(known)):
        if (
            second[0] - first[0] < 1e-4 * first[0]
            and abs(second[1] - first[1]) < 0.01
            and abs(second[2] - first[2]) < 3
        ):
            return "Some of these satellites share one period, so they are phased, yet they count as independent."
    return ""


def why_no_constellation(orbits: Sequence[Orbit]) -> str:
    """Empty unless one satellite is listed at several epochs."""
    epochs = Counter(number for number, _ in {(o.norad_id, o.epoch) for o in orbits if o.norad_id})
    for number, count in epochs.most_common(1):
        if count > 1:
            return (
                f"Satellite {number} is listed at {count} epochs, and each counts as a satellite of its own. "
                "A history is no constellation: keep one epoch of each."
            )
    return ""
