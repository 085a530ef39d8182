"""Finds the one clipped vertical extrusion that holds a stack of layers, however they were modelled."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wallwright.geometry import curves, regions, volumes
from wallwright.geometry.axes import Arc, Axis, Line, patch
from wallwright.geometry.curves import Point
from wallwright.geometry.merging import same_cuts
from wallwright.geometry.regions import Region
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid
from wallwright.geometry.transforms import IDENTITY, Array, angle_between, area_normals, transform_at, unit
from wallwright.geometry.volumes import Volume

# A shape that needs more cuts than this is faceted, and clippings do not describe it.
_MOST_CUTS = 64
_NEARLY_PARALLEL = math.radians(25)
_ON_FACE = 3 * curves.COARSE


class Band(NamedTuple):
    """A Band holds the solids of a layer between two distances from the axis. A gap has no solids."""

    low: float
    high: float
    solids: Sequence[Solid]


def envelope_of(bands: Sequence[Band], axis: Axis, voids: Volume) -> Solid | None:
    """Return one solid that holds all the bands, or None if their footprints do not form one outline.

    The solid may hold more than the bands do, but never less.
    """
    outlines = regions.union(_footprints(sorted(bands, key=lambda band: band.low), axis))
    if len(outlines) != 1:
        return None
    solids = [solid for band in bands for solid in band.solids]
    footprint = Region(outlines[0].outer)
    if all(
        solid.is_clipped_extrusion and same_cuts(solid.cuts, solids[0].cuts) and _plan(solid)
        for solid in solids
    ):
        heights = np.concatenate([solid.bounds[:, 2] for solid in solids])
        return Solid(_upright(footprint, heights.min(), heights.max()), solids[0].cuts)
    whole = volumes.union_of(solids)
    _, _, bottom, _, _, top = whole.bounding_box()
    base = _upright(footprint, bottom, top)
    return Solid(base, clippings_of(base, whole, axis, voids))


def likely_axis(parts: Sequence[Sequence[Solid]]) -> Axis:
    """Guess the axis of a wall that has none, from the solids of each of its parts.

    The result is an arc if the parts' longest edge is one, and else the line across which they are thinnest.
    """
    import shapely

    edges = [edge for part in parts for solid in part if (plan := _plan(solid)) for edge in plan.outer]
    longest = max(edges, key=lambda edge: edge.length, default=None)
    if longest and longest.via:
        circle = longest.circle
        ends = (longest.start, longest.sweep), (longest.end, -longest.sweep)
        return max(
            (Arc(circle, circle.angle_of(p), sweep) for p, sweep in ends), key=lambda arc: arc.heading[0]
        )
    clouds = [np.concatenate([solid.base.points[:, :2] for solid in part]) for part in parts]
    hull = shapely.get_coordinates(shapely.MultiPoint(np.concatenate(clouds)).convex_hull)
    runs = sorted(np.diff(hull, axis=0).tolist(), key=lambda run: -math.hypot(*run))[:4]
    headings = [unit((x, y, 0.0) if (round(x, 9), y) > (0, 0) else (-x, -y, 0.0))[:2] for x, y in runs]

    def thickness(heading: Point) -> float:
        return float(sum(np.ptp(cloud @ Line(heading=heading).left) for cloud in clouds))

    best = min(headings, key=thickness, default=(1.0, 0.0))
    # A pier may be thicker than it is long.
    slack = 2.0 if abs(best[0]) < 1e-6 else 1.0
    line = Line() if thickness((1.0, 0.0)) <= slack * thickness(best) + _ON_FACE else Line(heading=best)
    nearest = min((line.across(point) for point in hull.tolist()), key=abs)
    return Line(line.at(0.0, nearest), line.heading) if abs(nearest) > 1.0 else line


def is_upright(body: list[Solid]) -> bool:
    """Return whether the body is made only of vertical extrusions, clipped or not."""
    return all(s.is_clipped_extrusion and isinstance(s.base, Extrusion) and s.base.footprint for s in body)


def is_upward(body: list[Solid]) -> bool:
    """Return whether the body is upright, and all of its extrusions are swept from the bottom up."""
    return is_upright(body) and all(isinstance(s.base, Extrusion) and s.base.sweep[2] > 0 for s in body)


def _plan(solid: Solid) -> Region | None:
    return solid.base.footprint if isinstance(solid.base, Extrusion) else None


def _upright(footprint: Region, bottom: float, top: float) -> Extrusion:
    return Extrusion(footprint, transform_at((0.0, 0.0, bottom)), float(top - bottom))


def _footprints(bands: list[Band], axis: Axis) -> list[Region]:
    """Return the footprints of the layers, with patches over the gaps and over the bays of a frame."""
    filled = [(band, _outlines(band.solids)) for band in bands if band.solids]
    faces = [
        (_reach(outlines, axis, band.low), _reach(outlines, axis, band.high)) for band, outlines in filled
    ]
    found = [outline for _, outlines in filled for outline in outlines]
    for (band, outlines), ends in zip(filled, faces, strict=True):
        if len(outlines) > 1 or any(outline.holes for outline in outlines):
            found.append(patch(axis, band.low, band.high, *ends))
    # A crack within the tolerance is no gap between the bands, but still one between their outlines.
    inner = [edge for band, outlines in filled for edge in _within(band, outlines, axis)][1:-1]
    edges = [bands[0].low, filled[0][0].low, *inner, filled[-1][0].high, bands[-1].high]
    reaches = [faces[0][0], *(reach for pair in faces for reach in pair), faces[-1][1]]
    for (low, high), ends in list(zip(pairwise(edges), pairwise(reaches), strict=True))[::2]:
        if high - low > regions.SLIVER / 10:
            found.append(patch(axis, low, high, *ends))
    return found


def _within(band: Band, outlines: list[Region], axis: Axis) -> Point:
    """Return the distances from the axis between which the outlines lie in their band."""
    across = [axis.across(edge.start) for outline in outlines for edge in outline.outer]
    return max(band.low, min(across)), min(band.high, max(across))


def _outlines(solids: Sequence[Solid]) -> list[Region]:
    plans = [None if solid.cuts else _plan(solid) for solid in solids]
    if all(plans) or all(
        solid.is_clipped_extrusion and _plan(solid) and same_cuts(solid.cuts, solids[0].cuts)
        for solid in solids
    ):
        return regions.union([plan for solid in solids if (plan := _plan(solid))])
    return regions.regions_of(volumes.shadow_of(volumes.union_of(solids)))


def _reach(outlines: list[Region], axis: Axis, across: float) -> Point:
    """Return the first and last distance along the axis at which the outlines touch the face at `across`."""
    corners = [edge.start for outline in outlines for edge in outline.outer]
    on_face = [point for point in corners if abs(axis.across(point) - across) < _ON_FACE]
    along = [axis.along(point) for point in (on_face if len(on_face) > 1 else corners)]
    return min(along), max(along)


def clippings_of(base: Extrusion, whole: Volume, axis: Axis, voids: Volume) -> tuple[HalfSpace, ...]:
    """Return half spaces, on the faces of `whole`, that cut into `base` but not into `whole`."""
    mesh = volumes.mesh_of(whole)
    cuts: list[HalfSpace] = []
    spare = volumes.volume_of(Solid(base)) - voids - whole
    for cut in _candidates(mesh.points, mesh.points[mesh.triangles], axis):
        if len(cuts) == _MOST_CUTS or not volumes.has_substance(spare):
            break
        removed = volumes.volume_of(Solid(base)) - volumes.volume_of(Solid(base, (cut,)))
        is_useful = volumes.has_substance(removed ^ spare) and not volumes.has_substance(removed ^ whole)
        if is_useful and not _is_opening(removed, voids, axis):
            cuts.append(cut)
            spare -= removed
    return _drawable(tuple(cuts))


def _drawable(cuts: tuple[HalfSpace, ...]) -> tuple[HalfSpace, ...]:
    """Return the cuts without those that facet a curve, which IfcOpenShell's kernel draws wrongly."""

    def is_facet(cut: HalfSpace) -> bool:
        angles = (angle_between(cut.normal, other.normal) for other in cuts)
        return sum(1e-4 < angle < _NEARLY_PARALLEL for angle in angles) > 1

    facets = [cut for cut in cuts if is_facet(cut)]
    return tuple(
        cut
        for cut in cuts
        if all(angle_between(cut.normal, each.normal) >= _NEARLY_PARALLEL for each in facets)
    )


