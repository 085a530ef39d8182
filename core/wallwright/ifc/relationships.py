"""The two ends of the relationships that walls and assemblies rest on, and what each may hold."""

from typing import Any, NamedTuple

from wallwright.ifc.entities import Entity, attribute_positions, is_a, ref, value


class End(NamedTuple):
    attribute: str
    classes: tuple[str, ...]

    def held_by(self, relationship: Entity) -> list[Any]:
        """Return all that the relationship holds at this end, whether it belongs there or not."""
        held = value(relationship, self.attribute)
        return list(held) if isinstance(held, tuple) else [] if held is None else [held]

    def admits(self, held: object) -> bool:
        return is_a(held, *self.classes)


# IFC2X3 has no common supertypes for these.
_MATERIALS = (
    *("IfcMaterialDefinition", "IfcMaterialUsageDefinition", "IfcMaterialList"),
    *("IfcMaterial", "IfcMaterialLayer", "IfcMaterialLayerSet", "IfcMaterialLayerSetUsage"),
)

ENDS = {
    "IfcRelAggregates": (
        End("RelatingObject", ("IfcObjectDefinition",)),
        End("RelatedObjects", ("IfcObjectDefinition",)),
    ),
    "IfcRelAssociatesMaterial": (
        End("RelatingMaterial", _MATERIALS),
        End("RelatedObjects", ("IfcObjectDefinition", "IfcPropertyDefinition")),
    ),
    "IfcRelDefinesByType": (End("RelatingType", ("IfcTypeObject",)), End("RelatedObjects", ("IfcObject",))),
    "IfcRelVoidsElement": (
        End("RelatingBuildingElement", ("IfcElement",)),
        End("RelatedOpeningElement", ("IfcFeatureElementSubtraction",)),
    ),
    "IfcRelContainedInSpatialStructure": (
        End("RelatingStructure", ("IfcSpatialStructureElement", "IfcSpatialElement")),
        End("RelatedElements", ("IfcProduct",)),
    ),
}


def relating_end(relationship: Entity) -> Entity | None:
    """Return what a relationship of any class relates its members to."""
    names = attribute_positions(relationship.is_a(True))
    return next((ref(relationship, name) for name in names if name.startswith("Relating")), None)
