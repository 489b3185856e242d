"""Prints every speed in docs/performance.md, measured in one run:  python benchmarks/speed.py [SECTION ...]"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import peers
from baseline import Cases, paper_recipe, public_call, random_cases, seconds

import ergowidgets as ew


def row(work: str, taken: float, baseline: float | None = None) -> None:
    ratio = f"{baseline / taken:7.1f}×" if baseline else ""
    print(f"  {work:<66}{1000 * taken:10.2f} ms{ratio}", flush=True)


def has_gpu() -> bool:
    try:
        return ew.view_ratio(ew.Orbit(7000), ew.Station(0), backend="cupy") > 0
    except ValueError:
        return False


def arrays() -> None:
    """64,000 cases, against the paper's recipe in NumPy"""
    for shape, circular in (("elliptical", False), ("circular", True)):
        cases = random_cases(64_000, circular=circular)
        baseline = seconds(partial(paper_recipe, cases, circular=circular), 7)
        row(f"{shape}: the paper's recipe", baseline)
        row(f"{shape}: numpy", seconds(partial(public_call, cases, backend="numpy"), 3), baseline)
        for dtype in ("float64", "float32"):
            row(
                f"{shape}: numba, {dtype}",
                seconds(partial(public_call, cases, backend="numba", dtype=dtype), 51),
                baseline,
            )
            if has_gpu():  # The copy back to the host waits for the kernel.
                taken = seconds(lambda c=cases, d=dtype: public_call(c, backend="cupy", dtype=d).get())
                row(f"{shape}: cupy, {dtype}, with copies", taken, baseline)
        difference = np.abs(paper_recipe(cases, circular=circular) - public_call(cases))
        print(f"  the recipe differs by {np.median(difference):.0e} (median) and {difference.max():.0e} (worst)")


def grid() -> None:
    """sweep on a 40 × 40 × 40 grid, against the recipe on 64,000 elliptical cases"""
    baseline = seconds(partial(paper_recipe, random_cases(64_000)), 7)
    axes = {"a": np.linspace(6540, 20000, 40), "e": np.linspace(0, 0.6, 40), "i": np.linspace(0, 90, 40)}
    for backend, dtype in product(("numba", *["cupy"] * has_gpu()), ("float64", "float32")):
        work = partial(ew.sweep, ew.Station(40, min_elevation=10), **axes, backend=backend, dtype=dtype)
        row(f"{backend}, {dtype}", seconds(work, 51), baseline)


def memory() -> None:
    """Time, and peak memory beyond the inputs and the output"""
    for backend, count in product(("numpy", "numba", *["cupy"] * has_gpu()), (10**5, 10**6, 10**7)):
        cases = Cases(*(np.tile(column, count // 10**5) for column in random_cases(10**5)))
        orbit, station = (
            ew.Orbit(*cases[:3], body=ew.SPHERICAL_EARTH),
            ew.Station(cases.lat, min_elevation=cases.min_elevation),
        )
        ew.view_ratio(ew.Orbit(9000, 0.1), ew.Station(0), backend=backend)
        tracemalloc.start()
        began = time.perf_counter()
        output = ew.view_ratio(orbit, station, half_fov=cases.half_fov, backend=backend)
        taken, peak = time.perf_counter() - began, tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        row(
            f"{backend}, {count:,} cases, {(peak - output.nbytes * (backend != 'cupy')) / 1e6:.1f} MB on the host",
            taken,
        )


def forecasts() -> None:
    """One satellite, one station and one year, against Skyfield's search for passes"""
    orbit, station = peers.satellite_and_station()
    baseline, *others = peers.measure(365)
    for name, taken, ratio in (baseline, *others):
        row(f"{name} (ρ = {ratio:.5f})", taken, baseline[1])
    work = {
        "the long-run limit": partial(ew.view_ratio, orbit, station),
        "a forecast that needs no propagation": partial(ew.view_ratio, replace(orbit, raan=None), station, days=365),
        "a propagated forecast, with the longest gap": lambda: ew.contacts(orbit, station, days=365).ratio,
    }
    for name, call in work.items():
        row(f"{name} (ρ = {call():.5f})", seconds(call), baseline[1])
    molniya = ew.Orbit(26554, 0.72, 63.4, argp=270, raan=0, mean_anomaly=0)
    row("a propagated forecast of a Molniya orbit", seconds(partial(ew.view_ratio, molniya, station, days=365)))


def vectors() -> None:
    """Vector and scalar arithmetic in the compiled kernels' assembly"""
    with tempfile.TemporaryDirectory() as empty_cache:  # Numba cannot show the assembly of cached code.
        script = Path(__file__).with_name("assembly.py")
        subprocess.run([sys.executable, script], env={**os.environ, "NUMBA_CACHE_DIR": empty_cache}, check=True)


def start() -> None:
    """A fresh interpreter"""
    for code in ("pass", "import ergowidgets", "import numpy", "from ergowidgets import view_ratio"):
        row(code, seconds(partial(subprocess.run, [sys.executable, "-c", code], check=True), 7))


def scattered_stations(count: int) -> list[ew.Station]:
    places = np.random.default_rng(count).uniform((-1, -180), (1, 180), (count, 2))
    return [ew.Station(np.degrees(np.arcsin(sine)), lon, min_elevation=10) for sine, lon in places]


def networks() -> None:
    """Networks and constellations"""
    for shape, orbit in (("circle", ew.Orbit.circular(700, 98)), ("ellipse", ew.Orbit(12000, 0.3, 50))):
        for count in (10, 12, 100, 1000):
            for backend in ("numpy", "numba", *["cupy"] * has_gpu()):
                work = partial(ew.view_ratio, orbit, scattered_stations(count), backend=backend)
                row(f"{shape}, {count:,} stations, {backend}", seconds(work, 7 if count < 100 else 1))
        row(
            f"{shape}, the best 5 of 50 stations",
            seconds(partial(ew.best_stations, orbit, scattered_stations(50), 5), 1),
        )
    for walker in (ew.Walker(86.4, 66, 6, 2, altitude=780, pattern="star"), ew.Walker(53, 1584, 72, 39, altitude=550)):
        row(f"a Walker pattern of {walker.satellites:,}", seconds(partial(ew.coverage, walker, ew.Station(40)), 7))
    row("10,000 independent satellites", seconds(partial(ew.independent, np.full(10_000, 0.03)), 3))


def sliders() -> None:
    """Python's time for one move of a slider"""
    explorer, steps = ew.Explorer(), iter(np.linspace(20, 55, 1000))
    slider = explorer._controls.satellite._shape._i._track.widget
    row("Explorer, inclination", seconds(lambda: setattr(slider, "value", next(steps)), 51))
    explorer.orbit = peers.satellite_and_station()[0]
    explorer.days = 90
    row("the same, forecasting 90 days of a real orbit", seconds(lambda: setattr(slider, "value", next(steps)), 51))
    explorer.close()


SECTIONS = {
    section.__name__: section for section in (arrays, grid, memory, networks, forecasts, sliders, start, vectors)
}

if __name__ == "__main__":
    # A filter that ignored the warnings would spare the calls their checks, which a user pays for.
    warnings.showwarning = lambda *_: None
    for name in sys.argv[1:] or SECTIONS:
        if name not in SECTIONS:
            sys.exit(f"There is no section {name!r}. Choose from: {', '.join(SECTIONS)}.")
        print(SECTIONS[name].__doc__)
        SECTIONS[name]()
