import dataclasses
import pickle

import numpy as np
import pytest

import ergowidgets as ew

LOW, HERE = ew.Orbit.circular(500, 50), ew.Station(10)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ew.Orbit(550), r"counts from the centre.*Orbit\.circular\(550"),
        (lambda: ew.Orbit(7000, 0.5), "underground"),
        (lambda: ew.Orbit([7000, 20000], [[0.0], [0.5]]), "a=7000 km with e=0.5"),
        (lambda: ew.Orbit(7000, 1), "e=1 "),
        (lambda: ew.Orbit([7000, np.nan]), "a=NaN"),
        (lambda: ew.Orbit("7000"), "not a number"),
        (lambda: ew.Orbit([7000, 8000], [0, 0, 0]), "do not broadcast"),
        (lambda: ew.Orbit(7000, epoch="soon"), "not a date"),
        (lambda: ew.Orbit(7000, body="Mars"), "not a Body"),
        (lambda: ew.Station(91), "lat=91"),
        (lambda: ew.Station(0, min_elevation=90), "min_elevation=90"),
        (lambda: ew.Station(0, horizon=[1, 2]), "pairs"),
        (lambda: ew.Body("X", 1000, 1, 0, 0, flattening=298), "inverse"),
        (lambda: ew.view_ratio(LOW, HERE, half_fov=120), "full angle"),
        (lambda: ew.view_ratio(LOW, ew.Station(0, height_m=6e5)), "above the orbit"),
        (lambda: ew.view_ratio(LOW, HERE, backend="gpu"), "backend='gpu'"),
        (lambda: ew.view_ratio([LOW], HERE), "Pick one"),
        (lambda: ew.view_ratio(LOW, []), "no station"),
        (lambda: ew.view_ratio(LOW, (10, 20)), "not a Station"),
    ],
)
def test_bad_values_are_refused_with_the_cause(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_values_cannot_change_even_through_the_callers_array():
    sizes = np.array([7000.0, 8000.0])
    orbit = ew.Orbit(sizes)
    sizes[0] = 0
    assert orbit.a[0] == 7000
    with pytest.raises(ValueError, match="read-only"):
        orbit.a[0] = 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        orbit.e = 0.5


def test_repr_and_pickle_give_the_value_back():
    for value in (
        ew.Orbit(5000, 0.1, 3, argp=0, epoch="2026-01-02", body=ew.MARS),
        ew.Station(1, horizon=[(0, 5)]),
    ):
        assert (
            eval(repr(value), {name: getattr(ew, name) for name in ("Orbit", "Station", "MARS")})
            == value
            == pickle.loads(pickle.dumps(value))
        )


def test_a_broadcast_array_is_not_expanded():
    assert ew.Orbit(np.broadcast_to(7000.0, (10**5, 10**5))).a.strides == (0, 0)
