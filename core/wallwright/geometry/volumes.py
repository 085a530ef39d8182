"""Solids as manifold3d volumes, to be cut, joined and measured."""

import math
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from wallwright.geometry.curves import COARSE, offset_from, reversed_path, signed_area
from wallwright.geometry.regions import SLIVER, Region, Shape, polygons_of, welded
from wallwright.geometry.solids import Extrusion, HalfSpace, Mesh, Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import IDENTITY, Array, Transform, area_normals, inverse, transformed

Volume: TypeAlias = Any  # a manifold3d.Manifold

_FEW_PLANES = 16


class NotClosed(ValueError):
    """NotClosed is raised for a mesh that encloses no volume."""


def volume_of(solid: Solid) -> Volume:
    """Return the solid, less its cuts, as a manifold3d volume. Raises NotClosed for an open mesh."""
    volume = _extruded(solid.base) if isinstance(solid.base, Extrusion) else _enclosed(solid.base)
    planes, removed = [], []
    for cut in solid.cuts:
        if isinstance(cut, Solid):
            removed.append(volume_of(cut))
        elif cut.boundary:
            removed.append(_within_boundary(cut, cut.boundary, solid.base.points))
        else:
            planes.append(cut)
    volume = _trimmed(volume, planes)
    return volume - joined(removed) if removed else volume


def joined(volumes: Iterable[Volume]) -> Volume:
    import manifold3d

    return manifold3d.Manifold.batch_boolean(list(volumes), manifold3d.OpType.Add)


def union_of(solids: Iterable[Solid]) -> Volume:
    return joined(map(volume_of, solids))


def moved(volume: Volume, transform: Transform) -> Volume:
    # manifold3d never returns from subtracting a sum of empty volumes that has been transformed.
    return volume if volume.is_empty() else volume.transform(np.array(transform[:3]))


def has_substance(volume: Volume) -> bool:
    """Return whether the volume is more than a film left between faces that were meant to coincide."""
    return bool(2 * volume.volume() > SLIVER * volume.surface_area())


def is_thicker(volume: Volume, thickness: float) -> bool:
    """Return whether some part of the volume is thicker than `thickness` along each of x, y and z."""
    core = volume
    for shift in np.eye(3) * thickness:
        core = core ^ core.translate(tuple(shift))
    return has_substance(core)


def shadow_of(volume: Volume) -> Shape:
    """Return the shape that the volume covers in the xy plane."""
    import shapely

    mesh = mesh_of(volume)
    corners = mesh.points[mesh.triangles]
    # Each face that looks down lies under one that looks up.
    triangles = shapely.polygons(corners[area_normals(corners)[:, 2] > 0, :, :2])
    seen = triangles[shapely.area(triangles) > SLIVER * shapely.length(triangles) / 100]
    return welded(seen, NOISE)


def pieces_of(volume: Volume) -> list[Volume]:
    """Return the volume's separate lumps.

    A volume with a cavity stays whole, since the cavity would count as a lump.
    """
    pieces = volume.decompose()
    if any(piece.volume() < -1e-9 for piece in pieces):
        return [volume]
    return sorted(filter(has_substance, pieces), key=lambda piece: piece.bounding_box())


def mesh_of(volume: Volume, deviation: float = 0.0) -> Mesh:
    mesh = volume.to_mesh64()
    points = np.array(mesh.vert_properties, dtype=np.float64)[:, :3]
    return Mesh(points, np.array(mesh.tri_verts, dtype=np.int64), deviation)


def prism(shape: Shape, bottom: float, top: float, transform: Transform = IDENTITY) -> Volume:
    """Return the volume over a shape in the transform's xy plane, between two heights."""
    import shapely

    polygons = map(shapely.geometry.polygon.orient, polygons_of(shape))
    rings = [[shapely.get_coordinates(ring)[:-1] for ring in (p.exterior, *p.interiors)] for p in polygons]
    return _prism(rings, bottom, top, transform)


