"""What each station of a network contributes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ergowidgets.analysis.support.cases import only_case
from ergowidgets.analysis.support.forecast import blend, propagation_weight, rings_for_mission
from ergowidgets.analysis.support.light import as_mission
from ergowidgets.analysis.support.ratios import ratio_at_each_station
from ergowidgets.kernels.motion.mean_orbit import MeanOrbit
from ergowidgets.kernels.propagation.intervals import by_station_as_arcs
from ergowidgets.kernels.propagation.legs import mission_legs
from ergowidgets.kernels.propagation.search import times_in_view
from ergowidgets.kernels.rings.arcs import sole_shares
from ergowidgets.kernels.rings.placement import long_run_rings
from ergowidgets.kernels.rings.shares import shares_alone
from ergowidgets.kernels.visibility.network import Network
from ergowidgets.model.arrays import Array
from ergowidgets.model.scenario import Scenario

_EFFORT_FOR_AN_ELLIPSE = 0.3


class StationShares(NamedTuple):
    """Shares of time, with an entry for each station."""

    alone: Array
    """Its own view ratio."""
    adds: Array
    """What the network would lose without it."""


def station_shares(scenario: Scenario) -> StationShares:
    """For one satellite."""
    alone = ratio_at_each_station(scenario)
    # The two come by different methods, so round-off could show a station adding more than it sees.
    return StationShares(alone=alone, adds=np.minimum(_shares_added(scenario), alone))


def _shares_added(scenario: Scenario) -> Array:
    scenario = as_mission(scenario)
    (orbit,), network = only_case(scenario)
    seconds = scenario.seconds
    if seconds is None:
        return shares_alone(long_run_rings(orbit, network, effort=_EFFORT_FOR_AN_ELLIPSE if orbit.e else 1), network)
    return blend(
        propagation_weight(orbit, network, seconds),
        averaged=lambda: shares_alone(rings_for_mission(orbit, network, seconds), network),
        propagated=lambda: _propagated_shares_added(orbit, network, seconds),
    )


def _propagated_shares_added(orbit: MeanOrbit, network: Network, seconds: float) -> Array:
    legs = mission_legs(seconds, network, orbit)
    arcs = by_station_as_arcs(times_in_view(orbit, legs, network), legs)
    return sole_shares(arcs, np.full(len(arcs.start), 1 / len(arcs.start)))
