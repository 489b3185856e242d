"""Draws docs/images/integral.png:  python docs/make/method_figure.py"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy.special import ellipkm1

RADIUS, A, E = 6378.0, 12000.0, 0.3
LAT, INCLINATION, MIN_ELEVATION, HALF_FOV = np.radians([9, 30, 10, 32])

theta = np.radians(np.linspace(0.01, 62, 6000))
t, s1, s2 = np.sin(theta), np.sin(LAT - INCLINATION), np.sin(LAT + INCLINATION)
p_factor = (s2 + t) * (t - s1)
q_factor = (t - s2) * (s1 + t)
d_factor = np.maximum(p_factor, p_factor - q_factor)
density = 2 * t * ellipkm1(np.abs(q_factor) / d_factor) / (np.pi**2 * np.sqrt(d_factor))

by_elevation = RADIUS * np.cos(MIN_ELEVATION) / np.cos(theta + MIN_ELEVATION)
by_sensor = RADIUS * np.sin(theta + HALF_FOV) / np.sin(HALF_FOV)
anomaly = np.arccos(np.clip((1 - np.maximum(by_elevation, by_sensor) / A) / E, -1, 1))
share = 1 - (anomaly - E * np.sin(anomaly)) / np.pi

cuts = {
    "footprint at\nperiapsis": theta[share == 1][-1],
    "|g − i|": abs(LAT - INCLINATION),
    "g + i": LAT + INCLINATION,
    "limits\nswitch": np.pi / 2 - MIN_ELEVATION - HALF_FOV,
    "footprint at\napoapsis": theta[share > 0][-1],
}
degrees = np.degrees(theta)
figure, axes = plt.subplots(figsize=(9, 3.6), layout="constrained")
axes.plot(degrees, density, color="#1a85c8", label="p(θ), per radian")
axes.plot(degrees, share, color="#e69f00", label="S(θ)")
axes.fill_between(degrees, density * share, color="#1a85c8", alpha=0.25, label="p S, whose area is ρ")
axes.vlines(np.degrees(list(cuts.values())), 0, 1.3, color="grey", linestyles=":")
axes.secondary_xaxis("top").set_xticks(np.degrees(list(cuts.values())), list(cuts))
axes.set(xlabel="Central angle θ (°)", ylabel="Density, or share of time", xlim=(0, 62), ylim=(0, 1.3))
axes.legend(loc="center left")
figure.savefig(Path(__file__).parents[1] / "images" / "integral.png", dpi=100)
