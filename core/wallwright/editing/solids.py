"""Solids as IFC representation items. What is unchanged since it was read is used again, not copied."""

from collections.abc import Sequence

import numpy as np

from wallwright.editing.curves import Points, write_curve, write_direction, write_point, write_profile
from wallwright.editing.editor import Editor
from wallwright.geometry import volumes
from wallwright.geometry.meshes import faces_of
from wallwright.geometry.solids import Extrusion, HalfSpace, Mesh, Solid
from wallwright.geometry.transforms import Transform, X, Z, transform_at, unit
from wallwright.ifc import labels
from wallwright.ifc.entities import Entity, is_a, ref
from wallwright.ifc.placements import direction_of

# The types that a Body may have. Of those that admit its items, the first says the most.
_TYPES = (
    *("SweptSolid", "Clipping", "Tessellation", "Brep", "AdvancedSweptSolid", "AdvancedBrep"),
    *("CSG", "SurfaceModel", "SolidModel"),
)


def write_items(
    editor: Editor, solids: Sequence[Solid], known: Points | None = None
) -> tuple[str, list[Entity]]:
    """Write the solids of one representation, and return its RepresentationType and its items."""
    items = [write_solid(editor, solid, known) for solid in solids]
    known_types = labels.shape_types(editor.survey.schema)
    for kind in _TYPES:
        # The schema lets these two hold more than their text does.
        is_loose = kind in ("Clipping", "SurfaceModel") and any(is_a(item, "IfcSolidModel") for item in items)
        if kind in known_types and not is_loose and not labels.misfits(kind, known_types[kind], items):
            return kind, items
    editor.release(*items)
    return "SolidModel", [
        _solid_model(editor, item, solid) for item, solid in zip(items, solids, strict=True)
    ]


def _solid_model(editor: Editor, item: Entity, solid: Solid) -> Entity:
    """Return the item as an IfcSolidModel, since items of mixed kinds share no other type."""
    if item.is_a("IfcBooleanResult"):
        return editor.create("IfcCsgSolid", item)
    return (
        _brep(editor, solid.base) if isinstance(solid.base, Mesh) and not item.is_a("IfcSolidModel") else item
    )


def write_solid(editor: Editor, solid: Solid, known: Points | None = None) -> Entity:
    if solid.source:
        return editor.entity(solid.source)
    if isinstance(solid.base, Mesh):
        return _mesh(editor, volumes.mesh_of(volumes.volume_of(solid)) if solid.cuts else solid.base)
    item = _extrusion(editor, solid.base, known)
    for cut in solid.cuts:
        if isinstance(cut, Solid):
            item = editor.create("IfcBooleanResult", "DIFFERENCE", item, _operand(editor, cut))
        else:
            ifc_class = (
                "IfcBooleanResult" if item.is_a() == "IfcBooleanResult" else "IfcBooleanClippingResult"
            )
            item = editor.create(ifc_class, "DIFFERENCE", item, _operand(editor, cut))
    return item


def write_position(editor: Editor, transform: Transform) -> Entity:
    x, _, z, origin = (tuple(column) for column in transform[:3].T.tolist())
    turned = (write_direction(editor, z), write_direction(editor, x)) if (x, z) != (X, Z) else ()
    return editor.create("IfcAxis2Placement3D", write_point(editor, origin), *turned)


def _operand(editor: Editor, cut: HalfSpace | Solid) -> Entity:
    """Return the operand for a cut. The slices of one solid share it."""
    if cut.source:
        return editor.entity(cut.source)
    return editor.shared(
        cut, lambda: write_solid(editor, cut) if isinstance(cut, Solid) else _half_space(editor, cut)
    )


def _half_space(editor: Editor, cut: HalfSpace) -> Entity:
    x = np.eye(3)[np.abs(cut.normal).argmin()].tolist()
    plane = editor.create("IfcPlane", write_position(editor, transform_at(cut.point, cut.normal, x)))
    if cut.boundary is None:
        return editor.create("IfcHalfSpaceSolid", plane, False)
    outline = write_curve(editor, cut.boundary.profile.outer)
    return editor.create(
        "IfcPolygonalBoundedHalfSpace", plane, False, write_position(editor, cut.boundary.transform), outline
    )


def _extrusion(editor: Editor, extrusion: Extrusion, known: Points | None) -> Entity:
    like = editor.entity(extrusion.source) if extrusion.source else None
    position, direction = ref(like, "Position"), ref(like, "ExtrudedDirection")
    in_place = like and np.array_equal(editor.survey.placements.position(position), extrusion.transform)
    if not in_place or (position is None and editor.survey.schema == "IFC2X3"):
        position = write_position(editor, extrusion.transform)
    if direction is None or unit(direction_of(direction)) != extrusion.direction:
        direction = write_direction(editor, extrusion.direction)
    profile = write_profile(editor, extrusion.profile, ref(like, "SweptArea"), known)
    return editor.create("IfcExtrudedAreaSolid", profile, position, direction, editor.length(extrusion.depth))


def _mesh(editor: Editor, mesh: Mesh) -> Entity:
    if editor.survey.schema == "IFC2X3":
        return _brep(editor, mesh)
    points = editor.create(
        "IfcCartesianPointList3D", [list(map(editor.length, p)) for p in mesh.points.tolist()]
    )
    return editor.create(
        "IfcTriangulatedFaceSet", points, Closed=True, CoordIndex=(mesh.triangles + 1).tolist()
    )


def _brep(editor: Editor, mesh: Mesh) -> Entity:
    points = [write_point(editor, point) for point in mesh.points.tolist()]

    def bound(ifc_class: str, loop: list[int]) -> Entity:
        return editor.create(ifc_class, editor.create("IfcPolyLoop", [points[n] for n in loop]), True)

    faces = [
        editor.create(
            "IfcFace", [bound("IfcFaceOuterBound", outer), *(bound("IfcFaceBound", h) for h in holes)]
        )
        for outer, *holes in faces_of(mesh)
    ]
    return editor.create("IfcFacetedBrep", editor.create("IfcClosedShell", faces))
