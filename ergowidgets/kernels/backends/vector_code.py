"""The generator of LLVM vector instructions. Each symbol is a vector, with one case in each lane.

An automatic vectoriser gives up at a call into libm, so the sine, inverse functions and logarithm are polynomials.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from llvmlite import ir
from numba.core import cgutils

from ergowidgets.kernels.fusing.elementary import sine_beyond_x
from ergowidgets.kernels.maths import Array, fitted_polynomial, polynomial
from ergowidgets.kernels.one_station.quadrature import Rule

from .tracing import Generator, Symbol, as_symbol

Vector: TypeAlias = Symbol[ir.Value]

_REGISTERS_PER_VECTOR = 2
"""Two chains of instructions hide each other's latency. More would spill."""
_AVX2_BITS = 256
_AVX512_BITS = 512
MOST_LANES = _REGISTERS_PER_VECTOR * _AVX512_BITS // np.finfo(np.float32).bits

_FAST_MATH = ("contract", "nnan", "nsz")
"""LLVM may fuse a multiplication with an addition, and ignore NaN and the sign of zero. It may not reorder."""
_ARITHMETIC = {"+": "fadd", "-": "fsub", "*": "fmul", "/": "fdiv"}
_COMPARISONS = (">", ">=")
_PICKS_FIRST_IF = {"minimum": "<", "maximum": ">"}
_INTRINSICS = {"sqrt": "llvm.sqrt", "abs": "llvm.fabs"}

_SINE_DEGREE_BY_BITS = {32: 4, 64: 6}


