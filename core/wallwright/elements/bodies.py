"""Whether the items of a Body enclose anything."""

from collections.abc import Iterable, Sequence

import numpy as np

from wallwright.geometry import volumes
from wallwright.geometry.meshes import mesh_from_faces
from wallwright.geometry.solids import Mesh, Solid
from wallwright.ifc.entities import Unmeasurable


def require_solid(solids: Iterable[Solid]) -> None:
    """Raise Unmeasurable unless each of the solids encloses some volume."""
    if not all(map(_is_closed, solids)):
        raise Unmeasurable("its faces do not enclose a solid")


def joined_faces(items: Sequence[Sequence[Solid]]) -> tuple[tuple[Solid, ...], ...]:
    """Return the solids of each item. Where the items are single faces of one solid, the first gets that."""
    solids = [solid for item in items for solid in item]
    meshes = [solid.base for solid in solids if isinstance(solid.base, Mesh) and not solid.cuts]
    if len(solids) > 1 and len(meshes) == len(solids) and not any(map(_is_closed, solids)):
        corners = np.concatenate([mesh.points[mesh.triangles] for mesh in meshes]).reshape(-1, 3)
        whole = Solid(mesh_from_faces(corners, np.arange(len(corners)).reshape(-1, 1, 3).tolist()))
        if _is_closed(whole):
            return (whole,), *(() for _ in items[1:])
    return tuple(map(tuple, items))


def _is_closed(solid: Solid) -> bool:
    if not isinstance(solid.base, Mesh):
        return True
    try:
        return volumes.has_substance(volumes.volume_of(Solid(solid.base)))
    except volumes.NotClosed:
        return False
