"""Where other walls end against a wall. Geometry tells, since many models record no connections."""

from typing import NamedTuple

import numpy as np

from wallwright.elements.walls import Wall
from wallwright.framing.members import Box
from wallwright.geometry.axes import Line
from wallwright.geometry.sides import sides_of
from wallwright.geometry.transforms import Array, inverse, transformed
from wallwright.ifc.entities import Entity, Unmeasurable
from wallwright.ifc.index import Index, representation_of
from wallwright.ifc.solids import body_in

# A wall that stops this short of another still meets it.
_GAP = 0.03
# Walls that meet at less than 30° run on from one another.
_LEAST_SINE = 0.5
# A wall of the storey above or below may overlap by as much.
_LEAST_HEIGHT = 0.5


class _End(NamedTuple):
    """In the world: its two lower corners, a point a metre back from the first, and one above the first."""

    wall: int
    points: Array


class Junctions:
    """The ends of all walls in a spatial index. Make it before any wall is edited."""

    def __init__(self, index: Index) -> None:
        import shapely

        self._ends = [end for entity in index.walls for end in _ends_of(index, entity)]
        middles = np.array([end.points[:2, :2].mean(axis=0) for end in self._ends]).reshape(-1, 2)
        self._tree = shapely.STRtree(shapely.points(middles))

    def along(self, wall: Wall, axis: Line) -> tuple[Box, ...]:
        """As they show in the wall's elevation, in the order of the axis."""
        import shapely

        try:
            to_world = wall.transform
        except Unmeasurable:
            return ()
        sides = wall.sides
        corners = [axis.at(x, y) for x in (sides.first, sides.last) for y in (sides.low, sides.high)]
        plan = shapely.multipoints(transformed(to_world, np.array(corners))[:, :2]).convex_hull
        near = (self._ends[n] for n in self._tree.query(plan, predicate="dwithin", distance=_GAP))
        to_wall = inverse(to_world)
        found = (
            _junction(wall, axis, transformed(to_wall, e.points)) for e in near if e.wall != wall.entity.id()
        )
        return tuple(sorted(filter(None, found)))


def _ends_of(index: Index, entity: Entity) -> list[_End]:
    wall = Wall(index, entity)
    try:
        parts = [] if representation_of(entity, "Body") else index.leaves_of(entity)
        solids = [solid for part in parts for solid in body_in(index, part, entity)] or wall.body
        sides, transform, axis = sides_of(solids, wall.axis), wall.transform, wall.axis
    except (Unmeasurable, ValueError):
        return []
    bounds = np.array([solid.bounds for solid in solids])
    bottom, top = bounds[:, 0, 2].min(), bounds[:, 1, 2].max()
    ends = []
    for along, back in ((sides.first, 0.01), (sides.last, -0.01)):
        first, second = np.array(axis.at(along, sides.low)), axis.at(along, sides.high)
        behind = first + (axis.at(along + back, sides.low) - first) * 100
        points = [(*first, bottom), (*second, bottom), (*behind, bottom), (*first, top)]
        ends.append(_End(entity.id(), transformed(transform, np.array(points))))
    return ends


def _junction(wall: Wall, axis: Line, points: Array) -> Box | None:
    """Where the other wall's two faces pass through the nearer face of this one."""
    first, second, behind, _ = ((axis.along((x, y)), axis.across((x, y))) for x, y, _ in points.tolist())
    run, rise = behind[0] - first[0], behind[1] - first[1]
    bottom, top = points[0, 2], points[3, 2]
    heights = np.array([solid.bounds[:, 2] for solid in wall.body])
    if abs(rise) < _LEAST_SINE or min(top, heights.max()) - max(bottom, heights.min()) < _LEAST_HEIGHT:
        return None
    face = wall.span[rise > 0]
    left, right = sorted(along + run * (face - across) / rise for along, across in (first, second))
    return Box(round(left, 6), float(bottom), round(right, 6), float(top))
