"""Areas of the plane. Shapely cuts and joins them as polygons, and their arcs are then found again."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any, TypeAlias

import numpy as np

from wallwright.geometry import curves
from wallwright.geometry.curves import FINE, Circle, Edge, Path, Point
from wallwright.geometry.tolerance import NOISE

Shape: TypeAlias = Any  # a shapely geometry

# A piece thinner than this is what rounding left over, not material.
SLIVER = 2e-5
# As a multiple of the distance that a shape is grown by.
_LONGEST_MITRE = 1e3


@dataclass(frozen=True)
class Region:
    """A Region is an area of the plane, within one closed path and outside its holes."""

    outer: Path
    holes: tuple[Path, ...] = ()

    @classmethod
    def within(cls, corners: Iterable[Point]) -> "Region":
        """Return the polygon with these corners."""
        return cls(curves.closed(curves.polyline(corners)))

    @property
    def edges(self) -> Path:
        return sum(self.holes, self.outer)

    @cached_property
    def area(self) -> float:
        return abs(curves.signed_area(self.outer)) - sum(abs(curves.signed_area(hole)) for hole in self.holes)

    @property
    def circles(self) -> list[Circle]:
        return [edge.circle for edge in self.edges if edge.via]

    @cached_property
    def is_convex_polygon(self) -> bool:
        """Return whether the region is a convex polygon of at most eight edges, without holes."""
        if self.holes or len(self.outer) > 8 or any(edge.via for edge in self.outer):
            return False
        offsets = [curves.offset_from(a.start, a.end, b.start) for a in self.outer for b in self.outer]
        return min(offsets) > -NOISE or max(offsets) < NOISE

    @cached_property
    def shape(self) -> Shape:
        """Return the region as a finely faceted shapely geometry."""
        return self.faceted(FINE)

    def faceted(self, sagitta: float) -> Shape:
        """Return the region as a valid shapely polygon, or several where the outline touches itself."""
        import shapely

        outer, *holes = (curves.flattened(loop, sagitta)[:-1] for loop in (self.outer, *self.holes))
        if len(outer) < 3:
            return shapely.Polygon()
        polygon = shapely.Polygon(outer, [hole for hole in holes if len(hole) > 2])
        return polygon if polygon.is_valid else shapely.MultiPolygon(polygons_of(shapely.make_valid(polygon)))

    def mapped(self, move: Callable[[Point], Point]) -> "Region":
        return Region(curves.mapped(self.outer, move), tuple(curves.mapped(h, move) for h in self.holes))

    def straightened(self) -> "Region":
        """Return the region with its arcs replaced by chords."""
        outer, *holes = (curves.polyline(curves.flattened(loop)) for loop in (self.outer, *self.holes))
        return Region(outer, tuple(holes))


def polygons_of(shape: Shape) -> list[Shape]:
    """Return the polygons in a shapely geometry, leaving out its lines and points."""
    if shape.geom_type == "Polygon":
        return [] if shape.is_empty else [shape]
    return [polygon for part in getattr(shape, "geoms", ()) for polygon in polygons_of(part)]


def regions_of(shape: Shape, circles: Sequence[Circle] = ()) -> list[Region]:
    """Return the shape's pieces without slivers, with arcs where their edges follow one of the circles."""
    regions = []
    for polygon in polygons_of(shape):
        if 2 * polygon.area > SLIVER * polygon.length:
            outer = _loop(polygon.exterior, circles, turning=1)
            holes = [_loop(ring, circles, turning=-1) for ring in polygon.interiors]
            if _has_width(outer):
                regions.append(Region(outer, tuple(filter(_has_width, holes))))
    return sorted(regions, key=lambda region: region.outer[0].start)


def without_stray_holes(region: Region) -> list[Region]:
    """Return what its holes leave of the region if they overlap or cross its outline, and else no regions."""
    import shapely

    outer, *holes = (Region(loop).shape for loop in (region.outer, *region.holes))
    left = outer.difference(shapely.union_all(holes))
    taken_twice = left.area - (outer.area - sum(hole.area for hole in holes))
    return regions_of(left, region.circles) if taken_twice > SLIVER * left.length else []


def regions_within(corners: Sequence[Point]) -> list[Region]:
    """Return a list of the one simple polygon with these corners, or an empty list if it is a sliver."""
    outer = _tidied(curves.closed(curves.polyline(corners)), (), turning=1)
    return [Region(outer)] if _has_width(outer) else []


def union(regions: Sequence[Region]) -> list[Region]:
    """Return the regions joined, also across the hairline cracks that rounding leaves between them."""
    if len(regions) < 2:
        return list(regions)
    circles = [circle for region in regions for circle in region.circles]
    return regions_of(welded([region.shape for region in regions], 2 * FINE if circles else NOISE), circles)


def welded(shapes: Sequence[Shape], crack: float) -> Shape:
    """Return the union of the shapes, with gaps of up to twice `crack` between them closed."""
    import shapely

    wider = shapely.union_all(grown(list(shapes), crack))
    closed = grown(wider, -crack)
    # Now and then GEOS shrinks a shape with spiky corners to nothing.
    if wider.area - closed.area > 10 * crack * wider.length:
        return shapely.union_all(list(shapes), grid_size=crack)
    return closed


