"""The view ratio of a checked scenario, by whichever method suits it. Nothing here judges it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import DTypeLike

from ergowidgets.kernels.backends import choice as backends
from ergowidgets.kernels.fusing.fused import fusing_on
from ergowidgets.kernels.maths import Flags
from ergowidgets.kernels.one_station.case import Case, is_circular
from ergowidgets.kernels.propagation.legs import can_follow, mission_legs
from ergowidgets.kernels.propagation.search import times_in_view_of_any
from ergowidgets.kernels.rings.placement import long_run_sheets
from ergowidgets.model.arrays import Array, Shape, on_device, on_host, smallest
from ergowidgets.model.body import Body
from ergowidgets.model.orbit import Orbit, is_stationary, orbit_numbers
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import Station, has_keyhole, limits_light, station_numbers
from ergowidgets.model.value import edited
from ergowidgets.model.walker import shell

from .batches import Batch, by_batch, flat_entries
from .cases import by_entry, only_case
from .forecast import forecast_ratios
from .light import as_mission, independent_daylight
from .records import network_of
from .station_geometry import centre_distance
from .warning import warn_at_caller

_FLATTEST = 0.007
"""Beyond this flattening, as on the giant planets, the single integral would be off by over 1e-4."""
_MARGIN = 1e-3
_NEAR_ZENITH = 90 - 1e-6
_WIDEST_FOOTPRINT = math.radians(89)


def ratio_of(scenario: Scenario, *, backend: str = "auto", dtype: DTypeLike = float) -> Array:
    """For one satellite. The result has the scenario's shape, and lies wherever the backend left it."""
    if scenario.has_light:
        return _ratio_in_light(scenario, backend).astype(dtype, copy=False)
    scenario = scenario.held_on_station()
    if scenario.days is None and has_single_integral(scenario.body, scenario.stations):
        return single_integral(scenario, backend=backend, dtype=dtype)
    station, *others = scenario.stations
    if scenario.days is None and has_keyhole(station) and not others and station.horizon is None:
        return _ratio_below_keyhole(scenario, backend=backend, dtype=dtype)
    return _without_round_off(_by_rings_or_propagation(scenario, backend).astype(dtype, copy=False))


def _ratio_below_keyhole(scenario: Scenario, *, backend: str, dtype: DTypeLike) -> Array:
    """For one station with no terrain, it is one cone less another."""
    (station,) = scenario.stations
    whole_sky = replace(station, max_elevation=90.0)
    keyhole = replace(whole_sky, min_elevation=np.minimum(on_host(station.max_elevation), _NEAR_ZENITH))
    in_sky, in_keyhole = (
        on_host(ratio_of(scenario.with_stations(cone), backend=backend, dtype=dtype)) for cone in (whole_sky, keyhole)
    )
    return _without_round_off(np.asarray(in_sky - in_keyhole))


def _ratio_in_light(scenario: Scenario, backend: str) -> Array:
    """The ratio in any light, times the share of that time that has the right light."""
    daylight = independent_daylight(scenario)
    if daylight is not None:
        return np.asarray(on_host(ratio_of(scenario.in_any_light(), backend=backend)) * daylight)

    def ratio_of_entry(entry: Scenario) -> float:
        mission = as_mission(entry)
        assert mission.seconds is not None
        case = only_case(mission)
        legs = mission_legs(mission.seconds, case.network, case.orbit)
        lit = times_in_view_of_any(case.orbit, legs, case.network).share_of(legs)
        if not lit or (can_follow(case.orbit, mission.seconds) and not case.network.lacks_a_date):
            return lit
        # Most of a sample's error is in how many passes it holds, which this quotient cancels.
        plain = times_in_view_of_any(case.orbit, legs, network_of(mission.in_any_light())).share_of(legs)
        return float(ratio_of(entry.in_any_light(), backend=backend)) * lit / plain

    with fusing_on(backend):
        return _without_round_off(by_entry(scenario, ratio_of_entry))


def _by_rings_or_propagation(scenario: Scenario, backend: str) -> Array:
    def ratios_of(batch: Batch) -> Array:
        if scenario.seconds is not None:
            return forecast_ratios(batch, scenario.seconds, backend=backend)
        sheets = long_run_sheets(batch.orbits, batch.network)
        return backends.covered_shares(backend, sheets, batch.network, count=batch.orbits.size)

    with fusing_on(backend):
        return by_batch(scenario, ratios_of)


def has_single_integral(body: Body, stations: Sequence[Station], *, exact: bool = True) -> bool:
    """Whether the single integral serves in the long run. A limit that it does not know must be turned away here."""
    is_round_enough = body.flattening < _FLATTEST or not exact
    return len(stations) == 1 and _is_plain(stations[0]) and is_round_enough


def _is_plain(station: Station) -> bool:
    return (
        station.horizon is None and station.max_range is None and not has_keyhole(station) and not limits_light(station)
    )


