"""The same questions in libraries that propagate the orbit and search for passes."""

from __future__ import annotations

import io
import time
from datetime import UTC, datetime, timedelta
from importlib.util import find_spec

import numpy as np

import ergowidgets as ew

# Made up: like the ISS, but with no drag.
LINES = (
    "1 90001U 24001A   24100.50000000  .00000000  00000-0  00000-0 0  9999",
    "2 90001  51.6000  40.0000 0010000  90.0000  10.0000 15.50000000  1001",
)
LAT, LON, ELEVATION = 35.43, -116.89, 10.0


def satellite_and_station() -> tuple[ew.Orbit, ew.Station]:
    return ew.read_orbits(io.StringIO("\n".join(LINES)))[0], ew.Station(LAT, LON, min_elevation=ELEVATION)


def skyfield(days: float) -> float:
    from skyfield.api import EarthSatellite, wgs84

    satellite = EarthSatellite(*LINES)
    times, events = satellite.find_events(wgs84.latlon(LAT, LON), satellite.epoch, satellite.epoch + days, ELEVATION)
    elapsed = times.tt - satellite.epoch.tt
    ends_in_view = np.count_nonzero(events == 0) + (events[0] != 0) > np.count_nonzero(events == 2)
    return (elapsed[events == 2].sum() - elapsed[events == 0].sum()) / days + ends_in_view


def brahe(days: float) -> float:
    import brahe as bh

    bh.set_global_eop_provider(bh.StaticEOPProvider.from_zero())
    satellite = bh.SGPPropagator.from_tle(*LINES, 60.0)
    windows = bh.location_accesses(
        bh.PointLocation(LON, LAT, 0.0),
        satellite,
        satellite.epoch,
        satellite.epoch + days * 86400.0,
        bh.ElevationConstraint(ELEVATION),
    )
    return sum(window.duration for window in windows) / 86400 / days


def tatc(walker: ew.Walker, days: float) -> float:
    """The mean gap in minutes, for a sensor that sees down to the horizon."""
    from tatc import analysis, schemas

    epoch = datetime(2026, 1, 1, tzinfo=UTC)
    # It counts altitude from the mean radius.
    altitude = walker.altitude + ew.EARTH.radius - ew.SPHERICAL_EARTH.radius
    constellation = schemas.WalkerConstellation(
        name="Pattern",
        orbit=schemas.CircularOrbit(mean_altitude=1000 * altitude, inclination=walker.i, epoch=epoch),
        instruments=[schemas.Instrument(field_of_regard=180)],
        number_satellites=walker.satellites,
        number_planes=walker.planes,
        relative_spacing=walker.phasing,
    )
    point = schemas.Point(id=0, latitude=LAT, longitude=LON)
    observed = analysis.collect_observations(point, constellation.generate_members(), epoch, epoch + timedelta(days))
    reduced = analysis.reduce_observations(analysis.aggregate_observations(observed))
    return reduced.revisit.iloc[0].total_seconds() / 60


def measure(days: float) -> list[tuple[str, float, float]]:
    """Each library's name, seconds and view ratio."""
    rows = []
    for peer in (skyfield, brahe):
        if not find_spec(peer.__name__):
            raise SystemExit(f'{peer.__name__} is not installed. Run: pip install --only-binary heyoka ".[bench]"')
        peer(1)
        began = time.perf_counter()
        ratio = peer(days)
        rows.append((peer.__name__, time.perf_counter() - began, ratio))
    return rows
