"""The room that is left in a wall. Members are cut to fit it, so none can overlap or stand outside."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from wallwright.framing.members import Box, Member, Role
from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.regions import Shape, polygons_of
from wallwright.geometry.tolerance import NOISE

Segment = tuple[Point, Point]

# An end is sawn to at most two faces, as under a ridge. Against any other shape it is cut square.
_MOST_FACES = 2


class _Obstacle(NamedTuple):
    box: Box
    edges: list[Segment]


class _Blockage(NamedTuple):
    """A _Blockage is a stretch of a blank that edges cross. Its edges are given as (along, across)."""

    first: float
    last: float
    edges: list[Segment]


def edges_of(shape: Shape) -> list[Segment]:
    """Return the edges of the shape, each directed so that the shape lies to its left."""
    from shapely.geometry.polygon import orient

    polygons = map(orient, polygons_of(shape))
    return [edge for p in polygons for ring in (p.exterior, *p.interiors) for edge in pairwise(ring.coords)]


class Space:
    """A Space holds the members placed in a wall so far, and cuts new ones to the room that is left.

    A blank is a member before it is cut. Pieces of it that are shorter than `shortest` are dropped.
    """

    def __init__(self, outline: Shape, voids: Iterable[Shape], shortest: float) -> None:
        self.box = Box(*outline.bounds)
        self.boundary = edges_of(outline)
        self.members: list[Member] = []
        self._shortest = shortest
        self._obstacles = [_Obstacle(Box(*void.bounds), edges_of(void)) for void in voids]

    def place(self, members: Iterable[Member]) -> None:
        """Add the members to the frame, so that they are in the way of later ones."""
        for member in members:
            self.members.append(member)
            self._obstacles.append(
                _Obstacle(member.box, list(pairwise((*member.outline, member.outline[0]))))
            )

    def upright(self, role: Role, left: float, thickness: float) -> list[Member]:
        """Return the pieces that fit of an upright blank as tall as the wall."""
        edge = Line((left + thickness, self.box.bottom), (0.0, 1.0), self.box.height)
        return self.fit(role, edge, thickness)

    def level(self, role: Role, bottom: float, thickness: float, span: Point | None = None) -> list[Member]:
        """Return the pieces that fit of a level blank, which covers `span` or else the whole wall."""
        left, right = span or (self.box.left, self.box.right)
        return self.fit(role, Line((left, bottom), (1.0, 0.0), right - left), thickness)

    def fit(self, role: Role, edge: Line, thickness: float, leans: Point = (0.0, 0.0)) -> list[Member]:
        """Return the pieces of a blank that lie in free space at their full thickness, without placing them.

        The blank lies to the left of `edge`. `leans` says how far each of its end cuts runs along the edge.
        """
        ends = [
            ((at, 0.0), (at + lean, thickness)) for at, lean in zip((0.0, edge.length), leans, strict=True)
        ]
        box = Box.around(tuple(edge.at(*point) for end in ends for point in end))
        near = self._near(box)
        crossings = _crossings(edge, thickness, self._edges(near))
        pieces = []
        for before, after in pairwise(_blockages([*ends, *crossings])):
            middle = (before.last + after.first) / 2
            is_long = after.first - before.last > NOISE and leans[0] / 2 < middle < edge.length + leans[1] / 2
            if is_long and self._is_free(edge.at(middle, thickness / 2), near):
                outline = [*_end(after, thickness, 1), *_end(before, thickness, -1)[::-1]]
                pieces.append(sawn(role, edge, thickness, outline))
        return [piece for piece in pieces if piece.length > self._shortest - NOISE]

    def plumb_faces(self, left: float, right: float) -> list[Box]:
        """Return the vertical edges of the outline, voids and members strictly between `left` and `right`."""
        edges = self._edges(self._near(self.box._replace(left=left, right=right)))
        return [
            Box.around((a, b))
            for a, b in edges
            if left + NOISE < a[0] < right - NOISE and abs(a[0] - b[0]) < NOISE
        ]

    def _near(self, box: Box) -> list[_Obstacle]:
        left, bottom, right, top = box
        return [
            each
            for each in self._obstacles
            if (b := each.box)[0] < right and b[2] > left and b[1] < top and b[3] > bottom
        ]

    def _edges(self, obstacles: list[_Obstacle]) -> list[Segment]:
        return self.boundary + [edge for obstacle in obstacles for edge in obstacle.edges]

    def _is_free(self, point: Point, near: list[_Obstacle]) -> bool:
        x, y = point
        around = (edges for (x0, y0, x1, y1), edges in near if x0 <= x <= x1 and y0 <= y <= y1)
        return _encloses(self.boundary, point) and not any(_encloses(edges, point) for edges in around)


def sawn(role: Role, edge: Line, thickness: float, outline: Sequence[Point]) -> Member:
    """Return the member with this outline, whose points are given as (along, across) from `edge`."""
    first, last = min(outline)[0], max(outline)[0]
    own_edge = Line(edge.at(first), edge.heading, last - first)
    return Member(role, own_edge, thickness, tuple(edge.at(*point) for point in outline))


def _crossings(blank: Line, thickness: float, edges: list[Segment]) -> Iterator[Segment]:
    """Yield the part of each edge within the blank's thickness, as (along, across) with across rising."""
    (x, y), (dx, dy) = blank.start, blank.heading
    for (ax, ay), (bx, by) in edges:
        low, high = (ay - y) * dx - (ax - x) * dy, (by - y) * dx - (bx - x) * dy
        if (low < NOISE and high < NOISE) or (low > thickness - NOISE and high > thickness - NOISE):
            continue
        first, last = (ax - x) * dx + (ay - y) * dy, (bx - x) * dx + (by - y) * dy
        crossing = ((first, low), (last, high)) if low <= high else ((last, high), (first, low))
        (first, low), (last, high) = crossing
        yield (
            (_along_at(crossing, 0.0), 0.0) if low < 0 else (first, low),
            (_along_at(crossing, thickness), thickness) if high > thickness else (last, high),
        )


