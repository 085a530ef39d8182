"""A wall's axis, and the plan coordinates that it defines.

`along` is the distance from the start of the axis, and `across` the distance to its left. Each kind of axis
has the methods of `Line`.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np

from wallwright.geometry import curves
from wallwright.geometry.curves import Circle, Edge, Path, Point
from wallwright.geometry.regions import Region, Shape
from wallwright.geometry.transforms import Array


@dataclass(frozen=True)
class Line:
    """A Line is a straight axis. Its `heading` is a unit vector."""

    start: Point = (0.0, 0.0)
    heading: Point = (1.0, 0.0)
    length: float = 0.0

    @property
    def left(self) -> Point:
        """Return the unit vector that points to the left of the axis."""
        return -self.heading[1], self.heading[0]

    def along(self, point: Point) -> float:
        """Return how far along the axis the point lies, measured from its start."""
        return (point[0] - self.start[0]) * self.heading[0] + (point[1] - self.start[1]) * self.heading[1]

    def across(self, point: Point) -> float:
        """Return how far to the left of the axis the point lies. To the right, the result is negative."""
        return (point[1] - self.start[1]) * self.heading[0] - (point[0] - self.start[0]) * self.heading[1]

    def at(self, along: float, across: float = 0.0) -> Point:
        """Return the point that lies at these distances along and across the axis."""
        (x, y), (dx, dy) = self.start, self.heading
        return x + along * dx - across * dy, y + along * dy + across * dx

    def parallel(self, across: float, first: float, last: float) -> Path:
        """Return the path that runs at the distance `across` from the axis, from `first` to `last`."""
        return (Edge(self.at(first, across), self.at(last, across)),)


@dataclass(frozen=True)
class Arc:
    """An Arc is a circular axis. Its angles are in radians, and a positive `sweep` turns to the left."""

    circle: Circle
    first_angle: float
    sweep: float

    @property
    def length(self) -> float:
        return self.circle.radius * abs(self.sweep)

    @property
    def heading(self) -> Point:
        """Return the unit tangent at the start of the arc."""
        return -self._turn * math.sin(self.first_angle), self._turn * math.cos(self.first_angle)

    @property
    def _turn(self) -> float:
        return math.copysign(1.0, self.sweep)

    def along(self, point: Point) -> float:
        from_middle = math.remainder(
            self.circle.angle_of(point) - self.first_angle - self.sweep / 2, math.tau
        )
        return self.length / 2 + self._turn * from_middle * self.circle.radius

    def across(self, point: Point) -> float:
        return self._turn * (self.circle.radius - math.dist(point, self.circle.centre))

    def at(self, along: float, across: float = 0.0) -> Point:
        return self.ring(across).at(self.first_angle + self._turn * along / self.circle.radius)

    def ring(self, across: float) -> Circle:
        """Return the circle that runs at the distance `across` to the left of the axis."""
        return Circle(self.circle.centre, max(self.circle.radius - self._turn * across, 0.0))

    def parallel(self, across: float, first: float, last: float) -> Path:
        turn = self._turn / self.circle.radius
        return self.ring(across).arc(self.first_angle + turn * first, turn * (last - first))


@dataclass(frozen=True)
class Polyline:
    """A Polyline is an axis of straight legs, such as a faceted curve or one that goes round a corner."""

    points: tuple[Point, ...]

    @cached_property
    def legs(self) -> list[Line]:
        return [_line(edge.start, edge.end) for edge in curves.polyline(self.points)]

    @cached_property
    def starts(self) -> list[float]:
        """List how far along the axis each leg starts, and last the length of the axis."""
        return [0.0, *accumulate(leg.length for leg in self.legs)]

    @property
    def length(self) -> float:
        return self.starts[-1]

    @property
    def heading(self) -> Point:
        return self.legs[0].heading

    @cached_property
    def has_corners(self) -> bool:
        """Tell whether it turns sharply anywhere, and so is more than the facets of a curve."""
        headings = (leg.heading for leg in self.legs)
        return any(
            ax * bx + ay * by < math.cos(math.radians(30)) for (ax, ay), (bx, by) in pairwise(headings)
        )

    def along(self, point: Point) -> float:
        nearest = self.nearest(point)
        return self.starts[nearest] + self.legs[nearest].along(point)

    def across(self, point: Point) -> float:
        return self.legs[self.nearest(point)].across(point)

    def at(self, along: float, across: float = 0.0) -> Point:
        n = bisect_left(self.starts, along, 1, len(self.legs)) - 1
        return self.legs[n].at(along - self.starts[n], across)

    def parallel(self, across: float, first: float, last: float) -> Path:
        points = [self.at(first, across)]
        for (before, after), distance in zip(pairwise(self.legs), self.starts[1:], strict=False):
            if first < distance < last:
                (ax, ay), (bx, by), (x, y) = before.left, after.left, after.start
                mitre = across / max(1 + ax * bx + ay * by, 0.01)
                points.append((x + (ax + bx) * mitre, y + (ay + by) * mitre))
        return curves.polyline([*points, self.at(last, across)])

    def nearest(self, point: Point) -> int:
        """Return the number of the leg that the point lies beside."""
        if point not in self._nearest:
            import shapely

            n = int(self._tree.nearest(shapely.points(point)))
            # Outside a corner two legs are equally near, and the point is on the side that lies further out.
            along = self.legs[n].along(point)
            other = n - 1 if along < 0 else n + 1 if along > self.legs[n].length else n
            rivals = (n, other) if 0 <= other < len(self.legs) else (n,)
            self._nearest[point] = max(rivals, key=lambda each: abs(self.legs[each].across(point)))
        return self._nearest[point]

    @cached_property
    def _nearest(self) -> dict[Point, int]:
        return {}

    @cached_property
    def _tree(self) -> Shape:
        import shapely

        return shapely.STRtree(shapely.linestrings([(leg.start, leg.at(leg.length)) for leg in self.legs]))


Axis: TypeAlias = Line | Arc | Polyline


def lefts_at(axis: Axis, points: Array) -> Array:
    """Return for each point in plan the unit vector that points to the left of the axis there."""
    if isinstance(axis, Line):
        return np.broadcast_to(axis.left, points.shape)
    if isinstance(axis, Polyline):
        return np.array([axis.legs[axis.nearest((x, y))].left for x, y in points.tolist()]).reshape(-1, 2)
    spokes = (axis.circle.centre - points) * math.copysign(1.0, axis.sweep)
    return np.asarray(spokes / np.maximum(np.linalg.norm(spokes, axis=1, keepdims=True), 1e-12))


def axis_along(path: Path, tolerance: float) -> Axis:
    """Return the simplest kind of axis that follows the path, which must have some length."""
    start, end = path[0].start, path[-1].end
    points = [point for edge in path for point in (edge.middle, edge.end)]
    length, reach = sum(edge.length for edge in path), math.dist(start, end)
    is_one_arc = len(path) == 1 and path[0].via
    on_line = all(abs(curves.offset_from(start, end, point)) <= tolerance for point in points)
    if on_line and not is_one_arc and reach > 0 and length - reach <= tolerance:
        return _line(start, end)
    if all(edge.via for edge in path):
        circle = path[0].circle
        if all(circle.distance_to(point) <= tolerance for point in points):
            return Arc(circle, circle.angle_of(start), sum(edge.sweep for edge in path))
    return Polyline(tuple(curves.flattened(path, curves.COARSE)))


def _line(start: Point, end: Point) -> Line:
    length = math.dist(start, end)
    return Line(start, ((end[0] - start[0]) / length, (end[1] - start[1]) / length), length)


def patch(axis: Axis, low: float, high: float, at_low: Point, at_high: Point) -> Region:
    """Return the region between the distances `low` and `high` across the axis.

    `at_low` and `at_high` each give the first and the last distance along the axis on that side.
    """
    near, far = axis.parallel(low, *at_low), curves.reversed_path(axis.parallel(high, *at_high))
    return Region(curves.closed(near + curves.polyline([near[-1].end, far[0].start]) + far))


def band(axis: Axis, low: float, high: float, reach: Point) -> Shape:
    """Return the shape between the distances `low` and `high` across the axis.

    The shape covers at least `reach`, a first and a last distance along the axis. For an arc it is a whole
    ring.
    """
    if isinstance(axis, Arc):
        inner, outer = sorted((axis.ring(low), axis.ring(high)), key=lambda circle: circle.radius)
        return Region(outer.arc(0, math.tau), (inner.arc(0, math.tau),) if inner.radius > 0 else ()).shape
    return patch(axis, low, high, reach, reach).shape
