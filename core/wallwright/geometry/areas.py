"""The area of a wall's face, on any shape.

It is the mean of the two sides, each seen square to the wall. So a mitred wall is measured at its middle, a
recess or a pilaster changes nothing, and a hole that goes right through takes its area away.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wallwright.geometry import volumes
from wallwright.geometry.axes import Arc, Axis, Line, Polyline, lefts_at
from wallwright.geometry.legs import Legs, legs_of
from wallwright.geometry.sides import sides_of
from wallwright.geometry.solids import Extrusion, HalfSpace, Mesh, Solid
from wallwright.geometry.tolerance import NOISE, Tolerance
from wallwright.geometry.transforms import Array, Transform, area_normals, inverse, transform_at
from wallwright.geometry.volumes import Volume

# These are cosines of the angle between a facet's normal and the direction across the wall.
_PARALLEL = math.cos(math.radians(3))
_NEARLY_PARALLEL = math.cos(math.radians(15))
_MOSTLY_PARALLEL = math.cos(math.radians(38))
_SQUARE = 0.02
# A body that reaches further across its axis may well run another way, or lie flat.
_THICKEST = 0.8


def even_thickness(solid: Solid, axis: Axis, tolerance: Tolerance) -> float | None:
    """Return the thickness of an extrusion that surely has no other. Its area is volume over that."""
    base = solid.base
    if not isinstance(base, Extrusion) or not all(_cuts_across(cut, axis) for cut in solid.cuts):
        return None
    sides = sides_of([solid], axis)
    thickness, margin = sides.thickness, min(tolerance.length, sides.thickness / 4)
    if not 0 < thickness <= _THICKEST:
        return None
    if not sides.stretches:
        is_elevation = isinstance(axis, Line) and abs(base.transform[:2, 2] @ axis.left) > 1 - 1e-9
        return thickness if is_elevation else None
    for edge in sides.stretches:
        is_on_face = edge.high - sides.low <= margin or sides.high - edge.low <= margin
        is_end = edge.high - edge.low >= thickness - margin and edge.length < 4 * thickness
        if not (is_on_face or is_end):
            return None
    return None if base.profile.holes else thickness


def passes_through(void: Solid, solid: Solid, axis: Axis) -> bool:
    """Tell whether the void surely leaves no recess in the solid, having no corner between its faces."""
    if void.cuts or not isinstance(axis, Line):
        return False
    dx, dy = axis.left
    own = [x * dx + y * dy for x, y, _ in solid.base.vertices]
    low, high = min(own) + 1e-6, max(own) - 1e-6
    return not any(low < x * dx + y * dy < high for x, y, _ in void.base.vertices)


def elevation_of(line: Line) -> Transform:
    """Return the transform from a straight wall's elevation, with z to the right, to its coordinates."""
    (x, y), (dx, dy) = line.start, line.heading
    return transform_at((x, y, 0.0), z=(dy, -dx, 0.0), x=(dx, dy, 0.0))


def seen_in_elevation(volume: Volume, line: Line) -> Volume:
    return volume.transform(np.array(inverse(elevation_of(line))[:3]))


def _cuts_across(cut: HalfSpace | Solid, axis: Axis) -> bool:
    """Tell whether the cut shapes an edge of the wall, and neither a face nor a ledge."""
    if isinstance(cut, Solid) or cut.boundary:
        return False
    if isinstance(axis, Line):
        return abs(cut.normal[0] * axis.left[0] + cut.normal[1] * axis.left[1]) < _MOSTLY_PARALLEL
    return math.hypot(*cut.normal[:2]) < _MOSTLY_PARALLEL


def weighted_median(values: Array, weights: Array, share: float = 0.5) -> float:
    """Return the value below which this share of the weight lies."""
    order = np.argsort(values)
    shares = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(shares, shares[-1] * share)]])


