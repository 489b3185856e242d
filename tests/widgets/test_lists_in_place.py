import copy
import operator
import pickle
from contextlib import closing

import pytest
import traitlets

import ergowidgets as ew

A, B, C = ew.Station(40, -4), ew.Station(-35, 149), ew.Station(60, 100)
EDITS = {
    "append": lambda items: items.append(C),
    "extend": lambda items: items.extend(iter([C])),
    "insert": lambda items: items.insert(0, C),
    "remove": lambda items: items.remove(A),
    "pop": lambda items: items.pop(),
    "reverse": lambda items: items.reverse(),
    "sort": lambda items: items.sort(key=lambda station: station.lat),
    "setitem": lambda items: operator.setitem(items, 1, C),
    "slice": lambda items: operator.setitem(items, slice(None), [C]),
    "delitem": lambda items: operator.delitem(items, 0),
    "iadd": lambda items: operator.iadd(items, [C]),
    "imul": lambda items: operator.imul(items, 2),
}


@pytest.fixture(scope="module")
def shared_explorer():
    with closing(ew.Explorer(ew.Orbit(9000, 0, 60))) as panel:
        yield panel


@pytest.fixture
def explorer(shared_explorer):
    shared_explorer.stations = [A, B]
    return shared_explorer


@pytest.mark.parametrize("name", EDITS)
def test_every_edit_does_what_it_does_to_a_list_and_is_announced_once(explorer, name):
    expected, changes = [A, B], []
    explorer.observe(changes.append, "stations")
    assert EDITS[name](explorer.stations) == EDITS[name](expected)
    explorer.unobserve(changes.append, "stations")
    assert isinstance(explorer.stations, list)
    assert [(change.old, change.new) for change in changes] == [([A, B], expected)]
    assert explorer.ratio == ew.view_ratio(explorer.orbit, expected)


def test_a_list_that_was_kept_stays_live_until_another_is_assigned(explorer):
    kept = explorer.stations
    explorer.stations += [C]
    kept.remove(A)
    assert explorer.ratio == ew.view_ratio(explorer.orbit, [B, C])
    explorer.stations = [A]
    kept.clear()
    assert (kept, explorer.stations) == ([], [A])


def test_a_bad_edit_raises_and_changes_nothing(explorer):
    for edit, cause in [
        (lambda: explorer.stations.append("Madrid"), "not a Station"),
        (lambda: explorer.stations.append(ew.Station(0, height_m=1e7)), "above the orbit"),
        (explorer.stations.clear, "no station"),
    ]:
        with pytest.raises(ValueError, match=cause):
            edit()
    assert explorer.stations == [A, B]


def test_copies_belong_to_no_panel(explorer):
    for made in (copy.copy, copy.deepcopy, list.copy, lambda items: pickle.loads(pickle.dumps(items))):
        own = made(explorer.stations)
        own.append(C)
        assert (type(own), explorer.stations) == (list, [A, B])


def test_the_change_reaches_a_dashboard_and_a_linked_panel(explorer):
    with closing(ew.Dashboard(stations=[A], tab="Constellation")) as dashboard:
        link = traitlets.link((dashboard, "stations"), (explorer, "stations"))
        dashboard.panel.stations.append(C)
        dashboard.panel.satellites.append(0.5)
        link.unlink()
        assert dashboard.stations == explorer.stations == [A, C]
        assert len(dashboard.panel.coverage.shares) == 66 + 1 + 1
