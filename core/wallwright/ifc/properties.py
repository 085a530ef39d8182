"""An element's own property and quantity sets."""

from collections.abc import Iterator

from wallwright.ifc.entities import Entity, File, ref, referrers, refs, text, value
from wallwright.ifc.index import Link


def property_sets_of(ifc: File, element: Entity) -> Iterator[Link]:
    for relationship in referrers(ifc, element, "IfcRelDefinesByProperties"):
        definition = ref(relationship, "RelatingPropertyDefinition")
        if definition:
            sets = [definition] if definition.id() else definition[0]
            yield from (Link(relationship, each) for each in sets)


def single_values_in(property_set: Entity) -> dict[str | None, object]:
    values = {text(each, "Name"): value(each, "NominalValue") for each in refs(property_set, "HasProperties")}
    return {
        name: each[0] if isinstance(each, Entity) and not each.id() else each for name, each in values.items()
    }
