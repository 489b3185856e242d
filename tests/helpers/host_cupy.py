"""A stand-in for CuPy: arrays in host memory, and kernels built from the same CUDA source by g++."""

import ctypes
import subprocess
import tempfile
import types
from pathlib import Path

import numpy as np

PRELUDE = """
#include <cmath>
using namespace std;
#define __global__
#define __constant__ static const
static struct { long long x; } blockIdx, blockDim, threadIdx;
"""
LAUNCHER = """
template <class... A> void launch(void (*kernel)(A...), long long blocks, long long threads, long long* words) {
    blockDim.x = threads;
    for (blockIdx.x = 0; blockIdx.x < blocks; blockIdx.x++)
        for (threadIdx.x = 0; threadIdx.x < threads; threadIdx.x++) {
            long long* next = words;
            apply(kernel, tuple<A...>{(A) *next++...});
        }
}
extern "C" void run(long long blocks, long long threads, long long* words) { launch(NAME, blocks, threads, words); }
"""


class DeviceArray(np.ndarray):
    def get(self):
        return np.array(self)


class RawKernel:
    def __init__(self, source, name):
        with tempfile.TemporaryDirectory() as folder:
            code, library = Path(folder, "kernel.cpp"), Path(folder, "kernel.so")
            code.write_text("#include <tuple>" + PRELUDE + source + LAUNCHER.replace("NAME", name))
            subprocess.run(["g++", "-std=c++17", "-O1", "-shared", "-fPIC", code, "-o", library], check=True)
            self.library = ctypes.CDLL(str(library))

    def __call__(self, grid, block, arguments):
        for argument in arguments:
            assert isinstance(argument, DeviceArray | np.int64), "a host array was passed to the kernel"
        words = np.array([x.ctypes.data if isinstance(x, DeviceArray) else x for x in arguments], np.int64)
        self.library.run(*map(ctypes.c_longlong, (grid[0], block[0])), ctypes.c_void_p(words.ctypes.data))


def _to_device(result):
    if isinstance(result, tuple | list):
        return type(result)(map(_to_device, result))
    return result.view(DeviceArray) if isinstance(result, np.ndarray) else result


class HostCupy(types.ModuleType):
    ndarray, RawKernel = DeviceArray, RawKernel
    asnumpy = staticmethod(np.array)
    cuda = types.SimpleNamespace(runtime=types.SimpleNamespace(getDeviceCount=lambda: 1))

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        found = getattr(np, name)
        if isinstance(found, type) or not callable(found):
            return found
        return lambda *args, **keywords: _to_device(found(*args, **keywords))


cupy = HostCupy("cupy")
