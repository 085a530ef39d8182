"""Transforms: 4×4 matrices that take points from local coordinates to those of the parent."""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Transform: TypeAlias = NDArray[np.float64]
Vector: TypeAlias = tuple[float, float, float]

IDENTITY: Transform = np.eye(4)
IDENTITY.flags.writeable = False
ORIGIN: Vector = (0.0, 0.0, 0.0)
X: Vector = (1.0, 0.0, 0.0)
Z: Vector = (0.0, 0.0, 1.0)
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def unit(vector: Sequence[float]) -> Vector:
    x, y, z = vector
    size = math.hypot(x, y, z)
    if size < 1e-12:
        raise ValueError("a direction has no length")
    return x / size, y / size, z / size


def transform_at(
    origin: Sequence[float] = ORIGIN, z: Sequence[float] = Z, x: Sequence[float] | None = None
) -> Transform:
    """Return the right-handed transform with this origin and z axis, and its x axis nearest to `x`."""
    zx, zy, zz = unit(z)
    if x is None:
        x = (0.0, 1.0, 0.0) if abs(zx) > 1 - 1e-12 else X
    xx, xy, xz = x
    share = xx * zx + xy * zy + xz * zz
    xx, xy, xz = unit((xx - share * zx, xy - share * zy, xz - share * zz))
    yx, yy, yz = zy * xz - zz * xy, zz * xx - zx * xz, zx * xy - zy * xx
    rows = xx, yx, zx, origin[0], xy, yy, zy, origin[1], xz, yz, zz, origin[2], 0.0, 0.0, 0.0, 1.0
    return np.array(rows).reshape(4, 4)


def cross(a: Array, b: Array) -> Array:
    """Return the cross products of 3D vectors. For a few of them, numpy's own takes five times as long."""
    products: Array = a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)
    return products


def area_normals(corners: Array) -> Array:
    """Return the normal of each triangle, as long as the triangle is large."""
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def transformed(transform: Transform, points: Array) -> Array:
    """Return the 2D or 3D points after the transform, as 3D points."""
    result: Array = points @ transform[:3, : points.shape[-1]].T + transform[:3, 3]
    return result


def inverse(transform: Transform) -> Transform:
    """Return the inverse transform. It is written out, as LAPACK would wake its threads for each call."""
    (a, b, c, _), (d, e, f, _), (g, h, i, _), _ = transform.tolist()
    adjugate = [
        [e * i - f * h, c * h - b * i, b * f - c * e],
        [f * g - d * i, a * i - c * g, c * d - a * f],
        [d * h - e * g, b * g - a * h, a * e - b * d],
    ]
    result = IDENTITY.copy()
    result[:3, :3] = np.array(adjugate) / determinant(transform)
    result[:3, 3] = -result[:3, :3] @ transform[:3, 3]
    return result


def determinant(transform: Transform) -> float:
    (a, b, c, _), (d, e, f, _), (g, h, i, _), _ = transform.tolist()
    return float(a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g))


def is_identity(transform: Transform) -> bool:
    if transform is IDENTITY or abs(transform[0, 3]) > 1e-9 or abs(transform[2, 3]) > 1e-9:
        return transform is IDENTITY  # nearly always one or the other, which is far quicker to see
    return bool(np.abs(transform - IDENTITY).max() < 1e-9)


def is_rigid(transform: Transform) -> bool:
    """Return whether the transform only turns and shifts, and neither scales nor mirrors."""
    (a, b, c, _), (d, e, f, _), (g, h, i, _), _ = transform.tolist()
    squares = a * a + d * d + g * g - 1, b * b + e * e + h * h - 1, c * c + f * f + i * i - 1
    products = a * b + d * e + g * h, a * c + d * f + g * i, b * c + e * f + h * i
    return max(map(abs, squares + products)) < 1e-9 and determinant(transform) > 0


def angle_between(a: Sequence[float] | Array, b: Sequence[float] | Array) -> float:
    (ax, ay, az), (bx, by, bz) = a, b
    sine = math.hypot(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx)
    return math.atan2(sine, ax * bx + ay * by + az * bz)
