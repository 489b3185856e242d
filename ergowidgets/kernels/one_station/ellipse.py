"""The long-run view ratio of one plain station: ρ = ∫ p(θ) S(θ) dθ, written once for every backend.

θ is the angle between station and satellite at the body's centre, p its density, and S the share of
time that the satellite is high enough to be seen at that θ. The variable is x = tan(θ/2), in which
every sine is rational. No function branches on a value, so each can be traced into vector code or CUDA.
docs/method.md has the derivation.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ergowidgets.kernels.geometry import clip, polynomial, reach, share_above, site

from .case import Case as Case
from .case import is_circular as is_circular
from .quadrature import Rule, cosine_gauss, gauss

# K(1 − m) = A(m) − B(m) ln m to 2e-8: Abramowitz and Stegun, 17.3.34.
_K_A = (1.38629436112, 0.09666344259, 0.03590092383, 0.03742563713, 0.01451196212)
_K_B = (0.5, 0.12498593597, 0.06880248576, 0.03328355346, 0.00441787012)
_TINY = 1e-30

LOW_PIECES, PIECES = 3, 7
"""Pieces in reach from periapsis, where S is constant, and pieces in all."""
KINDS = 6
"""Kinds of piece: three grades of difficulty with constant S, then three without. An empty piece is kind 6."""


class Terms(NamedTuple):
    """What the integrand needs of a case. A piece with constant S needs only the first three."""

    x_near: Any
    x_far: Any
    ceiling: Any
    x_switch: Any
    e: Any
    q: Any
    tan_el: Any
    cot_fov: Any
    floor: Any


def rules() -> list[Rule]:
    """The rule for each kind of piece."""
    ordinary, crowded = gauss(16, 4), gauss(48, 6)
    return [gauss(7), ordinary, crowded, cosine_gauss(12), ordinary, crowded]


class Setting(NamedTuple):
    """Each angle is a (sine, cosine) pair, folded into the first quadrant. `q` is station radius over a."""

    q: Any
    geocentric: Any
    inclination: Any
    elevation: Any
    sensor: Any
    tilt_of_vertical: Any


def set_up(xp: Any, case: Case) -> Setting:
    unit, tilt = case.angle_unit, case.i * case.angle_unit
    angles = (xp.abs(case.lat) * unit, xp.minimum(tilt, xp.pi - tilt), case.min_elevation * unit, case.half_fov * unit)
    (sin_g, cos_g), inclination, elevation, sensor = ((xp.sin(x), xp.abs(xp.sin(xp.pi / 2 - x))) for x in angles)
    axial, polar, _ = site(xp, sin_g, cos_g, case.height * case.height_unit, case.radius, case.flattening)
    distance = xp.sqrt(axial * axial + polar * polar)
    sin_c, cos_c = polar * (1 / distance), axial * (1 / distance)
    return Setting(distance / case.a, (sin_c, cos_c), inclination, elevation, sensor, sin_g * cos_c - cos_g * sin_c)


def extreme_angles(xp: Any, setting: Setting, mean_q: Any, by_elevation: Any) -> tuple[Any, Any]:
    """g − i and g + i, where g is the latitude of a station on a sphere that sees the same.

    `by_elevation` is the share of the time that elevation binds, and so that the vertical's tilt counts.
    """
    (sin_c, cos_c), (sin_i, cos_i), (sin_el, cos_el) = setting.geocentric, setting.inclination, setting.elevation
    carried = 1 - mean_q * sin_el / xp.sqrt(xp.maximum(1 - (mean_q * cos_el) * (mean_q * cos_el), _TINY))
    shift = setting.tilt_of_vertical * carried * by_elevation
    keep = 1 - shift * shift / 2
    sin_g, cos_g = sin_c * keep + cos_c * shift, cos_c * keep - sin_c * shift
    near = (sin_g * cos_i - cos_g * sin_i, cos_g * cos_i + sin_g * sin_i)
    return near, (sin_g * cos_i + cos_g * sin_i, xp.abs(cos_g * cos_i - sin_g * sin_i))


def prepare(xp: Any, case: Case, sensor_part: Any) -> tuple[Terms, list[Any], Any]:
    """The integrand's terms, the eight ends of the seven pieces between its singular points, and `split`.

    On an ellipsoid the vertical leans poleward of the radius, and carries the elevation cone with it but
    not the sensor's. An orbit that meets both limits there is `split` (1, not 0): this call then covers
    the time that elevation binds, and a second, with `sensor_part` 1, covers the rest.
    """
    setting = set_up(xp, case)
    q, (sin_el, cos_el), (sin_fov, cos_fov) = setting.q, setting.elevation, setting.sensor
    x_peri, x_apo = (_half_tangent(*reach(xp, q / (1 + sign * case.e), sin_el, cos_el, sin_fov)) for sign in (-1, 1))
    x_switch = _half_tangent(cos_el * cos_fov - sin_el * sin_fov, sin_el * cos_fov + cos_el * sin_fov)

    switch_radius = q * cos_el / sin_fov
    by_elevation = share_above(xp, (1 - switch_radius) / xp.maximum(case.e, 1e-9), case.e)
    split = xp.where(xp.minimum(x_switch - x_peri, x_apo - x_switch) * case.flattening > 0, 1.0, 0.0)
    upper, lower = split > sensor_part, split * sensor_part > 0
    x_peri, x_apo = xp.where(upper, x_switch, x_peri), xp.where(lower, x_switch, x_apo)
    floor = xp.where(lower, by_elevation, 0.0)
    ceiling = xp.where(upper, by_elevation, 1 - floor)

    mean_q = q / xp.maximum(1 + case.e * case.e / 2, (switch_radius + 2 + 2 * case.e) * (split * (1 / 3)))
    near, far = extreme_angles(xp, setting, mean_q, xp.where(split > 0, 1 - sensor_part, by_elevation))
    x_near, x_far = _half_tangent(*near), _half_tangent(*far)
    x_far = xp.maximum(x_far, xp.abs(x_near))

    start = xp.maximum(x_near, 0.0)
    middle = xp.maximum(x_peri, start)
    end = xp.where(case.e > 0, xp.maximum(x_apo, middle), middle)
    inner = xp.abs(x_near)
    high = (xp.minimum(inner, x_switch), clip(xp, x_switch, inner, x_far), xp.maximum(x_far, x_switch))
    cuts = [start, xp.minimum(inner, middle), xp.minimum(x_far, middle), middle]
    cuts += [*(clip(xp, x, middle, end) for x in high), end]
    tan_el, cot_fov = sin_el / xp.maximum(cos_el, _TINY), cos_fov / sin_fov
    return Terms(x_near, x_far, ceiling, x_switch, case.e, q, tan_el, cot_fov, floor), cuts, split


def _half_tangent(sine: Any, cosine: Any) -> Any:
    return sine / (1 + cosine)


def kind(xp: Any, piece: int, low: Any, high: Any, terms: Terms) -> Any:
    """Which rule a piece needs, by how near the density's two logarithmic peaks are."""
    width = high - low
    clearance = xp.minimum(*(xp.maximum(low - peak, peak - high) for peak in (terms.x_far, -terms.x_near)))
    apart = terms.x_far - xp.abs(terms.x_near)
    grade = xp.where(clearance > 0.25 * width, 0.0, xp.where(apart > 0.1 * width, 1.0, 2.0))
    return xp.where(width > 0, grade + (0 if piece < LOW_PIECES else KINDS // 2), float(KINDS))


def integrate(xp: Any, piece_kind: int, low: Any, high: Any, terms: Terms) -> Any:
    """One piece's part of ρ. `xp.weighted_sum(f, rule)` applies the rule to `f`."""
    near, far, width = terms.x_near, terms.x_far, high - low
    # Offsets from the singular points are formed first, so that a node beside one keeps its digits.
    past_near, past_mirror, past_far = low - near, low + near, low - far

    def density(u: Any) -> Any:
        step = width * u
        x = low + step
        p = (x + far) * (1 + x * far) * (past_near + step) * (1 - x * near)
        q = (past_far + step) * (1 - x * far) * (past_mirror + step) * (1 + x * near)
        stretch = 1 + x * x
        inverse = 1 / (stretch * xp.sqrt(xp.maximum(xp.maximum(p, p - q), _TINY)))
        m = xp.maximum(xp.abs(q) * ((inverse * stretch) * (inverse * stretch)), _TINY)
        return x * inverse * (polynomial(_K_A, m) - polynomial(_K_B, m) * xp.log(m))

    def seen(u: Any) -> Any:
        x = low + width * u
        stretch, cosine, sine = 1 + x * x, 1 - x * x, 2 * x
        by_elevation = low >= terms.x_switch
        above = xp.where(by_elevation, stretch, cosine + sine * terms.cot_fov)
        below = xp.where(by_elevation, cosine - sine * terms.tan_el, stretch)
        cos_anomaly = (below - terms.q * above) / xp.maximum(below * terms.e, _TINY)
        return density(u) * (share_above(xp, cos_anomaly, terms.e) - terms.floor)

    rule = rules()[piece_kind]
    total = xp.weighted_sum(density, rule) * terms.ceiling if piece_kind < KINDS // 2 else xp.weighted_sum(seen, rule)
    return total * width * xp.sqrt((1 + near * near) * (1 + far * far)) * (4 / xp.pi**2)
