"""Bodies that are thin one way, as slabs, roofs and coverings are: their normal, their area, their holes.

A plate is measured in a frame whose z is its normal.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wallwright.geometry import volumes
from wallwright.geometry.areas import Facets, elevation_of, weighted_median
from wallwright.geometry.axes import Line
from wallwright.geometry.chains import heads_of
from wallwright.geometry.leaning import face_normals
from wallwright.geometry.solids import Extrusion, Mesh, Solid
from wallwright.geometry.tolerance import NOISE, Tolerance
from wallwright.geometry.transforms import Array, Transform, Vector, unit
from wallwright.geometry.volumes import NotClosed, Volume

# This stands a plate on its edge as a wall along x, so that its z becomes the distance from that axis.
ON_EDGE: Transform = elevation_of(Line()) @ np.diag([1.0, -1.0, -1.0, 1.0])

# These are cosines of the angle between two normals.
_SAME = math.cos(math.radians(0.1))
_PARALLEL = math.cos(math.radians(0.5))
_SMOOTH = math.cos(math.radians(25))
_PLUMB = math.cos(math.radians(85))
_MOST_TRIED = 24


def normal_of(solids: Sequence[Solid], up: Vector) -> Vector:
    """Return the direction in which the solids show most face. It points upward, where it can.

    A level face counts for more than an upright one, since a narrow strip of floor may be deeper than wide.
    """
    normals = np.concatenate([face_normals(_after_cuts(solid)) for solid in solids])
    sizes = np.linalg.norm(normals, axis=1)
    normals, sizes = normals[sizes > 0], sizes[sizes > 0]
    if not len(sizes):
        return up
    units, reach = normals / sizes[:, None], np.cumsum(sizes)
    tried = units[np.searchsorted(reach, (np.arange(_MOST_TRIED) + 0.5) * (reach[-1] / _MOST_TRIED))]
    cosines = tried @ units.T
    signs = np.sign(cosines) * (np.abs(cosines) > _SAME)
    best = signs[((np.abs(signs) @ sizes) * (1 + 3 * (tried @ up) ** 4)).argmax()]
    normal = np.array(unit((best @ normals).tolist()))
    rise = normal @ up
    sign = np.sign(rise if abs(rise) > _PLUMB else normal[np.abs(normal).argmax()])
    return unit((np.round(normal * sign, 12) + 0.0).tolist())


def _after_cuts(solid: Solid) -> Extrusion | Mesh:
    with suppress(NotClosed):
        if solid.cuts:
            return volumes.mesh_of(volumes.volume_of(solid))
    return solid.base


@dataclass(frozen=True, eq=False)
class Plate:
    """A plate is a volume in the frame of its normal. `up` is where the world's up points in that frame."""

    volume: Volume
    up: Vector
    tolerance: Tolerance

    @cached_property
    def facets(self) -> Facets:
        return Facets(volumes.mesh_of(self.volume).moved(ON_EDGE), Line(), self.tolerance)

    @cached_property
    def is_flat(self) -> bool:
        """Tell whether its faces are two parallel planes, whatever its edges, ribs and recesses are like."""
        sizes, is_parallel = self.facets.sizes, self.facets.cosines > _PARALLEL
        if not self.facets.has_parallel_faces:
            return False
        most = sizes[is_parallel].sum() / 4
        is_aslant = ~is_parallel & ~self._is_plumb
        return bool(sizes[is_aslant].sum() < most / 5 or sizes[is_aslant & self._is_wide].sum() < most)

    @property
    def is_stepped(self) -> bool:
        """Tell whether it is far deeper than it is thick, as a ceiling with a bulkhead or a casing is."""
        _, _, low, _, _, high = self.volume.bounding_box()
        return bool((high - low) * self.area > 4 * self.volume.volume())

    @property
    def is_tapered(self) -> bool:
        """Tell whether just one of its faces is a plane, as in a floor that is laid to falls."""
        sizes, facets = self.facets.sizes, self.facets
        sides = [(facets.seen * sign > 0) & (facets.cosines > _PARALLEL) for sign in (-1, 1)]
        levels = facets.distances.mean(axis=1)
        planes = (
            side & (np.abs(levels - weighted_median(levels[side], sizes[side])) <= self.tolerance.length)
            for side in sides
            if side.any()
        )
        return not self.is_flat and any(sizes[plane].sum() > 0.9 * self.area for plane in planes)

    @cached_property
    def area(self) -> float:
        """Give the mean of the true areas of its two faces."""
        return self.area_of(self.volume)

    @property
    def thickness(self) -> float:
        if self.is_flat:
            return self.facets.main_faces[1] - self.facets.main_faces[0]
        return float(self.volume.volume() / self.area) if self.area else 0.0

    def area_of(self, remains: Volume) -> float:
        """Return the area of what openings leave of it. A film that one leaves on a face does not count."""
        if remains.is_empty():
            return 0.0
        left = self if remains is self.volume else Plate(remains, self.up, self.tolerance)
        if not self.is_flat and (area := left._area_of_sheets()):
            return area
        _, _, low, _, _, high = self.volume.bounding_box()
        skin = 0.0 if left is self else min(self.tolerance.length, (high - low) / 10)
        core = remains.trim_by_plane((0, 0, 1), low + skin).trim_by_plane((0, 0, -1), skin - high)
        # The inner faces of a hollow plank are no more floor, so nothing has more area than its outline.
        return min(left.facets.area, float((core if skin else remains).project().area()))

    def holes(self, openings: Sequence[Volume]) -> Volume:
        """Return what would fill its holes: those where an opening stands, and any that it surrounds."""
        if not self.is_flat:
            return volumes.joined([])
        body, (low, high) = self.volume, self.facets.main_faces
        within = (each ^ body.hull() ^ _between(body, low, high) for each in openings)
        cut = [each for each in within if volumes.has_substance(each) and _is_cut_from(body, each)]
        return volumes.joined([*cut, *self._surrounded()])

    def _surrounded(self) -> list[Volume]:
        import manifold3d

        body, (low, high) = self.volume, self.facets.main_faces
        rings = [ring[::-1] for ring in body.slice((low + high) / 2).to_polygons() if _turning(ring) < 0]
        if not rings:
            return []
        # Within its faces, however rough they are, no film joins one empty space to the next.
        misses = np.abs(self.facets.distances[..., None] - (low, high)).min(axis=-1)
        inset = min(float(misses[misses <= self.tolerance.length].max(initial=0.0)), (high - low) / 10) + 1e-8
        near, far = low + inset, high - inset
        marks = manifold3d.CrossSection(rings).extrude(inset + NOISE).translate((0, 0, (low + high) / 2))
        # Each filling reaches a little into the body, so that no crack is left round it.
        shifts = [(x * (inset + NOISE), y * (inset + NOISE), low) for x in (-3, 3) for y in (-3, 3)]
        fillings = (
            space.translate((0, 0, -near)).scale((1, 1, (high - low) / (far - near)))
            for space in (_between(body, near, far) - body).decompose()
            if (space ^ marks).volume() > 0.5 * space.slice((low + high) / 2).area() * (inset + NOISE) > 0
            and np.ptp(space.bounding_box()[2::3]) > far - near - NOISE
        )
        return [filling.translate(shift) for filling in fillings for shift in shifts]

    def _area_of_sheets(self) -> float:
        return float(self.facets.sizes[self._is_wide & ~self._is_plumb].sum() / 2)

    @cached_property
    def _is_plumb(self) -> NDArray[np.bool_]:
        """Tell which triangles are upright sides of a plate that lies. One that stands has none."""
        rises = np.abs(self.facets.normals @ (ON_EDGE[:3, :3] @ self.up)) / self.facets.sizes
        return np.asarray((rises < _PLUMB) & (abs(self.up[2]) > _PLUMB))

    @cached_property
    def _is_wide(self) -> NDArray[np.bool_]:
        """Tell which triangles lie in a smooth sheet that is no narrow edge, nor the lining of a hole."""
        facets = self.facets
        sheets, rims = _sheets(facets)
        areas = np.bincount(sheets, facets.sizes)
        spans = np.linalg.norm([np.bincount(sheets, each) for each in facets.normals.T], axis=0)
        thickness = 2 * self.volume.volume() / facets.sizes.sum()
        return np.asarray(((areas > thickness * np.bincount(sheets, rims)) & (spans > 0.3 * areas))[sheets])


