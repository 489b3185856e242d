"""Counts missed and needless warnings against a plain propagation:  python benchmarks/warnings_by_harm.py [CASES]

The truth shares no code with the package: it steps the J2 mean orbit through 15 years, and counts what is in view.
"""

from __future__ import annotations

import math
import sys
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numba
import numpy as np

import ergowidgets as ew

BODY = ew.SPHERICAL_EARTH
SECONDS = 15 * 365.25 * 86400
MATERIAL = 0.05
FEWEST_PASSES = 200
"""With fewer, chance alone makes a difference of some percent."""
KINDS = ("repeat track", "near critical", "high", "narrow sensor", "ordinary")


class Case(NamedTuple):
    kind: str
    orbit: ew.Orbit
    station: ew.Station
    half_fov: float


def rates(a: float, e: float, i: float) -> tuple[float, float, float]:
    """Of mean anomaly, periapsis and node, in rad/s."""
    n = math.sqrt(BODY.mu / a**3)
    k = 0.75 * BODY.j2 * n * (BODY.radius / a / (1 - e * e)) ** 2
    c = math.cos(math.radians(i))
    return n + k * math.sqrt(1 - e * e) * (3 * c * c - 1), k * (5 * c * c - 1), -2 * k * c - BODY.spin


def repeating_axis(revolutions_a_turn: float, e: float, i: float) -> float:
    a = (BODY.mu / (revolutions_a_turn * BODY.spin) ** 2) ** (1 / 3)
    for _ in range(30):
        anomaly, periapsis, node = rates(a, e, i)
        a *= ((anomaly + periapsis) / -node / revolutions_a_turn) ** (2 / 3)
    return a


def random_case(number: int) -> Case:
    random = np.random.default_rng([12, number])
    kind = KINDS[number % len(KINDS)]
    a = BODY.radius + 10 ** random.uniform(2.6, 4.2)
    i = random.uniform(0, 120)
    roundness = random.choice([0, 0.01, 1]) * random.uniform(0, 1)
    half_fov = 90 if random.random() < 0.6 else random.uniform(10, 60)
    if kind == "narrow sensor":
        half_fov = 10 ** random.uniform(0.2, 1.2)
    if kind == "near critical":
        i = 63.435 + random.choice([-1, 1]) * 10 ** random.uniform(-2, 0.8)
        roundness = random.uniform(0, 1) ** 2
    if kind == "high":
        a = random.uniform(20_000, 60_000)
    repeats = kind == "repeat track" or (kind in ("narrow sensor", "high") and random.random() < 0.5)
    if repeats:
        turns = int(random.choice([1, 1, 2, 3, 5, 10, 16]))
        revolutions_a_turn = max(round(turns * math.sqrt(BODY.mu / a**3) / BODY.spin), 1) / turns
        a = repeating_axis(min(revolutions_a_turn, 15), 0, i)
    e = min(roundness * (1 - (BODY.radius + 300) / a), 0.75)
    if repeats:
        a = repeating_axis(min(revolutions_a_turn, 15), e, i) + random.choice([0, 1]) * 10 ** random.uniform(-3, 0.5)
    argp, raan, mean_anomaly = random.uniform(0, 360, 3)
    orbit = ew.Orbit(a, e, i, argp=argp, raan=raan, mean_anomaly=mean_anomaly, body=BODY)
    station = ew.Station(random.uniform(-85, 85), min_elevation=random.uniform(0, 25))
    return Case(kind=kind, orbit=orbit, station=station, half_fov=float(half_fov))


