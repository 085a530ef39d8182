"""Polygons in plan as manifold3d cross-sections, which are cut and joined several times as fast as shapely's.

Their operators are + for the union, - for the difference and ^ for the intersection.
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from wallwright.geometry import curves
from wallwright.geometry.curves import Circle, Path, Point
from wallwright.geometry.regions import Region, regions_of, regions_within
from wallwright.geometry.transforms import Array, Transform

Plan: TypeAlias = Any  # a manifold3d.CrossSection

# Exporters leave cracks and films of up to twice this between faces that are meant to coincide.
HAIR = 2.5e-5


def from_rings(rings: Iterable[Sequence[Sequence[float]]] = ()) -> Plan:
    """Return the plan within the counter-clockwise rings, and outside the clockwise ones."""
    import manifold3d

    loops = list(rings)
    return manifold3d.CrossSection(loops) if loops else manifold3d.CrossSection()


def within(corners: Sequence[Point]) -> Plan:
    """Return the polygon with these corners, in either order."""
    return from_rings([_turning(corners, 1)])


def plan_of(region: Region) -> Plan:
    outer, *holes = (_corners(loop) for loop in (region.outer, *region.holes))
    return from_rings([_turning(outer, 1), *(_turning(hole, -1) for hole in holes)])


def regions_in(plan: Plan, circles: Sequence[Circle] = ()) -> list[Region]:
    """Return the plan's pieces without slivers, with arcs where their edges follow one of the circles."""
    found = []
    for piece in (each for whole in plan.decompose() for each in _unpinched(whole)):
        rings = [[(x, y) for x, y in ring.tolist()] for ring in piece.to_polygons()]
        if len(rings) == 1 and not circles:
            found += regions_within(rings[0])
        elif rings:
            import shapely

            outer, *holes = sorted(rings, key=_area, reverse=True)
            found += regions_of(shapely.Polygon(outer, holes), circles)
    return sorted(found, key=lambda region: region.outer[0].start)


def corners_of(plan: Plan) -> Array:
    return np.concatenate([np.empty((0, 2)), *plan.to_polygons()])


def perimeter_of(plan: Plan) -> float:
    return (float(grown(plan, HAIR).area()) - float(plan.area())) / HAIR


def moved(plan: Plan, transform: Transform) -> Plan:
    """Return the plan after a transform that keeps it level and does not mirror it."""
    (a, b, _, x), (c, d, _, y), *_ = transform.tolist()
    return plan.transform(((a, b, x), (c, d, y)))


def united(plans: Iterable[Plan]) -> Plan:
    first, *rest = list(plans) or [from_rings()]
    return sum(rest, first)


def grown(plan: Plan, by: float) -> Plan:
    """Return the plan offset outward, or inward by a negative distance, with its corners kept sharp."""
    import manifold3d

    return plan.offset(by, manifold3d.JoinType.Miter, 1e3)


def welded(plans: Iterable[Plan]) -> Plan:
    """Return the union of the plans, without the cracks that rounding leaves between them."""
    return grown(grown(united(plans), HAIR), -HAIR)


def trimmed(plan: Plan) -> Plan:
    """Return the plan without the films and spikes that rounding leaves where two edges should coincide."""
    return plan if plan.is_empty() else grown(grown(plan, -HAIR), HAIR)


def is_film(plan: Plan, thickness: float = 2 * HAIR) -> bool:
    """Tell whether the plan is nowhere thicker than this."""
    return bool(plan.area() < thickness**2 or grown(plan, -thickness / 2).is_empty())


def coincide(first: Plan, second: Plan) -> bool:
    """Tell whether two plans differ by no more than films."""
    return is_film(first - second) and is_film(second - first)


def _unpinched(plan: Plan) -> list[Plan]:
    """Return the pieces that only a point holds together, since kernels misdraw such a profile."""
    pieces = grown(plan, -HAIR).decompose() if plan.num_vert() > 4 else ()
    return [grown(piece, HAIR) for piece in pieces] if len(pieces) > 1 else [plan]


def _corners(loop: Path) -> list[Point]:
    return curves.flattened(loop)[:-1] if any(edge.via for edge in loop) else [edge.start for edge in loop]


def _area(ring: Sequence[Point]) -> float:
    x0, y0 = ring[0]
    pairs = zip(ring, [*ring[1:], ring[0]], strict=True)
    return sum((ax - x0) * (by - y0) - (bx - x0) * (ay - y0) for (ax, ay), (bx, by) in pairs) / 2


def _turning(ring: Sequence[Point], turn: int) -> Sequence[Point]:
    return ring if not ring or _area(ring) * turn >= 0 else ring[::-1]