def single_integral(scenario: Scenario, *, backend: str, dtype: DTypeLike) -> Array:
    """The long-run view ratio of one station with no terrain. See "One station" in docs/method.md."""
    (station,) = scenario.stations
    case = case_of(scenario)
    if backend == "auto":
        ratio = _without_round_off(_on_best_backend(case, scenario.shape, dtype))
    else:
        ratio = _without_round_off(backends.single_ratio(backend, case, scenario.shape, dtype))
    if smallest(station.min_elevation) < 0 and len(beyond := np.flatnonzero(_needs_rings(scenario))):
        by_rings = _by_rings_or_propagation(flat_entries(scenario, beyond), "auto" if backend == "cupy" else backend)
        ratio.reshape(-1)[beyond] = backends.to_device(by_rings) if on_device(ratio) else by_rings
    return ratio


def case_of(scenario: Scenario) -> Case:
    """For one orbit and one station."""
    orbit = scenario.orbit
    (station,) = scenario.stations
    return Case(
        a=orbit.a,
        e=orbit.e,
        i=orbit.i,
        lat=station.lat,
        height=station.height_m,
        min_elevation=station.min_elevation,
        half_fov=scenario.half_fov,
        radius=orbit.body.radius,
        flattening=orbit.body.flattening,
        angle_unit=math.pi / 180,
        height_unit=1e-3,
    )


def _on_best_backend(case: Case, shape: Shape, dtype: DTypeLike) -> Array:
    """In host memory. A GPU that fails leaves the work to the CPU."""
    backend = backends.choose(math.prod(shape), backends.kernel_name(is_circular(case), dtype))
    if backend != "cupy":
        return backends.single_ratio_on_cpu(case, shape, dtype)
    try:
        return on_host(backends.single_ratio(backend, case, shape, dtype))
    except Exception as error:  # CuPy's errors of memory, driver and compiler share no base.
        backends.give_up_on_gpu()
        warn_at_caller(f"The GPU failed ({error!r:.200}), so the CPU takes over from now on.", UserWarning)
        return _on_best_backend(case, shape, dtype)


def _needs_rings(scenario: Scenario) -> Flags:
    """The entries that a negative minimum elevation takes beyond the single integral.

    It knows only a footprint with no blind stretch, and of less than a hemisphere.
    """
    orbit = scenario.orbit
    (station,) = scenario.stations
    distance = centre_distance(scenario.body, lat=on_host(station.lat), height_m=on_host(station.height_m))
    periapsis = on_host(orbit.a) * (1 - on_host(orbit.e)) / distance
    apoapsis = on_host(orbit.a) * (1 + on_host(orbit.e)) / distance
    elevation = np.radians(on_host(station.min_elevation))
    sin_half_fov = np.sin(np.radians(on_host(scenario.half_fov)))

    sensor_is_only_limit = sin_half_fov * apoapsis < np.cos(elevation) * (1 - _MARGIN)
    has_blind_stretch = sin_half_fov * periapsis < 1 + _MARGIN
    is_too_wide = np.arccos(np.cos(elevation) / apoapsis) - elevation > _WIDEST_FOOTPRINT
    return np.broadcast_to((elevation < 0) & ~sensor_is_only_limit & (has_blind_stretch | is_too_wide), scenario.shape)


def _without_round_off(ratio: Array) -> Array:
    """A sum of weights may come out a hair beyond 0 or 1."""
    return np.clip(ratio, 0, 1, out=ratio)


def ratio_at_each_station(scenario: Scenario) -> Array:
    """Each one's own, for a scenario of one satellite with no arrays. The plain ones go in one array."""
    ratios = np.empty(len(scenario.stations))
    level = [place for place, station in enumerate(scenario.stations) if _is_plain(station)]
    if level:
        numbers = [station_numbers(scenario.stations[place]) for place in level]
        together = edited(scenario.stations[level[0]], {name: [each[name] for each in numbers] for name in numbers[0]})
        ratios[level] = ratio_of(scenario.with_stations(together))
    for place, station in enumerate(scenario.stations):
        if not _is_plain(station):
            ratios[place] = ratio_of(scenario.with_stations(station))
    return ratios


def ratio_of_each(scenario: Scenario) -> list[Array]:
    """For each entry of a fleet, the view ratio of one of its satellites."""
    orbits = [shell(satellite) for satellite in scenario.satellites]
    has_no_arrays = all(type(number) is float for orbit in orbits for number in orbit_numbers(orbit).values())
    is_by_the_clock = scenario.days is not None or scenario.has_light or any(map(is_stationary, orbits))
    if is_by_the_clock or len(orbits) < 2 or not has_no_arrays:
        return [on_host(ratio_of(scenario.with_satellites(orbit))) for orbit in orbits]

    # In the long run, one array of orbits is far quicker than a call for each. Its axis comes before the others.
    own_axis = (len(orbits),) + (1,) * len(scenario.shape)
    together = Orbit(
        a=np.reshape([orbit.a for orbit in orbits], own_axis),
        e=np.reshape([orbit.e for orbit in orbits], own_axis),
        i=np.reshape([orbit.i for orbit in orbits], own_axis),
        body=scenario.body,
    )
    return list(on_host(ratio_of(scenario.with_satellites(together))))
