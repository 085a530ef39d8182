"""How far a straight wall leans from the upright."""

import math
from collections.abc import Sequence

import numpy as np

from wallwright.geometry.areas import weighted_median
from wallwright.geometry.axes import Line
from wallwright.geometry.solids import Extrusion, HalfSpace, Mesh, Solid
from wallwright.geometry.tolerance import Tolerance
from wallwright.geometry.transforms import Array, Transform, area_normals, cross, inverse, transform_at

# A face that leans further is a roof or a ramp.
_FURTHEST = math.radians(60)


def lean_of(solids: Sequence[Solid], line: Line, tolerance: Tolerance) -> float:
    """Return the angle by which both faces lean to the left. It is zero unless they are parallel."""
    cuts = [cut for solid in solids for cut in solid.cuts if isinstance(cut, HalfSpace) and not cut.boundary]
    if len(cuts) > 1 and (lean := _lean(-np.array([cut.normal for cut in cuts]), line, tolerance)):
        return lean
    if all(isinstance(solid.base, Extrusion) and solid.base.footprint for solid in solids):
        return 0.0
    return _lean(np.concatenate([face_normals(solid.base) for solid in solids]), line, tolerance)


def righting(line: Line, lean: float) -> Transform:
    """Return the transform that sets a leaning wall upright, by turning it about the line."""
    (x, y), origin, heading = line.left, (*line.start, 0.0), (*line.heading, 0.0)
    leaning = transform_at(origin, (x * math.sin(lean), y * math.sin(lean), math.cos(lean)), heading)
    return np.asarray(transform_at(origin, x=heading) @ inverse(leaning))


def _lean(normals: Array, line: Line, tolerance: Tolerance) -> float:
    """Return the lean of the faces with these outward normals, which are as long as the faces are large."""
    across, along, sizes = (
        normals[:, :2] @ line.left,
        normals[:, :2] @ line.heading,
        np.linalg.norm(normals, axis=1),
    )
    angles = np.arctan2(-normals[:, 2] * np.sign(across), np.abs(across))
    is_face = (np.abs(along) < 0.02 * sizes) & (np.abs(angles) < _FURTHEST)
    sides = [is_face & (across * sign > 0) for sign in (-1, 1)]
    if not all(side.any() for side in sides):
        return 0.0
    right, left = (weighted_median(angles[side], sizes[side]) for side in sides)
    return left if abs(left) > tolerance.angle >= abs(left - right) else 0.0


def face_normals(base: Extrusion | Mesh) -> Array:
    """Return the outward normal of each face, as long as the face is large."""
    if isinstance(base, Mesh):
        return area_normals(base.points[base.triangles])
    loop = base.points[: len(base.points) // 2]
    lid = cross(loop, np.roll(loop, -1, axis=0)).sum(axis=0) / 2
    sides = cross(np.roll(loop, -1, axis=0) - loop, base.sweep)
    return np.asarray(np.vstack([sides, lid, -lid]) * np.sign(lid @ base.sweep))
