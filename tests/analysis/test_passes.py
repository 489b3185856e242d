import io
import warnings
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from propagators import by_sgp4, in_the_light, in_view, sun_from_earth
from sgp4.api import Satrec
from skyfield.api import EarthSatellite, load, wgs84
from support import tle_text

import ergowidgets as ew

MADRID = ew.Station(40.43, -4.25, height_m=865, min_elevation=10, name="Madrid")
TEXTS = {
    "low, with drag": tle_text(drag="30000-3"),
    "polar": tle_text(i=98.2, revs=14.57, drag="10000-4"),
    "navigation": tle_text(i=55, e=0.01, revs=2.0056),
    "transfer": tle_text(i=27, e=0.72, revs=2.27),
}
COLUMNS = ["satellite", "station", "rise", "peak", "set", "minutes", "peak_elevation", "rise_azimuth", "set_azimuth"]


def read(text):
    return ew.read_orbits(io.StringIO(text))[0]


def after_epoch(column, orbit):
    return (column - orbit.epoch).dt.total_seconds().to_numpy()


def listed_as_seen(table, orbit, seconds):
    changes = np.column_stack([after_epoch(table.rise, orbit), after_epoch(table.set, orbit)]).ravel()
    return changes.searchsorted(seconds) % 2 == 1


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_skyfield_agrees(text):
    orbit = read(text)
    table = ew.passes(orbit, MADRID, days=20)
    whole = table[~table.cut_at_start & ~table.cut_at_end]
    satellite = EarthSatellite(*text.splitlines()[1:], ts=load.timescale(builtin=True))
    site = wgs84.latlon(MADRID.lat, MADRID.lon, MADRID.height_m)
    times, events = satellite.find_events(site, satellite.epoch, satellite.epoch + 20, MADRID.min_elevation)
    seconds = (times - satellite.epoch) * 86400
    assert len(whole) > 15
    for event, ours in ((0, table.rise[~table.cut_at_start]), (2, table.set[~table.cut_at_end])):
        assert np.abs(after_epoch(ours, orbit) - seconds[events == event, None]).min(axis=1).max() < 1.5
        # On an ellipse, Skyfield may overlook a dip below the mask between two peaks.
        assert len(ours) == np.count_nonzero(events == event) or orbit.e > 0.5

    def look(moments):
        elevation, azimuth, _ = (satellite - site).at(satellite.epoch + moments / 86400).altaz()
        return elevation.degrees, azimuth.degrees

    highest = np.full(len(table), -90.0)
    np.maximum.at(
        highest, after_epoch(table.rise, orbit).searchsorted(seconds[events == 1]) - 1, look(seconds[events == 1])[0]
    )
    assert whole.peak_elevation.to_numpy() == pytest.approx(highest[whole.index], abs=0.15)
    assert whole.peak_elevation.to_numpy() == pytest.approx(look(after_epoch(whole.peak, orbit))[0], abs=0.01)
    for end in ("rise", "set"):
        assert look(after_epoch(whole[end], orbit))[0] == pytest.approx(MADRID.min_elevation, abs=0.01)
        difference = look(after_epoch(whole[end], orbit))[1] - whole[f"{end}_azimuth"]
        assert np.abs((difference + 180) % 360 - 180).max() < 0.05


@settings(max_examples=25)
@given(
    shape=st.sampled_from([(16.1, 0.001), (14, 0.02), (6, 0.4), (2.006, 0.72), (1.0027, 0.2), (1.02, 0.0002)]),
    i=st.floats(0, 179),
    lat=st.floats(-90, 90),
    min_elevation=st.sampled_from([-4, 0, 30]),
    half_fov=st.sampled_from([90, 60, 8]),
    horizon=st.sampled_from([None, [(0, 2), (80, 2), (80, 35), (130, 35), (130, 5), (250, 12), (359, 2)]]),
    light=st.sampled_from([{}, {"sun_elevation": (-18, 5)}, {"sun_elevation": (-90, -6), "sunlit_only": True}]),
)
def test_every_second_is_on_the_right_side(shape, i, lat, min_elevation, half_fov, horizon, light):
    text = tle_text(i=i, revs=shape[0], e=shape[1], drag="20000-3")
    orbit = read(text)
    station = ew.Station(lat, 30, min_elevation=min_elevation, horizon=horizon, **light)
    seconds = np.arange(0.5, 2 * 86400, 1.0)
    positions = by_sgp4(text, seconds)
    seen = in_view(positions, station, ew.EARTH, half_fov)
    seen &= in_the_light(positions, sun_from_earth(orbit.epoch, seconds), station, ew.EARTH)
    table = ew.passes(orbit, station, days=2, half_fov=half_fov)
    # Two formulae for the Sun differ by up to 0.01°, which is seconds at the equator and more near a pole.
    allowed = 2 + len(table) * (20 if light else 0.05)
    assert (listed_as_seen(table, orbit, seconds) != seen).sum() <= allowed
    assert (table.rise <= table.peak).all() and (table.peak <= table.set).all()


