import ctypes
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from support import on_host, require, table

import ergowidgets as ew
from ergowidgets.kernels.backends import choice as backends
from ergowidgets.kernels.backends.cuda_source import cuda_source


def test_importing_and_a_small_call_load_nothing_heavy():
    code = "import sys, ergowidgets as ew; ew.view_ratio(ew.Orbit(7000), ew.Station(0)); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numba", "cupy", "ipywidgets", "pythreejs", "bqplot", "xarray", "scipy"} & set(loaded)


def test_auto_does_not_wait_for_the_compiler(monkeypatch):
    started = []
    monkeypatch.setattr(backends, "_ready_kernels", set())
    monkeypatch.setattr(backends, "warm_numba", started.append)
    assert (backends.choose(1, "kernel"), backends.choose(64000, "kernel"), len(started)) == ("numpy", "numpy", 1)
    backends._ready_kernels.add("kernel")
    assert (backends.choose(1, "kernel"), backends.choose(64000, "kernel")) == ("numpy", "numba")


def test_cupy_without_a_device_says_so():
    if not backends.why_absent("cupy"):
        pytest.skip("this machine has a GPU")
    with pytest.raises(ValueError, match="NVIDIA GPU"):
        ew.view_ratio(ew.Orbit(7000), ew.Station(0), backend="cupy")


@pytest.mark.parametrize("backend", ["cuda-on-host", "cupy"], indirect=True)
def test_device_arrays_in_give_device_arrays_out(backend):
    import cupy

    ratio = ew.view_ratio(ew.Orbit(cupy.asarray([8000.0, 9000.0]), 0.1, 40), ew.Station(20))
    assert isinstance(ratio, cupy.ndarray)
    assert ratio.get() == pytest.approx(ew.view_ratio(ew.Orbit([8000, 9000], 0.1, 40), ew.Station(20)), abs=1e-7)


@pytest.mark.parametrize("real", ["double", "float"])
def test_the_kernel_compiles_under_nvrtc(real):
    folders = spec.submodule_search_locations if (spec := find_spec("nvidia")) else []
    libraries = [path for folder in folders for path in sorted(Path(folder).rglob("libnvrtc*.so*"))]
    require(libraries, "NVRTC")
    loaded = [ctypes.CDLL(str(path), ctypes.RTLD_GLOBAL) for path in libraries if ".alt" not in path.name]
    nvrtc = next(library for library in loaded if hasattr(library, "nvrtcCreateProgram"))
    program, size = ctypes.c_void_p(), ctypes.c_size_t()
    nvrtc.nvrtcCreateProgram(ctypes.byref(program), cuda_source(real).encode(), b"kernel.cu", 0, None, None)
    assert nvrtc.nvrtcCompileProgram(program, 1, (ctypes.c_char_p * 1)(b"--gpu-architecture=sm_80")) == 0
    nvrtc.nvrtcGetCUBINSize(program, ctypes.byref(size))
    assert size.value > 1000


def test_calls_from_several_threads_give_the_same_answers():
    orbits = [ew.Orbit(np.linspace(9000, 30000, 20000), 0.2, i) for i in range(0, 160, 20)]

    def ratio(orbit):
        return ew.view_ratio(orbit, ew.Station(35), backend="numba")

    with ThreadPoolExecutor(8) as pool:
        assert np.array_equal(list(pool.map(ratio, orbits)), list(map(ratio, orbits)))


def test_float32_is_within_its_stated_error(backend):
    rows = table("view_ratio_sphere.csv")
    orbit = ew.Orbit(rows["a_km"], rows["e"], rows["i_deg"], body=ew.SPHERICAL_EARTH)
    station = ew.Station(rows["lat_deg"], min_elevation=rows["min_elevation_deg"])
    ratio = on_host(ew.view_ratio(orbit, station, half_fov=rows["half_fov_deg"], backend=backend, dtype="float32"))
    assert ratio.dtype == np.float32
    assert np.abs(ratio - rows["rho"]).max() < 3e-6


@pytest.mark.parametrize("backend", ["numpy", "numba"])
def test_broadcasting_takes_little_memory_beyond_the_output(backend):
    orbit, station = ew.Orbit(np.linspace(9000, 20000, 1000)[:, None], 0.2, np.linspace(0, 50, 500)), ew.Station(30)
    ew.view_ratio(ew.Orbit(9000, 0.1), station, backend=backend)
    tracemalloc.start()
    output = ew.view_ratio(orbit, station, backend=backend)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - output.nbytes < 10e6


def test_a_kernel_gets_ready_in_the_background():
    code = """if True:
        import time, numpy as np, ergowidgets as ew
        while ew.sweep(ew.Station(0), a=np.linspace(8000, 9000, 9000)).backend != "numba":
            time.sleep(0.3)
    """
    assert subprocess.run([sys.executable, "-c", code], timeout=120).returncode == 0