def _along_at(crossing: Segment, across: float) -> float:
    (first, low), (last, high) = crossing
    return first + (last - first) * (across - low) / (high - low)


def _blockages(crossings: list[Segment]) -> list[_Blockage]:
    blockages: list[_Blockage] = []
    for first, last, crossing in sorted((min(c[0][0], c[1][0]), max(c[0][0], c[1][0]), c) for c in crossings):
        if blockages and first <= blockages[-1].last + NOISE:
            before = blockages[-1]
            before.edges.append(crossing)
            blockages[-1] = _Blockage(before.first, max(before.last, last), before.edges)
        else:
            blockages.append(_Blockage(first, last, [crossing]))
    return blockages


def _end(blockage: _Blockage, thickness: float, towards: int) -> list[Point]:
    """Return the corners of a member's end that runs up to a blockage.

    The end is bevelled if the member's whole thickness meets the blockage, and is else cut square.
    """
    nearest = blockage.first if towards > 0 else blockage.last
    square = [(nearest, 0.0), (nearest, thickness)]
    if blockage.last - blockage.first < NOISE:
        return square
    corners = sorted({0.0, thickness, *(across for edge in blockage.edges for _, across in edge)})
    points: list[Point] = []
    previous = None
    for low, high in pairwise(corners):
        if high - low < NOISE:
            continue
        middle = (low + high) / 2
        faces = [edge for edge in blockage.edges if edge[0][1] < middle < edge[1][1]]
        met = _foremost(faces, low, high, towards)
        if met is None or (points and abs(_along_at(met, low) - points[-1][0]) > 10 * NOISE):
            return square
        if not points:
            points.append((_along_at(met, low), 0.0))
        elif met == previous:
            points.pop()
        points.append((_along_at(met, high), high))
        previous = met
    reach = [towards * (along - nearest) for along, _ in points]
    if len(points) > _MOST_FACES + 1 or min(reach) > NOISE or max(reach) < 10 * NOISE:
        return square
    return [*points[:-1], (points[-1][0], thickness)]


def _foremost(faces: list[Segment], low: float, high: float, towards: int) -> Segment | None:
    """Return the face that is met first all the way from `low` to `high`, or None if no face is."""
    reaches = [(towards * _along_at(face, low), towards * _along_at(face, high)) for face in faces]
    for face, (at_low, at_high) in zip(faces, reaches, strict=True):
        if all(at_low < other[0] + NOISE and at_high < other[1] + NOISE for other in reaches):
            return face
    return None


def _encloses(edges: list[Segment], point: Point) -> bool:
    x, y = point
    passed = (
        (ay > y) != (by > y) and x < ax + (bx - ax) * (y - ay) / (by - ay) for (ax, ay), (bx, by) in edges
    )
    return sum(passed) % 2 == 1
