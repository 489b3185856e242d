"""How far the single integral's kernels are from what one core's vector units could do.

The work is counted by tracing the formulas, as the compiler does. The limit is measured by a loop of nothing but
fused multiply-adds. Divisions, square roots and copies cost more than the one operation that they count as here.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numba
import numpy as np
from baseline import Cases, R, random_cases, seconds
from llvmlite import ir

from ergowidgets.kernels.backends import numba_backend, numba_circle, numba_ellipse
from ergowidgets.kernels.backends.simd import over_columns
from ergowidgets.kernels.backends.tracing import Symbol
from ergowidgets.kernels.backends.vector_code import VectorCode
from ergowidgets.kernels.one_station import circle, ellipse
from ergowidgets.kernels.one_station.case import Case
from ergowidgets.kernels.one_station.quadrature import Grade, Rule

CHAINS = 5
STEPS = 200


class Measured(NamedTuple):
    seconds: float
    operations: float
    """For each case. A fused multiply-add is two."""
    share_of_limit: float


class Counter(VectorCode):
    """Counts each operation, times the nodes of the rule that it is in."""

    def __init__(self, scalar: ir.Type) -> None:
        function = ir.Function(ir.Module(), ir.FunctionType(ir.VoidType(), []), "counted")
        super().__init__(ir.IRBuilder(function.append_basic_block()), scalar, "")
        self.count = 0

    def write(self, operation: str, *operands: ir.Value) -> ir.Value:
        self.count += 1
        return super().write(operation, *operands)

    def weighted_sum(self, integrand: Callable[[Symbol], Symbol], rule: Rule) -> Symbol:
        before = self.count
        total = super().weighted_sum(integrand, rule)
        self.count += (self.count - before) * (len(rule.nodes) - 1)
        return total


def operations(scalar: ir.Type, formula: Callable[[Counter, Sequence[Symbol]], object]) -> int:
    counter = Counter(scalar)
    formula(counter, [Symbol(counter, counter.constant(1.0))] * 16)
    return counter.count


def _multiply_adds(_: object, rows: list[Symbol]) -> list[Symbol]:
    for _step in range(STEPS):
        rows = [row * 0.5 + 1.0 for row in rows]
    return rows


def float32_limit() -> float:
    """Operations a second. That in float64 is half."""
    loop = over_columns(_multiply_adds, CHAINS)

    @numba.njit
    def run(table: np.ndarray) -> None:
        for _ in range(1000):
            loop(table, table, table.shape[1])

    table = np.ones((CHAINS, 256), np.float32)
    return 2 * STEPS * table.size * 1000 / seconds(partial(run, table))


def _work_of_circles(case: Case) -> tuple[float, float]:
    """Operations a case, in float64 and in float32. Every case takes the clear rule, and some then a harder one."""
    grades = circle.prepare(np, case).grade
    prepare = operations(ir.DoubleType(), lambda xp, rows: circle.prepare(xp, Case._make(rows[:11])))
    integrate = 0.0
    for grade in Grade:
        each = operations(ir.FloatType(), lambda xp, rows, g=grade: circle.integrate(xp, g, circle.Terms(*rows[:6])))
        integrate += each * (1 if grade == Grade.CLEAR else np.mean(grades == grade))
    return prepare, integrate


def _work_of_ellipses(case: Case) -> tuple[float, float]:
    kinds = np.array(ellipse.prepare(np, case, ellipse.FIRST_PART).kinds)
    prepare = operations(ir.DoubleType(), lambda xp, rows: ellipse.prepare(xp, Case._make(rows[:11]), rows[0]))
    integrate = 0.0
    for kind in range(len(ellipse.rules())):

        def piece(xp: Counter, rows: Sequence[Symbol], kind: int = kind) -> object:
            return ellipse.integrate(xp, kind, low=rows[0], high=rows[0], terms=ellipse.Terms(*rows[:9]))

        integrate += operations(ir.FloatType(), piece) * np.count_nonzero(kinds == kind) / kinds.shape[1]
    return prepare, integrate


def _grid() -> Cases:
    """The cells of the benchmark's sweep that clear the ground."""
    axes = np.meshgrid(np.linspace(6540, 20000, 40), np.linspace(0, 0.6, 40), np.linspace(0, 90, 40), indexing="ij")
    a, e, i = (axis[axes[0] * (1 - axes[1]) > R] for axis in axes)
    return Cases(a=a, e=e, i=i, lat=40.0, min_elevation=10.0, half_fov=90.0)


def measure() -> Iterator[tuple[str, Measured]]:
    rows = {
        "ellipses": (random_cases(64_000), 0.0),
        "circles": (random_cases(64_000, circular=True), 0.0),
        "the sweep": (_grid(), 1 / 298.257),
    }
    for name, (cases, flattening) in rows.items():
        a, e, i, lat, min_elevation, half_fov = cases
        case = Case(a, e, i, lat, 0.0, min_elevation, half_fov, R, flattening, math.pi / 180, 1e-3)
        in_float64, in_float32 = _work_of_ellipses(case) if e.any() else _work_of_circles(case)
        kernel = numba_ellipse.ellipse_ratios if e.any() else numba_circle.circle_ratios
        taken = seconds(partial(kernel, numba_backend._lay_out(case, a.shape), 0, len(a), np.empty(len(a))))
        least_seconds = len(a) * (2 * in_float64 + in_float32) / float32_limit()
        yield name, Measured(seconds=taken, operations=in_float64 + in_float32, share_of_limit=least_seconds / taken)
