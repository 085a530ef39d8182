"""Turns a volume into the simplest solid that describes it."""

import numpy as np

from wallwright.geometry import volumes
from wallwright.geometry.regions import SLIVER, regions_of
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid
from wallwright.geometry.transforms import IDENTITY, Array, Transform, area_normals, inverse, transform_at
from wallwright.geometry.volumes import Volume

# These transforms sweep a profile along y, z and x.
_SWEEPS = transform_at(z=(0, 1, 0)), IDENTITY, transform_at(z=(1, 0, 0))
# IfcOpenShell's kernel misdraws a solid with shorter edges than this.
_SPECK = 1e-4
# Each two corners are compared, which for more than these would take too much memory.
_MOST_CORNERS = 2000


def as_solid(volume: Volume) -> Solid:
    """Return the volume as an extrusion if it is one, else as a clipped extrusion, and else as a mesh."""
    if prism := as_prism(volume):
        return Solid(prism)
    volume = _without_specks(volume)
    around = _enclosing_extrusion(volume, _SWEEPS[0])
    if around and _is_equal(volume.hull().volume(), volume):
        clipped = Solid(around, _sloping_faces(volume, around.transform[:3, 2]))
        if _is_equal(volumes.volume_of(clipped).volume(), volume):
            return clipped
    return Solid(volumes.mesh_of(volume))


def as_prism(volume: Volume) -> Extrusion | None:
    """Return the volume as a plain extrusion along x, y or z, or None if it is not one."""
    prisms = (_enclosing_extrusion(volume, transform) for transform in _SWEEPS)
    return next((prism for prism in prisms if prism and _is_filled(prism, volume)), None)


def facets_of(volume: Volume) -> tuple[Array, Array]:
    """Return the corners and the outward unit normals of the volume's triangles, leaving out needles."""
    mesh = volumes.mesh_of(volume)
    corners = mesh.points[mesh.triangles]
    normals = area_normals(corners)
    sizes = np.linalg.norm(normals, axis=1)
    sound = 2 * sizes > SLIVER * np.ptp(corners, axis=1).max(axis=1)
    return corners[sound], normals[sound] / sizes[sound, None]


def _without_specks(volume: Volume) -> Volume:
    """Return the volume without the tiny edges and faces that cuts leave where they all but meet."""

    def gathered(points: Array) -> Array:
        points = np.asarray(points)
        is_near = np.abs(points[:, None] - points).max(axis=2) < _SPECK
        return np.array(points[is_near.argmax(axis=1)])

    tidy = volume.warp_batch(gathered).simplify(_SPECK) if volume.num_vert() <= _MOST_CORNERS else volume
    return tidy if abs(tidy.volume() - volume.volume()) < 0.001 * volume.volume() else volume


def _enclosing_extrusion(volume: Volume, transform: Transform) -> Extrusion | None:
    """Return the extrusion along the transform's z that just holds the volume.

    The result is None unless the volume's shadow in that direction is one region.
    """
    turned = volume.transform(np.array(inverse(transform)[:3]))
    regions, bounds = regions_of(volumes.shadow_of(turned)), turned.bounding_box()
    if len(regions) != 1:
        return None
    return Extrusion(regions[0], transform @ transform_at((0.0, 0.0, bounds[2])), bounds[5] - bounds[2])


def _is_filled(prism: Extrusion, volume: Volume) -> bool:
    """Return whether the volume fills the prism round it. A sheet's bevel hardly shows in its volume."""
    if not _is_equal(prism.volume, volume):
        return False
    is_exact = prism.volume - volume.volume() < 1e-9
    return is_exact or not volumes.is_thicker(volumes.volume_of(Solid(prism)) - volume, 5 * _SPECK)


def _is_equal(content: float, volume: Volume) -> bool:
    return bool(abs(content - volume.volume()) < SLIVER * volume.surface_area() / 4)


def _sloping_faces(volume: Volume, sweep: Array) -> tuple[HalfSpace, ...]:
    planes: list[HalfSpace] = []
    for corners, normal in zip(*facets_of(volume), strict=True):
        slopes = 1e-5 < abs(normal @ sweep) < 1 - 1e-10
        if slopes and all(normal @ plane.normal < 1 - 1e-8 for plane in planes):
            planes.append(HalfSpace(tuple(corners[0].tolist()), tuple(normal.tolist())))
    return tuple(planes)
