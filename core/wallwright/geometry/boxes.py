"""The commonest openings are boxes through a straight wall, and their area needs no mesh."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.solids import Extrusion, Solid

_HAIR = 1e-9


def area_of_boxes(voids: Sequence[Solid], solid: Solid, line: Line) -> float | None:
    """Return the area that the voids take from an upright solid of even thickness.

    It is None unless they are separate boxes that go right through it, clear of its mitres.
    """
    base = solid.base
    if solid.cuts or not (isinstance(base, Extrusion) and base.footprint and base.profile.is_convex_polygon):
        return None
    along, across, heights = _measured(base, line)
    low, high, bottom, top = min(across), max(across), min(heights), max(heights)
    faces = [[a for a, t in zip(along, across, strict=True) if abs(t - face) < _HAIR] for face in (low, high)]
    first, last = max(map(min, faces)) - _HAIR, min(map(max, faces)) + _HAIR
    rectangles = []
    for void in voids:
        if void.cuts or not isinstance(void.base, Extrusion) or not void.base.profile.is_convex_polygon:
            return None
        (x0, x1), (y0, y1), (z0, z1), is_box = _box_round(void.base, line)
        if not (is_box and y0 < low + _HAIR and y1 > high - _HAIR and first < x0 and x1 < last):
            return None
        rectangles.append((x0, x1, max(z0, bottom), min(z1, top)))
    if any(
        a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3] for a, b in combinations(rectangles, 2)
    ):
        return None
    return sum((x1 - x0) * max(z1 - z0, 0.0) for x0, x1, z0, z1 in rectangles)


@lru_cache(maxsize=64)  # each layer of a wall asks about the same voids
def _box_round(void: Extrusion, line: Line) -> tuple[Point, Point, Point, bool]:
    """Return from where to where a void reaches along the line, across it and up, and if it fills that."""
    (x0, x1), (y0, y1), (z0, z1) = ((min(each), max(each)) for each in _measured(void, line))
    return (x0, x1), (y0, y1), (z0, z1), (x1 - x0) * (y1 - y0) * (z1 - z0) - void.volume < _HAIR


def _measured(extrusion: Extrusion, line: Line) -> tuple[list[float], list[float], list[float]]:
    """Return how far along the line, across it and up each corner lies."""
    points, (dx, dy) = extrusion.vertices, line.heading
    return (
        [x * dx + y * dy for x, y, _ in points],
        [y * dx - x * dy for x, y, _ in points],
        [z for _, _, z in points],
    )
