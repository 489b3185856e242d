import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ergowidgets as ew


@given(st.lists(st.tuples(st.integers(-50, 50), st.integers(1, 5)), min_size=1), st.integers(0, 16))
def test_weights_count_as_repeats_do_in_numpy(pairs, sixteenths):
    values, weights = zip(*pairs, strict=True)
    repeated = np.repeat(values, weights)
    for found in (ew.Distribution(values, weights), ew.Distribution(repeated)):
        assert (found.mean, found.std) == pytest.approx((repeated.mean(), repeated.std()), abs=1e-9)
        assert (found.min, found.max) == (repeated.min(), repeated.max())
        assert found.share_above(3) == pytest.approx(np.mean(repeated > 3))
        assert found.quantile(sixteenths / 16) == np.quantile(repeated, sixteenths / 16, method="inverted_cdf")
        assert pickle.loads(pickle.dumps(found)) == found


def test_none_and_endless():
    none = ew.Distribution([])
    assert (none.mean, none.std, none.max, none.quantile(0.5), none.share_above(-1)) == (0, 0, 0, 0, 0)
    endless = ew.Distribution([1, 2, 3, math.inf])
    assert (endless.mean, endless.std, endless.quantile(0.5), endless.share_above(1e300)) == (
        math.inf,
        math.inf,
        2,
        0.25,
    )


@pytest.mark.parametrize("arguments", [([1, math.nan],), ([1, 2], [1]), ([1, 2], [1, -1]), ([1], [0]), ("ab",)])
def test_bad_input_is_refused(arguments):
    with pytest.raises(ValueError, match=r"values|weights"):
        ew.Distribution(*arguments)
