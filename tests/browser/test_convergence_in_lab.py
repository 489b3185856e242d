from browsing import wait_until


def test_play_pause_scrub_and_fail(notebook):
    notebook.run("04_time_and_space.ipynb")
    play, start = notebook.panel.locator(".widget-play button").first, notebook.number("Time propagated")
    with notebook.changing():
        play.click()
    play.click()
    assert notebook.number("Time propagated") > start
    with notebook.changing():
        notebook.drag("Time propagated", -120)
    with notebook.changing():
        notebook.pick("Fails: Molniya")
    wait_until(lambda: "critical inclination" in notebook.text())
