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


def sliders() -> None:
    """Python's time for one move of a slider"""
    explorer, steps = ew.Explorer(), iter(np.linspace(20, 55, 1000))
    slider = explorer._orbit_controls._i._track.widget
    row("Explorer, inclination", seconds(lambda: setattr(slider, "value", next(steps)), 51))
    explorer.close()


SECTIONS = {section.__name__: section for section in (arrays, sliders)}

if __name__ == "__main__":
    for name in sys.argv[1:] or SECTIONS:
        if name not in SECTIONS:
            sys.exit(f"There is no section {name!r}. Choose from: {', '.join(SECTIONS)}.")
        print(SECTIONS[name].__doc__)
        SECTIONS[name]()
