"""`.error` against closed forms, on functions with steps and small boxes."""

import math

import numpy as np
import pytest
from support import SPHERE

import ergowidgets as ew

pytestmark = pytest.mark.filterwarnings("ignore:The mean did not converge")


def share_north_of(lat, i):
    return math.acos(math.sin(math.radians(lat)) / math.sin(math.radians(i))) / math.pi


def step(random):
    lat = random.uniform(-48, 48)
    return (lambda points: points.lat > lat), share_north_of(lat, 50)


def box_on_a_slope(random):
    south = random.uniform(-48, 43)
    west = random.uniform(-180, 175)

    def f(points):
        is_inside = (np.abs(points.lat - south - 2) < 2) & (np.abs(points.lon - west - 2) < 2)
        return points.r / 12000 + is_inside

    return f, 1 + 0.3**2 / 2 + (share_north_of(south, 50) - share_north_of(south + 4, 50)) * 4 / 360


@pytest.mark.parametrize("case", [step, box_on_a_slope])
def test_the_error_bounds_the_truth_in_95_of_100_cases(case):
    random = np.random.default_rng(12)
    held = 0
    for _ in range(100):
        f, exact = case(random)
        found = ew.average(ew.Orbit(12000, 0.3, 50, body=SPHERE), f, tolerance=1e-6, max_points=1 << 17)
        assert found.error < 1e-3
        held += abs(found.mean - exact) <= found.error
    assert held >= 95
