"""Runs a branch-free formula on symbols, so that a code generator can write it out."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any


class Generator:
    """Stands in for NumPy in a formula. A subclass writes each operation in its own language."""

    pi = math.pi

    def write(self, operation: str, *operands: Any) -> Any:
        raise NotImplementedError

    def constant(self, value: float) -> Any:
        raise NotImplementedError

    def apply(self, operation: str, *operands: Any) -> Symbol:
        codes = (x.code if isinstance(x, Symbol) else self.constant(float(x)) for x in operands)
        return Symbol(self, self.write(operation, *codes))

    def __getattr__(self, operation: str) -> Callable[..., Symbol]:
        return partial(self.apply, operation)


def _operator(name: str, *, swapped: bool = False) -> Callable[[Symbol, Any], Symbol]:
    if swapped:
        return lambda self, other: self.generator.apply(name, other, self)
    return lambda self, other: self.generator.apply(name, self, other)


class Symbol:
    def __init__(self, generator: Generator, code: Any) -> None:
        self.generator, self.code = generator, code

    __add__, __radd__ = _operator("+"), _operator("+", swapped=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", swapped=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", swapped=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", swapped=True)
    __gt__, __ge__ = _operator(">"), _operator(">=")

    def __neg__(self) -> Symbol:
        return self * -1.0

    def __bool__(self) -> bool:
        raise TypeError("A traced formula cannot branch on a value: use xp.where.")