class VectorCode(Generator[ir.Value]):
    """Writes through an LLVM `builder`, in float32 or float64 as `scalar` says, for a CPU with these features."""

    def __init__(self, builder: ir.IRBuilder, scalar: ir.Type, cpu_features: str) -> None:
        self._builder = builder
        self._scalar = scalar
        self._dtype: type[np.floating] = np.float64 if isinstance(scalar, ir.DoubleType) else np.float32
        register_bits = _AVX512_BITS if "+avx512f" in cpu_features else _AVX2_BITS
        self.bits = np.finfo(self._dtype).bits
        self.lanes = _REGISTERS_PER_VECTOR * register_bits // self.bits
        self.vector_type = ir.VectorType(scalar, self.lanes)

    def constant(self, value: float) -> ir.Value:
        return ir.Constant(self.vector_type, [ir.Constant(self._scalar, value)] * self.lanes)

    def write(self, operation: str, *operands: ir.Value) -> ir.Value:
        builder = self._builder
        if operation in _ARITHMETIC:
            instruction = getattr(builder, _ARITHMETIC[operation])
            return instruction(*operands, flags=_FAST_MATH)
        if operation in _COMPARISONS:
            return builder.fcmp_ordered(operation, *operands)
        if operation == "where":
            return builder.select(*operands)
        if operation in _PICKS_FIRST_IF:
            picks_first = builder.fcmp_ordered(_PICKS_FIRST_IF[operation], *operands)
            return builder.select(picks_first, *operands)
        name = f"{_INTRINSICS[operation]}.v{self.lanes}f{self.bits}"
        signature = ir.FunctionType(self.vector_type, [self.vector_type])
        return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), operands)

    def sin(self, x: Vector) -> Vector:
        """For |x| ≤ π/2. A small x keeps all its digits, which a station near a pole needs."""
        square = x * x
        beyond_x = fitted_polynomial(sine_beyond_x, low=0, high=2.5, degree=_SINE_DEGREE_BY_BITS[self.bits])
        return x + x * square * self._polynomial(beyond_x, square)

    def arccos(self, x: Vector) -> Vector:
        """From 0 to 1, acos(x) / √(1 − x) is smooth, and the rest follows by symmetry."""
        magnitude = self.abs(x)
        smooth_part = fitted_polynomial(lambda c: np.arccos(c) / np.sqrt(1 - c), low=0, high=1, degree=7)
        angle = self.sqrt(1 - magnitude) * self._polynomial(smooth_part, magnitude)
        return self.where(x >= 0, angle, math.pi - angle)

    def arctan2(self, y: Vector, x: Vector) -> Vector:
        """For y ≥ 0 and x > 0. Up to a slope of 1, atan(slope) / slope is smooth in the slope's square."""
        slope = self.minimum(x, y) / self.maximum(x, y)
        smooth_part = fitted_polynomial(
            lambda square: np.arctan(np.sqrt(square)) / np.sqrt(square), low=0, high=1, degree=8
        )
        angle = slope * self._polynomial(smooth_part, slope * slope)
        return self.where(x >= y, angle, math.pi / 2 - angle)

    def log(self, x: Vector) -> Vector:
        """For positive, normal x = mantissa · 2**exponent. Both come from its bits, and the mantissa is from 1 to 2."""
        builder = self._builder
        layout = np.finfo(self._dtype)
        fraction_bits = layout.nmant
        bias = layout.maxexp - 1
        raw = builder.bitcast(x.code, ir.VectorType(ir.IntType(self.bits), self.lanes))

        fraction = builder.and_(raw, self._integer((1 << fraction_bits) - 1))
        mantissa = self._float_from_bits(low_bits=fraction, biased_exponent=bias)

        # Placed in the low bits of 2**fraction_bits, the exponent becomes a float with no conversion.
        exponent_bits = builder.lshr(raw, self._integer(fraction_bits))
        lifted = self._float_from_bits(low_bits=exponent_bits, biased_exponent=bias + fraction_bits)
        exponent = lifted - (2.0**fraction_bits + bias)

        middle = 1.5
        series = fitted_polynomial(lambda offset: np.log(offset + middle), low=-0.5, high=0.5, degree=8)
        return exponent * math.log(2) + self._polynomial(series, mantissa - middle)

    def weighted_sum(self, integrand: Callable[[Vector], Vector], rule: Rule) -> Vector:
        builder = self._builder
        rule = rule.inside(self._dtype)
        nodes = self._table(rule.nodes)
        weights = self._table(rule.weights)
        total = cgutils.alloca_once(builder, self.vector_type)
        builder.store(self.constant(0.0), total)
        with cgutils.for_range(builder, cgutils.intp_t(len(rule.nodes))) as loop:
            node = self._in_every_lane(nodes, loop.index)
            weight = self._in_every_lane(weights, loop.index)
            so_far = Symbol(self, builder.load(total))
            builder.store((so_far + weight * integrand(node)).code, total)
        return Symbol(self, builder.load(total))

    def _polynomial(self, coefficients: Sequence[float], x: Vector) -> Vector:
        return as_symbol(self, polynomial(coefficients, x.as_array()))

    def _integer(self, value: int) -> ir.Value:
        """A whole number in every lane, as wide as a float."""
        word = ir.IntType(self.bits)
        return ir.Constant(ir.VectorType(word, self.lanes), [word(value)] * self.lanes)

    def _float_from_bits(self, *, low_bits: ir.Value, biased_exponent: int) -> Vector:
        high_bits = self._integer(biased_exponent << np.finfo(self._dtype).nmant)
        return Symbol(self, self._builder.bitcast(self._builder.or_(low_bits, high_bits), self.vector_type))

    def _table(self, values: Array) -> ir.Value:
        """A constant array in the compiled module."""
        module = self._builder.module
        entries = [ir.Constant(self._scalar, float(value)) for value in values]
        return cgutils.global_constant(module, module.get_unique_name("rule"), ir.Constant.literal_array(entries))

    def _in_every_lane(self, table: ir.Value, index: ir.Value) -> Vector:
        """One entry of a table."""
        builder = self._builder
        entry = builder.load(builder.gep(table, [cgutils.intp_t(0), index]))
        in_first_lane = builder.insert_element(ir.Constant(self.vector_type, None), entry, cgutils.int32_t(0))
        all_from_first = ir.Constant(ir.VectorType(cgutils.int32_t, self.lanes), None)
        return Symbol(self, builder.shuffle_vector(in_first_lane, in_first_lane, all_from_first))
