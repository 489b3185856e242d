"""Where every satellite of a constellation is at one moment."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ergowidgets.analysis.support.records import at_one_moment, network_of
from ergowidgets.kernels.motion.mean_orbit import Angles, PlacedOrbits, stacked
from ergowidgets.kernels.motion.positions import cartesian, position_at, position_from_node
from ergowidgets.kernels.propagation.legs import PLASTIC_STEPS
from ergowidgets.kernels.visibility.footprint import footprint_radius
from ergowidgets.model.arrays import Array
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker, member_angles, shell


class Ellipses(NamedTuple):
    """Vectors, with a row for each distinct orbit."""

    centre: Array
    major: Array
    """From the centre to periapsis."""
    minor: Array


class Snapshot(NamedTuple):
    """In the body's frame, in equatorial radii."""

    position: Array
    """A row for each satellite."""
    footprint_radius: Array
    keyhole_radius: Array
    """Both in radians."""
    ellipses: Ellipses


def placed_fleet(scenario: Scenario) -> PlacedOrbits:
    """With an entry for each satellite, at the mission's start. Unknown angles are spread evenly over the entries."""
    groups = []
    fleet = scenario.satellites
    orbits = at_one_moment([shell(satellite) for satellite in fleet], scenario.start)
    for index, (satellite, orbit) in enumerate(zip(fleet, orbits, strict=True)):
        made_up_anomaly, made_up_node = (math.tau * index * step for step in PLASTIC_STEPS)
        start = Angles[float | Array](mean_anomaly=made_up_anomaly, periapsis=0.0, node=made_up_node)
        if isinstance(satellite, Walker):
            members = member_angles(satellite)
            start = start._replace(
                mean_anomaly=made_up_anomaly + np.radians(members.argument_of_latitude),
                node=made_up_node + np.radians(members.node),
            )
        groups.append(orbit.placed(if_unknown=start))
    return stacked(groups)


def snapshot(scenario: Scenario, station: Station, seconds: float) -> Snapshot:
    """This long after the mission's start. The footprints are for the limits of `station`."""
    orbits = placed_fleet(scenario)
    position = position_at(orbits, seconds)
    ground = network_of(scenario.with_stations(station))
    radius = scenario.body.radius
    outer = footprint_radius(position.r, ground.sites, ground.limits)
    inner = footprint_radius(position.r, ground.sites, ground.limits.in_keyhole())
    return Snapshot(
        position=cartesian(position) / radius,
        footprint_radius=outer,
        keyhole_radius=np.minimum(inner, outer),
        ellipses=Ellipses(*(vectors / radius for vectors in _ellipses_in_km(orbits, seconds))),
    )


def _ellipses_in_km(orbits: PlacedOrbits, seconds: float) -> Ellipses:
    angles = orbits.angles_at(seconds)

    def point_at(eccentric_anomaly: float) -> Array:
        from_node = position_from_node(orbits, eccentric_anomaly=eccentric_anomaly, periapsis=angles.periapsis)
        return cartesian(from_node._replace(lon=from_node.lon + angles.node))

    periapsis = point_at(0.0)
    centre = (periapsis + point_at(math.pi)) / 2
    by_satellite = np.stack([centre, periapsis - centre, point_at(math.pi / 2) - centre], axis=1)
    # Satellites that share an orbit draw it once.
    distinct = np.unique(by_satellite.round(1), axis=0)
    return Ellipses(centre=distinct[:, 0], major=distinct[:, 1], minor=distinct[:, 2])
