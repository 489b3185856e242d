"""Why the long-run limit of one satellite would mislead."""

from __future__ import annotations

from collections.abc import Sequence

from ergowidgets.analysis.support.cases import one_entry
from ergowidgets.analysis.support.warning import is_heard, warn
from ergowidgets.analysis.support.words import days_in_words, satellite_name
from ergowidgets.model.arrays import Array
from ergowidgets.model.dates import DAYS_A_YEAR
from ergowidgets.model.orbit import Orbit, is_fully_known
from ergowidgets.model.scenario import Satellite, Scenario

from .element_sets import warn_of_element_sets
from .harm import Figure, Harm, harm_to
from .light import why_light_misleads
from .sifting import suspects

_FIGURE_NAMES: dict[Figure, str] = {
    "ratio": "the view ratio",
    "passes": "the number of passes a day",
    "all at once": "the share of time that all the stations see it",
}


def warn_if_misleading(scenario: Scenario, ratio: Array | None, figures: Sequence[Figure] = ("ratio",)) -> None:
    """For a question about one satellite, in the long run or over a mission."""
    if is_heard():
        warn(why_light_misleads(scenario))
    if scenario.days is not None:
        warn_of_element_sets(scenario)
    elif is_heard() and (doubt := why_limit_misleads(scenario, ratio, figures)):
        warn(f"{doubt} {forecast_cure(scenario.orbit)}")


def why_limit_misleads(scenario: Scenario, ratio: Array | None, figures: Sequence[Figure] = ("ratio",)) -> str:
    """The size of the harm, and its cause. For an array, it is of the first entry that is found to mislead."""
    in_what_light = " in any light" if scenario.has_light else ""
    if scenario.has_light:
        scenario = scenario.in_any_light()
        ratio = None
    for index in suspects(scenario, ratio):
        entry = one_entry(scenario, index)
        for figure in figures:
            harm = harm_to(figure, entry, ratio=None if ratio is None else float(ratio[index]))
            if harm.is_material:
                which = f"some of these cases, such as {satellite_name(entry.orbit)}" if index else "this orbit"
                return doubt_in_words(which, _FIGURE_NAMES[figure] + in_what_light, harm, is_share=figure != "passes")
    return ""


def doubt_in_words(which: str, figure_name: str, harm: Harm, *, is_share: bool, can_be_negative: bool = False) -> str:
    """An estimate from a few waves may overshoot what is possible, so its ends are shown within that."""
    low, high = (_possible(end, is_share, can_be_negative) for end in (harm.low, harm.high))
    digits = 2 if harm.size > 0.2 * abs(harm.limit) else 3
    if harm.high - harm.low < 0.1 * harm.size:
        met = f"about {(low + high) / 2:.{digits}g}"
    else:
        met = f"anywhere from {low:.{digits}g} to {high:.{digits}g}, by where it starts"
    lifetime = days_in_words(harm.years * DAYS_A_YEAR)
    size = f"over {lifetime}, {figure_name} would be {met}, not {harm.limit:.{digits}g}"
    return f"The long-run limit does not describe {which}: {size}. {harm.cause}".strip()


def _possible(value: float, is_share: bool, can_be_negative: bool) -> float:
    if can_be_negative:
        return value
    return min(max(value, 0.0), 1.0) if is_share else max(value, 0.0)


def forecast_cure(satellite: Satellite) -> str:
    """What to pass instead."""
    if isinstance(satellite, Orbit) and not is_fully_known(satellite):
        return "Give the orbit its argp, raan and mean_anomaly, and pass days= for a forecast."
    return "Pass days= for a forecast."
