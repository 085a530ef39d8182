"""The class that a converted wall gets."""

from collections.abc import Sequence

from wallwright.conversion.record import Record
from wallwright.conversion.results import Options, Refusal
from wallwright.elements.across_axis import AcrossAxis
from wallwright.elements.element import Element
from wallwright.elements.stacking import Stacking
from wallwright.geometry.axes import Polyline
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.transforms import Z, angle_between
from wallwright.ifc.entities import Unmeasurable, is_a

PLAIN, STANDARD, ELEMENTED = "IfcWall", "IfcWallStandardCase", "IfcWallElementedCase"


def elemented_class(wall: Element, options: Options) -> str:
    wants_case = options.wall_class == "case" or (
        options.wall_class == "auto" and (wall.survey.strict or wall.entity.is_a() != PLAIN)
    )
    return ELEMENTED if wants_case and wall.survey.schema == "IFC4" else PLAIN


def standard_class(
    wall: Element, options: Options, stacking: Stacking, body: Sequence[Solid], record: Record | None
) -> tuple[str, list[str]]:
    """Return the class, with a note if it is not the expected one."""
    old, old_schema = (record.ifc_class, record.schema) if record else (None, None)
    schema = wall.survey.schema
    insists = options.wall_class == "case" or (wall.survey.strict and schema != "IFC4X3")
    if options.wall_class == "plain":
        return PLAIN, []
    # IFC4X3 deprecates the case classes. Parts may have been made before the model was migrated to it.
    is_migrated = schema == "IFC4X3" and old_schema != schema
    if (old == STANDARD and not is_migrated) or (old == PLAIN and not insists):
        return old, []
    if not (insists or schema == "IFC2X3" or (schema == "IFC4" and wall.entity.is_a() != PLAIN)):
        return PLAIN, []
    obstacle = _obstacle(wall, stacking, body)
    if not obstacle and not insists and is_a(wall.materials.inherited, "IfcMaterial"):
        obstacle = "its type has a single material; the strict profile would give it a type with layers"
    if obstacle and options.wall_class == "case":
        raise Refusal(
            "Not a standard case", f"It cannot be an {STANDARD}: {obstacle}. Convert it as a plain IfcWall."
        )
    return (PLAIN, [f"It is an IfcWall, not an {STANDARD}: {obstacle}."]) if obstacle else (STANDARD, [])


def _obstacle(wall: Element, stacking: Stacking, body: Sequence[Solid]) -> str | None:
    """Return a clause that says why the wall would not be a valid IfcWallStandardCase, if it would not."""
    slack = wall.survey.tolerance.angle
    if isinstance(stacking, AcrossAxis) and not stacking.is_usual:
        if isinstance(stacking.axis, Polyline):
            return "its axis is neither a line nor an arc"
        return "its axis does not run along its own x axis"
    for solid in body:
        if not isinstance(solid.base, Extrusion) or not solid.is_clipped_extrusion:
            return "its body is no clipped extrusion"
        if angle_between(solid.base.sweep, Z) > slack:
            return "its body is not extruded upward"
    try:
        return "it does not stand upright" if angle_between(wall.placement[:3, 2], Z) > slack else None
    except Unmeasurable:
        return None
