"""Forks, containers, and a GPU that fails."""

import math
import os
import subprocess
import sys
import threading

import numpy as np
import pytest

import ergowidgets as ew
from ergowidgets.kernels import container
from ergowidgets.kernels.backends import choice as backends

FORK_WHILE_NUMBA_LOADS = """
import multiprocessing, sys, time
import numpy as np
import ergowidgets as ew
from ergowidgets.kernels.backends import choice

def work():
    ew.view_ratio(ew.Orbit(np.linspace(7000, 9000, 9000)), ew.Station(0), backend="numba")

choice.warm_numba("circle float64")
while "numba" not in sys.modules:
    time.sleep(0.001)
child = multiprocessing.get_context("fork").Process(target=work, daemon=True)
child.start()
child.join(100)
sys.exit(child.exitcode != 0)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_a_child_that_is_forked_while_numba_loads_can_use_it():
    subprocess.run([sys.executable, "-c", FORK_WHILE_NUMBA_LOADS], check=True)


CGROUPS = {
    "version 2": {"job/cpu.max": "150000 100000", "job/memory.max": "2000", "job/memory.current": "500"},
    "version 1": {
        "cpu/cpu.cfs_quota_us": "150000",
        "cpu/cpu.cfs_period_us": "100000",
        "memory/memory.limit_in_bytes": "2000",
        "memory/memory.usage_in_bytes": "800",
        "memory/memory.stat": "total_inactive_file 300",
    },
}


@pytest.mark.parametrize("files", CGROUPS.values(), ids=CGROUPS)
def test_a_containers_quota_and_memory(files, tmp_path, monkeypatch):
    monkeypatch.setattr(container, "CGROUP_ROOT", tmp_path)
    monkeypatch.setattr(container, "OWN_CGROUPS", tmp_path / "own")
    assert container.cpu_quota() == container.memory_left() == math.inf
    for name, text in (files | {"own": "0::/job/step"}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert (container.cpu_quota(), container.memory_left()) == (1.5, 1500)
    with pytest.raises(ValueError, match="too much for the free memory"):
        ew.sweep(ew.Station(0), a=np.arange(7000, 8000), i=np.linspace(0, 90, 3000))


def test_auto_goes_back_to_the_cpu_if_the_gpu_fails(simulated_gpu, monkeypatch):
    def out_of_memory(*_):
        raise MemoryError("out of memory on the device")

    monkeypatch.setattr(type(simulated_gpu), "empty", out_of_memory, raising=False)
    monkeypatch.setattr(backends, "_WORTH_A_GPU", 2)
    monkeypatch.setattr(backends, "_gpu_has_failed", threading.Event())
    orbits = ew.Orbit([7000, 8000])
    with pytest.warns(UserWarning, match="CPU takes over"):
        assert ew.view_ratio(orbits, ew.Station(0)) == pytest.approx(np.arccos(ew.EARTH.radius / orbits.a) / np.pi)


def test_an_old_driver_is_named(simulated_gpu, monkeypatch):
    def refuse():
        raise RuntimeError("cudaErrorInsufficientDriver")

    monkeypatch.setattr(simulated_gpu.cuda.runtime, "getDeviceCount", refuse)
    with pytest.raises(ValueError, match=r"too old.*gpu-cuda12"):
        ew.view_ratio(ew.Orbit(7000), ew.Station(0), backend="cupy")


def test_density_and_independent_take_device_arrays(simulated_gpu):
    orbit = ew.Orbit(7000, 0, 50)
    on_device = ew.density(orbit, None, simulated_gpu.asarray([0.0, 20.0]))
    assert on_device.get() == pytest.approx(ew.density(orbit, None, [0, 20]))
    assert ew.independent(simulated_gpu.asarray([0.5, 0.5])).any == 0.75


def test_the_stand_in_is_as_strict_as_cupy(simulated_gpu):
    with pytest.raises(TypeError):
        simulated_gpu.asarray([1.0]) + np.ones(1)
    with pytest.raises(TypeError):
        np.asarray(simulated_gpu.asarray([1.0]))
