"""Tests of whether solids touch. Most cases are settled without building a volume."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from wallwright.geometry import curves, volumes
from wallwright.geometry.curves import Path, Point
from wallwright.geometry.regions import SLIVER
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid, gap_between
from wallwright.geometry.transforms import Array, Vector

_CLEARANCE = 10 * SLIVER


def in_contact(some: Sequence[Solid], others: Sequence[Solid], margin: float) -> bool:
    """Return whether any of `some` overlaps any of `others`, or comes within `margin` of it.

    Raises NotClosed if that has to be measured on an open mesh.
    """
    near = []
    for a, b, middle in _near_pairs(some, others, margin):
        if _surely_holds(a, middle) and _surely_holds(b, middle):
            return True
        near.append((a, b))
    return any(
        volumes.volume_of(a).min_gap(volumes.volume_of(b), 2 * margin + 1e-6) <= margin for a, b in near
    )


def clear_of(cut: HalfSpace | Solid, points: Array) -> NDArray[np.bool_]:
    """Return a mask of the points that the cut surely does not remove."""
    if isinstance(cut, Solid):
        return _outside(cut.bounds, points)
    clear = np.asarray((points - cut.point) @ cut.normal < -_CLEARANCE)
    if cut.boundary and not clear.all():
        transform = cut.boundary.transform
        outline = np.array(curves.flattened(cut.boundary.profile.outer, curves.COARSE))
        in_plan = (points - transform[:3, 3]) @ transform[:3, :2]
        clear |= _outside(np.array([outline.min(axis=0), outline.max(axis=0)]), in_plan)
    return clear


def spared_points(solid: Solid) -> Array:
    """Return points of the solid that its cuts surely do not remove.

    The points tried are its corners and, for an extrusion, the middles of its profile's edges at both ends.
    """
    points = solid.base.points
    if isinstance(solid.base, Extrusion):
        loops = points.reshape(2, -1, 3)
        points = np.concatenate([points, *(loops + np.roll(loops, 1, axis=1)) / 2])
    for cut in solid.cuts:
        points = points[clear_of(cut, points)]
    return points


def _outside(bounds: Array, points: Array) -> NDArray[np.bool_]:
    return np.asarray(((points < bounds[0] - _CLEARANCE) | (points > bounds[1] + _CLEARANCE)).any(axis=1))


def _near_pairs(
    some: Sequence[Solid], others: Sequence[Solid], margin: float
) -> Iterator[tuple[Solid, Solid, Vector]]:
    """Yield each pair of solids whose bounding boxes meet, with the middle of the boxes' overlap."""
    for a in some:
        for b in others:
            if gap_between(a.box, b.box) <= margin:
                x, y, z = ((max(p, r) + min(q, s)) / 2 for p, q, r, s in zip(*a.box, *b.box, strict=True))
                yield a, b, (x, y, z)


def _surely_holds(solid: Solid, point: Vector) -> bool:
    return (
        isinstance(solid.base, Extrusion)
        and _extrusion_holds(solid.base, point)
        and all(clear_of(cut, np.array([point]))[0] for cut in solid.cuts)
    )


def _extrusion_holds(extrusion: Extrusion, point: Vector) -> bool:
    (a, b, c, u), (d, e, f, v), (g, h, i, w), _ = extrusion.transform.tolist()
    u, v, w = point[0] - u, point[1] - v, point[2] - w
    x, y, z = a * u + d * v + g * w, b * u + e * v + h * w, c * u + f * v + i * w
    dx, dy, dz = extrusion.direction
    travel = z / dz
    start = x - travel * dx, y - travel * dy
    loops = extrusion.profile.outer, *extrusion.profile.holes
    return 0 <= travel <= extrusion.depth and sum(_crossings(loop, start) for loop in loops) % 2 == 1


def _crossings(loop: Path, point: Point) -> int:
    """Return how often a ray from the point along +x crosses the loop."""
    x, y = point
    corners = curves.flattened(loop, curves.COARSE)
    return sum(
        (ay > y) != (by > y) and x < ax + (y - ay) * (bx - ax) / (by - ay)
        for (ax, ay), (bx, by) in pairwise(corners)
    )
