"""Takes apart a roof that is one solid in several planes, as a gable or a hip is."""

from typing import NamedTuple

import numpy as np

from wallwright.geometry import volumes
from wallwright.geometry.prisms import facets_of
from wallwright.geometry.regions import SLIVER, grown, welded
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.tolerance import Tolerance
from wallwright.geometry.transforms import Array, Transform, Vector, area_normals, transform_at
from wallwright.geometry.volumes import NotClosed, Volume

# More planes than this are the facets of a curve.
_MOST_PLANES = 40
# A face whose normal rises by less than this is an upright side.
_PLUMB = 0.08


class _Plane(NamedTuple):
    """A plane holds the triangles that have one upward `normal` and lie at one `level` along it."""

    normal: Array
    level: float
    corners: Array
    area: float


def unfolded(solid: Solid, up: Vector, tolerance: Tolerance) -> list[Solid]:
    """Return a mesh for each plane of a solid that is folded and equally thick throughout, or else the solid.

    The pieces meet at mitres, and together they are the whole solid.
    """
    if _is_plainly_flat(solid):
        return [solid]
    try:
        whole = volumes.volume_of(solid)
    except NotClosed:
        return [solid]
    pairs = _pairs(whole, up, tolerance) if volumes.has_substance(whole) else []
    if all(top.normal @ pairs[0][0].normal > np.cos(tolerance.angle) for top, _ in pairs):
        return [solid]
    pieces, rest, plan = [], whole, transform_at(z=up)
    spaces = [(top, _around(top, bottom, plan, tolerance.length / 2)) for top, bottom in pairs]
    for n, (top, space) in enumerate(spaces):
        piece = rest ^ space
        for other, shared in ((each, piece ^ its) for each, its in spaces[n + 1 :]):
            if volumes.has_substance(shared):
                piece -= _beyond_mitre(shared, top, other)
        rest -= piece
        pieces += volumes.pieces_of(piece)
    if rest.volume() > 1e-5 * whole.volume():
        return [solid]
    return [Solid(volumes.mesh_of(piece)) for piece in pieces]


def _is_plainly_flat(solid: Solid) -> bool:
    base = solid.base
    if solid.cuts:
        return False
    if isinstance(base, Extrusion):
        # A fold shows in the profile only if that is a section, swept further than the profile is thick.
        return base.profile.is_convex_polygon or base.depth**2 < base.profile.area / 25
    return len(base.points) <= 8 or len(np.unique(np.round(base.points[:, 2], 6))) == 2


def _pairs(whole: Volume, up: Vector, tolerance: Tolerance) -> list[tuple[_Plane, _Plane]]:
    """Return each top plane with its underside, where they lie as far apart as the largest pair does."""
    corners, normals = facets_of(whole)
    rises = normals @ up
    tops = _planes(corners[rises > _PLUMB], normals[rises > _PLUMB], tolerance)
    bottoms = _planes(corners[rises < -_PLUMB], -normals[rises < -_PLUMB], tolerance)

    def depth(top: _Plane, bottom: _Plane) -> float:
        is_parallel = top.normal @ bottom.normal > np.cos(tolerance.angle)
        return top.level - float(bottom.corners[0, 0] @ top.normal) if is_parallel else 0.0

    thickness = min((depth(tops[0], b) for b in bottoms if tops and depth(tops[0], b) > SLIVER), default=0.0)
    pairs = ((top, bottom) for top in tops for bottom in bottoms if thickness)
    return [pair for pair in pairs if not tolerance.exceeded_by(depth(*pair) - thickness)]


def _planes(corners: Array, normals: Array, tolerance: Tolerance) -> list[_Plane]:
    """Return the planes of the triangles, the largest first, or none if they are too many."""
    sizes = np.linalg.norm(area_normals(corners), axis=1)
    planes, is_left = list[_Plane](), sizes > 0
    while is_left.any():
        if len(planes) == _MOST_PLANES:
            return []
        largest = int((sizes * is_left).argmax())
        normal, level = normals[largest], float(corners[largest, 0] @ normals[largest])
        is_in = is_left & (np.abs(corners @ normal - level).max(axis=1) <= tolerance.length / 4)
        planes.append(_Plane(normal, level, corners[is_in], float(sizes[is_in].sum())))
        is_left &= ~is_in
    return sorted(planes, key=lambda plane: -plane.area)


def _around(top: _Plane, bottom: _Plane, plan: Transform, margin: float) -> Volume:
    """Return the space between two planes that has one of their triangles plumb above or below it."""
    import shapely

    corners = np.concatenate([top.corners, bottom.corners]) @ plan[:3, :3]
    outline = grown(welded(shapely.polygons(corners[:, :, :2]), SLIVER), SLIVER / 100)
    column = volumes.prism(outline, corners[:, :, 2].min() - 1, corners[:, :, 2].max() + 1, plan)
    below = column.trim_by_plane(tuple(-top.normal), -top.level - margin)
    return below.trim_by_plane(tuple(bottom.normal), bottom.level - margin)


def _beyond_mitre(shared: Volume, own: _Plane, other: _Plane) -> Volume:
    """Return what lies on the other's side of the mitre, where a point is equally far below both tops."""
    across, level = other.normal - own.normal, other.level - own.level
    size = float(np.linalg.norm(across)) * np.sign(level - own.corners.mean(axis=(0, 1)) @ across)
    return (
        shared.trim_by_plane(tuple(across / size), level / size) if abs(size) > 1e-6 else volumes.joined([])
    )
