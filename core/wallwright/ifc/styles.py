"""The styles that colour items and materials."""

from wallwright.ifc.entities import Entity, ref, referrers, refs
from wallwright.ifc.index import Index


def styles_of_item(index: Index, item: Entity) -> list[Entity]:
    """Return the styles of an item. A clipped solid may carry them on its first operand."""
    seen: set[int] = set()
    current: Entity | None = item
    while current and current.id() not in seen:
        seen.add(current.id())
        for styled in referrers(index.ifc, current, "IfcStyledItem"):
            return refs(styled, "Styles")
        current = ref(current, "FirstOperand")
    return []


def styles_of_material(index: Index, material: Entity) -> list[Entity]:
    """Return the material's styles that colour a surface, and not its hatches or line styles."""
    for definition in referrers(index.ifc, material, "IfcMaterialDefinitionRepresentation"):
        for item in (item for each in refs(definition, "Representations") for item in refs(each, "Items")):
            if styles := [style for style in refs(item, "Styles") if surface_styles_in([style])]:
                return styles
    return []


def surface_styles_in(styles: list[Entity]) -> list[Entity]:
    """Return the IfcSurfaceStyles among the styles, unwrapping any IfcPresentationStyleAssignment."""
    wrapped = (refs(s, "Styles") if s.is_a("IfcPresentationStyleAssignment") else [s] for s in styles)
    return [style for each in wrapped for style in each if style.is_a("IfcSurfaceStyle")]