def _prism(polygons: list[list[Array]], bottom: float, top: float, transform: Transform) -> Volume:
    """Return the volume over the polygons. Each is a counter-clockwise ring, followed by its holes."""
    import manifold3d

    points: list[tuple[float, float, float]] = []
    triangles: list[tuple[int, int, int]] = []
    for rings in polygons:
        plan, first = [point for ring in rings for point in ring.tolist()], len(points)
        count = len(plan)
        points += [(x, y, height) for height in (bottom, top) for x, y in plan]
        for a, b, c in (np.asarray(manifold3d.triangulate(rings)) + first).tolist():
            triangles += [(c, b, a), (a + count, b + count, c + count)]
        for ring in rings:
            for here, ahead in pairwise([*range(first, first + len(ring)), first]):
                triangles += [(here, ahead, ahead + count), (here, ahead + count, here + count)]
            first += len(ring)
    if not points:
        return manifold3d.Manifold()
    return _enclosed(Mesh(np.array(points), np.array(triangles)).moved(transform))


def _swept(region: Region, bottom: float, top: float, transform: Transform, growth: float = 0.0) -> Volume:
    if not region.is_convex_polygon or region.area < NOISE:
        shape = region.faceted(COARSE)
        return prism(shape.buffer(growth, join_style="mitre") if growth else shape, bottom, top, transform)
    # Most regions are convex polygons, which need no shapely.
    loop = region.outer if signed_area(region.outer) > 0 else reversed_path(region.outer)
    corners = np.array([edge.start for edge in loop], dtype=np.float64)
    if growth:
        middle = corners.mean(axis=0)
        nearest = min(offset_from(edge.start, edge.end, (middle[0], middle[1])) for edge in loop)
        corners += (corners - middle) * growth / nearest
    return _prism([[corners]], bottom, top, transform)


def _extruded(extrusion: Extrusion) -> Volume:
    sheared = extrusion.transform.copy()
    sheared[:3, 2] = extrusion.sweep
    return _swept(extrusion.profile, 0.0, 1.0, sheared)


def _enclosed(mesh: Mesh) -> Volume:
    import manifold3d

    source = manifold3d.Mesh64(
        np.array(mesh.points, order="C"), np.array(mesh.triangles, dtype=np.uint64, order="C")
    )
    # Version 4 raises where version 3 sets a status.
    with suppress(getattr(manifold3d, "ManifoldError", ValueError)):
        volume = manifold3d.Manifold(source)
        if not volume.is_empty():
            return volume
    raise NotClosed("its faces do not enclose a solid")


def _trimmed(volume: Volume, cuts: list[HalfSpace]) -> Volume:
    """Return the volume less half spaces that have no boundary."""
    if len(cuts) <= _FEW_PLANES:
        for cut in cuts:
            volume = volume.trim_by_plane(tuple(-np.array(cut.normal)), -float(np.dot(cut.normal, cut.point)))
        return volume
    import manifold3d

    # Each cut takes as long as the volume has faces. So many are made by halves, in a box round it.
    low, high = np.reshape(volume.bounding_box(), (2, 3))
    halves = []
    for n, half in enumerate((cuts[: len(cuts) // 2], cuts[len(cuts) // 2 :]), 1):
        box = manifold3d.Manifold.cube(tuple(high - low + 2 * n)).translate(tuple(low - n))
        halves.append(_trimmed(box, half))
    return volume ^ halves[0] ^ halves[1]


def _within_boundary(cut: HalfSpace, boundary: Extrusion, around: Array) -> Volume:
    """Return as much of a bounded half space as reaches round the points."""
    heights = transformed(inverse(boundary.transform), around)[:, 2]
    return _between(cut, boundary, math.floor(heights.min()) - 1, math.ceil(heights.max()) + 1)


@lru_cache(maxsize=32)  # all the layers of a wall have the same cuts
def _between(cut: HalfSpace, boundary: Extrusion, bottom: int, top: int) -> Volume:
    # Exporters draw the boundary right on the wall's faces. Grown a little, it leaves no film standing.
    tube = _swept(boundary.profile, bottom, top, boundary.transform, 1e-7)
    return tube.trim_by_plane(tuple(cut.normal), float(np.dot(cut.normal, cut.point)))
