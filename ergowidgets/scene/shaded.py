"""An object whose shape and colour come from shaders, so that a change costs a few numbers on the wire."""

from __future__ import annotations

from typing import Any

import numpy as np
import pythreejs as three

_PRELUDE = "const float HALF_TURN = 3.14159265;\nconst float TURN = 6.28318531;\n"


def attribute(values: Any) -> Any:
    return three.BufferAttribute(np.ascontiguousarray(values, dtype=np.float32), normalized=False)


def points(position: Any, **more: Any) -> Any:
    named = {"position": position, **more}
    return three.BufferGeometry(attributes={name: attribute(values) for name, values in named.items()})


def sheet(u: Any, v: Any, **copies: Any) -> Any:
    """A grid of triangles whose vertices lie at (u, v, 0)."""
    grid = np.stack([*np.meshgrid(u, v, indexing="ij"), np.zeros((len(u), len(v)))], -1).reshape(-1, 3)
    corner = np.arange(len(grid)).reshape(len(u), len(v))[:-1, :-1].reshape(-1, 1)
    faces = corner + np.array([0, len(v), 1, 1, len(v), len(v) + 1])
    return repeated(grid, three.BufferAttribute(faces.ravel().astype(np.uint16), normalized=False), **copies)


def repeated(position: Any, index: Any = None, **copies: Any) -> Any:
    """Drawn once for each row of the attributes in `copies`, if there are any."""
    attributes = {"position": attribute(position)}
    for name, rows in copies.items():
        # An InstancedBufferAttribute would ignore new values.
        buffer = three.InstancedInterleavedBuffer(array=np.asarray(rows, dtype=np.float32))
        attributes[name] = three.InterleavedBufferAttribute(data=buffer, itemSize=rows.shape[1], normalized=False)
    return (three.InstancedBufferGeometry if copies else three.BufferGeometry)(attributes=attributes, index=index)


def refill(geometry: Any, **rows: Any) -> None:
    """New values, of any length, for a geometry's attributes."""
    for name, values in rows.items():
        values = np.ascontiguousarray(values, dtype=np.float32)
        holder = getattr(geometry.attributes[name], "data", geometry.attributes[name])
        if not np.array_equal(holder.array, values):
            holder.array = values
        if isinstance(geometry, three.InstancedBufferGeometry):
            geometry.maxInstancedCount = len(values)


def grey_texture(rows: np.ndarray, *, smooth: bool = True) -> Any:
    sampling = "LinearFilter" if smooth else "NearestFilter"
    return three.DataTexture(
        rows[..., None], format="LuminanceFormat", type="UnsignedByteType", magFilter=sampling, minFilter=sampling,
        unpackAlignment=1,
    )  # fmt: skip


class Shaded:
    """Subclasses give the shaders. `image` is the one texture that a material can take."""

    def __init__(
        self,
        geometry: Any,
        vertex: str,
        fragment: str,
        *,
        order: int = 0,
        kind: Any = three.Mesh,
        solid: bool = False,
        image: Any = None,
    ) -> None:
        self._image, self._values = image, dict[str, Any]()
        self._material = three.ShaderMaterial(
            vertexShader=_PRELUDE + vertex,
            fragmentShader=_PRELUDE + fragment,
            side="DoubleSide",
            transparent=not solid,
            depthWrite=solid,
            extensions={"derivatives": True},
        )
        self.object = kind(geometry, self._material, frustumCulled=False, renderOrder=order)

    def reveal(self, shown: bool) -> None:
        self.object.visible = shown

    def set(self, **values: Any) -> None:
        """Sends the uniforms, if any has changed. They go whole, with the texture last, or not at all."""
        merged = {**self._values, **{name: _short(value) for name, value in values.items()}}
        if merged != self._values:
            self._values = merged
            last = {} if self._image is None else {"image": self._image}
            self._material.uniforms = {name: {"value": value} for name, value in (merged | last).items()}


def _short(value: Any) -> Any:
    """No more digits than a shader can use."""
    if isinstance(value, list | tuple):
        return [float(f"{x:.8g}") if x else 0 for x in value]
    return float(f"{value:.8g}")


def add_levels(geometry: Any, count: int) -> Any:
    """Gives each vertex the attribute `level`, one byte on the wire."""
    levels = three.BufferAttribute(np.zeros((count, 1), np.uint8), normalized=True)
    geometry.attributes = {**geometry.attributes, "level": levels}
    return levels


def send_levels(levels: Any, shares: np.ndarray) -> None:
    """Shares from 0 to 1 become 1 to 255, and NaN becomes 0."""
    packed = np.where(np.isnan(shares), 0, 1.5 + 254 * shares).astype(np.uint8).reshape(-1, 1)
    if not np.array_equal(packed, levels.array):
        levels.array = packed
