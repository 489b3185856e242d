import pickle
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from propagators import in_view, look_angles, mean_ellipse
from support import table

import ergowidgets as ew

ORBIT = ew.Orbit.circular(550, 97.6)
X_BAND = ew.Link(8.2, 10, 22, 50e6, losses_db=2)


def usable_db(link, distance, losses):
    """By the engineer's round constants."""
    free_space = 92.448 + 20 * np.log10(distance * link.frequency_ghz)
    return (
        link.eirp_dbw + link.g_over_t + 228.599 - free_space - losses - 10 * np.log10(link.symbol_rate) - link.margin_db
    )


@pytest.mark.parametrize("row", table("link.csv"))
def test_the_reference(row):
    places = (map(float, place.split()) for place in row["stations_lat_lon"].split(";"))
    stations = [ew.Station(*place, min_elevation=row["min_elevation_deg"]) for place in places]
    names = ("frequency_ghz", "eirp_dbw", "g_over_t", "symbol_rate", "losses_db", "margin_db")
    link = ew.Link(**{name: row[name] for name in names})
    found = ew.data_volume(ew.Orbit(row["a_km"], row["e"], row["i_deg"]), stations, link)
    assert [found.ratio, found.gigabytes_per_day] == pytest.approx(
        [row["link_ratio"], row["gigabytes_per_day"]], rel=0.005
    )


def test_a_mission_through_the_best_station_against_propagation():
    orbit = ew.Orbit(7600, 0.08, 60, argp=0, raan=0, mean_anomaly=0)
    stations = [ew.Station(45, 5, min_elevation=5), ew.Station(50, 20, min_elevation=5, max_elevation=70)]
    link = replace(X_BAND, losses_db=lambda elevation: 0.5 / np.sin(np.radians(elevation)))
    positions = mean_ellipse(orbit, np.arange(0, 4 * 86400, 2.0), (0, 0, 0))
    best = np.full(len(positions), -np.inf)
    for station in stations:
        seen = in_view(positions, station, ew.EARTH)
        elevation, _, distance = look_angles(positions[seen], station, ew.EARTH)
        best[seen] = np.maximum(best[seen], usable_db(link, distance, link.losses_db(elevation)))
    bits_by_mode = np.array([bits * (best >= needed) for bits, needed in link.modes])
    found = ew.data_volume(orbit, stations, link, days=4)
    scale = link.symbol_rate * 86400 / 8e9
    assert found.gigabytes_per_day == pytest.approx(scale * bits_by_mode.max(axis=0).mean(), rel=0.005)
    assert found.fixed_gigabytes_per_day == pytest.approx(scale * bits_by_mode.mean(axis=1).max(), rel=0.005)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(eirp=st.floats(10, 30), lat=st.floats(-85, 85), e=st.floats(0, 0.2))
def test_invariants(eirp, lat, e):
    orbit, station, link = ew.Orbit(8500, e, 80), ew.Station(lat), replace(X_BAND, eirp_dbw=eirp)
    found = ew.data_volume(orbit, station, link)
    assert found.ratio <= ew.view_ratio(orbit, station) * 1.001
    assert 0 < found.fixed_gigabytes_per_day <= found.gigabytes_per_day * (1 + 1e-12)
    alone = ew.data_volume(orbit, station, replace(link, modes=found.fixed_mode))
    assert alone.gigabytes_per_day == pytest.approx(found.fixed_gigabytes_per_day, rel=0.005)
    assert ew.data_volume(orbit, station, replace(link, margin_db=2)).gigabytes_per_day >= found.gigabytes_per_day


def test_the_budget_adds_up():
    budget = X_BAND.budget(90, altitude=550)
    assert budget["Es/N0"] + budget["Margin"] == pytest.approx(usable_db(X_BAND, 550, 2), abs=0.002)
    assert budget["Data rate"] == pytest.approx(50 * 3.703295), "13.1 dB is enough for 32APSK 3/4"
    assert "Free-space loss" in str(budget).splitlines()[4]
    assert pickle.loads(pickle.dumps(X_BAND)) == X_BAND


def test_a_link_that_never_closes_says_by_how_much():
    weak = replace(X_BAND, eirp_dbw=-20)
    with pytest.warns(UserWarning, match="14.6 dB short"):
        found = ew.data_volume(ORBIT, ew.Station(0), weak)
    assert (found.gigabytes_per_day, found.ratio, found.fixed_mode) == (0, 0, None)
    assert found.shortfall_db == pytest.approx(-2.35 - usable_db(weak, 550, 2), abs=0.02)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"frequency_ghz": 8.2e9}, "looks like Hz. Give it in GHz: 8.2"),
        ({"frequency_ghz": 437}, "looks like MHz. Give it in GHz: 0.437"),
        ({"symbol_rate": 50}, "50e6"),
        ({"eirp_dbw": 1000}, "1,000 W is 30"),
        ({"losses_db": -2}, "positive dB"),
        ({"modes": [(-2.35, 0.49)]}, "bits a symbol first"),
        ({"losses_db": lambda elevation: -1}, "loss of 0 dB or more"),
    ],
)
def test_a_wrong_unit_is_refused_with_the_cure(change, words):
    with pytest.raises(ValueError, match=words):
        ew.data_volume(ORBIT, ew.Station(0), replace(X_BAND, **change))


def test_best_stations_by_data_volume_against_every_pair():
    candidates = [ew.Station(lat, lon) for lat, lon in ((78, 15), (76, 25), (68, 21), (-62, 2), (40, -4))]
    candidates.append(ew.Station(-80, 0, min_elevation=10))  # Less time than at 62°S, but the satellite is nearer.
    best = max(combinations(candidates, 2), key=lambda pair: ew.data_volume(ORBIT, pair, X_BAND).gigabytes_per_day)
    assert set(ew.best_stations(ORBIT, candidates, 2, link=X_BAND)) == set(best)
    assert set(ew.best_stations(ORBIT, candidates, 2)) != set(best)