def test_a_pass_that_clears_the_mask_by_a_ten_thousandth_of_a_degree_is_listed():
    orbit = read(TEXTS["low, with drag"])
    table = ew.passes(orbit, replace(MADRID, min_elevation=0), days=3)
    assert len(table) > 15
    for found in table[table.peak_elevation < 60].itertuples():
        above, below = (
            ew.passes(orbit, replace(MADRID, min_elevation=found.peak_elevation + step), days=3)
            for step in (1e-4, -1e-4)
        )
        assert len(below) == len(above) + 1
        assert below.minutes.min() < 0.1


def test_a_pass_that_an_end_cuts_is_marked():
    orbit = read(TEXTS["polar"])
    first, second = ew.passes(orbit, MADRID, days=2).iloc[:2].itertuples()
    cut = ew.passes(orbit, MADRID, start=first.peak, days=second.peak - first.peak)
    assert cut[["cut_at_start", "cut_at_end"]].to_numpy().tolist() == [[True, False], [False, True]]
    assert (cut.rise[0], cut.set[1]) == (first.peak, second.peak)
    assert abs(cut.set[0] - first.set) < timedelta(seconds=0.05)


def test_never_setting_and_never_rising():
    table = ew.passes(ew.Orbit.geostationary(0), [MADRID, ew.Station(0, 180)], days=3, start="2026-01-01")
    assert table[["station", "minutes", "cut_at_start", "cut_at_end"]].to_numpy().tolist() == [
        ["Madrid", 4320, True, True]
    ]
    empty = ew.passes(read(tle_text(i=5)), ew.Station(80), days=3)
    assert list(empty.columns[:9]) == COLUMNS
    assert empty.empty and str(empty.rise.dt.tz) == "UTC"


def test_a_satellite_that_decays_has_no_passes_after():
    text = tle_text(name="FALLING", revs=16.2, drag="20000-2")
    orbit = read(text)
    theory = Satrec.twoline2rv(*text.splitlines()[1:])
    down = next(minute for minute in range(0, 40000, 10) if theory.sgp4_tsince(minute)[0])
    with pytest.warns(UserWarning, match="FALLING has decayed by 2024-04"):
        table = ew.passes(orbit, replace(MADRID, min_elevation=0), days=25)
    assert down / 1440 - 1.5 < after_epoch(table.set, orbit).max() / 86400 < down / 1440
    assert np.isfinite(table.peak_elevation).all()
    with pytest.warns(UserWarning, match="FALLING has decayed by 2024-04"):
        assert ew.passes(orbit, MADRID, days=5, start="2031-01-01").empty


def test_dates_far_from_the_epoch_are_warned_of():
    orbit = read(TEXTS["polar"])
    for start in ("2024-08-01", "2024-01-01"):
        with pytest.warns(UserWarning, match="days from the epoch of TESTSAT"):
            assert len(ew.passes(orbit, MADRID, days=1, start=start))
    with warnings.catch_warnings(action="error"):
        ew.passes(orbit, MADRID, days=10)
        ew.passes(replace(orbit, i=97), MADRID, days=1, start="2030-01-01")


@pytest.mark.parametrize("body", [ew.EARTH, ew.MARS, ew.SATURN], ids=str)
def test_typed_orbits_and_patterns_agree_with_the_forecast(body):
    ellipse = ew.Orbit(2 * body.radius, 0.4, 60, argp=20, raan=30, mean_anomaly=40, body=body, name="Ellipse")
    pattern = ew.Walker(60, 4, 2, 1, altitude=0.2 * body.radius, body=body)
    table = ew.passes([ellipse, pattern], [MADRID, ew.Station(-20, 100)], days=10, start="2026-01-01")
    assert table.rise.is_monotonic_increasing
    minutes = table.groupby(["satellite", "station"]).minutes.sum()
    for name, orbit in (("Ellipse", ellipse), ("Satellite 5", pattern.orbits[3])):
        assert minutes[name, "Madrid"] / 14400 == pytest.approx(ew.view_ratio(orbit, MADRID, days=10), rel=1e-4)


@pytest.mark.parametrize(
    ("satellites", "stations", "keywords", "words"),
    [
        (ew.Orbit(8000, 0.1, 50, raan=0), MADRID, {"days": 1}, "no argp and mean_anomaly"),
        (ew.Orbit.geostationary(0), MADRID, {"days": 1}, "Pass start="),
        (ew.Orbit.geostationary(0), MADRID, {"days": None}, "ew.revisit"),
        (ew.Orbit.geostationary([0, 1]), MADRID, {"days": 1}, "is an array"),
        (ew.Orbit.geostationary(0), MADRID, {"days": 9e6, "start": "2026-01-01"}, "too long"),
        (
            ew.Orbit.geostationary(0, body=ew.MARS),
            ew.Station(0, sunlit_only=True),
            {"days": 1, "start": "2026-01-01"},
            "Earth",
        ),
    ],
)
def test_what_has_no_timetable_is_refused_with_the_cure(satellites, stations, keywords, words):
    with pytest.raises(ValueError, match=words):
        ew.passes(satellites, stations, **keywords)
