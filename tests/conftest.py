import shutil
import sys

import host_cupy
import pytest
from hypothesis import settings
from support import require

from ergowidgets.kernels.backends import choice as backends
from ergowidgets.kernels.fusing import fused

# Left to itself, "auto" turns to machine code at a moment that depends on the clock, and the last digits then change.
fused._WAITING_BACKENDS = ("auto", "numba")

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def simulated_gpu(monkeypatch):
    require(shutil.which("g++"), "g++")
    monkeypatch.setitem(sys.modules, "cupy", host_cupy.cupy)
    backends.why_absent.cache_clear()
    yield host_cupy.cupy
    backends.why_absent.cache_clear()


@pytest.fixture(params=["numpy", "numba", "cuda-on-host", "cupy"])
def backend(request):
    if request.param == "cuda-on-host":
        request.getfixturevalue("simulated_gpu")
        return "cupy"
    if why := backends.why_absent(request.param):
        pytest.skip(why)
    return request.param
