"""Where other walls end against a wall. Geometry tells, since many models record no connections."""

from typing import NamedTuple

import numpy as np

from wallwright.elements.element import Wall, all_walls
from wallwright.elements.survey import Survey
from wallwright.framing.members import Box
from wallwright.geometry.axes import Line
from wallwright.geometry.sides import sides_of
from wallwright.geometry.transforms import Array, inverse, transformed
from wallwright.ifc.entities import Unmeasurable

# A wall that stops this short of another still meets it.
_GAP = 0.03
# Walls that meet at less than 30° run on from one another.
_LEAST_SINE = 0.5
# A wall of the storey above or below may overlap by as much.
_LEAST_HEIGHT = 0.5


class _End(NamedTuple):
    """A wall's end is four points in the world: its lower corners, one a metre back, and one at its top."""

    wall: int
    points: Array


class Junctions:
    """This is a spatial index of the ends of all walls. Make it before any wall is edited."""

    def __init__(self, survey: Survey) -> None:
        import shapely

        self._ends = [end for wall in all_walls(survey) for end in _ends_of(wall)]
        middles = np.array([end.points[:2, :2].mean(axis=0) for end in self._ends]).reshape(-1, 2)
        self._tree = shapely.STRtree(shapely.points(middles))

    def along(self, wall: Wall, axis: Line) -> tuple[Box, ...]:
        """Return where other walls end against this one, as boxes in its elevation, in the axis's order."""
        import shapely

        try:
            to_world = wall.placement
        except Unmeasurable:
            return ()
        sides = wall.section.sides
        corners = [axis.at(x, y) for x in (sides.first, sides.last) for y in (sides.low, sides.high)]
        plan = shapely.multipoints(transformed(to_world, np.array(corners))[:, :2]).convex_hull
        near = (self._ends[n] for n in self._tree.query(plan, predicate="dwithin", distance=_GAP))
        to_wall = inverse(to_world)
        found = (
            _junction(wall, axis, transformed(to_wall, e.points)) for e in near if e.wall != wall.step_id
        )
        return tuple(sorted(filter(None, found)))


def _ends_of(wall: Wall) -> list[_End]:
    try:
        parts = () if wall.has_body else wall.solid_parts
        solids = [solid for part in parts for solid in part.solids] or wall.body
        sides, transform, axis = sides_of(solids, wall.axis), wall.placement, wall.axis
    except (Unmeasurable, ValueError):
        return []
    bounds = np.array([solid.bounds for solid in solids])
    bottom, top = bounds[:, 0, 2].min(), bounds[:, 1, 2].max()
    ends = []
    for along, back in ((sides.first, 0.01), (sides.last, -0.01)):
        first, second = np.array(axis.at(along, sides.low)), axis.at(along, sides.high)
        behind = first + (axis.at(along + back, sides.low) - first) * 100
        points = [(*first, bottom), (*second, bottom), (*behind, bottom), (*first, top)]
        ends.append(_End(wall.step_id, transformed(transform, np.array(points))))
    return ends


def _junction(wall: Wall, axis: Line, points: Array) -> Box | None:
    """Return where the other wall's two faces pass through the nearer face of this one."""
    first, second, behind, _ = ((axis.along((x, y)), axis.across((x, y))) for x, y, _ in points.tolist())
    run, rise = behind[0] - first[0], behind[1] - first[1]
    bottom, top = points[0, 2], points[3, 2]
    heights = np.array([solid.bounds[:, 2] for solid in wall.body])
    if abs(rise) < _LEAST_SINE or min(top, heights.max()) - max(bottom, heights.min()) < _LEAST_HEIGHT:
        return None
    face = wall.section.span[rise > 0]
    left, right = sorted(along + run * (face - across) / rise for along, across in (first, second))
    return Box(round(left, 6), float(bottom), round(right, 6), float(top))
