"""Writes a formula as explicit LLVM vector code, for Numba to call.

An automatic vectoriser gives up at a call into libm, so the sine, inverse functions and logarithm are polynomials.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from ergowidgets.kernels.geometry import polynomial
from ergowidgets.kernels.one_station.quadrature import Rule

from .tracing import Generator, Symbol

MOST_LANES = 32

_FLAGS = ("contract", "nnan", "nsz")
_ARITHMETIC = {"+": "fadd", "-": "fsub", "*": "fmul", "/": "fdiv"}


def _fit(function: Callable[[Any], Any], low: float, high: float, degree: int) -> list[float]:
    series = np.polynomial.Chebyshev.interpolate(function, degree, (low, high))
    return np.asarray(series.convert(kind=np.polynomial.Polynomial).coef, dtype=float).tolist()


class VectorCode(Generator):
    def __init__(self, builder: Any, scalar: Any, features: str) -> None:
        self.bits = 64 if isinstance(scalar, ir.DoubleType) else 32
        # Two registers wide, so that two chains hide each other's latency; more would spill.
        self.lanes = 2 * (512 if "+avx512f" in features else 256) // self.bits
        self.builder, self.scalar, self.vector = builder, scalar, ir.VectorType(scalar, self.lanes)

    def constant(self, value: float) -> Any:
        return ir.Constant(self.vector, [ir.Constant(self.scalar, value)] * self.lanes)

    def write(self, operation: str, *operands: Any) -> Any:
        builder = self.builder
        if operation in _ARITHMETIC:
            return getattr(builder, _ARITHMETIC[operation])(*operands, flags=_FLAGS)
        if operation in (">", ">="):
            return builder.fcmp_ordered(operation, *operands)
        if operation == "where":
            return builder.select(*operands)
        if operation in ("minimum", "maximum"):
            order = "<" if operation == "minimum" else ">"
            return builder.select(builder.fcmp_ordered(order, *operands), *operands)
        name = f"llvm.{ {'sqrt': 'sqrt', 'abs': 'fabs'}[operation] }.v{self.lanes}f{self.bits}"
        signature = ir.FunctionType(self.vector, [self.vector])
        return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), operands)

    def sin(self, x: Symbol) -> Symbol:
        """For |x| ≤ π/2. The Taylor series keeps full precision, which a station near a pole needs."""
        terms = 11 if self.bits == 64 else 7
        return x * polynomial([(-1) ** k / math.factorial(2 * k + 1) for k in range(terms)], x * x)

    def arccos(self, x: Symbol) -> Symbol:
        size = self.abs(x)
        shape = _fit(lambda c: np.arccos(c) / np.sqrt(1 - c), 0, 1, 7)
        angle = self.sqrt(1 - size) * polynomial(shape, size)
        return self.where(x >= 0, angle, math.pi - angle)

    def arctan2(self, y: Symbol, x: Symbol) -> Symbol:
        """For y ≥ 0 and x > 0."""
        slope = self.minimum(x, y) / self.maximum(x, y)
        shape = _fit(lambda s: np.arctan(np.sqrt(s)) / np.sqrt(s), 0, 1, 8)
        angle = slope * polynomial(shape, slope * slope)
        return self.where(x >= y, angle, math.pi / 2 - angle)

    def log(self, x: Symbol) -> Symbol:
        """For positive, normal x: the exponent from its bits, and a polynomial in the mantissa."""
        builder, (fraction_bits, bias) = self.builder, ((52, 1023) if self.bits == 64 else (23, 127))
        words = ir.VectorType(ir.IntType(self.bits), self.lanes)

        def each(value: int) -> Any:
            return ir.Constant(words, [ir.Constant(words.element, value)] * self.lanes)

        raw = builder.bitcast(x.code, words)
        fraction = builder.or_(builder.and_(raw, each((1 << fraction_bits) - 1)), each(bias << fraction_bits))
        # Placed in the low bits of 2**fraction_bits, the exponent becomes a float with no conversion.
        lifted = builder.or_(builder.lshr(raw, each(fraction_bits)), each((bias + fraction_bits) << fraction_bits))
        exponent = Symbol(self, builder.bitcast(lifted, self.vector)) - (2.0**fraction_bits + bias)
        mantissa = Symbol(self, builder.bitcast(fraction, self.vector)) - 1.5
        series = _fit(lambda m: np.log(m + 1.5), -0.5, 0.5, 8)
        return exponent * math.log(2) + polynomial(series, mantissa)

    def weighted_sum(self, f: Callable[[Symbol], Symbol], rule: Rule) -> Symbol:
        builder, index = self.builder, ir.IntType(64)
        rule = rule.inside(np.float64 if self.bits == 64 else np.float32)
        pairs = [ir.Constant(self.scalar, float(x)) for pair in zip(*rule, strict=True) for x in pair]
        name = builder.module.get_unique_name("rule")
        table = cgutils.global_constant(builder.module, name, ir.Constant.literal_array(pairs))
        total = cgutils.alloca_once(builder, self.vector)
        builder.store(self.constant(0.0), total)
        with cgutils.for_range(builder, index(len(rule.nodes))) as loop:
            first = builder.mul(loop.index, index(2))
            node, weight = (
                self._splat(builder.load(builder.gep(table, [index(0), builder.add(first, index(k))]))) for k in (0, 1)
            )
            builder.store((Symbol(self, builder.load(total)) + weight * f(node)).code, total)
        return Symbol(self, builder.load(total))

    def _splat(self, value: Any) -> Symbol:
        lane = ir.IntType(32)
        first = self.builder.insert_element(ir.Constant(self.vector, None), value, lane(0))
        mask = ir.Constant(ir.VectorType(lane, self.lanes), None)
        return Symbol(self, self.builder.shuffle_vector(first, first, mask))


def over_columns(formula: Callable[[Any, list[Any]], Sequence[Any]], inputs: int) -> Any:
    """A Numba function `(source, target, count)` of two C-ordered tables of floats.

    For the first `count` columns, rounded up to whole vectors, it hands the first `inputs` rows of `source`
    to `formula`, and writes what that returns to the rows of `target`.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        xp = VectorCode(builder, context.get_value_type(signature.args[0].dtype), context.codegen().magic_tuple()[2])
        source, target = (context.make_array(signature.args[k])(context, builder, arguments[k]) for k in (0, 1))
        index, align = arguments[2].type, xp.bits // 8
        with cgutils.for_range_slice(builder, index(0), arguments[2], index(xp.lanes)) as (column, _):

            def address(table: Any, row: int) -> Any:
                offset = builder.add(builder.mul(builder.extract_value(table.shape, 1), index(row)), column)
                return builder.bitcast(builder.gep(table.data, [offset]), xp.vector.as_pointer())

            rows = [Symbol(xp, builder.load(address(source, row), align=align)) for row in range(inputs)]
            for row, result in enumerate(formula(xp, rows)):
                builder.store(result.code, address(target, row), align=align)
        return context.get_dummy_value()

    @intrinsic
    def call(typing_context: Any, source: Any, target: Any, count: Any) -> Any:
        return types.void(source, target, types.intp), generate

    return call
