"""An even sample of the time that a network sees a satellite. See "The sky" in docs/method.md."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ergowidgets.analysis.support.cases import only_case
from ergowidgets.analysis.support.light import as_mission, independent_daylight
from ergowidgets.kernels.maths import Flags
from ergowidgets.kernels.motion.states import States
from ergowidgets.kernels.propagation.in_view import is_within, moments_within, states_at
from ergowidgets.kernels.propagation.intervals import Intervals, union
from ergowidgets.kernels.propagation.legs import mission_legs
from ergowidgets.kernels.propagation.search import times_in_view
from ergowidgets.kernels.rings.in_view import states_in_view
from ergowidgets.kernels.visibility.limits import in_view
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.kernels.visibility.sights import Sights, sights_from
from ergowidgets.model.arrays import Array
from ergowidgets.model.scenario import Scenario

USUAL_COUNT = 40_000


class _Propagated(NamedTuple):
    moments: Array
    by_station: list[Intervals]


class Sample(NamedTuple):
    """Each state stands for the same time."""

    states: States
    network: Network
    propagated: _Propagated | None

    def sights(self, index: int) -> Sights:
        """From one station, whether or not that one sees it."""
        station = self.network.station(index)
        return sights_from(station.site, station.lon, self.states)

    def is_seen_by(self, index: int) -> Flags:
        if len(self.network) == 1:
            return np.ones(len(self.states.position.r), bool)
        if self.propagated is not None:
            return is_within(self.propagated.by_station[index], self.propagated.moments)
        station = self.network.station(index)
        return in_view(station.look(np, self.states.position), station.limits)


def sample_of(scenario: Scenario, count: int = USUAL_COUNT) -> Sample | None:
    """For one orbit with no arrays. `None` if it is never in view."""
    if scenario.has_light and independent_daylight(scenario):
        scenario = scenario.in_any_light()
    mission = as_mission(scenario)
    (orbit,), network = only_case(mission)
    if mission.seconds is None:
        states = states_in_view(orbit, network, count)
        return None if states is None else Sample(states=states, network=network, propagated=None)

    legs = mission_legs(mission.seconds, network, orbit)
    by_station = times_in_view(orbit, legs, network)
    seen = union(by_station)
    if not seen.share_of(legs):
        return None
    moments = moments_within(seen, count)
    propagated = _Propagated(moments=moments, by_station=by_station)
    return Sample(states=states_at(orbit, legs, moments), network=network, propagated=propagated)
