import pytest
from browsing import wait_until

import ergowidgets as ew


def test_sliders_presets_layers_and_clicks(notebook):
    notebook.run("01_explorer.ipynb")
    with notebook.changing():
        notebook.drag("Inclination", -25)
    madrid = ew.Station(40.43, height_m=865, min_elevation=10)
    wait_until(
        lambda: (
            f"{ew.view_ratio(ew.Orbit(12000, 0.3, notebook.number('Inclination')), madrid):.1%}" in notebook.answer()
        )
    )
    with notebook.changing(answer=False):
        notebook.panel.get_by_label("Slice").check()
    with notebook.changing():
        notebook.pick("ISS")
    notebook.page.wait_for_timeout(1000)
    assert notebook.number("Inclination") == 51.64, "the slider's step rounded the orbit"

    notebook.press("Stations")
    with notebook.changing():
        notebook.page.mouse.click(*notebook.canvas_centre())
    # The camera opens a little south-west of Madrid.
    assert (notebook.number("Latitude"), notebook.number("Longitude")) == pytest.approx((31.4, -9.25), abs=1)

    placed = notebook.number("Longitude")
    with notebook.changing(answer=False):
        notebook.drag_from(*notebook.canvas_centre(), 60)
    notebook.page.wait_for_timeout(1000)
    assert notebook.number("Longitude") == placed, "turning the globe moved the station"

    # These change the slider's range, which the browser must not report as a move.
    notebook.press("Orbit")
    for body in (ew.SATURN, ew.MOON, ew.EARTH):
        notebook.pick(body.name)
        notebook.page.wait_for_timeout(1500)
        assert notebook.number("Semi-major") / body.radius == pytest.approx(1 + 417 / ew.EARTH.radius)
