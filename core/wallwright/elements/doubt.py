"""Whether a Body that cannot be measured may be sound all the same."""

import numpy as np

from wallwright.elements.element import Element
from wallwright.geometry.regions import SLIVER
from wallwright.geometry.solids import Mesh
from wallwright.ifc.entities import Unmeasurable, is_a

_LEFT_TO_KERNEL = "IfcSolidModel", "IfcCsgPrimitive3D"
_READ_HERE = "IfcExtrudedAreaSolid", "IfcFacetedBrep", "IfcCsgSolid", "IfcBlock"


def may_hold_solid(element: Element) -> bool:
    """Tell whether the Body is a shape that only the kernel builds, or has meshes without an open edge."""
    shown = element.representations.body.shown if element.representations.body else []
    if any(is_a(item, *_LEFT_TO_KERNEL) and not is_a(item, *_READ_HERE) for item, _ in shown):
        return True
    try:
        return all(_is_watertight(solid.base) for solid in element.body if isinstance(solid.base, Mesh))
    except Unmeasurable:
        return False


def _is_watertight(mesh: Mesh) -> bool:
    edges = np.sort(mesh.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    return abs(mesh.volume) > SLIVER**2 and bool(np.unique(edges, axis=0, return_counts=True)[1].min() > 1)
