from browsing import wait_until


def test_a_slider_and_a_slow_model(notebook):
    notebook.run("12_averages.ipynb")
    with notebook.changing():
        notebook.drag("Semi-major", 40)
    with notebook.changing():
        notebook.pick("Magnetic strength")
    wait_until(lambda: "nT" in notebook.answer())
