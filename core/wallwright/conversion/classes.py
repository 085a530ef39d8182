"""The class and the type that a converted wall gets."""

from wallwright.conversion.results import Options, Refusal
from wallwright.elements.layers import layer_set_in
from wallwright.elements.walls import Wall
from wallwright.geometry.axes import Axis, Polyline
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.transforms import X, Z, angle_between
from wallwright.ifc.entities import Entity, Unmeasurable, is_a
from wallwright.ifc.index import Index

PLAIN, STANDARD, ELEMENTED = "IfcWall", "IfcWallStandardCase", "IfcWallElementedCase"


def elemented_class(wall: Wall, options: Options) -> str:
    wants_case = options.wall_class == "case" or (
        options.wall_class == "auto" and (options.strict or wall.entity.is_a() != PLAIN)
    )
    return ELEMENTED if wants_case and wall.index.schema == "IFC4" else PLAIN


def standard_class(
    wall: Wall, options: Options, axis: Axis, body: list[Solid], old: str | None
) -> tuple[str, list[str]]:
    """The class, and a note where it is not the expected one. `old` is its class before it had parts."""
    schema = wall.index.schema
    insists = options.wall_class == "case" or (options.strict and schema != "IFC4X3")
    if options.wall_class == "plain":
        return PLAIN, []
    if old == STANDARD or (old == PLAIN and not insists):
        return old, []
    if not (insists or schema == "IFC2X3" or (schema == "IFC4" and wall.entity.is_a() != PLAIN)):
        return PLAIN, []
    obstacle = _obstacle(wall, axis, body)
    if not obstacle and not insists and is_a(type_material(wall.index, wall.entity), "IfcMaterial"):
        obstacle = "its type has a single material; the strict profile would give it a type with layers"
    if obstacle and options.wall_class == "case":
        raise Refusal(
            "Not a standard case", f"It cannot be an {STANDARD}: {obstacle}. Convert it as a plain IfcWall."
        )
    return (PLAIN, [f"It is an IfcWall, not an {STANDARD}: {obstacle}."]) if obstacle else (STANDARD, [])


def type_material(index: Index, wall: Entity) -> Entity | None:
    wall_type = index.type_of(wall)
    return index.own_material_of(wall_type) if wall_type else None


def type_has_layers(index: Index, wall: Entity) -> bool:
    return layer_set_in(type_material(index, wall)) is not None


def _obstacle(wall: Wall, axis: Axis, body: list[Solid]) -> str | None:
    slack = wall.index.tolerance.angle
    if isinstance(axis, Polyline):
        return "its axis is neither a line nor an arc"
    if angle_between((*axis.heading, 0.0), X) > slack:
        return "its axis does not run along its own x axis"
    for solid in body:
        if not isinstance(solid.base, Extrusion) or not solid.is_clipped_extrusion:
            return "its body is no clipped extrusion"
        if angle_between(solid.base.sweep, Z) > slack:
            return "its body is not extruded upward"
    try:
        return "it does not stand upright" if angle_between(wall.transform[:3, 2], Z) > slack else None
    except Unmeasurable:
        return None
