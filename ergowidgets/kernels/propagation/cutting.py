"""Cuts spans of time down to the parts in which some margin is positive."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ergowidgets.kernels.maths import Array, Flags, Indices, Real
from ergowidgets.kernels.records import mapped
from ergowidgets.kernels.roots import Bracket

Function: TypeAlias = Callable[[Indices, Array], Array]
"""Of each moment's owner, and the moment."""

_LOOKS_AT_ONCE = 1 << 17
_GOLDEN_SECTIONS = 8
_GOLDEN_SHARE = (3 - math.sqrt(5)) / 2
_ROOT_TOLERANCE = 2e-5
"""As a share of the step."""
_MOST_ROOT_STEPS = 60


class Spans(NamedTuple):
    """In any unit of time. An owner is what the margin depends on besides, such as a track or a station."""

    owner: Indices
    start: Array
    end: Array

    def take(self, chosen: slice | Indices | Flags) -> Spans:
        return mapped(self, lambda numbers: numbers[chosen])


NO_SPANS = Spans(owner=np.empty(0, np.intp), start=np.empty(0), end=np.empty(0))


def joined_spans(parts: list[Spans]) -> Spans:
    """One after another."""
    return Spans._make(map(np.concatenate, zip(NO_SPANS, *parts, strict=True)))


class Looks(NamedTuple):
    """In order of span, and then of time."""

    span: Indices
    moment: Array
    value: Array

    @property
    def is_first(self) -> Flags:
        return np.append(True, self.span[1:] != self.span[:-1])

    @property
    def is_last(self) -> Flags:
        return np.append(self.span[1:] != self.span[:-1], True)


def looks_along(function: Function, spans: Spans, step: Real) -> Looks:
    """Evenly spaced from end to end of each span, and no further apart than its `step`."""
    step_counts = _step_counts(spans, step)
    span = np.repeat(np.arange(len(step_counts)), step_counts + 1)
    lasts = np.cumsum(step_counts + 1) - 1
    steps_taken = np.arange(len(span)) - (lasts - step_counts)[span]
    moment = spans.start[span] + steps_taken * ((spans.end - spans.start) / step_counts)[span]
    moment[lasts] = spans.end
    return Looks(span=span, moment=moment, value=function(spans.owner[span], moment))


def _step_counts(spans: Spans, step: Real) -> Indices:
    return np.maximum(np.ceil((spans.end - spans.start) / step), 1).astype(np.intp)


def where_positive(margin_at: Function, spans: Spans, *, step: Real, bulge: float = math.inf) -> Spans:
    """The margin must not both peak and dip within two steps. It may `bulge` so far beyond the looks either side."""
    steps = np.broadcast_to(step, spans.start.shape)
    batch = np.cumsum(_step_counts(spans, step) + 1) // _LOOKS_AT_ONCE
    bounds = np.append(np.flatnonzero(np.diff(batch, prepend=-1)), len(batch))
    batches = map(slice, bounds[:-1], bounds[1:])
    return joined_spans([_cut(margin_at, spans.take(some), steps[some], bulge) for some in batches])


def _cut(margin_at: Function, spans: Spans, step: Array, bulge: float) -> Spans:
    looks = _with_hidden_turns(margin_at, spans, looks_along(margin_at, spans, step), bulge)
    is_inside = looks.value > 0
    is_first = looks.is_first
    is_last = looks.is_last
    opens = np.flatnonzero(is_inside & (is_first | ~np.roll(is_inside, 1)))
    closes = np.flatnonzero(is_inside & (is_last | ~np.roll(is_inside, -1)))

    inside = np.concatenate([opens, closes])
    outside = np.concatenate([opens - ~is_first[opens], closes + ~is_last[closes]])
    moments = looks.moment[inside]
    crosses = np.flatnonzero(inside != outside)
    inside = inside[crosses]
    outside = outside[crosses]
    bracket = Bracket(
        earlier=looks.moment[inside],
        latest=looks.moment[outside],
        at_earlier=looks.value[inside],
        at_latest=looks.value[outside],
    )
    span = looks.span[inside]
    moments[crosses] = _roots(margin_at, spans.owner[span], bracket, tolerance=_ROOT_TOLERANCE * step[span])
    parts = Spans(owner=spans.owner[looks.span[opens]], start=moments[: len(opens)], end=moments[len(opens) :])
    return parts.take(parts.end > parts.start)