@dataclass(frozen=True, eq=False)
class Facets:
    """These are the triangles of a closed mesh, as measured from an axis."""

    mesh: Mesh
    axis: Axis
    tolerance: Tolerance

    @cached_property
    def corners(self) -> Array:
        return self.mesh.points[self.mesh.triangles]

    @cached_property
    def normals(self) -> Array:
        """Give each triangle's outward normal, whose length is its area."""
        return area_normals(self.corners)

    @cached_property
    def sizes(self) -> Array:
        return np.asarray(np.maximum(np.linalg.norm(self.normals, axis=1), 1e-30))

    @cached_property
    def seen(self) -> Array:
        """Give the area of each triangle as seen from the left. It is negative where that is its back."""
        lefts = lefts_at(self.axis, self.corners.mean(axis=1)[:, :2])
        return np.asarray((self.normals[:, :2] * lefts).sum(axis=1))

    @cached_property
    def cosines(self) -> Array:
        return np.asarray(np.abs(self.seen) / self.sizes)

    @cached_property
    def distances(self) -> Array:
        """Give the distance from the axis of each corner of each triangle."""
        across = np.array([self.axis.across((x, y)) for x, y, _ in self.mesh.points.tolist()])
        return np.asarray(across[self.mesh.triangles])

    @cached_property
    def main_faces(self) -> tuple[float, float]:
        """Give the distances at which most of the right side and most of the left side lie."""
        return self._faces_at(0.0)

    @property
    def middle(self) -> float:
        """Give the distance half way between the outer faces, even where the body is hollow."""
        return sum(self._faces_at(0.25)) / 2

    def _faces_at(self, bias: float) -> tuple[float, float]:
        """Return the median distance of each side, or that which lies further out by this share of it."""
        faces = []
        for sign, extreme in ((-1, self.distances.min()), (1, self.distances.max())):
            side = (self.seen * sign > 0) & (self.cosines > _MOSTLY_PARALLEL)
            levels = np.sort(self.distances[side], axis=1)[:, 1]
            share = 0.5 + sign * bias
            faces.append(weighted_median(levels, self.sizes[side], share) if side.any() else float(extreme))
        return faces[0], faces[1]

    @cached_property
    def has_parallel_faces(self) -> bool:
        """Tell whether at least half of each side lies in its main face."""
        for sign, level in zip((-1, 1), self.main_faces, strict=True):
            side = self.seen * sign > 0
            in_face = side & (np.abs(self.distances - level).max(axis=1) <= self.tolerance.length)
            if not side.any() or 2 * self.sizes[in_face].sum() < np.abs(self.seen[side]).sum():
                return False
        return True

    @property
    def area(self) -> float:
        return float(np.abs(self.seen[self._faces]).sum() / 2 * math.hypot(1, self.lean))

    @cached_property
    def _faces(self) -> NDArray[np.bool_]:
        return np.asarray((self.cosines > _SQUARE) & ~self._edges())

    def _edges(self) -> NDArray[np.bool_]:
        """Tell which triangles lie in a plane that runs from face to face, as a mitre does."""
        edges = np.zeros(len(self.seen), dtype=bool)
        # Without parallel faces, a plane at a slight angle is a face that tapers.
        limit = _PARALLEL if self.has_parallel_faces else _NEARLY_PARALLEL
        slanted = np.flatnonzero((self.cosines > _SQUARE) & (self.cosines < limit))
        if not len(slanted):
            return edges
        (low, high), normals = self.main_faces, self.normals[slanted] / self.sizes[slanted, None]
        offsets = (normals * self.corners[slanted, 0]).sum(axis=1)
        _, planes = np.unique(
            np.round(np.column_stack([normals, offsets]), 3) + 0.0, axis=0, return_inverse=True
        )
        planes = planes.reshape(-1)
        nearest, furthest = np.full(len(slanted), np.inf), np.full(len(slanted), -np.inf)
        np.minimum.at(nearest, planes, self.distances[slanted].min(axis=1))
        np.maximum.at(furthest, planes, self.distances[slanted].max(axis=1))
        margin = max(self.tolerance.length, (high - low) / 20)
        edges[slanted] = ((nearest <= low + margin) & (furthest >= high - margin))[planes]
        # A face that leans far also runs from one distance to the other. Unlike a sloping top, it is nearly
        # all of its side, or has its like on the other.
        sloping = edges & (np.abs(self.normals[:, 2]) > 0.1 * self.sizes)
        sides = (np.maximum(self.seen * sign, 0.0) for sign in (-1, 1))
        shares = [side[sloping].sum() / (side.sum() or 1.0) for side in sides]
        return edges & ~sloping if max(shares) > 0.9 or min(shares) > 0.4 else edges

    @cached_property
    def lean(self) -> float:
        """Give the tangent of the angle by which both sides lean the same way."""
        sides = (self._faces & (self.seen * sign > 0) for sign in (-1, 1))
        right, left = (self.normals[side, 2].sum() / (self.seen[side].sum() or 1.0) for side in sides)
        return float(min(abs(right), abs(left))) if right * left > 0 else 0.0


