from contextlib import closing

from panel_tools import control, live_widgets

import ergowidgets as ew
from ergowidgets.widgets.figures.slice_map import Shape


def test_tabs_are_built_when_shown_share_one_scenario_and_rest_while_hidden():
    before = live_widgets()
    with closing(ew.Dashboard(half_fov=60)) as dashboard:
        explorer = dashboard.panel
        assert list(dashboard._panels) == ["Explorer"]
        control(explorer, "Inclination").value = 70
        assert dashboard.orbit.i == 70

        dashboard._tabs.selected_index = 4
        assert (dashboard.tab, dashboard.panel.orbit.i, dashboard.panel.half_fov) == ("Trade space", 70, 60)
        dashboard.panel._choose(Shape(a=15000, e=0.1, i=20))
        assert explorer.orbit.i == 70
        dashboard.tab = "Explorer"
        assert explorer.ratio == ew.view_ratio(ew.Orbit(15000, 0.1, 20), dashboard.stations, half_fov=60)

        dashboard.orbit = ew.Orbit(5000, body=ew.MARS)
        dashboard.tab = "Constellation"
        assert dashboard.panel.satellites[0].body == dashboard.orbit.body == ew.MARS
    assert live_widgets() == before
