"""Stands in for an array while a formula is recorded. NumPy hands it every operation that it takes part in."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import IntEnum
from typing import Literal, TypeAlias, cast

import numpy as np

from ergowidgets.kernels.maths import Array

from . import elementary

Kind: TypeAlias = Literal["bool", "float32", "float64"]

COMPARISONS = {"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">=", "equal": "==", "not_equal": "!="}
ARITHMETIC = ("add", "subtract", "multiply", "divide", "minimum", "maximum", "sqrt", "absolute", "rint", "floor")
LOGIC = ("bitwise_and", "bitwise_or")
_KINDS_BY_WIDTH: tuple[Kind, ...] = ("bool", "float32", "float64")


class Varies(IntEnum):
    """Along which axes of a table of results. It decides in which loop a value is worked out."""

    NEVER = 0
    BY_ROW = 1
    BY_COLUMN = 2


class Node(np.lib.mixins.NDArrayOperatorsMixin):
    """One step of a formula. An "input" or a "constant" has no operands, and its `number` is its place or its value."""

    def __init__(
        self, operation: str, operands: tuple[Node, ...], *, kind: Kind, varies: Varies, number: float = 0
    ) -> None:
        self.operation = operation
        self.operands = operands
        self.kind = kind
        self.varies = varies
        self.number = number

    @property
    def dtype(self) -> np.dtype[np.generic]:
        return np.dtype(self.kind)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Node | float, **keywords: str) -> Node:
        name = ufunc.__name__
        if name == "positive":
            return as_kind(operands[0], cast("Kind", np.dtype(keywords.get("dtype", self.kind)).name))
        if name in elementary.BY_NAME:
            return cast("Node", elementary.BY_NAME[name](*cast("tuple[Array, ...]", operands)))
        if name == "invert":
            return _step("equal", (self, as_kind(False, "bool")), kind="bool")
        if name not in (*COMPARISONS, *ARITHMETIC, *LOGIC):
            raise TypeError(f"np.{name} cannot be fused. Give it a formula in kernels/fusing/elementary.py.")
        kind = _widest_kind(operands)
        alike = tuple(as_kind(operand, kind) for operand in operands)
        return _step(name, alike, kind="bool" if name in COMPARISONS else kind)

    def __array_function__(
        self, function: Callable[..., object], types: object, operands: tuple[Node, ...], keywords: Mapping[str, object]
    ) -> Node:
        if function is np.clip:
            value, low, high = cast("tuple[Array, ...]", operands)
            return cast("Node", np.minimum(np.maximum(value, low), high))
        if function is np.where:
            condition, *choices = operands
            kind = _widest_kind(tuple(choices))
            return _step("where", (condition, *(as_kind(choice, kind) for choice in choices)), kind=kind)
        raise TypeError(f"np.{function.__name__} cannot be fused: it does not work entry by entry.")

    def __bool__(self) -> bool:
        raise TypeError("A fused formula cannot branch on a value: use np.where.")


def as_kind(value: Node | float, kind: Kind) -> Node:
    """A number becomes a constant, and a node of another kind is converted."""
    if not isinstance(value, Node):
        return Node("constant", (), kind=kind, varies=Varies.NEVER, number=value)
    return value if value.kind == kind else _step("convert", (value,), kind=kind)


def _step(operation: str, operands: tuple[Node, ...], *, kind: Kind) -> Node:
    return Node(operation, operands, kind=kind, varies=max(operand.varies for operand in operands))


def _widest_kind(operands: tuple[Node | float, ...]) -> Kind:
    """As in NumPy, a plain number takes the precision of the array that it meets."""
    kinds = [operand.kind for operand in operands if isinstance(operand, Node)]
    has_a_number = len(kinds) < len(operands)
    widest = _KINDS_BY_WIDTH[max(map(_KINDS_BY_WIDTH.index, kinds), default=0)]
    return "float64" if widest == "bool" and has_a_number else widest
