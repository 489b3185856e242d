"""Propagate and count: slow, plain, and sharing no code with the package."""

import numpy as np
from scipy.spatial.transform import Rotation
from sgp4.api import Satrec
from sgp4.propagation import gstime


def mean_ellipse(orbit, seconds, angles=(0.3, 1.1, 2.0)):
    """Body-fixed positions under the secular J2 rates, from a start of (M, ω, Ω) in radians."""
    body, a, e, i = orbit.body, orbit.a, orbit.e, np.radians(orbit.i)
    n = np.sqrt(body.mu / a**3)
    k = 1.5 * n * body.j2 * (body.radius / a / (1 - e * e)) ** 2
    mean = angles[0] + (n + k * np.sqrt(1 - e * e) * (1 - 1.5 * np.sin(i) ** 2)) * seconds
    argp, node = angles[1] + k * (2 - 2.5 * np.sin(i) ** 2) * seconds, angles[2] - (k * np.cos(i) + body.spin) * seconds
    anomaly = mean + e * np.sin(mean)
    for _ in range(8 if e else 0):
        anomaly -= (anomaly - e * np.sin(anomaly) - mean) / (1 - e * np.cos(anomaly))
    flat = (a * (np.cos(anomaly) - e) + 1j * a * np.sqrt(1 - e * e) * np.sin(anomaly)) * np.exp(1j * argp)
    level = (flat.real + 1j * flat.imag * np.cos(i)) * np.exp(1j * node)
    return np.stack([level.real, level.imag, flat.imag * np.sin(i)], axis=-1)


def by_sgp4(text, seconds):
    """Body-fixed positions of one element set, from its epoch."""
    satellite = Satrec.twoline2rv(*text.splitlines()[-2:])
    days = satellite.jdsatepochF + seconds / 86400
    _, inertial, _ = satellite.sgp4_array(np.full(len(seconds), satellite.jdsatepoch), days)
    turn = gstime(satellite.jdsatepoch + satellite.jdsatepochF) + 7.2921158553e-5 * seconds
    level = (inertial[:, 0] + 1j * inertial[:, 1]) * np.exp(-1j * turn)
    return np.stack([level.real, level.imag, inertial[:, 2]], axis=-1)


def in_view(positions, station, body, half_fov=90):
    east, north, up = _local_axes(station)
    squash2 = (1 - body.flattening) ** 2
    normal = body.radius / np.sqrt(1 - (1 - squash2) * up[2] ** 2)
    sight = positions - (normal * up * [1, 1, squash2] + up * station.height_m / 1000)
    sight /= np.linalg.norm(sight, axis=-1, keepdims=True)
    least = station.min_elevation
    if station.horizon:
        azimuth = np.degrees(np.arctan2(sight @ east, sight @ north))
        least = np.maximum(least, np.interp(azimuth, *np.array(station.horizon).T, period=360))
    off_nadir = np.einsum("...k,...k", sight, positions) / np.linalg.norm(positions, axis=-1)
    return (sight @ up >= np.sin(np.radians(least))) & (off_nadir >= np.cos(np.radians(half_fov)))


def _local_axes(station):
    return Rotation.from_euler("ZX", [90 + station.lon, 90 - station.lat], degrees=True).as_matrix().T


def count_passes(seen):
    return np.count_nonzero(seen[1:] & ~seen[:-1]) + seen[0]


def longest_run(flags):
    return np.diff(np.flatnonzero(np.r_[True, ~flags, True])).max() - 1
