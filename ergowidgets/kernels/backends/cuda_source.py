"""Writes the single integral as one fused CUDA kernel, with a thread for each case."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Literal, TypeAlias

import numpy as np

from ergowidgets.kernels.maths import Array, Real
from ergowidgets.kernels.one_station import ellipse
from ergowidgets.kernels.one_station.case import Case
from ergowidgets.kernels.one_station.pieces import KINDS, PIECES
from ergowidgets.kernels.one_station.quadrature import Rule

from .tracing import Generator, Symbol, as_symbol

CType: TypeAlias = Literal["float", "double"]

KERNEL_NAME = "single_ratio"

_C_FUNCTIONS = {
    "sqrt": "sqrt",
    "abs": "fabs",
    "log": "log",
    "sin": "sin",
    "arccos": "acos",
    "arctan2": "atan2",
    "minimum": "fmin",
    "maximum": "fmax",
}

# The thread finds where its case lies in each input's buffer, as `strides.flatten` lays them out.
_TEMPLATE = """\
typedef {real} real;
{tables}
extern "C" __global__ void {name}(
    {pointers},
    const long long* strides, const long long* shape, long long axes, long long size, real* out)
{{
long long index = (long long) blockIdx.x * blockDim.x + threadIdx.x;
if (index >= size) return;
long long offset[{inputs}] = {{0}}, rest = index;
for (long long axis = axes - 1; axis >= 0; axis--) {{
    for (int row = 0; row < {inputs}; row++) offset[row] += rest % shape[axis] * strides[row * axes + axis];
    rest /= shape[axis];
}}
{body}
}}
"""


class _CCode(Generator[str]):
    """Writes C, with a variable for the result of each operation."""

    def __init__(self, real: CType) -> None:
        self._dtype: type[np.floating] = np.float32 if real == "float" else np.float64
        self.lines: list[str] = []
        self.tables: list[str] = []

    def constant(self, value: float) -> str:
        return f"real({value!r})"

    def write(self, operation: str, *operands: str) -> str:
        if operation == "where":
            condition, if_true, if_false = operands
            expression = f"{condition} ? {if_true} : {if_false}"
        elif operation in _C_FUNCTIONS:
            expression = f"{_C_FUNCTIONS[operation]}({', '.join(operands)})"
        else:
            left, right = operands
            expression = f"{left} {operation} {right}"
        return self._declare(expression).code

    def weighted_sum(self, integrand: Callable[[Symbol[str]], Symbol[str]], rule: Rule) -> Symbol[str]:
        rule = rule.inside(self._dtype)
        nodes = self._table(rule.nodes)
        weights = self._table(rule.weights)
        total = self._declare("real(0)")
        with self.block(f"for (int node = 0; node < {len(rule.nodes)}; node++)"):
            value = integrand(self._declare(f"{nodes}[node]"))
            self.lines.append(f"{total.code} += {weights}[node] * {value.code};")
        return total

    @contextmanager
    def block(self, opening: str) -> Iterator[None]:
        """What is written meanwhile becomes the body of this `for` or `if`."""
        self.lines.append(opening + " {")
        yield
        self.lines.append("}")

    def read(self, expression: str) -> Array:
        """A C expression, as an input of a formula."""
        return self._declare(expression).as_array()

    def name_of(self, result: Real) -> str:
        """The C variable that holds a formula's result."""
        return as_symbol(self, result).code

    def declare_array(self, name: str, results: list[Array]) -> None:
        """Gathers results in a C array, so that a loop can go over them."""
        entries = ", ".join(self.name_of(result) for result in results)
        self.lines.append(f"const real {name}[] = {{{entries}}};")

    def _declare(self, expression: str) -> Symbol[str]:
        name = f"v{len(self.lines)}"
        self.lines.append(f"auto {name} = {expression};")
        return Symbol(self, name)

    def _table(self, values: Array) -> str:
        """Puts the values in constant memory, and returns their name."""
        name = f"table{len(self.tables)}"
        entries = ", ".join(self.constant(float(value)) for value in values)
        self.tables.append(f"__constant__ real {name}[] = {{{entries}}};")
        return name


@cache
def cuda_source(real: CType = "double") -> str:
    """The kernel's source, computing in this type. Circles take the ellipse's form too."""
    code = _CCode(real)
    case = Case._make(code.read(f"real({field}[offset[{row}]])") for row, field in enumerate(Case._fields))
    code.lines.append("real total = 0;")
    with code.block(f"for (real part = {ellipse.FIRST_PART}; part <= {ellipse.SENSOR_PART}; part++)"):
        prepared = ellipse.prepare(code.as_maths(), case, code.read("part"))
        _add_pieces_to_total(code, prepared)
        code.lines.append(f"if ({code.name_of(prepared.split)} == 0) break;")
    code.lines.append("out[index] = total;")
    return _TEMPLATE.format(
        real=real,
        name=KERNEL_NAME,
        tables="\n".join(code.tables),
        pointers=", ".join(f"const double* {field}" for field in Case._fields),
        inputs=len(Case._fields),
        body="\n".join(code.lines),
    )


def _add_pieces_to_total(code: _CCode, prepared: ellipse.Prepared) -> None:
    """Writes a loop over the pieces, with a branch for each kind."""
    code.declare_array("cuts", prepared.cuts)
    code.declare_array("kinds", prepared.kinds)
    with code.block(f"for (int piece = 0; piece < {PIECES}; piece++)"):
        low = code.read("cuts[piece]")
        high = code.read("cuts[piece + 1]")
        for kind in range(KINDS):
            with code.block(f"if (kinds[piece] == {kind})"):
                integral = ellipse.integrate(code.as_maths(), kind, low=low, high=high, terms=prepared.terms)
                code.lines.append(f"total += {code.name_of(integral)};")
