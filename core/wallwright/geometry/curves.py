"""Plane curves made of straight and circular edges."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from wallwright.geometry.tolerance import NOISE

Point: TypeAlias = tuple[float, float]

# A chord may stray this far from its arc: FINE when outlines are cut, and COARSE in a mesh.
FINE = 5e-6
COARSE = 1e-4
_MOST_CHORDS = 20_000


class Circle(NamedTuple):
    centre: Point
    radius: float

    def at(self, angle: float) -> Point:
        return self.centre[0] + self.radius * math.cos(angle), self.centre[1] + self.radius * math.sin(angle)

    def angle_of(self, point: Point) -> float:
        return math.atan2(point[1] - self.centre[1], point[0] - self.centre[0])

    def distance_to(self, point: Point) -> float:
        return abs(math.dist(point, self.centre) - self.radius)

    def arc(self, start: float, sweep: float) -> "Path":
        """Return the arc that begins at the angle `start` and turns left through `sweep`.

        An arc of nearly a full circle becomes two edges, because three points cannot define it.
        """
        if abs(sweep) > 1.9 * math.pi:
            return self.arc(start, sweep / 2) + self.arc(start + sweep / 2, sweep / 2)
        return (edge_through(self.at(start), self.at(start + sweep / 2), self.at(start + sweep)),)


class Edge(NamedTuple):
    """An Edge is a straight line, or a circular arc if it has a point `via` to pass through."""

    start: Point
    end: Point
    via: Point | None = None

    @property
    def circle(self) -> Circle:
        assert self.via, "a straight edge has no circle"
        x, y = self.start
        bx, by, cx, cy = self.via[0] - x, self.via[1] - y, self.end[0] - x, self.end[1] - y
        b, c, twice = bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)
        dx, dy = (cy * b - by * c) / twice, (bx * c - cx * b) / twice
        return Circle((x + dx, y + dy), math.hypot(dx, dy))

    @property
    def sweep(self) -> float:
        """Return the angle through which the edge turns, positive to the left."""
        if not self.via:
            return 0.0
        circle = self.circle
        turn = (circle.angle_of(self.end) - circle.angle_of(self.start)) % math.tau
        return turn if offset_from(self.start, self.end, self.via) < 0 else turn - math.tau

    @property
    def length(self) -> float:
        return self.circle.radius * abs(self.sweep) if self.via else math.dist(self.start, self.end)

    @property
    def middle(self) -> Point:
        if self.via:
            return self.circle.at(self.circle.angle_of(self.start) + self.sweep / 2)
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    def chords(self, sagitta: float) -> list[Point]:
        """Return points along the edge, from its start up to but without its end.

        The chords between them stray at most `sagitta` from the edge.
        """
        if not self.via:
            return [self.start]
        circle, sweep = self.circle, self.sweep
        step = min(math.sqrt(8 * sagitta / circle.radius), math.pi / 16)
        count, first = min(math.ceil(abs(sweep) / step), _MOST_CHORDS), circle.angle_of(self.start)
        return [self.start, *(circle.at(first + sweep * n / count) for n in range(1, count))]


Path: TypeAlias = tuple[Edge, ...]


def offset_from(start: Point, end: Point, point: Point) -> float:
    """Return how far `point` lies to the left of the line from `start` to `end`."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    size = math.hypot(dx, dy)
    return (dx * (point[1] - start[1]) - dy * (point[0] - start[0])) / size if size else 0.0


def edge_through(start: Point, via: Point, end: Point) -> Edge:
    """Return the arc through three points, or a straight edge if they are in line."""
    return Edge(start, end, via if abs(offset_from(start, end, via)) > NOISE else None)


def polyline(points: Iterable[Point]) -> Path:
    """Return a path of straight edges through the points, skipping repeated points."""
    edges: list[Edge] = []
    previous = None
    for point in points:
        if previous is None:
            previous = point
        elif math.dist(previous, point) > NOISE / 10:
            edges.append(Edge(previous, point))
            previous = point
    return tuple(edges)


def closed(path: Path) -> Path:
    """Return the path with a straight edge back to its start, unless it already ends there."""
    return path + polyline([path[-1].end, path[0].start]) if path else path


def reversed_path(path: Path) -> Path:
    return tuple(Edge(edge.end, edge.start, edge.via) for edge in reversed(path))


def mapped(path: Path, move: Callable[[Point], Point]) -> Path:
    """Return the path with `move` applied to its points. Arcs stay true only if `move` keeps angles."""
    return tuple(Edge(move(edge.start), move(edge.end), edge.via and move(edge.via)) for edge in path)


def flattened(path: Path, sagitta: float = FINE) -> list[Point]:
    """Return points along the path, so that no chord strays more than `sagitta` from an arc."""
    return [point for edge in path for point in edge.chords(sagitta)] + [edge.end for edge in path[-1:]]


def signed_area(loop: Path) -> float:
    """Return the area within the loop, which is positive if the loop runs counter-clockwise."""
    area = 0.0
    x, y = loop[0].start if loop else (0.0, 0.0)
    for edge in loop:
        area += (edge.start[0] - x) * (edge.end[1] - y) - (edge.end[0] - x) * (edge.start[1] - y)
        if edge.via:
            area += edge.circle.radius**2 * (edge.sweep - math.sin(edge.sweep))
    return area / 2
