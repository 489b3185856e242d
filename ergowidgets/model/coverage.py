"""The distribution of a count over time."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .checks import Numbers, Range, Value, whole_number

_SHARES = Range("shares", -1e-9, 1 + 1e-9, "each is a share of time, from 0 to 1.")


@dataclass(frozen=True, eq=False, repr=False)
class Coverage(Value):
    """`shares[..., k]` is the share of time for which the count is exactly k."""

    shares: Any

    def __post_init__(self) -> None:
        shares = _SHARES.check(self.shares)
        if isinstance(shares, float) or np.any(np.abs(shares.sum(axis=-1) - 1) > 1e-6):
            raise ValueError("shares does not sum to 1 along its last axis. Pass one share for each count from 0.")
        object.__setattr__(self, "shares", shares)

    @property
    def any(self) -> Numbers:
        return self.at_least(1)

    @property
    def all(self) -> Numbers:
        return self.exactly(self.shares.shape[-1] - 1)

    @property
    def mean(self) -> Numbers:
        return _plain(self.shares @ np.arange(self.shares.shape[-1]))

    def exactly(self, k: int) -> Numbers:
        k = whole_number("k", k, 0)
        return _plain(self.shares[..., k : k + 1].sum(axis=-1).clip(0, 1))

    def at_least(self, k: int) -> Numbers:
        k = whole_number("k", k, 0)
        below, rest = self.shares[..., :k].sum(axis=-1), self.shares[..., k:].sum(axis=-1)
        # The smaller sum has the more digits.
        return _plain(np.where(rest < below, rest, 1 - below).clip(0, 1))

    def __repr__(self) -> str:
        most = self.shares.shape[-1] - 1
        if self.shares.ndim > 1:
            return f"<Coverage of {most}, array {self.shares.shape[:-1]}>"
        return f"<Coverage of {most}: any={self.any:.4g}, all={self.all:.4g}, mean={self.mean:.4g}>"


def _plain(value: Any) -> Numbers:
    return value if value.ndim else float(value)
