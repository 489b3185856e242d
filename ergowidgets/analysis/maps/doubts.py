"""Why a map would mislead."""

from __future__ import annotations

import numpy as np

from ergowidgets.analysis.doubts.fleets import why_count_misleads
from ergowidgets.analysis.doubts.light import why_light_misleads
from ergowidgets.analysis.support.ratios import ratio_of_each
from ergowidgets.analysis.waiting.revisit import lengths_of, why_gaps_mislead
from ergowidgets.geography.cells import Cells
from ergowidgets.model.scenario import Scenario

from .methods import method_for, moved_to

_TYPICAL = (0.5, 0.15, 0.85)
"""Quantiles of the coverage, from south to north. At its edge any figure is doubtful, and there is little of it."""


def why_map_misleads(scenario: Scenario, cells: Cells, *, k: int, with_gaps: bool = True) -> str:
    """The first doubt that a typical cell raises."""
    method = method_for(scenario)
    if method == "one cycle propagated":
        return ""
    if method == "propagated":
        return why_count_misleads(scenario)
    for row in _typical_rows(scenario, cells):
        lat = float(cells.lat[row])
        cell = moved_to(scenario, lat=lat, lon=float(cells.lon[cells.weight[row].argmax()]))
        doubt = why_count_misleads(cell)
        if not doubt and scenario.days is None and with_gaps and len(scenario.satellites) == 1:
            doubt = why_gaps_mislead(cell, lengths_of(cell, k=k))
        if doubt := doubt or why_light_misleads(cell):
            return f"At {abs(lat):g}°{'S' if lat < 0 else 'N'}: {doubt}"
    return ""


def _typical_rows(scenario: Scenario, cells: Cells) -> list[int]:
    along_meridian = moved_to(scenario.in_any_light().in_the_long_run(), lat=cells.lat)
    coverage = np.cumsum(cells.weight.sum(axis=1) * sum(ratio_of_each(along_meridian)))
    if not coverage[-1]:
        return [int(cells.weight.sum(axis=1).argmax())]
    return list(dict.fromkeys(coverage.searchsorted(coverage[-1] * np.array(_TYPICAL)).tolist()))
