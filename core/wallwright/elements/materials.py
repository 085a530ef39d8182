"""What an element is said to be made of, by itself or by its type."""

from dataclasses import dataclass
from functools import cached_property

from wallwright.ifc.entities import Entity, is_a, ref, refs, text
from wallwright.ifc.index import Index, Link


@dataclass(frozen=True)
class Materials:
    """These are an element's own material associations, and the material definition of its type.

    A definition is of any kind: an IfcMaterial, a list, a set of layers or constituents, or a usage.
    """

    associations: tuple[Link, ...]
    inherited: Entity | None
    is_of_roof: bool = False  # true where it inherits from the roof that it is part of, and not from its type

    @property
    def own(self) -> Entity | None:
        """Give the element's own definition, or the first where it has several."""
        return self.associations[0].other if self.associations else None

    @property
    def definition(self) -> Entity | None:
        """Give the definition that applies: the element's own, or else its type's."""
        return self.own or self.inherited

    @cached_property
    def usage(self) -> Entity | None:
        """Give the element's own layer set usage."""
        definitions = (link.other for link in self.associations)
        return next((each for each in definitions if is_a(each, "IfcMaterialLayerSetUsage")), None)

    @property
    def layer_direction(self) -> str | None:
        """Give the LayerSetDirection of its usage."""
        return text(self.usage, "LayerSetDirection")

    @cached_property
    def layer_set(self) -> Entity | None:
        """Give the layer set that applies."""
        return layer_set_in(self.definition)

    @property
    def distinct(self) -> list[Entity]:
        """List the IfcMaterials of the definition that applies, each once."""
        return materials_in(self.definition)


def materials_of(index: Index, element: Entity) -> Materials:
    element_type = index.type_of(element)
    inherited = index.material_association.first_above(element_type) if element_type else None
    return Materials(tuple(index.material_association.above(element)), inherited)


def count_users(index: Index, definition: Entity) -> int:
    """Count the objects that are associated with a material definition."""
    return len(index.material_association.below(definition))


def layer_set_in(definition: Entity | None) -> Entity | None:
    """Return the layer set that a material definition is, or uses."""
    if is_a(definition, "IfcMaterialLayerSet"):
        return definition
    return ref(definition, "ForLayerSet", "IfcMaterialLayerSet")


def materials_in(definition: Entity | None) -> list[Entity]:
    """Return the IfcMaterials of a material definition of any kind, each once and in its order."""
    holder = ref(definition, "ForLayerSet") or ref(definition, "ForProfileSet") or definition
    lists = ("MaterialLayers", "MaterialConstituents", "MaterialProfiles", "Materials")
    members = [member for name in lists for member in refs(holder, name)]
    found = (ref(member, "Material") or member for member in (members or (holder,)))
    return list({each.id(): each for each in found if each and each.is_a("IfcMaterial")}.values())


def joint_name(materials: tuple[Entity, ...]) -> str | None:
    """Return the names of the materials as one, such as "Brick + Mortar"."""
    return " + ".join(filter(None, (text(material, "Name") for material in materials))) or None
