"""Which elements look different after an edit."""

from collections.abc import Iterator
from typing import Any

from wallwright.editing.journal import Journal
from wallwright.elements.survey import Survey
from wallwright.ifc.data import Image, Reference, image_of
from wallwright.ifc.entities import Entity, File, is_a, referrers, refs
from wallwright.session.elements import existing, shown_by

# The relationships that decide an element's shape, colour or storey, and where they name the element.
_MEMBERS = {
    "IfcRelAggregates": "RelatedObjects",
    "IfcRelAssociatesMaterial": "RelatedObjects",
    "IfcRelContainedInSpatialStructure": "RelatedElements",
    "IfcRelDefinesByType": "RelatedObjects",
    "IfcRelVoidsElement": "RelatingBuildingElement",
}


def changed_anything(ifc: File, journal: Journal) -> bool:
    """Tell whether the model differs. It does not if every edit was taken back, as for a refused wall."""
    present = {entity.id(): entity for entity in existing(ifc, journal.step_ids)}
    return any(
        journal.before(n) != (image_of(present[n]) if n in present else None) for n in journal.step_ids
    )


def touched_by(survey: Survey, journal: Journal) -> set[int]:
    """Return the step ids to draw again or to forget. The survey is of the model after the edit."""
    present = {entity.id(): entity for entity in existing(survey.ifc, journal.step_ids)}
    touched: set[int] = set()
    edited: list[Entity] = []
    for step_id in journal.step_ids:
        entity, before = present.get(step_id), journal.before(step_id)
        if (entity and entity.is_a() in _MEMBERS) or (before and before.ifc_class in _MEMBERS):
            touched |= _moved_members(before, image_of(entity) if entity else None)
        elif entity is None or entity.is_a("IfcProduct"):
            touched.add(step_id)
        elif before and before != image_of(entity):
            edited.append(entity)
    touched.update(_users_of(survey, edited))
    return touched | shown_by(survey, touched)


def former_wholes(journal: Journal) -> dict[int, int]:
    """Return the whole that each part had before the edit, where the edit changed that aggregation."""
    images = filter(None, map(journal.before, journal.step_ids))
    return {
        part: whole.step_id
        for image in images
        if image.ifc_class == "IfcRelAggregates"
        and isinstance(whole := image.attributes.get("RelatingObject"), Reference)
        for part in _moved_members(image, None)
    }


def _moved_members(before: Image | None, after: Image | None) -> set[int]:
    """Return the members that joined or left a relationship, or all if it now points elsewhere."""
    members, heads = [], []
    for image in before, after:
        attributes: dict[str, Any] = image.attributes if image else {}
        listed = attributes.get(_MEMBERS[image.ifc_class]) if image else None
        listed = [listed] if isinstance(listed, Reference) else listed if isinstance(listed, tuple) else []
        members.append({each.step_id for each in listed if isinstance(each, Reference)})
        heads.append([each for each in attributes.values() if isinstance(each, Reference)])
    return members[0] ^ members[1] if heads[0] == heads[1] else members[0] | members[1]


def _users_of(survey: Survey, edited: list[Entity]) -> Iterator[int]:
    """Yield the products whose placement, shape or material holds one of the entities."""
    pending, seen = list(edited), set()
    while pending:
        entity = pending.pop()
        if entity.id() in seen:
            continue
        seen.add(entity.id())
        if entity.is_a("IfcProduct"):
            yield entity.id()
        elif entity.is_a("IfcRelAssociatesMaterial"):
            yield from (each.id() for each in refs(entity, "RelatedObjects"))
        elif not is_a(entity, "IfcRoot", "IfcOwnerHistory", "IfcRepresentationContext"):
            pending += referrers(survey.ifc, entity)
