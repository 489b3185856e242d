"""Runs a branch-free formula on symbols, so that a code generator can write it out."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Generic, TypeAlias, TypeVar, cast

from ergowidgets.kernels.maths import Array, Real
from ergowidgets.kernels.one_station.quadrature import Integrator, Rule

Code = TypeVar("Code")
"""How a generator refers to a value: by a variable's name in C, or by an LLVM value."""

Operand: TypeAlias = "Symbol[Code] | float"


class Generator(ABC, Generic[Code]):
    """Stands in for NumPy in a formula. A subclass writes each operation in its own language."""

    pi = math.pi

    @abstractmethod
    def constant(self, value: float) -> Code:
        """The code for a number."""

    @abstractmethod
    def write(self, operation: str, *operands: Code) -> Code:
        """Writes one operation, named by its sign or as in NumPy, and returns the code for its result."""

    @abstractmethod
    def weighted_sum(self, integrand: Callable[[Symbol[Code]], Symbol[Code]], rule: Rule) -> Symbol[Code]:
        """Writes a loop that adds up weight · integrand(node)."""

    def as_maths(self) -> Integrator:
        """Itself, with the type that a formula asks for."""
        return cast("Integrator", self)

    def apply(self, operation: str, *operands: Operand[Code]) -> Symbol[Code]:
        """Writes one operation on symbols and numbers."""
        codes = [x.code if isinstance(x, Symbol) else self.constant(float(x)) for x in operands]
        return Symbol(self, self.write(operation, *codes))

    def sqrt(self, x: Symbol[Code]) -> Symbol[Code]:
        return self.apply("sqrt", x)

    def abs(self, x: Symbol[Code]) -> Symbol[Code]:
        return self.apply("abs", x)

    def log(self, x: Symbol[Code]) -> Symbol[Code]:
        return self.apply("log", x)

    def sin(self, x: Symbol[Code]) -> Symbol[Code]:
        return self.apply("sin", x)

    def arccos(self, x: Symbol[Code]) -> Symbol[Code]:
        return self.apply("arccos", x)

    def arctan2(self, y: Symbol[Code], x: Symbol[Code]) -> Symbol[Code]:
        return self.apply("arctan2", y, x)

    def minimum(self, x: Operand[Code], y: Operand[Code]) -> Symbol[Code]:
        return self.apply("minimum", x, y)

    def maximum(self, x: Operand[Code], y: Operand[Code]) -> Symbol[Code]:
        return self.apply("maximum", x, y)

    def where(self, condition: Symbol[Code], if_true: Operand[Code], if_false: Operand[Code]) -> Symbol[Code]:
        return self.apply("where", condition, if_true, if_false)


class Symbol(Generic[Code]):
    """A value of the code being written. Arithmetic on it writes more code."""

    def __init__(self, generator: Generator[Code], code: Code) -> None:
        self.generator = generator
        self.code = code

    def as_array(self) -> Array:
        """Itself, with the type that a formula asks for."""
        return cast("Array", self)

    def __add__(self, other: Operand[Code]) -> Symbol[Code]:
        return self.generator.apply("+", self, other)

    def __radd__(self, other: float) -> Symbol[Code]:
        return self.generator.apply("+", other, self)

    def __sub__(self, other: Operand[Code]) -> Symbol[Code]:
        return self.generator.apply("-", self, other)

    def __rsub__(self, other: float) -> Symbol[Code]:
        return self.generator.apply("-", other, self)

    def __mul__(self, other: Operand[Code]) -> Symbol[Code]:
        return self.generator.apply("*", self, other)

    def __rmul__(self, other: float) -> Symbol[Code]:
        return self.generator.apply("*", other, self)

    def __truediv__(self, other: Operand[Code]) -> Symbol[Code]:
        return self.generator.apply("/", self, other)

    def __rtruediv__(self, other: float) -> Symbol[Code]:
        return self.generator.apply("/", other, self)

    def __gt__(self, other: Operand[Code]) -> Symbol[Code]:
        return self.generator.apply(">", self, other)

    def __ge__(self, other: Operand[Code]) -> Symbol[Code]:
        return self.generator.apply(">=", self, other)

    def __neg__(self) -> Symbol[Code]:
        return self * -1.0

    def __bool__(self) -> bool:
        raise TypeError("A traced formula cannot branch on a value: use xp.where.")


def as_symbol(generator: Generator[Code], result: Real) -> Symbol[Code]:
    """What a formula returned when it was traced by this generator, with its true type."""
    if isinstance(result, Symbol):
        return result
    return Symbol(generator, generator.constant(float(result)))
