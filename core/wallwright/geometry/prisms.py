"""A volume as the simplest solid that it is: an extrusion, a clipped one, or else a mesh."""

import numpy as np

from wallwright.geometry import volumes
from wallwright.geometry.regions import SLIVER, regions_of
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid
from wallwright.geometry.transforms import IDENTITY, Array, Transform, inverse, transform_at
from wallwright.geometry.volumes import Volume

# Frames that sweep along y, z and x.
_SWEEPS = transform_at(z=(0, 1, 0)), IDENTITY, transform_at(z=(1, 0, 0))


def as_solid(volume: Volume) -> Solid:
    if prism := as_prism(volume):
        return Solid(prism)
    around = _around(volume, _SWEEPS[0])
    if around and _is_equal(volume.hull().volume(), volume):
        clipped = Solid(around, _sloping_faces(volume, around.transform[:3, 2]))
        if _is_equal(volumes.volume_of(clipped).volume(), volume):
            return clipped
    return Solid(volumes.mesh_of(volume))


def as_prism(volume: Volume) -> Extrusion | None:
    """Where it is a plain extrusion along one of the three axes."""
    prisms = (_around(volume, transform) for transform in _SWEEPS)
    return next((prism for prism in prisms if prism and _is_equal(prism.volume, volume)), None)


def facets_of(volume: Volume) -> tuple[Array, Array]:
    """The corners and the outward unit normals of its triangles, but for needles."""
    mesh = volumes.mesh_of(volume)
    corners = mesh.points[mesh.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    sizes = np.linalg.norm(normals, axis=1)
    sound = sizes > SLIVER * np.ptp(corners, axis=1).max(axis=1)
    return corners[sound], normals[sound] / sizes[sound, None]


def _around(volume: Volume, transform: Transform) -> Extrusion | None:
    """Its shadow, swept along the frame's z from end to end."""
    turned = volume.transform(np.array(inverse(transform)[:3]))
    regions, bounds = regions_of(volumes.shadow_of(turned)), turned.bounding_box()
    if len(regions) != 1:
        return None
    return Extrusion(regions[0], transform @ transform_at((0.0, 0.0, bounds[2])), bounds[5] - bounds[2])


def _is_equal(content: float, volume: Volume) -> bool:
    return bool(abs(content - volume.volume()) < SLIVER * volume.surface_area() / 4)


def _sloping_faces(volume: Volume, sweep: Array) -> tuple[HalfSpace, ...]:
    planes: list[HalfSpace] = []
    for corners, normal in zip(*facets_of(volume), strict=True):
        slopes = 1e-5 < abs(normal @ sweep) < 1 - 1e-10
        if slopes and all(normal @ plane.normal < 1 - 1e-8 for plane in planes):
            planes.append(HalfSpace(tuple(corners[0].tolist()), tuple(normal.tolist())))
    return tuple(planes)
