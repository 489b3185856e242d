"""Checks that turn what a user passed into floats or read-only arrays, or say why not."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

Numbers = Any
"""A float, or a NumPy or CuPy array of them."""


def on_device(value: object) -> bool:
    cupy = sys.modules.get("cupy")
    return cupy is not None and isinstance(value, cupy.ndarray)


def on_host(value: Any) -> Any:
    return value.get() if on_device(value) else value


def compact(array: Any) -> Any:
    """The array with each broadcast axis cut back to length one."""
    if 0 not in array.strides:
        return array
    return array[tuple(slice(None) if stride else slice(0, 1) for stride in array.strides)]


def extremes(value: Numbers) -> tuple[float, float]:
    """Least and greatest entry; an empty array passes every range check."""
    if isinstance(value, float):
        return value, value
    if value.size == 0:
        return math.inf, -math.inf
    value = compact(value)
    return float(value.min()), float(value.max())


def as_array(value: Any) -> np.ndarray:
    """Ragged input becomes an array of no numeric type, for the caller to refuse in its own words."""
    try:
        return np.asarray(value)
    except ValueError:
        return np.asarray(None)


def as_numbers(name: str, value: Any, *, copy: bool = True) -> Numbers:
    if type(value) is float:
        return value
    if on_device(value):
        return value.astype(float) if value.ndim else float(value)
    if hasattr(value, "unit") or hasattr(value, "magnitude"):
        raise ValueError(f"{name}={value!r} carries a unit. Pass plain numbers, in kilometres and degrees.")
    if hasattr(value, "mask") and np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries. Drop or fill them first.")
    array = as_array(value)
    if array.dtype.kind not in "fiu":
        raise ValueError(f"{name}={value!r:.60} is not a number. Pass a number, or an array of numbers.")
    if array.ndim == 0:
        return float(array)
    return np.broadcast_to(compact(array).astype(float, order="C", copy=copy), array.shape)


@dataclass(frozen=True)
class Range:
    """The values that an argument may take, and what to tell someone who passes another."""

    name: str
    low: float = -math.inf
    high: float = math.inf
    cure: str = ""
    open_low: bool = False
    open_high: bool = False

    def check(self, value: Any, *, copy: bool = True) -> Numbers:
        if type(value) is float and self.low < value < self.high:
            return value
        numbers = as_numbers(self.name, value, copy=copy)
        least, greatest = extremes(numbers)
        if least > greatest:
            return numbers
        for found in (least, greatest):
            if not math.isfinite(found):
                shown = "NaN" if math.isnan(found) else found
                raise ValueError(f"{self.name}={shown} is not a finite number. Replace or drop that value.")
            if not self.low <= found <= self.high or found in self._excluded():
                raise ValueError(f"{self.name}={found:.10g} is out of range: {self.cure}")
        return numbers

    def check_one(self, value: Any) -> float:
        number = self.check(value)
        if not isinstance(number, float):
            raise ValueError(f"{self.name} must be one number, not an array of shape {number.shape}.")
        return number

    def _excluded(self) -> tuple[float, float]:
        return (self.low if self.open_low else math.nan, self.high if self.open_high else math.nan)


def whole_number(name: str, value: Any, least: int) -> int:
    number = Range(name, least, cure=f"pass a whole number, {least} or more.").check_one(value)
    if not number.is_integer():
        raise ValueError(f"{name}={number:g} is not a whole number. Round it.")
    return int(number)


def check_name(name: object) -> None:
    if not isinstance(name, str):
        raise ValueError(f"name={name!r:.60} is not text. Pass a string.")


def common_shape(**named: Numbers) -> tuple[int, ...]:
    shapes = {name: value.shape for name, value in named.items() if hasattr(value, "shape")}
    if len(distinct := set(shapes.values())) <= 1:
        return distinct.pop() if distinct else ()
    try:
        return np.broadcast_shapes(*distinct)
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise ValueError(
            f"These shapes do not broadcast: {listed}. Give them one length, or an axis each, as in x[:, None]."
        ) from None


def slabs(*values: Numbers, size: int = 1 << 15) -> Iterator[tuple[Any, ...]]:
    """The values broadcast together, a bounded part at a time, so that no check needs much memory."""
    if any(map(on_device, values)):
        cupy = sys.modules["cupy"]
        yield tuple(cupy.broadcast_arrays(*map(cupy.asarray, values)))
    else:
        flags: Any = ["external_loop", "buffered", "zerosize_ok"]
        yield from np.nditer(values, flags=flags, buffersize=size)


class Value:
    """Equality, hashing and `repr` for frozen dataclasses whose fields may be arrays."""

    def _key(self) -> tuple[Any, ...]:
        return tuple(
            (value.shape, value.tobytes()) if hasattr(value, "tobytes") else value
            for value in (getattr(self, name) for name in self.__dataclass_fields__)  # type: ignore[attr-defined]
        )

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, type(self)) and self._key() == other._key())

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        shown = []
        for name, field in self.__dataclass_fields__.items():  # type: ignore[attr-defined]
            value = getattr(self, name)
            if hasattr(value, "shape"):
                shown.append(f"{name}=<array {value.shape}>")
            elif value != field.default:
                shown.append(f"{name}={value.isoformat() if hasattr(value, 'isoformat') else value!r}")
        return f"{type(self).__name__}({', '.join(shown)})"
