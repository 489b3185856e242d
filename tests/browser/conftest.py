"""Real Chromium, on a JupyterLab of its own."""

import pytest
from browsing import Notebook
from lab_server import chromium, find_chromium, jupyter
from support import require


@pytest.fixture(scope="session")
def browser():
    require(find_chromium(), "Chromium")
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="session")
def lab(browser, tmp_path_factory):
    with jupyter(tmp_path_factory.mktemp("lab")) as address:
        yield address


@pytest.fixture
def notebook(browser, lab):
    opened = Notebook(browser, lab)
    yield opened
    errors = list(opened.errors)
    opened.close()
    assert errors == []


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One browser at a time, when the tests are shared among processes."""
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("browser"))