def _is_opening(removed: Volume, voids: Volume, axis: Axis) -> bool:
    """Return whether the removed volume lies within one void, seen in elevation.

    A doorway is left for its void to cut, even if the void is too shallow.
    """

    def extent(volume: Volume) -> Array:
        points = np.array([(axis.along((x, y)), z) for x, y, z in volumes.mesh_of(volume).points.tolist()])
        return np.array([-points.min(axis=0), points.max(axis=0)])

    return any((extent(removed) <= extent(void) + _ON_FACE).all() for void in volumes.pieces_of(voids))


def _candidates(points: Array, triangles: Array, axis: Axis) -> Iterator[HalfSpace]:
    """Yield half spaces on the mesh's faces that are not vertical.

    Those that have all points behind them come first, and then those that do so over a stretch of the wall.
    """
    normals = area_normals(triangles)
    areas = np.linalg.norm(normals, axis=1)
    planes: dict[tuple[float, ...], list[int]] = {}
    for n in np.argsort(-areas):
        if areas[n] > 5e-7 and abs(normals[n, 2]) > 1e-3 * areas[n]:
            normal = normals[n] / areas[n]
            planes.setdefault(tuple(np.round([*normal, normal @ triangles[n, 0]], 4)), []).append(n)
    bounded = []
    for members in planes.values():
        x, y, z = triangles[members[0], 0].tolist()
        cut = HalfSpace((x, y, z), unit(normals[members[0]].tolist()))
        beyond = points[(points - cut.point) @ cut.normal > _ON_FACE]
        if not len(beyond):
            yield cut
        elif isinstance(axis, Line):
            bounded += _bounded(cut, triangles[members], beyond, points, axis)
    yield from bounded