class Gauge:
    """A gauge measures the face of a body, and of what is left of that body after its openings.

    `is_odd` says that the body does not stand along the axis, but turns corners or lies flat. It is then
    measured along its own outline, or from above.
    """

    def __init__(self, body: Volume, axis: Axis, tolerance: Tolerance, trusts_axis: bool) -> None:
        self._axis, self._tolerance, self._body = axis, tolerance, body
        facets, (_, _, bottom, _, _, top) = self._facets(body), body.bounding_box()
        plan = body.project()
        self._plan, self._trusts_axis = plan, trusts_axis
        is_wide = np.ptp(facets.distances) > _THICKEST
        self._lies_flat = bool(is_wide and top - bottom < self._legs.thickness / 4)
        # A stud or a pier may be deeper than it is long, and still turns no corner.
        self._turns = bool(is_wide or plan.area() < 0.95 * plan.hull().area()) and self._legs.turn
        self._middle = 0.0 if isinstance(axis, Line) else facets.middle
        self._skin = min(tolerance.length, float(np.ptp(facets.distances)) / 10)
        # Leaves that stand this far apart are walls side by side.
        if is_wide and not self._turns and len(plan.decompose()) > 1:
            self._turns = facets.area > 1.1 * self._silhouette(body, facets)
        self.is_odd = self._lies_flat or self._turns
        self.area = self._area(body, facets)
        if not self.is_odd and facets.has_parallel_faces:
            self.thickness = facets.main_faces[1] - facets.main_faces[0]
        else:
            self.thickness = body.volume() / self.area if self.area else 0.0

    def area_of(self, remains: Volume) -> float:
        """Return the area of what openings leave. A film that one leaves on a face does not count."""
        if remains.is_empty():
            return 0.0
        facets = self._facets(remains)
        area = self._area(remains, facets, self._skin)
        # A film adds to the faces, and to the area but not to the volume.
        is_light = area * self._body.volume() > self.area * remains.volume() + NOISE
        if (is_light or facets.area > area + NOISE) and isinstance(self._axis, Line) and not self.is_odd:
            whole, left = (self._area_of_core(each, self._axis) for each in (self._body, remains))
            area = min(area, max(self.area - (whole - left), 0.0) if left else 0.0)
        return min(area, self.area)

    def _area_of_core(self, volume: Volume, axis: Line) -> float:
        """Return the area of the volume where it is thicker than a skin."""
        core = volume ^ volume.translate((*(each * self._skin for each in axis.left), 0.0))
        return 0.0 if core.is_empty() else self._area(core, self._facets(core))

    @cached_property
    def _legs(self) -> Legs:
        return legs_of(self._plan.simplify(1e-6).to_polygons(), self._axis, self._trusts_axis)

    def _facets(self, volume: Volume) -> Facets:
        return Facets(volumes.mesh_of(volume), self._axis, self._tolerance)

    def _area(self, volume: Volume, facets: Facets, skin: float = 0.0) -> float:
        if self._lies_flat:
            return float(volume.project().area())
        if self._turns:
            seen = np.abs(
                (facets.normals[:, :2] * self._legs.lefts_at(facets.corners.mean(axis=1))).sum(axis=1)
            )
            return float(seen[seen > _MOSTLY_PARALLEL * facets.sizes].sum() / 2)
        # The inner faces of a hollow body are no more wall, so nothing has more area than its outline.
        return min(facets.area, self._silhouette(volume, facets, skin) * math.hypot(1, facets.lean))

    def _silhouette(self, volume: Volume, facets: Facets, skin: float = 0.0) -> float:
        """Return the area that the volume covers in elevation, without a skin this thick on either side."""
        if isinstance(self._axis, Line):
            flat = seen_in_elevation(volume, self._axis)
        elif (flat := _unrolled(facets, self._middle)) is None:
            return math.inf
        if skin:
            _, _, back, _, _, front = flat.bounding_box()
            flat = flat.trim_by_plane((0, 0, 1), back + skin).trim_by_plane((0, 0, -1), skin - front)
        return float(flat.project().area())


def _unrolled(facets: Facets, across: float) -> Volume | None:
    """Return the elevation of a bent body, true to length at this distance. A closed ring has none."""
    axis = facets.axis
    if isinstance(axis, Arc):
        axis = replace(axis, circle=axis.ring(across))
    else:
        path = axis.parallel(across, 0.0, axis.length)
        axis = Polyline((path[0].start, *(edge.end for edge in path)))
    points = np.array(
        [(axis.along((x, y)), z, -axis.across((x, y))) for x, y, z in facets.mesh.points.tolist()]
    )
    # No triangle is much longer once unrolled, unless it spans the seam of a ring.
    reach = np.linalg.norm(np.ptp(facets.corners[:, :, :2], axis=1), axis=1)
    if (np.ptp(points[facets.mesh.triangles, 0], axis=1) > 2 * reach + 2 * _THICKEST).any():
        return None
    return volumes.volume_of(Solid(Mesh(points, facets.mesh.triangles)))
