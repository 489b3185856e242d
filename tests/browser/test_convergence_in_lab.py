from browsing import wait_until


def test_play_pause_scrub_and_fail(notebook):
    notebook.run("02_time_and_space.ipynb")
    play, start = notebook.panel.locator(".widget-play button").first, notebook.number("Time flown")
    with notebook.changing():
        play.click()
    play.click()
    assert notebook.number("Time flown") > start
    with notebook.changing():
        notebook.drag("Time flown", -120)
    with notebook.changing():
        notebook.pick("Fails: Molniya")
    wait_until(lambda: "critical inclination" in notebook.text())
