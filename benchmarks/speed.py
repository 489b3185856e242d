"""Prints every speed in docs/performance.md, measured in one run:  python benchmarks/speed.py [SECTION ...]"""

from __future__ import annotations

import sys
from functools import partial

import numpy as np
from baseline import paper_recipe, public_call, random_cases, seconds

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
    slider = explorer._controls._orbit._i._track.widget
    row("Explorer, inclination", seconds(lambda: setattr(slider, "value", next(steps)), 51))
    explorer.close()


SECTIONS = {section.__name__: section for section in (arrays, networks, sliders)}

if __name__ == "__main__":
    for name in sys.argv[1:] or SECTIONS:
        if name not in SECTIONS:
            sys.exit(f"There is no section {name!r}. Choose from: {', '.join(SECTIONS)}.")
        print(SECTIONS[name].__doc__)
        SECTIONS[name]()
