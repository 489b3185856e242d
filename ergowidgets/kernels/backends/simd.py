"""Turns a formula into a loop of vector instructions that compiled Numba code can call."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias, cast

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.cpu import CPUContext
from numba.core.typing import Signature
from numba.extending import intrinsic
from numpy.typing import NDArray

from ergowidgets.kernels.maths import Array, Real
from ergowidgets.kernels.one_station.quadrature import Integrator

from .tracing import Symbol, as_symbol
from .vector_code import VectorCode

Table: TypeAlias = NDArray[np.floating]
"""C-ordered, with a row for each quantity and a column for each case."""
Formula: TypeAlias = Callable[[Integrator, list[Array]], Sequence[Real]]
"""Rows of results from rows of inputs."""
ColumnLoop: TypeAlias = Callable[[Table, Table, int], None]


def over_columns(formula: Formula, inputs: int) -> ColumnLoop:
    """A function `(source, target, count)` of two tables of one type, which only compiled code can call.

    For the first `count` columns, rounded up to whole vectors, it hands the first `inputs` rows of `source`
    to `formula`, and writes what that returns to the rows of `target`.
    """

    def write_loop(
        context: CPUContext, builder: ir.IRBuilder, signature: Signature, arguments: Sequence[ir.Value]
    ) -> ir.Value:
        source_type, target_type, _ = signature.args
        source_value, target_value, count = arguments
        source = context.make_array(source_type)(context, builder, source_value)
        target = context.make_array(target_type)(context, builder, target_value)
        _triple, _cpu_name, cpu_features = context.codegen().magic_tuple()
        generator = VectorCode(builder, context.get_value_type(source_type.dtype), cpu_features)
        # A row may start at any float, not only at a whole vector.
        alignment = generator.bits // 8
        index = count.type

        def address(table: cgutils.Structure, row: int, column: ir.Value) -> ir.Value:
            row_length = builder.extract_value(table.shape, 1)
            offset = builder.add(builder.mul(row_length, index(row)), column)
            return builder.bitcast(builder.gep(table.data, [offset]), generator.vector_type.as_pointer())

        with cgutils.for_range_slice(builder, index(0), count, index(generator.lanes)) as (column, _):
            rows = []
            for row in range(inputs):
                loaded = builder.load(address(source, row, column), align=alignment)
                rows.append(Symbol(generator, loaded).as_array())
            for row, result in enumerate(formula(generator.as_maths(), rows)):
                builder.store(as_symbol(generator, result).code, address(target, row, column), align=alignment)
        return context.get_dummy_value()

    def loop(typing_context: object, source: types.Array, target: types.Array, count: types.Integer) -> object:
        return types.void(source, target, types.intp), write_loop

    return cast("ColumnLoop", intrinsic(loop))