def grown(shapes: Shape | list[Shape], by: float) -> Shape:
    """Return the shapes offset outward, or inward by a negative distance, with their corners kept sharp."""
    import shapely

    # Rounding leaves knots of tiny edges at corners, and the mitre of one would be a long spike.
    shapes = shapely.simplify(shapes, abs(by) / _LONGEST_MITRE, preserve_topology=False)
    # GEOS divides by zero to mitre edges that are in line, and then does the right thing.
    with np.errstate(divide="ignore", invalid="ignore"):
        return shapely.buffer(shapes, by, join_style="mitre", mitre_limit=_LONGEST_MITRE)


def _has_width(loop: Path) -> bool:
    return 2 * abs(curves.signed_area(loop)) > SLIVER * sum(edge.length for edge in loop)


def _loop(ring: Shape, circles: Sequence[Circle], turning: int) -> Path:
    import shapely

    corners = shapely.get_coordinates(ring).tolist()
    return _tidied(curves.polyline((x, y) for x, y in corners), circles, turning)


def _tidied(loop: Path, circles: Sequence[Circle], turning: int) -> Path:
    """Return the loop with its arcs restored and no needless corners, starting at its leftmost corner.

    It runs counter-clockwise if `turning` is 1, and clockwise if it is -1.
    """
    if curves.signed_area(loop) * turning < 0:
        loop = curves.reversed_path(loop)
    loop = _without_needless_corners(_with_arcs(loop, circles) if circles else loop)
    starts = [(round(x * 1e7), round(y * 1e7)) for (x, y), _, _ in loop]
    first = starts.index(min(starts)) if starts else 0
    return loop[first:] + loop[:first]


def _with_arcs(loop: Path, circles: Sequence[Circle]) -> Path:
    """Return the loop with an arc in place of each run of chords that follows one of the circles."""

    def circle_under(edge: Edge) -> Circle | None:
        points = edge.start, edge.middle, edge.end
        return next((c for c in circles if all(c.distance_to(p) < 4 * FINE for p in points)), None)

    followed = [(circle_under(edge), edge) for edge in loop]
    first = next((n for n in range(len(loop)) if followed[n][0] != followed[n - 1][0]), 0)
    found: list[tuple[Circle | None, Edge]] = []
    for circle, group in groupby(followed[first:] + followed[:first], key=lambda pair: pair[0]):
        run = tuple(edge for _, edge in group)
        if circle is None or len(run) < 2:
            found += [(None, edge) for edge in run]
            continue
        halves = [run[: len(run) // 2], run[len(run) // 2 :]]
        for part in halves if sum(edge.length for edge in run) > 1.9 * math.pi * circle.radius else [run]:
            via = circle.at(circle.angle_of(part[len(part) // 2].start))
            found.append((circle, Edge(part[0].start, part[-1].end, via)))
    corners = [_corner(found[n - 1], found[n]) for n in range(len(found))]
    return tuple(
        curves.edge_through(start, edge.via, end) if edge.via else Edge(start, end)
        for (_, edge), start, end in zip(found, corners, [*corners[1:], *corners[:1]], strict=True)
    )


def _corner(before: tuple[Circle | None, Edge], after: tuple[Circle | None, Edge]) -> Point:
    """Return the corner between two edges. If one is a line and one an arc, it is moved onto the circle."""
    corner = after[1].start
    (circle, _), (other, line) = (before, after) if before[0] else (after, before)
    if circle is None or other is not None:
        return corner
    dx, dy = ((line.end[n] - line.start[n]) / line.length for n in (0, 1))
    x, y = corner[0] - circle.centre[0], corner[1] - circle.centre[1]
    outward = (x * dx + y * dy) / circle.radius
    shift = (circle.radius - math.hypot(x, y)) / outward if abs(outward) > 0.05 else 0.0
    return corner[0] + shift * dx, corner[1] + shift * dy


def _without_needless_corners(loop: Path) -> Path:
    edges: list[Edge] = []
    for edge in loop:
        edges.append(edge)
        while len(edges) > 1 and _run_straight(edges[-2], edges[-1]):
            edges[-2:] = [Edge(edges[-2].start, edges[-1].end)]
    while len(edges) > 2 and _run_straight(edges[-1], edges[0]):
        edges[0] = Edge(edges.pop().start, edges[0].end)
        if len(edges) > 2 and _run_straight(edges[0], edges[1]):
            edges[:2] = [Edge(edges[0].start, edges[1].end)]
    return tuple(edges)


def _run_straight(first: Edge, second: Edge) -> bool:
    """Tell whether two edges lie in one line. So do those of a whisker, which runs out and back."""
    if first.via or second.via:
        return False
    is_whisker = math.dist(first.start, second.end) < NOISE
    return is_whisker or abs(curves.offset_from(first.start, second.end, first.end)) < NOISE
