"""The classes that a converted element and its parts get."""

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
from wallwright.kinds import CLASS_OF_KIND

# The schemas in which each kind has a class for its standard case. Only IFC4 has any for the elemented case.
_STANDARD_CASES = {"walls": ("IFC2X3", "IFC4", "IFC4X3"), "slabs": ("IFC4",)}


def plain_class(element: Element) -> str:
    assert element.kind, "only a layered element is converted"
    return CLASS_OF_KIND[element.kind]


def is_standard_case(ifc_class: str) -> bool:
    return ifc_class.endswith("StandardCase")


def has_case_classes(element: Element) -> bool:
    """Tell whether its schema has a class for the standard case of its kind."""
    return element.survey.schema in _STANDARD_CASES.get(element.kind or "", ())


def elemented_class(element: Element, options: Options) -> str:
    plain = plain_class(element)
    wants_case = options.wall_class == "case" or (
        options.wall_class == "auto" and (element.survey.strict or element.entity.is_a() != plain)
    )
    has_case = has_case_classes(element) and element.survey.schema == "IFC4"
    return f"{plain}ElementedCase" if wants_case and has_case else plain


def layer_class(whole: Element) -> str:
    """Return the class of the part for a layer. To the letter of the standard, a roof has only slabs."""
    return "IfcSlab" if whole.kind == "roofs" and whole.survey.strict else "IfcBuildingElementPart"


def standard_class(
    element: Element, options: Options, stacking: Stacking, body: Sequence[Solid], record: Record | None
) -> tuple[str, list[str]]:
    """Return the class, with a note if it is not the expected one."""
    old, old_schema = (record.ifc_class, record.schema) if record else (None, None)
    schema, plain = element.survey.schema, plain_class(element)
    standard = f"{plain}StandardCase"
    insists = options.wall_class == "case" or (element.survey.strict and schema != "IFC4X3")
    if options.wall_class == "plain" or not has_case_classes(element):
        return plain, []
    # IFC4X3 deprecates the case classes. Parts may have been made before the model was migrated to it.
    is_migrated = schema == "IFC4X3" and old_schema != schema
    if (old == standard and not is_migrated) or (old == plain and not insists):
        return old, []
    if not (insists or schema == "IFC2X3" or (schema == "IFC4" and element.entity.is_a() != plain)):
        return plain, []
    obstacle = _obstacle(element, stacking, body)
    if not obstacle and not insists and is_a(element.materials.inherited, "IfcMaterial"):
        obstacle = "its type has a single material; the strict profile would give it a type with layers"
    if obstacle and options.wall_class == "case":
        reason = f"It cannot be an {standard}: {obstacle}. Convert it as a plain {plain}."
        raise Refusal("Not a standard case", reason)
    return (plain, [f"It is an {plain}, not an {standard}: {obstacle}."]) if obstacle else (standard, [])


def _obstacle(element: Element, stacking: Stacking, body: Sequence[Solid]) -> str | None:
    """Return a clause that says why the element would not be a valid standard case, if it would not."""
    if not isinstance(stacking, AcrossAxis):
        return None if stacking.is_extruded(body) else "its body is no clipped extrusion"
    slack = element.survey.tolerance.angle
    if not stacking.is_usual:
        if isinstance(stacking.axis, Polyline):
            return "its axis is neither a line nor an arc"
        return "its axis does not run along its own x axis"
    for solid in body:
        if not isinstance(solid.base, Extrusion) or not solid.is_clipped_extrusion:
            return "its body is no clipped extrusion"
        if angle_between(solid.base.sweep, Z) > slack:
            return "its body is not extruded upward"
    try:
        return "it does not stand upright" if angle_between(element.placement[:3, 2], Z) > slack else None
    except Unmeasurable:
        return None
