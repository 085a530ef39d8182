"""Solids described by their parameters: an extrusion or a mesh, less its cuts.

`source` is the step id of the entity that a value was read from, so that a writer can follow the original.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wallwright.geometry import curves
from wallwright.geometry.curves import Point
from wallwright.geometry.regions import Region
from wallwright.geometry.transforms import (
    Array,
    Transform,
    Vector,
    Z,
    cross,
    determinant,
    inverse,
    is_identity,
    is_rigid,
    transform_at,
    transformed,
    unit,
)

# The lowest corner and the highest.
Box: TypeAlias = tuple[Vector, Vector]


@dataclass(frozen=True, eq=False)
class Extrusion:
    """An Extrusion is a profile swept by `depth` along a unit `direction`.

    The profile lies in the xy plane of `transform`, which is rigid. The direction is in the same coordinates.
    """

    profile: Region
    transform: Transform
    depth: float
    direction: Vector = Z
    source: int | None = None

    @cached_property
    def sweep(self) -> Array:
        """Return the vector from a point of the profile to its place in the far face."""
        u, v, w = self.direction
        return np.array([(a * u + b * v + c * w) * self.depth for a, b, c, _ in self.transform.tolist()[:3]])

    @cached_property
    def points(self) -> Array:
        """Return the corners of the outer loop at the near face, and then those at the far face."""
        return np.array(self.vertices).reshape(-1, 3)

    @cached_property
    def vertices(self) -> list[Vector]:
        """Return its `points` as a list. For the few corners of a wall, plain arithmetic is far quicker."""
        outer, (dx, dy, dz) = self.profile.outer, self.sweep.tolist()
        has_arcs = any(edge.via for edge in outer)
        near = self._placed(curves.flattened(outer, curves.COARSE)[:-1]) if has_arcs else self.corners
        return near + [(x + dx, y + dy, z + dz) for x, y, z in near]

    @cached_property
    def corners(self) -> list[Vector]:
        """Return the corners of the outer loop at the near face, without any points along its arcs."""
        return self._placed([edge.start for edge in self.profile.outer])

    def _placed(self, plan: list[Point]) -> list[Vector]:
        (a, b, _, x), (c, d, _, y), (e, f, _, z), _ = self.transform.tolist()
        return [(a * u + b * v + x, c * u + d * v + y, e * u + f * v + z) for u, v in plan]

    @property
    def volume(self) -> float:
        return self.profile.area * self.depth * abs(self.direction[2])

    @cached_property
    def footprint(self) -> Region | None:
        """Return the profile seen from above, or None unless it is level and swept straight up or down."""
        (a, b, tilt_x, x), (c, d, tilt_y, y) = self.transform[:2].tolist()
        if math.hypot(tilt_x, tilt_y) > 1e-5 or math.hypot(*self.direction[:2]) > 1e-5:
            return None
        if (a, b, x, c, d, y) == (1, 0, 0, 0, 1, 0):
            return self.profile
        return self.profile.mapped(lambda p: (a * p[0] + b * p[1] + x, c * p[0] + d * p[1] + y))

    def moved(self, transform: Transform) -> "Extrusion":
        """Return the extrusion after a transform. Any scale or mirror goes into its profile and depth."""
        whole = transform @ self.transform
        if is_rigid(whole):
            return Extrusion(self.profile, whole, self.depth, self.direction, self.source)
        sweep = transform[:3, :3] @ self.sweep
        normal = cross(whole[:3, 0], whole[:3, 1])
        # The layers of a slab count along z, so z stays on the same side of the profile.
        z = normal * np.sign((normal @ sweep) * self.direction[2])
        rigid = transform_at(whole[:3, 3].tolist(), z.tolist(), whole[:3, 0].tolist())
        (a, b), (c, d) = (inverse(rigid) @ whole)[:2, :2].tolist()

        def stretch(point: Point) -> Point:
            return a * point[0] + b * point[1], c * point[0] + d * point[1]

        keeps_arcs = math.isclose(abs(a), abs(d)) and abs(b) < 1e-9
        profile = (self.profile if keeps_arcs else self.profile.straightened()).mapped(stretch)
        direction = unit((rigid[:3, :3].T @ sweep).tolist())
        return Extrusion(profile, rigid, float(np.linalg.norm(sweep)), direction, self.source)


@dataclass(frozen=True, eq=False)
class Mesh:
    """A Mesh holds triangles that face outward. `deviation` is how far they may stray from curved faces."""

    points: Array
    triangles: NDArray[np.int64]
    deviation: float = 0.0
    source: int | None = None

    @cached_property
    def vertices(self) -> list[Vector]:
        return [(x, y, z) for x, y, z in self.points.tolist()]

    @property
    def volume(self) -> float:
        if not len(self.triangles):
            return 0.0
        a, b, c = (self.points - self.points[0])[self.triangles].transpose(1, 0, 2)
        return float((a * cross(b, c)).sum() / 6)

    def moved(self, transform: Transform) -> "Mesh":
        triangles = self.triangles if determinant(transform) > 0 else self.triangles[:, ::-1]
        return Mesh(transformed(transform, self.points), triangles, self.deviation, self.source)


@dataclass(frozen=True, eq=False)
class HalfSpace:
    """A HalfSpace is everything on the side of a plane to which its normal points.

    If it has a `boundary`, it is limited to the endless prism over that extrusion's profile.
    """

    point: Vector
    normal: Vector
    boundary: Extrusion | None = None
    source: int | None = None

    def moved(self, transform: Transform) -> "HalfSpace":
        x, y, z = transformed(transform, np.array(self.point)).tolist()
        normal = unit((inverse(transform)[:3, :3].T @ np.array(self.normal)).tolist())
        return HalfSpace((x, y, z), normal, self.boundary and self.boundary.moved(transform))


@dataclass(frozen=True, eq=False)
class Solid:
    """A Solid is what remains of `base` when all of its `cuts` are taken away."""

    base: Extrusion | Mesh
    cuts: tuple["HalfSpace | Solid", ...] = ()
    source: int | None = None

    @property
    def is_clipped_extrusion(self) -> bool:
        """Return whether the solid is an extrusion that is plain, or cut only by half spaces."""
        return isinstance(self.base, Extrusion) and all(isinstance(cut, HalfSpace) for cut in self.cuts)

    @cached_property
    def bounds(self) -> Array:
        """Return the lowest and the highest corner of a box around the solid, before its cuts."""
        return np.array(self.box)

    @cached_property
    def box(self) -> Box:
        """Return its `bounds` as plain numbers."""
        if isinstance(self.base, Mesh):
            return tuple(self.base.points.min(axis=0).tolist()), tuple(self.base.points.max(axis=0).tolist())
        x, y, z = zip(*self.base.vertices, strict=True)
        return (min(x), min(y), min(z)), (max(x), max(y), max(z))

    def moved(self, transform: Transform) -> "Solid":
        if is_identity(transform):
            return self
        return Solid(self.base.moved(transform), tuple(cut.moved(transform) for cut in self.cuts))


def box_around(solids: Sequence[Solid]) -> Box:
    x, y, z = zip(*(corner for solid in solids for corner in solid.box), strict=True)
    return (min(x), min(y), min(z)), (max(x), max(y), max(z))


def gap_between(first: Box, second: Box) -> float:
    """Return the widest gap along x, y or z between two boxes. It is negative where they overlap."""
    ((a, b, c), (d, e, f)), ((g, h, i), (j, k, m)) = first, second
    return max(a - j, b - k, c - m, g - d, h - e, i - f)