def _bounded(cut: HalfSpace, faces: Array, beyond: Array, points: Array, axis: Line) -> list[HalfSpace]:
    """Return a bounded copy of the cut for each stretch of its faces that has no point `beyond` it."""

    def along(cloud: Array) -> Array:
        return np.asarray((cloud[..., :2] - axis.start) @ axis.heading)

    stretches: list[list[float]] = []
    for first, last in sorted(zip(along(faces).min(axis=1), along(faces).max(axis=1), strict=True)):
        if stretches and first <= stretches[-1][1] + _ON_FACE:
            stretches[-1][1] = max(stretches[-1][1], last)
        else:
            stretches.append([first, last])
    across = (points[:, :2] - axis.start) @ axis.left
    cuts = []
    wall_start, wall_end = along(points).min(), along(points).max()
    for first, last in stretches:
        if not ((along(beyond) > first + _ON_FACE) & (along(beyond) < last - _ON_FACE)).any():
            # A boundary right on the wall's faces or ends would leave a film, so it stands clear of them.
            start = first - 0.1 if first < wall_start + _ON_FACE else first
            end = last + 0.1 if last > wall_end - _ON_FACE else last
            outline = patch(axis, across.min() - 0.1, across.max() + 0.1, (start, end), (start, end))
            cuts.append(HalfSpace(cut.point, cut.normal, Extrusion(outline, IDENTITY, 1.0)))
    return cuts
