"""The facts that a record of version 1 does not list, told by how its writer named things."""

import re

from wallwright.conversion.record import Record
from wallwright.conversion.to_parts.frames import STOCK
from wallwright.conversion.to_parts.recording import PARTS, TYPES
from wallwright.conversion.to_parts.types import is_as_made
from wallwright.elements.element import Element
from wallwright.elements.facts import Fact, Facts
from wallwright.framing.members import Role
from wallwright.ifc.data import data_of, fingerprint
from wallwright.ifc.entities import Entity, refs, text

_CLASSES = "IfcMember", "IfcBeam", "IfcPlate", "IfcVoidingFeature", "IfcOpeningElement"
_PREDEFINED = "STUD", "PLATE", "USERDEFINED", "LINTEL", "SHEET", "INSULATION", "HOLE"
_QUANTITIES = re.compile(
    r"[^.]*(\.(Length|Width|Perimeter|(Gross|Net|CrossSection)(Surface)?(Area|Volume)))?"
)


def was_written(record: Record, part: Element, fact: Fact) -> bool:
    """Tell whether the release that wrote version 1 would have given a part this fact."""
    entity, source, shown = part.entity, fact.source, fact.shown
    if fact.kind == "materials":
        return source is not None and _is_recorded_material(record, source)
    if fact.of == TYPES:
        return is_as_made(fact)
    if fact.of != PARTS:
        return False
    is_role = text(entity, "ObjectType") in set(Role)
    match fact.kind:
        case "classes":
            return shown in _CLASSES or shown == "IfcBuildingElementPart"
        case "names":
            names = "Service hole", *(layer.part_name for layer in record.layers)
            return shown in names or (is_role and shown == text(entity, "ObjectType"))
        case "object types":
            kinds = (each for layer in record.layers for each in (layer.attributes, layer.material_data))
            return is_role or shown in [each.get("Category") for each in kinds]
        case "predefined types":
            return shown in _PREDEFINED and (is_role or part.is_a("IfcFeatureElement"))
        case "tags":
            marked = text(part.type.entity, "Tag") if part.type else shown
            return is_role and shown == marked and bool(re.fullmatch(r"[A-Z][0-9]+", shown))
        case "types":
            return is_role and bool(text(source, "ElementType"))
        case "properties":
            is_ours = text(source, "MethodOfMeasurement") == "wallwright" and not text(source, "Description")
            return is_ours and bool(_QUANTITIES.fullmatch(shown))
        case "colours":
            return source is not None and is_recorded_colour(record, source)
        case "profile names":
            return not is_role
    return False


def inherited_facts(record: Record, part: Element, facts: Facts) -> list[Fact]:
    """Return the facts of a part that are older than its Body, and so came with items of the old one."""
    has_old_items = record.usage is None or sum(not layer.is_membrane for layer in record.layers) == 1
    body = part.representations.body
    return list(facts.of_shape(body.entity, PARTS, before=body.entity.id())) if body and has_old_items else []


def _is_recorded_material(record: Record, material: Entity) -> bool:
    data = data_of(material)
    if data.get("Name") in STOCK:
        return "Description" not in data and data.get("Category") in (None, STOCK[data["Name"]].category)
    return any(fingerprint(data) == fingerprint(layer.material_data) for layer in record.layers)


def is_recorded_colour(record: Record, style: Entity) -> bool:
    """Tell whether a style is the one that the Body had, or that of one of our own materials."""
    if stock := STOCK.get(text(style, "Name") or ""):
        colours = [data_of(each).get("SurfaceColour", {}) for each in refs(style, "Styles")]
        return [tuple(round(c.get(n, -1), 3) for n in ("Red", "Green", "Blue")) for c in colours] == [
            stock.colour
        ]
    recorded = [each for data in record.styles for each in (data, *data.get("Styles", ()))]
    return fingerprint(data_of(style)) in map(fingerprint, recorded)