def _sheets(facets: Facets) -> tuple[NDArray[np.int64], Array]:
    """Return the number of the smooth sheet that each triangle lies in, and its share of that one's rim."""
    triangles, units = facets.mesh.triangles, facets.normals / facets.sizes[:, None]
    edges = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1).reshape(-1, 2))
    # In a closed mesh each edge comes twice.
    twins = np.lexsort(edges.T).reshape(-1, 2)
    sides = twins // 3
    is_smooth = (units[sides[:, 0]] * units[sides[:, 1]]).sum(axis=1) > _SMOOTH
    ends = facets.mesh.points[edges[twins[~is_smooth, 0]]]
    lengths = np.repeat(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), 2)
    rims = np.bincount(sides[~is_smooth].ravel(), lengths, minlength=len(triangles))
    return np.array(heads_of(len(triangles), sides[is_smooth].tolist())), np.asarray(rims, dtype=np.float64)


def _between(body: Volume, low: float, high: float) -> Volume:
    """Return a box between two heights that reaches beyond the body all round."""
    import manifold3d

    x0, y0, _, x1, y1, _ = body.bounding_box()
    return manifold3d.Manifold.cube((x1 - x0 + 2, y1 - y0 + 2, high - low)).translate((x0 - 1, y0 - 1, low))


def _is_cut_from(body: Volume, opening: Volume) -> bool:
    """Tell whether the body lacks the opening's space because that has been cut out of it."""
    return not volumes.is_thicker(opening ^ body, 0.001) and bool(opening.min_gap(body, 0.002) <= 0.001)


def _turning(ring: Array) -> float:
    """Return twice the area within the ring, which is negative where it runs clockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - y[:-1] @ x[1:])
