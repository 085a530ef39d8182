"""Where a wall stands in the world, as seen from above."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wallwright.elements.element import Wall
from wallwright.elements.layers import Span
from wallwright.elements.tilted import Tilted
from wallwright.geometry import axes
from wallwright.geometry.axes import Axis, Line
from wallwright.geometry.curves import COARSE, Point
from wallwright.geometry.regions import Shape
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import IDENTITY, Array, Transform, inverse, transformed
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Unmeasurable

# A wall that lies flatter than this has no plan to speak of.
_LEAST_UPRIGHT = math.sqrt(0.5)


@dataclass(frozen=True, eq=False)
class Stance:
    """A stance is a wall's place in the world, whether its Body or its parts tell it.

    `faces` and `reach` are distances across and along its `axis`, which `to_world` takes to the world.
    `points` are the corners of its solids in the world, before their cuts.
    """

    axis: Axis
    to_world: Transform
    faces: Span
    reach: Span
    points: Array

    @cached_property
    def heights(self) -> Span:
        heights = self.points[:, 2].tolist()
        return min(heights), max(heights)

    @cached_property
    def to_own(self) -> Transform:
        return inverse(self.to_world)

    @cached_property
    def place(self) -> tuple[float, ...]:
        """Give figures that put walls in an order of their own, whatever their order in the file."""
        x, y, _ = zip(*self.points.tolist(), strict=True)
        sizes = self.faces[1] - self.faces[0], self.reach[1] - self.reach[0]
        return tuple(round(each, 4) for each in (*sizes, min(x), min(y), max(x), max(y), *self.heights))

    @cached_property
    def outline(self) -> Shape:
        """Give a shape round it in the world's plan."""
        import shapely

        if isinstance(self.axis, Line):
            return shapely.convex_hull(shapely.linestrings(self.points[:, :2]))
        own = axes.patch(self.axis, *self.faces, self.reach, self.reach).faceted(COARSE)
        return shapely.transform(own, lambda points: transformed(self.to_world, points)[:, :2])

    def tangent(self, near: Point) -> tuple[Line, Span]:
        """Return the line in the world that the axis follows near a point, and its reach along that line.

        Distances across the line are those across the axis.
        """
        if isinstance(self.axis, Line):
            return self._straight
        x, y, _ = transformed(self.to_own, np.array([*near, self.heights[0]])).tolist()
        return self._tangent_at(self.axis.along((x, y)))

    @cached_property
    def _straight(self) -> tuple[Line, Span]:
        return self._tangent_at(0.0)

    def _tangent_at(self, along: float) -> tuple[Line, Span]:
        (a, b, _, x), (c, d, _, y) = self.to_world[:2].tolist()
        (u, v), (s, t) = self.axis.at(along), self.axis.at(along, 1.0)
        left = a * (s - u) + b * (t - v), c * (s - u) + d * (t - v)
        size = math.hypot(*left)
        line = Line((a * u + b * v + x, c * u + d * v + y), (left[1] / size, -left[0] / size))
        first, last = self.reach[0] - along, self.reach[1] - along
        # A wall that is placed upside down runs the other way, as seen from above.
        return line, (first, last) if a * d > b * c else (-last, -first)


def stance_of(wall: Wall) -> Stance | None:
    """Return where the wall stands, or None if that cannot be measured."""
    return wall.survey.remembered((Stance, wall), lambda: _measured(wall))


def _measured(wall: Wall) -> Stance | None:
    try:
        solids, stacking, placement = _solids_of(wall), wall.stacking, wall.placement
        if not solids:
            return None
        sides = wall.section.sides if wall.has_body else stacking.sides(solids)
        faces = wall.section.span if wall.has_body else (sides.low, sides.high)
    except (Unmeasurable, NotClosed):
        return None
    to_world = placement @ (inverse(stacking.righting) if isinstance(stacking, Tilted) else IDENTITY)
    points = transformed(placement, np.concatenate([solid.base.points for solid in solids]))
    if abs(to_world[2, 2]) < _LEAST_UPRIGHT or faces[1] <= faces[0] or not np.isfinite(points).all():
        return None
    return Stance(stacking.axis, to_world, faces, (sides.first, sides.last), points)


def _solids_of(wall: Wall) -> tuple[Solid, ...]:
    if wall.has_body:
        return wall.body
    return tuple(solid for part in wall.solid_parts if part.is_layer for solid in part.solids)
