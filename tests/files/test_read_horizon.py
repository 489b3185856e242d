import io

import pytest
from samples import HORIZONS

import ergowidgets as ew


@pytest.mark.parametrize("form", HORIZONS)
def test_every_form_gives_the_same_horizon(form):
    assert ew.read_horizon(io.StringIO(HORIZONS[form])) == [(0, 1.5), (180, 4)]


@pytest.mark.parametrize(
    ("text", "words"),
    [(HORIZONS["stk"].replace(" 180 4\n", ""), "cut short"), ("0 5\n90 95\n", "line 2"), ("0 5\n90 x\n", "line 2")],
)
def test_a_bad_horizon(text, words):
    with pytest.raises(ValueError, match=words):
        ew.read_horizon(io.StringIO(text))


def test_a_header_may_give_radians():
    ((azimuth, elevation),) = ew.read_horizon(io.StringIO("az (rad),el (rad)\n3.14159265,0.52359878\n"))
    assert (azimuth, elevation) == pytest.approx((180, 30))
