"""Bodies that seem solid and are not, and those that cannot be measured and may be sound all the same."""

import numpy as np

from wallwright.elements.element import Element
from wallwright.geometry.regions import SLIVER
from wallwright.geometry.solids import Extrusion, Mesh, Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.ifc.entities import Unmeasurable, is_a

_LEFT_TO_KERNEL = "IfcSolidModel", "IfcCsgPrimitive3D"
_READ_HERE = "IfcExtrudedAreaSolid", "IfcFacetedBrep", "IfcCsgSolid", "IfcBlock"


def may_hold_solid(element: Element) -> bool:
    """Tell whether the Body is a shape that only the kernel builds, or has meshes without an open edge."""
    shown = element.representations.body.shown if element.representations.body else []
    if any(is_a(item, *_LEFT_TO_KERNEL) and not is_a(item, *_READ_HERE) for item, _ in shown):
        return True
    try:
        meshes = [solid.base for solid in element.body if isinstance(solid.base, Mesh)]
    except Unmeasurable:
        return False
    return bool(meshes) and all(map(_is_watertight, meshes))


def is_film(solid: Solid) -> bool:
    """Tell whether the solid is an extrusion whose depth or profile is no more than a rounding error."""
    base = solid.base
    return isinstance(base, Extrusion) and (base.depth < NOISE or base.profile.area < NOISE)


def _is_watertight(mesh: Mesh) -> bool:
    edges = np.sort(mesh.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    return abs(mesh.volume) > SLIVER**2 and bool(np.unique(edges, axis=0, return_counts=True)[1].min() > 1)
