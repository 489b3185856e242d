import math

import pytest

from ergowidgets.widgets.core import desk

OF_THE_BACKGROUND = ("test_observers", "test_random_use")


@pytest.fixture(autouse=True)
def answers_at_once(request, monkeypatch):
    """A slow answer goes to a thread, so a test would otherwise hang on how busy the machine is."""
    if request.module.__name__ not in OF_THE_BACKGROUND:
        monkeypatch.setattr(desk, "_QUICK_ANSWER_SECONDS", math.inf)
