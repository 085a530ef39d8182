"""Breps and tessellations as meshes, and the geometry kernel for all that has no parameters."""

from dataclasses import replace

import numpy as np

from wallwright.geometry.meshes import Face, mesh_from_faces
from wallwright.geometry.solids import Mesh
from wallwright.ifc.curves import NoParameters
from wallwright.ifc.entities import Entity, Unmeasurable, ref, refs, value
from wallwright.ifc.index import Index
from wallwright.ifc.kernel import tessellate
from wallwright.ifc.placements import point_of

_DEFLECTION = 0.0005
_SHELLS = ("SbsmBoundary", "FbsmFaces", "Voids")


def faceted_mesh(index: Index, item: Entity) -> Mesh:
    """Return the mesh of an item that is made of flat faces. Raise NoParameters for any other item."""
    try:
        points, faces = _face_set(index, item) if item.is_a("IfcTessellatedFaceSet") else _brep(index, item)
        if not faces or not np.isfinite(points).all():
            raise ValueError
        mesh = mesh_from_faces(np.array(points, dtype=np.float64).reshape(len(points), 3), faces)
    except (TypeError, ValueError, IndexError):
        raise Unmeasurable(f"the faces of {item.is_a()} #{item.id()} are missing or malformed") from None
    if not len(mesh.triangles):
        raise Unmeasurable(f"the faces of {item.is_a()} #{item.id()} have no area")
    return replace(mesh, source=item.id())


def kernel_mesh(index: Index, item: Entity) -> Mesh:
    """Return the mesh that IfcOpenShell's geometry kernel makes of an item."""
    points, _, triangles = tessellate(index, item, _DEFLECTION)
    if not triangles:
        raise Unmeasurable(f"{item.is_a()} #{item.id()} gives no solid")
    mesh = mesh_from_faces(points, [[triangle] for triangle in triangles])
    return replace(mesh, deviation=_DEFLECTION, source=item.id())


def corner_mesh(index: Index, item: Entity) -> Mesh:
    """Return only the corners of an item, as a mesh without triangles. That is far quicker to read."""
    corners = value(ref(item, "Coordinates"), "CoordList") or [
        value(each, "Coordinates") for each in index.ifc.traverse(item) if each.is_a() == "IfcCartesianPoint"
    ]
    try:
        points = np.array([each for each in corners if each and len(each) == 3], dtype=np.float64)
    except (TypeError, ValueError):
        points = np.empty(0)
    if not len(points):
        raise Unmeasurable(f"{item.is_a()} #{item.id()} has no corners")
    return Mesh(points * index.units.length, np.empty((0, 3), dtype=np.int64))


def _face_set(index: Index, item: Entity) -> tuple[list[list[float]], list[Face]]:
    points = [[each * index.units.length for each in p] for p in value(ref(item, "Coordinates"), "CoordList")]
    if item.is_a("IfcTriangulatedFaceSet"):
        faces = [[triangle] for triangle in value(item, "CoordIndex")]
    else:
        faces = [
            [value(f, "CoordIndex"), *(value(f, "InnerCoordIndices") or ())] for f in refs(item, "Faces")
        ]
    order = value(item, "PnIndex") or range(1, len(points) + 1)
    return points, [[[order[n - 1] - 1 for n in loop] for loop in face] for face in faces]


def _brep(index: Index, item: Entity) -> tuple[list[list[float]], list[Face]]:
    shells = [*filter(None, [ref(item, "Outer")]), *(shell for name in _SHELLS for shell in refs(item, name))]
    if not shells or item.is_a("IfcAdvancedBrep"):
        raise NoParameters(f"it is an {item.is_a()}")
    numbers: dict[int, int] = {}
    points: list[list[float]] = []

    def number_of(point: Entity) -> int:
        if numbers.setdefault(point.id(), len(points)) == len(points):
            points.append(list(point_of(point, index.units)))
        return numbers[point.id()]

    def loop_of(bound: Entity) -> list[int]:
        loop = ref(bound, "Bound")
        if loop and not loop.is_a("IfcPolyLoop"):
            raise NoParameters(f"its faces are bounded by an {loop.is_a()}")
        corners = [number_of(point) for point in refs(loop, "Polygon")]
        return corners[::-1] if value(bound, "Orientation") is False else corners

    faces = [face for shell in shells for face in refs(shell, "CfsFaces")]
    return points, [[loop_of(bound) for bound in refs(face, "Bounds")] for face in faces]
