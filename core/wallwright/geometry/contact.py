"""Whether solids touch. Most cases are settled without building a volume."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from wallwright.geometry import curves, volumes
from wallwright.geometry.curves import Path, Point
from wallwright.geometry.frames import Array
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid


def in_contact(some: Sequence[Solid], others: Sequence[Solid], margin: float) -> bool:
    """Whether one of each overlap, or come within the margin. Raises NotClosed."""
    near = []
    for a, b, middle in _near_pairs(some, others, margin):
        if _surely_holds(a, middle) and _surely_holds(b, middle):
            return True
        near.append((a, b))
    return any(
        volumes.volume_of(a).min_gap(volumes.volume_of(b), 2 * margin + 1e-6) <= margin for a, b in near
    )


def _near_pairs(
    some: Sequence[Solid], others: Sequence[Solid], margin: float
) -> Iterator[tuple[Solid, Solid, Array]]:
    """Those whose bounding boxes meet, and the middle of where they do."""
    for a in some:
        for b in others:
            low, high = np.maximum(a.bounds[0], b.bounds[0]), np.minimum(a.bounds[1], b.bounds[1])
            if (low - high).max() <= margin:
                yield a, b, (low + high) / 2


def _surely_holds(solid: Solid, point: Array) -> bool:
    return (
        isinstance(solid.base, Extrusion)
        and _extrusion_holds(solid.base, point)
        and all(isinstance(cut, HalfSpace) and (point - cut.point) @ cut.normal < 0 for cut in solid.cuts)
    )


def _extrusion_holds(extrusion: Extrusion, point: Array) -> bool:
    x, y, z = ((point - extrusion.frame[:3, 3]) @ extrusion.frame[:3, :3]).tolist()
    dx, dy, dz = extrusion.direction
    travel = z / dz
    start = x - travel * dx, y - travel * dy
    loops = extrusion.profile.outer, *extrusion.profile.holes
    return 0 <= travel <= extrusion.depth and sum(_crossings(loop, start) for loop in loops) % 2 == 1


def _crossings(loop: Path, point: Point) -> int:
    """How often a ray from the point along +x crosses the loop."""
    x, y = point
    corners = curves.flattened(loop, curves.COARSE)
    return sum(
        (ay > y) != (by > y) and x < ax + (y - ay) * (bx - ax) / (by - ay)
        for (ax, ay), (bx, by) in pairwise(corners)
    )
