"""Writes the single-station formulae as one fused CUDA kernel, a thread for each case."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ergowidgets.kernels.one_station import ellipse as single
from ergowidgets.kernels.one_station.ellipse import KINDS, PIECES, Case
from ergowidgets.kernels.one_station.quadrature import Rule

from .tracing import Generator, Symbol

KERNEL_NAME = "single_ratio"
_FUNCTIONS = {"minimum": "fmin", "maximum": "fmax", "abs": "fabs", "arccos": "acos"}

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


class _CCode(Generator):
    def __init__(self, real: str) -> None:
        self.dtype = np.float32 if real == "float" else np.float64
        self.lines: list[str] = []
        self.tables: list[str] = []

    def constant(self, value: float) -> str:
        return f"real({value!r})"

    def write(self, operation: str, *operands: Any) -> str:
        if operation == "where":
            return self.name("{} ? {} : {}".format(*operands)).code
        if operation.isalpha():
            return self.name(f"{_FUNCTIONS.get(operation, operation)}({', '.join(operands)})").code
        return self.name(f" {operation} ".join(operands)).code

    def name(self, expression: str) -> Symbol:
        name = f"v{len(self.lines)}"
        self.lines.append(f"auto {name} = {expression};")
        return Symbol(self, name)

    def weighted_sum(self, f: Callable[[Symbol], Symbol], rule: Rule) -> Symbol:
        rule = rule.inside(self.dtype)
        table, total = f"rule{len(self.tables)}", self.name("real(0)")
        rows = ", ".join(
            f"{{{self.constant(float(u))}, {self.constant(float(w))}}}" for u, w in zip(*rule, strict=True)
        )
        self.tables.append(f"__constant__ real {table}[][2] = {{{rows}}};")
        self.lines.append(f"for (int node = 0; node < {len(rule.nodes)}; node++) {{")
        value = f(self.name(f"{table}[node][0]"))
        self.lines.append(f"{total.code} += {table}[node][1] * {value.code}; }}")
        return total


@cache
def cuda_source(real: str = "double") -> str:
    xp = _CCode(real)
    case = Case(*(xp.name(f"real({field}[offset[{row}]])") for row, field in enumerate(Case._fields)))
    xp.lines += ["real total = 0;", "for (int part = 0; part < 2; part++) {"]
    terms, cuts, split = single.prepare(xp, case, xp.name("real(part)"))
    kinds = [single.kind(xp, k, cuts[k], cuts[k + 1], terms) for k in range(PIECES)]
    for name, symbols in (("cuts", cuts), ("kinds", kinds)):
        xp.lines.append(f"const real {name}[] = {{{', '.join(symbol.code for symbol in symbols)}}};")
    xp.lines.append(f"for (int piece = 0; piece < {PIECES}; piece++) {{")
    low, high = xp.name("cuts[piece]"), xp.name("cuts[piece + 1]")
    for kind in range(KINDS):
        xp.lines.append(f"if (kinds[piece] == {kind}) {{")
        part = single.integrate(xp, kind, low, high, terms)
        xp.lines.append(f"total += {part.code}; }}")
    xp.lines += ["}", f"if ({split.code} == 0) break; }}", "out[index] = total;"]
    return _TEMPLATE.format(
        real=real,
        name=KERNEL_NAME,
        tables="\n".join(xp.tables),
        pointers=", ".join(f"const double* {field}" for field in Case._fields),
        inputs=len(Case._fields),
        body="\n".join(xp.lines),
    )