def _with_hidden_turns(margin_at: Function, spans: Spans, looks: Looks, bulge: float) -> Looks:
    """Adds a look wherever the margin crosses 0 and comes back, unseen between two looks."""
    index = np.arange(len(looks.span))
    before = index - ~looks.is_first
    after = index + ~looks.is_last
    side = np.where(looks.value > 0, 1.0, -1.0)
    distance = side * looks.value
    is_nearest = (distance <= side * looks.value[before]) & (distance <= side * looks.value[after])
    near = np.flatnonzero(is_nearest & (distance < bulge))
    if not len(near):
        return looks

    owner = spans.owner[looks.span[near]]
    moment, beyond = highest(
        lambda moments: -side[near] * margin_at(owner, moments), looks.moment[before[near]], looks.moment[after[near]]
    )
    crosses = beyond > 0
    near = near[crosses]
    span = np.append(looks.span, looks.span[near])
    moment = np.append(looks.moment, moment[crosses])
    order = np.lexsort((moment, span)) if len(near) else index
    value = np.append(looks.value, -side[near] * beyond[crosses])
    return Looks(span=span[order], moment=moment[order], value=value[order])


def highest(function: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, Array]:
    """Where each of some functions with one peak is highest, and its value: by golden sections, then a parabola."""
    # The best moment so far lies nearer to one end of the bracket.
    near_end, far_end = low, high
    at_near_end = at_far_end = np.full(len(low), -np.inf)
    best = low + _GOLDEN_SHARE * (high - low)
    at_best = function(best)
    for _ in range(_GOLDEN_SECTIONS):
        trial = best + _GOLDEN_SHARE * (far_end - best)
        at_trial = function(trial)
        gains = at_trial > at_best
        near_end, far_end = np.where(gains, best, trial), np.where(gains, far_end, near_end)
        at_near_end, at_far_end = np.where(gains, at_best, at_trial), np.where(gains, at_far_end, at_near_end)
        best = np.where(gains, trial, best)
        at_best = np.maximum(at_trial, at_best)

    with np.errstate(invalid="ignore", divide="ignore"):
        near_term = (near_end - best) * (at_best - at_far_end)
        far_term = (far_end - best) * (at_best - at_near_end)
        to_vertex = ((near_end - best) * near_term - (far_end - best) * far_term) / (2 * (near_term - far_term))
    # An end that never moved has not been looked at, and the peak may be just there.
    unseen_end = np.where(np.isinf(at_near_end), near_end, far_end)
    trial = np.where(np.isfinite(to_vertex), best + to_vertex, unseen_end)
    at_trial = function(trial)
    return np.where(at_trial > at_best, trial, best), np.maximum(at_trial, at_best)


def _roots(margin_at: Function, owner: Indices, bracket: Bracket, *, tolerance: Array) -> Array:
    """Each is refined until it stands still. Secants are slow at a wall, so later steps halve in turn."""
    roots = bracket.crossing
    unsettled = np.arange(len(roots))
    for step in range(_MOST_ROOT_STEPS):
        if not len(unsettled):
            break
        is_secant = step < 4 or step % 2 == 1
        guess = roots[unsettled] if is_secant else (bracket.earlier + bracket.latest) / 2
        bracket = bracket.narrowed(guess, margin_at(owner[unsettled], guess), is_secant=is_secant)
        roots[unsettled] = crossing = bracket.crossing
        moves = np.flatnonzero(np.abs(crossing - guess) > tolerance[unsettled])
        unsettled = unsettled[moves]
        bracket = Bracket._make(numbers[moves] for numbers in bracket)
    return roots
