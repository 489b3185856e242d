"""The single integral for a circular orbit, in a form with one piece and no elliptic integral.

With δ the station's angle from the orbit's plane and θ0 the mask angle, acos(cos θ0 / cos δ) / π of a
revolution is in view. As the node turns, sin δ swings between sin(g − i) and sin(g + i).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ergowidgets.kernels.geometry import reach

from . import ellipse as single
from .quadrature import Rule, gauss

GRADES = 3
_TINY = 1e-15


class Terms(NamedTuple):
    """The range of sin δ in view, and how far beyond its ends the swing and the mask go."""

    width: Any
    swing_below: Any
    swing_above: Any
    mask_below: Any
    mask_above: Any
    cos_mask: Any


def rules() -> list[Rule]:
    """For ∫ f du / (π √(u(1 − u))), by grade."""
    midpoints = Rule((np.arange(8) + 0.5) / 8, np.full(8, 1 / 8))
    return [Rule(np.sin(np.pi / 2 * nodes) ** 2, weights) for nodes, weights in (midpoints, gauss(16), gauss(32, 2))]


def prepare(xp: Any, case: single.Case) -> tuple[Terms, Any]:
    """The terms, and a grade that grows as the integrand's nearest singular point closes in."""
    setting = single.set_up(xp, case)
    q, (sin_el, cos_el), (sin_fov, _) = setting.q, setting.elevation, setting.sensor
    mask, cos_mask = reach(xp, q, sin_el, cos_el, sin_fov)
    (near, _), (far, _) = single.extreme_angles(xp, setting, q, xp.where(sin_fov >= q * cos_el, 1.0, 0.0))
    far, cos_mask = xp.maximum(far, xp.abs(near)), xp.maximum(cos_mask, _TINY)
    low, high = xp.maximum(near, -mask), xp.minimum(far, mask)
    terms = Terms(xp.maximum(high - low, _TINY), low - near, far - high, mask + low, mask - high, cos_mask)
    gap = xp.minimum(xp.abs(near + mask), xp.abs(far - mask))
    grade = xp.where(gap > 0.2 * terms.width, 0.0, xp.where(gap > 0.012 * terms.width, 1.0, 2.0))
    seen = mask > near
    return terms._replace(mask_below=xp.where(seen, terms.mask_below, -1.0)), xp.where(seen, grade, 0.0)


def integrate(xp: Any, grade: int, terms: Terms) -> Any:
    def in_view(u: Any) -> Any:
        past, short = terms.width * u, terms.width * xp.maximum(1 - u, 1e-9)
        chord = xp.sqrt(xp.maximum((terms.mask_below + past) * (terms.mask_above + short), 0.0))
        pace = xp.sqrt(past * short / ((terms.swing_below + past) * (terms.swing_above + short)))
        return xp.arctan2(chord, terms.cos_mask) * pace

    return xp.weighted_sum(in_view, rules()[grade]) * (1 / xp.pi)
