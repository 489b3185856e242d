import json
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from propagators import in_view, mean_ellipse
from scipy.stats import qmc
from support import REFERENCE, SPHERE, on_host, table

import ergowidgets as ew
from ergowidgets.analysis.support.arguments import orbit_scenario
from ergowidgets.plot_data.station_shares import station_shares

RIDGE = [(0, 5), (80, 40), (100, 3), (200, 25), (200, 60), (215, 60), (215, 2)]
TRIO = [ew.Station(50, 175, min_elevation=5), ew.Station(40, -170, horizon=RIDGE), ew.Station(88, 0, height_m=3000)]


def test_reference_networks(backend):
    for row in json.loads((REFERENCE / "networks.json").read_text()):
        orbit = ew.Orbit(row["a_km"], row["e"], row["i_deg"], body=SPHERE)
        network = [
            ew.Station(lat, lon, min_elevation=least) for lat, lon, least in row["stations_lat_lon_min_elevation"]
        ]
        ratio = ew.view_ratio(orbit, network, half_fov=row["half_fov_deg"], backend=backend)
        assert ratio == pytest.approx(row["rho"], abs=2e-5), row["name"]


def test_reference_terrain(backend):
    for a, e, i, lat, *skyline, expected in table("horizon.csv").tolist():
        station = ew.Station(lat, horizon=zip(range(0, 360, 45), skyline, strict=True))
        assert ew.view_ratio(ew.Orbit(a, e, i, body=SPHERE), station, backend=backend) == pytest.approx(
            expected, abs=2e-4
        )


def test_a_station_twice_is_that_station_on_the_ellipsoid():
    for a, e, i, lat, height, least, half_fov, expected in table("view_ratio_wgs84.csv").tolist():
        twins = [ew.Station(lat, 33, height_m=height, min_elevation=least)] * 2
        assert ew.view_ratio(ew.Orbit(a, e, i), twins, half_fov=half_fov) == pytest.approx(expected, abs=1e-5)


def test_arrays_of_orbits_and_stations(backend):
    network = [ew.Station([10, 60], 5), ew.Station(20, 10)]
    ratios = on_host(ew.view_ratio(ew.Orbit([[8000], [9000], [10000]], 0, 70), network, backend=backend))
    assert ratios.shape == (3, 2)
    assert ratios[2, 1] == pytest.approx(ew.view_ratio(ew.Orbit(10000, 0, 70), [ew.Station(60, 5), network[1]]))


@pytest.mark.parametrize(
    ("orbit", "days"), [(ew.Orbit(7900, 0, 79), 500), (ew.Orbit(9300, 0.22, 101), 599)], ids=["circle", "ellipse"]
)
def test_shares_agree_with_a_propagation(orbit, days):
    # The ellipse's periapsis goes round twice in its span.
    positions = mean_ellipse(orbit, np.arange(0, days * 86400, 131.0))
    seen = np.array([in_view(positions, station, ew.EARTH, 50) for station in TRIO])
    counts = ew.common_view(orbit, TRIO, half_fov=50)
    assert counts.shares == pytest.approx(np.bincount(seen.sum(axis=0), minlength=4) / len(positions), abs=2e-3)
    assert counts.any == pytest.approx(ew.view_ratio(orbit, TRIO, half_fov=50), abs=1e-7)
    assert station_shares(orbit_scenario(orbit, TRIO, half_fov=50)).adds == pytest.approx(
        (seen & (seen.sum(axis=0) == 1)).mean(axis=1), abs=2e-3
    )


@pytest.mark.parametrize("orbit", [ew.Orbit(7900, 0, 79), ew.Orbit(9300, 0.22, 101)], ids=["circle", "ellipse"])
def test_pass_rates_agree_with_counted_passes(orbit):
    # Many short flights from an even spread of starts, stepped finely enough to catch brief gaps.
    starts, seconds = 2 * np.pi * qmc.Sobol(3, seed=0).random(4096), np.arange(0, 3001, 5.0)
    positions = mean_ellipse(orbit, seconds, starts.T[:, :, None])
    seen = np.array([in_view(positions, station, ew.EARTH, 50) for station in TRIO])
    for chosen in ([0], [2], [0, 2], [0, 1, 2]):
        flags, passes = seen[chosen].any(axis=0), ew.contacts(orbit, [TRIO[k] for k in chosen], half_fov=50)
        changes = np.count_nonzero(flags[:, 1:] != flags[:, :-1])
        assert passes.passes_per_day == pytest.approx(changes / 2 / 4096 * 86400 / 3000, rel=0.02)
        assert passes.mean_pass_minutes + passes.mean_gap_minutes == pytest.approx(1440 / passes.passes_per_day)


def test_never_and_always_in_view():
    never = ew.contacts(ew.Orbit(7000), ew.Station(80))
    always = ew.contacts(ew.Orbit(30000), [ew.Station(0, lon) for lon in (0, 120, 240)])
    assert (never.ratio, never.passes_per_day, never.mean_pass_minutes, never.mean_gap_minutes) == (0, 0, 0, np.inf)
    assert (always.passes_per_day, always.mean_pass_minutes, always.mean_gap_minutes) == (0, np.inf, 0)
    assert (always.longest_gap_minutes, never.longest_gap_minutes) == (0, np.inf)


places = st.tuples(st.floats(-90, 90), st.floats(-180, 180), st.floats(0, 40))


@settings(max_examples=25)
@given(st.lists(places, min_size=2, max_size=6), st.floats(0, 180), st.floats(-180, 180))
def test_a_union_lies_between_its_largest_part_and_their_sum_wherever_it_is_turned(sites, i, turn):
    orbit = ew.Orbit(9000, 0, i, body=SPHERE)
    network, turned = ([ew.Station(lat, lon + by, min_elevation=m) for lat, lon, m in sites] for by in (0, turn))
    own, ratio = [ew.view_ratio(orbit, station) for station in network], ew.view_ratio(orbit, network)
    assert max(own) - 1e-5 <= ratio <= sum(own) + 1e-5
    assert ew.view_ratio(orbit, turned, backend="numba") == pytest.approx(ratio, abs=1e-7)
    assert ew.common_view(orbit, network).mean == pytest.approx(sum(own), abs=1e-5)


@pytest.mark.parametrize(("seed", "size", "count"), [(0, 8, 3), (1, 9, 1), (2, 12, 8), (3, 13, 5)])
def test_best_stations_match_an_exhaustive_search(seed, size, count):
    random, orbit = np.random.default_rng(seed), ew.Orbit(9000, 0, 60)
    candidates = [ew.Station(*place) for place in random.uniform((-60, -90), (70, 90), (size, 2))]
    best = max(ew.view_ratio(orbit, chosen, backend="numba") for chosen in combinations(candidates, count))
    found = ew.best_stations(orbit, candidates, count)
    assert len(found) == count
    assert ew.view_ratio(orbit, found) == pytest.approx(best, abs=1e-6)


def test_best_stations_refuses_an_impossible_count():
    with pytest.raises(ValueError, match="more than the 3 candidates"):
        ew.best_stations(ew.Orbit(9000), TRIO, 4)
