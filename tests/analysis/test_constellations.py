import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from propagators import in_view, mean_ellipse
from scipy.stats import binom
from support import SPHERE, table

import ergowidgets as ew
from ergowidgets.analysis.independent import independent_satellites_needed


def test_ten_thousand_equal_satellites_are_binomial_far_into_the_tails():
    count = ew.independent(np.full(10_000, 0.03))
    for k in (0, 100, 300, 900):
        assert count.exactly(k) == pytest.approx(binom.pmf(k, 10_000, 0.03), rel=1e-9, abs=0)
        assert count.at_least(k) == pytest.approx(binom.sf(k - 1, 10_000, 0.03), rel=1e-9, abs=0)


@given(st.lists(st.floats(0, 1), max_size=30))
def test_independent_closed_forms(ratios):
    count, ratios = ew.independent(ratios), np.array(ratios)
    assert (count.any, count.all, count.mean) == pytest.approx((1 - np.prod(1 - ratios), np.prod(ratios), ratios.sum()))
    assert (count.at_least(0), count.at_least(31), count.exactly(31)) == (1, 0, 0)


def test_satellites_needed_is_the_least_that_is_enough():
    needed = independent_satellites_needed(0.02, target=0.99, k=3)
    assert binom.sf(2, needed - 1, 0.02) < 0.99 <= binom.sf(2, needed, 0.02)
    assert independent_satellites_needed(0, target=0.5) is None


def test_reference_walkers():
    for pattern, *notation, altitude, lat, least, mean, one, two, four in table("walker.csv").tolist():
        walker = ew.Walker(*notation, altitude=altitude, pattern=pattern, body=SPHERE)
        count = ew.coverage(walker, ew.Station(lat, min_elevation=least))
        assert (count.mean, count.any, count.at_least(2), count.at_least(4)) == pytest.approx(
            (mean, one, two, four), abs=1e-3
        )


def test_five_satellites_can_cover_the_globe_but_only_with_the_right_phasing():
    # Ballard (1980).
    everywhere = ew.Station(np.arange(0, 91, 5))
    good, bad = (ew.coverage(ew.Walker(43.66, 5, 5, phasing, altitude=30000), everywhere).any for phasing in (1, 0))
    assert good.min() == pytest.approx(1, abs=1e-9)
    assert bad.min() < 0.9


def test_a_walker_over_a_network_agrees_with_its_members_propagated_together():
    walker, network = ew.Walker.parse("60:6/3/1", altitude=4000), [ew.Station(30, 0), ew.Station(50, 40)]
    seconds, seen = np.arange(200_000) * 157.0, 0
    for member in walker.orbits:
        positions = mean_ellipse(member, seconds, np.radians([member.mean_anomaly, member.argp, member.raan]))
        seen += in_view(positions, network[0], ew.EARTH) | in_view(positions, network[1], ew.EARTH)
    assert ew.coverage(walker, network).shares == pytest.approx(np.bincount(seen, minlength=7) / len(seconds), abs=2e-3)


def test_list_entries_are_independent():
    walker, orbit, station = ew.Walker(55, 6, 3, 1, altitude=2000), ew.Orbit(15000, 0.2, 30), ew.Station(35)
    missed = (1 - ew.coverage(walker, station).any) * (1 - ew.view_ratio(orbit, station))
    assert ew.coverage([walker, orbit], station).any == pytest.approx(1 - missed)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ew.Walker(53, 25, 3, 1, altitude=500), "evenly"),
        (lambda: ew.Walker(53, 24, 3, 3, altitude=500), "phasing=3"),
        (lambda: ew.Walker(53, 24.5, 3, 0, altitude=500), "whole number"),
        (lambda: ew.Walker(53, 24, 3, 0, altitude=500, pattern="ring"), "delta"),
        (lambda: ew.Walker.parse("24/3/1", altitude=500), "53:24/3/1"),
        (lambda: ew.independent([0.5, 40]), "percentage"),
        (lambda: ew.coverage([0.5], ew.Station(0)), "independent"),
        (lambda: ew.coverage([ew.Orbit(9000), ew.Orbit(9000, body=ew.MARS)], ew.Station(0)), "one body"),
    ],
)
def test_what_cannot_exist_is_refused(make, words):
    with pytest.raises(ValueError, match=words):
        make()
