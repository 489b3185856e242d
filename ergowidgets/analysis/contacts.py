"""How often a satellite passes, and for how long."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..kernels.passes import pass_rate
from ..model.checks import Numbers
from ..model.orbit import Orbit
from .cases import as_path, each_case
from .inputs import Stations, check_case
from .motion import DAY
from .view_ratio import view_ratio


@dataclass(frozen=True)
class Contacts:
    """With no passes, the state that never ends has an infinite mean, and the other a mean of 0."""

    ratio: Numbers
    passes_per_day: Numbers
    mean_pass_minutes: Numbers
    mean_gap_minutes: Numbers
    longest_gap_minutes: Numbers = None


def contacts(orbit: Orbit, stations: Stations, *, half_fov: Numbers = 90.0) -> Contacts:
    """Passes over a station, or over a network, where a handover does not end a pass."""
    network, half_fov, shape = check_case(orbit, stations, half_fov)
    ratio, passes = np.asarray(view_ratio(orbit, network, half_fov=half_fov)), np.empty(shape)
    for index, one, sites in each_case(orbit, network, half_fov, shape):
        passes[index] = pass_rate(as_path(one), sites) * DAY
    with np.errstate(divide="ignore", invalid="ignore"):
        means = [np.where(share > 1e-9, share * 1440 / passes, 0.0) for share in (ratio, 1 - ratio)]
    return Contacts(*(value if shape else float(value) for value in (ratio, passes, *means)))
