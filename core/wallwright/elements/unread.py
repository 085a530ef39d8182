"""Whether an element rests on something that the reader had to skip."""

from wallwright.elements.element import Element
from wallwright.ifc.entities import Entity, children_of, is_a, referrers
from wallwright.ifc.relationships import ENDS

# What is wrong with these says nothing about one element.
_SHARED_BY_ALL = "IfcRepresentationContext", "IfcOwnerHistory"


def partly_read(element: Element) -> Entity | None:
    """Return an entity of the element or its parts that refers to a statement which could not be read.

    An edit would take the element for less than it is, and might delete what is missing.
    """
    incomplete, ifc = element.survey.incomplete, element.survey.ifc
    if not incomplete:
        return None
    if element.is_a("IfcRelationship"):
        return element.entity if element.step_id in incomplete else None
    pending = []
    for each in (element, *element.descendants):
        pending += [each.entity, *(link.other for link in each.materials.associations)]
        for link in referrers(ifc, each.entity, "IfcRelationship"):
            if link.id() in incomplete and _lacks_its_own_end(link, each.entity):
                return link
    seen = set()
    while pending:
        entity = pending.pop()
        if entity.id() not in seen and not is_a(entity, *_SHARED_BY_ALL):
            if entity.id() in incomplete:
                return entity
            seen.add(entity.id())
            pending += children_of(entity)
    return None


def _lacks_its_own_end(link: Entity, entity: Entity) -> bool:
    """Tell whether what a relationship lacks is the entity's material, type, part or opening."""
    return link.is_a() in ENDS and ENDS[link.is_a()][0].held_by(link) in ([], [entity])