@numba.njit(nogil=True, fastmath=True)
def propagate(a, e, i, angles, angle_rates, lat, elevation, half_fov, radius, step):
    """The share of time in view, and the number of passes. It strides over sky that cannot be in view."""
    top_speed = angle_rates[0] * math.sqrt(1 + e) / (1 - e) ** 1.5 + abs(angle_rates[1]) + abs(angle_rates[2])
    highest = a * (1 + e)
    reach = math.acos(radius / highest * math.cos(elevation)) - elevation
    if math.sin(half_fov) * highest < radius:
        reach = min(reach, math.asin(math.sin(half_fov) * highest / radius) - half_fov)
    tick, ticks_in_view, passes, was_seen = 0, 0, 0, False
    while tick * step < SECONDS:
        mean = angles[0] + angle_rates[0] * tick * step
        argp = angles[1] + angle_rates[1] * tick * step
        node = angles[2] + angle_rates[2] * tick * step
        anomaly = mean + e * math.sin(mean)
        for _ in range(6 if e else 0):
            anomaly -= (anomaly - e * math.sin(anomaly) - mean) / (1 - e * math.cos(anomaly))
        r = a * (1 - e * math.cos(anomaly))
        u = argp + math.atan2(math.sqrt(1 - e * e) * math.sin(anomaly), math.cos(anomaly) - e)
        x = math.cos(u) * math.cos(node) - math.sin(u) * math.cos(i) * math.sin(node)
        cosine = min(x * math.cos(lat) + math.sin(u) * math.sin(i) * math.sin(lat), 1.0)
        distance = math.sqrt(r * r + radius * radius - 2 * r * radius * cosine)
        is_high_enough = r * cosine - radius >= distance * math.sin(elevation)
        is_seen = is_high_enough and r - radius * cosine >= distance * math.cos(half_fov)
        ticks_in_view += is_seen
        passes += is_seen and not was_seen
        was_seen = is_seen
        tick += max(int((math.acos(cosine) - reach) / top_speed / step), 1)
    return ticks_in_view * step / SECONDS, passes


def truth(case: Case) -> tuple[float, int]:
    orbit, station = case.orbit, case.station
    angle_rates = np.array(rates(orbit.a, orbit.e, orbit.i))
    footprint = min(math.tan(math.radians(min(case.half_fov, 60))) * (orbit.a / BODY.radius - 1), 0.6)
    return propagate(
        orbit.a,
        orbit.e,
        math.radians(orbit.i),
        np.radians([orbit.mean_anomaly, orbit.argp, orbit.raan]),
        angle_rates,
        *np.radians([station.lat, station.min_elevation, case.half_fov]),
        BODY.radius,
        footprint / angle_rates[0] / 9.7,
    )


def answer_and_warning(case: Case, question: str) -> tuple[object, bool]:
    with warnings.catch_warnings(record=True, action="always") as heard:
        found = getattr(ew, question)(case.orbit, case.station, half_fov=case.half_fov)
    return found, bool(heard)


def report(count: int) -> None:
    cases = [random_case(number) for number in range(count)]
    with ThreadPoolExecutor() as pool:
        truths = list(pool.map(truth, cases))
    tallies = {"view_ratio": Counter(), "contacts": Counter()}
    worst_miss = dict.fromkeys(tallies, 0.0)
    for case, (ratio, passes) in zip(cases, truths, strict=True):
        limit, warned_of_contacts = answer_and_warning(case, "contacts")
        expected_passes = limit.passes_per_day * SECONDS / 86400
        if expected_passes < FEWEST_PASSES and limit.ratio < 0.01:
            continue
        harm = abs(ratio / limit.ratio - 1)
        harm_to_passes = abs(passes / expected_passes - 1) if expected_passes else 0
        outcomes = {
            "view_ratio": (harm, answer_and_warning(case, "view_ratio")[1]),
            "contacts": (max(harm, harm_to_passes), warned_of_contacts),
        }
        for question, (size, warned) in outcomes.items():
            tallies[question].update(
                cases=1,
                harmful=size > MATERIAL,
                warned=warned,
                missed=size > MATERIAL and not warned,
                warned_under_5_percent=size <= MATERIAL and warned,
                warned_under_3_percent=size <= 0.03 and warned,
            )
            if not warned and size > MATERIAL:
                print("missed:", question, f"{size:.3f}", case)
            worst_miss[question] = max(worst_miss[question], 0 if warned else size)
    for question, tally in tallies.items():
        print(
            question, {name: int(value) for name, value in tally.items()}, f"worst unwarned {worst_miss[question]:.3f}"
        )


if __name__ == "__main__":
    report(int(sys.argv[1]) if len(sys.argv) > 1 else 3000)
