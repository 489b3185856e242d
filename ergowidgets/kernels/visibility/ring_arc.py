"""A fast form of the limits: the arc that a station sees of a circle of latitude.

It is exact on an ellipsoid, for limits with no terrain. See "Rings" in docs/method.md.
"""

from __future__ import annotations

from ergowidgets.kernels.maths import Array, Maths, Real, clip

from .limits import Limits
from .site import Site


def half_width(xp: Maths, *, r: Real, sin_lat: Real, cos_lat: Real, site: Site, limits: Limits) -> Array:
    """Half the arc of longitude in view, in radians, on the ring at `r` km and this geocentric latitude.

    Away from the station's meridian, elevation falls and the angle off nadir grows as the range does.
    So each limit is a longest range, and the law of cosines turns the shortest of them into a longitude.
    """
    site_r2 = site.axial * site.axial + site.polar * site.polar
    z = r * sin_lat
    # range² = mean_range2 − swing × cos(longitude from the station)
    mean_range2 = r * r + site_r2 - 2 * z * site.polar
    swing = 2 * r * cos_lat * site.axial

    # The height above the station's horizontal plane is linear in range² too, which leaves a quadratic.
    axis_height = (z - site.polar) * site.sin_lat - site.axial * site.cos_lat
    half_linear_term = site.normal * limits.sin_min_elevation
    discriminant = half_linear_term * half_linear_term + mean_range2 + 2 * site.normal * axis_height
    longest = xp.sqrt(xp.maximum(discriminant, 0.0)) - half_linear_term

    if limits.has_sensor:
        # The sensor's edge passes the centre at this distance, and meets the station's sphere if that is inside it.
        closest_approach = r * limits.sin_half_fov
        half_chord2 = site_r2 - closest_approach * closest_approach
        by_sensor = r * limits.cos_half_fov - xp.sqrt(xp.maximum(half_chord2, 0.0))
        longest = xp.where(half_chord2 > 0, xp.minimum(longest, by_sensor), longest)

    cos_half_width = (mean_range2 - longest * longest) / xp.maximum(swing, 1e-12)
    return xp.arccos(clip(xp, cos_half_width, -1.0, 1.0))
