"""Deleting entities together with all that only they used, and nothing else."""

from collections.abc import Iterable
from functools import cache

import ifcopenshell

from wallwright.editing.journal import remove
from wallwright.ifc.entities import Entity, File, children_of, is_a, referrers, refs, value

# These stand by themselves, used or not.
_INDEPENDENT = (
    "IfcObjectDefinition",
    "IfcRelationship",
    "IfcRepresentationContext",
    "IfcOwnerHistory",
    "IfcExternalInformation",
    "IfcClassification",
)
# These only describe what they point at, so they keep nothing alive.
_DESCRIPTIONS = (
    "IfcStyledItem",
    "IfcPresentationLayerAssignment",
    "IfcShapeAspect",
    "IfcIndexedColourMap",
    "IfcIndexedTextureMap",
)
_DESCRIBED = (
    "IfcRepresentationItem",
    "IfcRepresentation",
    "IfcProductRepresentation",
    "IfcRepresentationMap",
)
_MEMBERS = {
    "IfcMaterialLayerSet": "MaterialLayers",
    "IfcMaterialConstituentSet": "MaterialConstituents",
    "IfcMaterialProfileSet": "MaterialProfiles",
}


class Sweep:
    """A sweep finds what is to be deleted, and takes it out of all that stays. Only `remove_dead` deletes it.

    It counts references down, so that a point which thousands share is looked up only once.
    """

    def __init__(self, ifc: File) -> None:
        self.ifc = ifc
        self.dead: dict[int, Entity] = {}
        self._users: dict[int, set[int]] = {}
        self._describers: dict[int, list[Entity]] = {}
        self._survivors: dict[tuple[int, str], dict[int, Entity]] = {}
        self._emptied: list[tuple[Entity, str]] = []

    def mark(self, doomed: Iterable[Entity], released: Iterable[Entity] = ()) -> None:
        """Add the doomed entities to the `dead`, and the released ones that nothing uses."""
        pending = [(entity, True) for entity in doomed] + [(entity, False) for entity in released]
        while pending:
            entity, is_doomed = pending.pop()
            step_id = entity.id()
            if step_id in self.dead or (not is_doomed and self._is_needed(entity)):
                continue
            self.dead[step_id] = entity
            holders = self._alive(referrers(self.ifc, entity) if is_doomed else self._describers[step_id])
            pending += [(holder, True) for holder in holders if self._cannot_do_without(holder, step_id)]
            for child in children_of(entity):
                self._users.get(child.id(), set()).discard(step_id)
                pending.append((child, False))

    def unlink(self) -> None:
        """Take the dead out of the attributes of the living."""
        for holder, attribute in self._emptied:
            if holder.id() not in self.dead:
                setattr(holder, attribute, None)
        for (step_id, attribute), members in self._survivors.items():
            if step_id not in self.dead:
                setattr(self.ifc.by_id(step_id), attribute, list(members.values()) or None)

    def remove_dead(self) -> None:
        for entity in self.dead.values():
            remove(self.ifc, entity)

    def _is_needed(self, entity: Entity) -> bool:
        step_id = entity.id()
        if self._users.get(step_id) or is_a(entity, *_INDEPENDENT) or self._has_used_member(entity):
            return True
        if step_id not in self._users:
            ignored = _DESCRIPTIONS if is_a(entity, *_DESCRIBED) else ()
            holders = self._alive(self.ifc.get_inverse(entity, allow_duplicate=True))
            describers = [holder for holder in holders if is_a(holder, *ignored)]
            self._describers[step_id] = describers
            self._users[step_id] = {holder.id() for holder in holders} - {each.id() for each in describers}
        return bool(self._users[step_id])

    def _has_used_member(self, entity: Entity) -> bool:
        """Tell whether a set has a member with properties or the like, which could not stay without it."""
        ifc_class = entity.is_a()
        members = refs(entity, _MEMBERS[ifc_class]) if ifc_class in _MEMBERS else ()
        holders = (holder for member in members for holder in self._alive(self.ifc.get_inverse(member)))
        return any(not holder.is_a(ifc_class) for holder in holders)

    def _alive(self, entities: Iterable[Entity]) -> list[Entity]:
        return [entity for entity in entities if entity.id() not in self.dead]

    def _cannot_do_without(self, holder: Entity, step_id: int) -> bool:
        """Note that a holder loses an entity, and tell whether that leaves it without a purpose."""
        for attribute, optional in _attributes(holder.is_a(True)):
            key = holder.id(), attribute
            if key not in self._survivors:
                held = value(holder, attribute)
                if isinstance(held, Entity) and held.id() == step_id:
                    if not optional or is_a(holder, *_DESCRIPTIONS):
                        return True
                    self._emptied.append((holder, attribute))
                    continue
                if not (
                    isinstance(held, tuple) and any(isinstance(e, Entity) and e.id() == step_id for e in held)
                ):
                    continue
                self._survivors[key] = {each.id(): each for each in held if isinstance(each, Entity)}
            self._survivors[key].pop(step_id, None)
            if not self._survivors[key] and not optional:
                return True
        return False


@cache
def _attributes(qualified_class: str) -> list[tuple[str, bool]]:
    schema, name = qualified_class.split(".")
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(name).as_entity()
    return [(each.name(), each.optional()) for each in declaration.all_attributes()]
