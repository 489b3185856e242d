"""Repeats the paper's experiment: random orbits, propagated under the full J2 force, against our answers.

    python benchmarks/validate.py 1000

Each propagated case is appended to a file at once, so a run that is stopped resumes where it was.
"""

from __future__ import annotations

import argparse
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from baseline import random_cases
from full_j2 import BODY, Integrator, state_from_elements
from tqdm import tqdm

import ergowidgets as ew

MISSION_DAYS = [365.0, 6000.0]
CRITICAL = 63.435
COLOURS = {"long-run limit": "#e69f00", "forecast": "#1a85c8"}


def case(number: int) -> list[float]:
    """a, e, i, latitude, minimum elevation, half angle, and three angles: a function of the number alone."""
    angles = np.random.default_rng([number, 1]).uniform(0, 360, 3)
    return [*(float(column[0]) for column in random_cases(1, number)), *angles.tolist()]


def propagate(count: int, log: Path) -> np.ndarray:
    # What follows the last line end was cut off by an interruption.
    done = log.read_text().split("\n")[:-1] if log.exists() else []
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("a", newline="\n") as file:
        file.truncate(sum(len(line) + 1 for line in done))
        integrator = Integrator()
        for number in tqdm(range(len(done), count), initial=min(len(done), count), total=count, unit="case"):
            a, e, i, lat, elevation, half_fov, *angles = case(number)
            ratios = integrator.view_ratios(
                state_from_elements(a, e, i, *angles), lat, elevation, half_fov, MISSION_DAYS
            )
            print(*ratios, sep=",", file=file, flush=True)
    return np.loadtxt(log, delimiter=",", ndmin=2)[:count]


def answers(number: int) -> list[float]:
    a, e, i, lat, elevation, half_fov, argp, raan, anomaly = case(number)
    orbit = ew.Orbit.from_osculating(a, e, i, argp=argp, raan=raan, mean_anomaly=anomaly, body=BODY)
    station = ew.Station(lat, min_elevation=elevation)
    return [ew.view_ratio(orbit, station, half_fov=half_fov, days=days) for days in (None, *MISSION_DAYS)]


def report(truth: np.ndarray, picture: Path) -> None:
    ours = np.array([answers(number) for number in range(len(truth))])
    inclination = np.array([case(number)[2] for number in range(len(truth))])
    print(f"{len(truth)} cases; {np.count_nonzero(truth[:, -1] == 0)} are never in view, and are left out below.")
    print("mission, method: median, 95th percentile, worst, worst away from critical; median and 95th percent error")
    figure, rows = plt.subplots(len(MISSION_DAYS), 3, figsize=(12, 6), layout="constrained")
    for column, (days, (histogram, scatter, relative)) in enumerate(zip(MISSION_DAYS, rows, strict=True)):
        seen = truth[:, column] > 0
        for method, estimate in zip(COLOURS, (ours[:, 0], ours[:, column + 1]), strict=True):
            error = np.abs(estimate - truth[:, column])[seen]
            percent, away = 100 * error / truth[seen, column], np.abs(inclination[seen] - CRITICAL) > 1.5
            figures = (
                *np.percentile(error, (50, 95, 100)),
                error[away].max(initial=0),
                *np.percentile(percent, (50, 95)),
            )
            print(f"{days:g} days, {method}: " + ", ".join(f"{x:.2g}" for x in figures))
            style = {"color": COLOURS[method], "label": method, "alpha": 0.7}
            histogram.hist(error.clip(1e-8, 1), np.logspace(-8, 0, 41), **style)
            scatter.scatter(inclination[seen], error.clip(1e-8), 6, **style)
            relative.hist(percent.clip(1e-4, 1e3), np.logspace(-4, 3, 36), **style)
        histogram.set(xscale="log", xlabel="Error in ρ", ylabel=f"Cases, over {days:g} days")
        scatter.set(yscale="log", xlabel="Inclination (°)", ylabel="Error in ρ")
        relative.set(xscale="log", xlabel="Error (% of ρ)", ylabel="Cases")
    rows[0, 0].legend()
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", type=int)
    parser.add_argument("--log", type=Path, default=Path("build/validation.csv"), help="the propagated cases")
    parser.add_argument("--picture", type=Path, default=Path("build/validation.png"))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", ew.ErgodicityWarning)
    report(propagate(arguments.cases, arguments.log), arguments.picture)
