"""Slices a solid into bands across the wall. A slice of an extrusion stays an extrusion where it can."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from wallwright.geometry import volumes
from wallwright.geometry.axes import Arc, Axis, Line, Polyline, band
from wallwright.geometry.contact import clear_of
from wallwright.geometry.curves import COARSE, Circle, Edge, Point
from wallwright.geometry.regions import SLIVER, Region, Shape, regions_of, regions_within
from wallwright.geometry.sides import Sides, sides_of
from wallwright.geometry.solids import Extrusion, Mesh, Solid

# A band's open side, and its ends, stand this far clear of the solid.
_CLEARANCE = 0.25
_ON_FACE = 2 * COARSE


def sliced(solid: Solid, axis: Axis, bands: Sequence[Point], faces: Point) -> list[list[Solid]]:
    """Return the pieces of the solid in each band, which is a pair of distances across the axis.

    An outer band may reach to infinity. `faces` are the distances of the wall's two faces: where those are
    facets of a curve, the bands follow the facets. Raises NotClosed for an open mesh.
    """
    sides = sides_of([solid], axis)
    stations = _stations(solid, axis, faces)
    return [_slice(solid, axis, sides, low, high, stations) for low, high in bands]


def _stations(solid: Solid, axis: Axis, faces: Point) -> dict[float, list[float]]:
    """Return how far along the axis the corners of each face lie, if the faces are facets of a curve."""
    base = solid.base
    has_arcs = isinstance(base, Extrusion) and base.profile.circles
    if isinstance(axis, Line) or has_arcs or (isinstance(axis, Polyline) and axis.has_corners):
        return {}
    corners = {(x, y) for x, y, _ in base.points.tolist()}
    stations, sagitta = {}, 0.0
    for face in faces:
        on_face = sorted(
            (round(axis.along(p), 6), p) for p in corners if abs(axis.across(p) - face) < _ON_FACE
        )
        middles = (Edge(start, end).middle for (_, start), (_, end) in pairwise(on_face))
        sagitta = max([sagitta, *(abs(axis.across(middle) - face) for middle in middles)])
        if len(alongs := sorted({along for along, _ in on_face})) > 1:
            stations[face] = alongs
    return stations if sagitta > 2 * _ON_FACE else {}


def _faceted_band(
    axis: Axis, low: float, high: float, reach: Point, stations: dict[float, list[float]]
) -> Shape:
    """Return the shape between two distances, each faceted as the nearer face is."""

    def boundary(across: float) -> list[Point]:
        alongs = stations[min(stations, key=lambda face: abs(face - across))]
        points = [axis.at(along, across) for along in alongs]
        first = _beyond(points[1], points[0], alongs[0] - reach[0])
        return [first, *points, _beyond(points[-2], points[-1], reach[1] - alongs[-1])]

    return Region.within(boundary(low) + boundary(high)[::-1]).shape


def _beyond(start: Point, end: Point, distance: float) -> Point:
    share = distance / (math.dist(start, end) or 1.0)
    return end[0] + (end[0] - start[0]) * share, end[1] + (end[1] - start[1]) * share


def _slice(
    solid: Solid, axis: Axis, sides: Sides, low: float, high: float, stations: dict[float, list[float]]
) -> list[Solid]:
    if isinstance(axis, Line) and min(high, sides.high) - max(low, sides.low) < SLIVER:
        return []
    low, high = max(low, sides.low - _CLEARANCE), min(high, sides.high + _CLEARANCE)
    if high <= low:
        return []
    base, reach = solid.base, (sides.first - _CLEARANCE, sides.last + _CLEARANCE)
    if isinstance(axis, Line) and isinstance(base, Extrusion):
        pieces = _beside_line(base, axis, low, high)
        if pieces is not None:
            return [Solid(piece, solid.cuts) for piece in pieces]
    strip = _faceted_band(axis, low, high, reach, stations) if stations else band(axis, low, high, reach)
    if isinstance(base, Extrusion) and base.footprint:
        rings = [axis.ring(low), axis.ring(high)] if isinstance(axis, Arc) and not stations else []
        return [Solid(piece, solid.cuts) for piece in _within_plan(base, strip, rings)]
    heights = base.points[:, 2]
    cutter = volumes.prism(strip, heights.min() - 1, heights.max() + 1)
    is_curved = not (isinstance(axis, Line) or stations) or (
        isinstance(base, Extrusion) and bool(base.profile.circles)
    )
    deviation = max(COARSE if is_curved else 0.0, base.deviation if isinstance(base, Mesh) else 0.0)
    return [
        Solid(volumes.mesh_of(p, deviation)) for p in volumes.pieces_of(volumes.volume_of(solid) ^ cutter)
    ]


def _within_plan(base: Extrusion, strip: Shape, rings: list[Circle]) -> list[Extrusion]:
    """Return the pieces of an upright extrusion within a shape in plan, whose arcs lie on the rings."""
    import shapely

    (a, b, _, x), (c, d, _, y) = base.transform[:2].tolist()
    turn, shift = np.array([[a, b], [c, d]]), np.array([x, y])
    circles = [Circle(tuple(((ring.centre - shift) @ turn).tolist()), ring.radius) for ring in rings]
    return _within(base, shapely.transform(strip, lambda points: (points - shift) @ turn), circles)


def _beside_line(base: Extrusion, axis: Line, low: float, high: float) -> list[Extrusion] | None:
    left = np.array([*axis.left, 0.0])
    u, v, _, _ = (left @ base.transform[:3]).tolist()
    start, rise = axis.across((base.transform[0, 3], base.transform[1, 3])), float(left @ base.sweep)
    slope = math.hypot(u, v)
    if abs(rise) < SLIVER and slope > 1e-6:
        # The profile is swept within the wall's plane, so the band is a strip of the profile.
        strip = Line((0.0, 0.0), (v / slope, -u / slope))
        low, high = (low - start) / slope, (high - start) / slope
        if base.profile.is_convex_polygon:
            pieces = _convex_within(base.profile, strip, low, high)
            return [
                Extrusion(each, base.transform, base.depth, base.direction, base.source) for each in pieces
            ]
        along = [strip.along(edge.start) for edge in base.profile.outer]
        spare = 1 + sum(edge.length for edge in base.profile.outer if edge.via)
        reach = min(along) - spare, max(along) + spare
        return _within(base, band(strip, low, high, reach), [])
    if slope < 1e-6:
        # The profile is an elevation swept through the wall, so the band is a stretch of the sweep.
        first, last = sorted(min(max((each - start) / rise, 0.0), 1.0) for each in (low, high))
        transform = base.transform.copy()
        transform[:3, 3] += base.sweep * first
        return [replace(base, transform=transform, depth=base.depth * (last - first))]
    return None


def _convex_within(profile: Region, strip: Line, low: float, high: float) -> list[Region]:
    """Return the part of a convex profile between `low` and `high` across the strip.

    Most footprints are convex, and cutting one needs only a walk round it.
    """
    corners = []
    for (ax, ay), (bx, by), _ in profile.outer:
        a, b = strip.across((ax, ay)), strip.across((bx, by))
        if low <= a <= high:
            corners.append((ax, ay))
        shares = sorted((edge - a) / (b - a) for edge in (low, high) if min(a, b) < edge < max(a, b))
        corners += [(ax + (bx - ax) * share, ay + (by - ay) * share) for share in shares]
    return regions_within(corners)


def _within(base: Extrusion, strip: Shape, circles: list[Circle]) -> list[Extrusion]:
    profiles: list[Region] = regions_of(
        base.profile.shape.intersection(strip), circles + base.profile.circles
    )
    return [replace(base, profile=profile) for profile in profiles]


def survives(solid: Solid, voids: Sequence[Solid] = ()) -> bool:
    """Return whether the solid keeps some volume after its cuts and the voids. May raise NotClosed."""
    if not solid.cuts and not voids:
        return True
    corners = solid.base.points
    for cut in (*solid.cuts, *voids):
        corners = corners[clear_of(cut, corners)]
    return bool(len(corners)) or volumes.has_substance(volumes.volume_of(solid) - volumes.union_of(voids))
