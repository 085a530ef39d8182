"""The transaction in which fixes and conversions edit a model."""

import base64
import hashlib
import math
import uuid
from collections.abc import Callable, Hashable, Iterable, Iterator, Set
from contextlib import contextmanager
from functools import cached_property
from string import ascii_lowercase, ascii_uppercase, digits
from typing import Any, Literal, TypeVar, cast

from wallwright.editing.journal import Journal, change_classes, put, write
from wallwright.editing.purge import Sweep
from wallwright.elements.survey import Survey
from wallwright.ifc.entities import (
    Entity,
    File,
    attribute_positions,
    by_global_id,
    has_attribute,
    instances,
    ref,
    referrers,
    refs,
    text,
    value,
)

T = TypeVar("T")

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "wallwright").bytes
_DIGITS = bytes.maketrans(
    f"{ascii_uppercase}{ascii_lowercase}{digits}+/".encode(),
    f"{digits}{ascii_uppercase}{ascii_lowercase}_$".encode(),
)
_TAKEN = "/taken"
# IfcOpenShell 0.9 has this quicker call, which does not report to the journal.
_make = getattr(File, "create", None)


def derived_global_id(origin: Entity, role: str) -> str:
    """Return the UUID of version 5 for an origin and a role, in the 22 characters of a GlobalId."""
    # The libraries for both steps take ten times as long, and a large model needs tens of thousands.
    name = f"{text(origin, 'GlobalId')}/{role}".encode()
    bits = bytearray(hashlib.sha1(_NAMESPACE + name, usedforsecurity=False).digest()[:16])
    bits[6], bits[8] = bits[6] & 0x0F | 0x50, bits[8] & 0x3F | 0x80
    return base64.b64encode(b"\0\0" + bits)[2:].translate(_DIGITS).decode()


def as_label(start: str, end: str = "") -> str:
    """Join two texts into an IfcLabel, which holds 255 characters. It is the first that is cut short."""
    return start[: 255 - len(end)] + end


class Editor:
    """An editor makes entities at once, and leaves lists, classes and deletions to the transaction's end.

    Thousands of walls can share one list, so each is rewritten only once. It also means that the survey,
    and every entity that it holds, stays readable until the transaction ends.
    """

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.ifc = survey.ifc
        self._steps_in_unit: int = 10 ** (10 + round(math.log10(survey.units.length)))
        self._memberships: list[tuple[Entity, str, Entity, bool]] = []
        self._classes: list[tuple[Entity, str]] = []
        self._doomed: list[tuple[Entity, Literal["always", "if unused", "if no occurrence"]]] = []
        self._shared: dict[Hashable, Any] = {}
        self._sweep = Sweep(self.ifc)
        self._step_start = 0

    @cached_property
    def is_reference_view(self) -> bool:
        """Tell whether the file's header names the Reference View."""
        described = self.ifc.header.file_description.description or ()
        return self.survey.schema != "IFC2X3" and any("referenceview" in each.lower() for each in described)

    def create(self, ifc_class: str, *values: Any, **attributes: Any) -> Entity:
        # IfcOpenShell's own call would keep a half-made entity, and drop the journal, if it refused a value.
        journal = self.ifc.transaction
        if not _make:
            self.ifc.transaction = None
        entity: Entity | None = None
        try:
            entity = cast(
                Entity, _make(self.ifc, ifc_class, -1) if _make else self.ifc.create_entity(ifc_class)
            )
            for position, each in enumerate(values):
                if each is not None:
                    put(entity, position, each)
            positions = attribute_positions(entity.is_a(True)) if attributes else {}
            for name, each in attributes.items():
                if each is not None:
                    put(entity, positions[name], each)
            return entity
        finally:
            if not _make:
                self.ifc.transaction = journal
            if journal and entity is not None:
                journal.store_create(entity)

    def create_rooted(self, ifc_class: str, origin: Entity, role: str, **attributes: Any) -> Entity:
        """Create an IfcRoot with the owner of `origin`, and a GlobalId derived from it and the role."""
        history = ref(origin, "OwnerHistory", "IfcOwnerHistory")
        if history is None and self.survey.schema == "IFC2X3":
            history = self.shared("history", lambda: next(iter(instances(self.ifc, "IfcOwnerHistory")), None))
        return self.create(ifc_class, self.global_id(origin, role), history, **attributes)

    def global_id(self, origin: Entity, role: str) -> str:
        """Return an unused GlobalId. The same model, origin and role give the same one."""
        while by_global_id(self.ifc, global_id := derived_global_id(origin, role)):
            role += _TAKEN
        return global_id

    def derived_from(self, origin: Entity, role: str) -> Iterator[Entity]:
        """Yield what `create_rooted` has made for this origin and role, now or in an earlier run."""
        while found := by_global_id(self.ifc, derived_global_id(origin, role)):
            yield found
            role += _TAKEN

    def typed(self, ifc_class: str, wrapped: Any) -> Entity:
        """Create a value that names its type, such as an IfcLabel."""
        typed: Entity = self.ifc.create_entity(ifc_class, wrapped)
        return typed

    def entity(self, step_id: int) -> Entity:
        found: Entity = self.ifc.by_id(step_id)
        return found

    def length(self, metres: float) -> float:
        """Return a length in the model's unit, without the noise of arithmetic."""
        return round(float(metres) / self.survey.units.length * self._steps_in_unit) / self._steps_in_unit

    def shared(self, key: Hashable, make: Callable[[], T]) -> T:
        """Return what `make` gave when this transaction first asked for the key."""
        if key not in self._shared:
            self._shared[key] = make()
        made: T = self._shared[key]
        return made

    def set(self, entity: Entity, attribute: str, new: Any) -> None:
        """Change an attribute in place. What it referred to is purged unless something else uses it."""
        old = value(entity, attribute)
        write(self.ifc, entity, attribute_positions(entity.is_a(True))[attribute], new)
        self.release(*(e for e in (old if isinstance(old, tuple) else (old,)) if isinstance(e, Entity)))

    def join(self, owner: Entity, attribute: str, member: Entity) -> None:
        """Add a member to a list, such as a relationship's RelatedObjects."""
        self._memberships.append((owner, attribute, member, True))

    def leave(self, owner: Entity, attribute: str, member: Entity) -> None:
        """Take a member from a list. An owner whose list ends up empty is deleted."""
        self._memberships.append((owner, attribute, member, False))

    def holders_of(self, entities: Iterable[Entity]) -> list[list[Entity]]:
        """Return what refers to each of these entities, or will, since this step has joined it to a list."""
        joined: dict[int, list[Entity]] = {}
        for owner, _, member, joins in self._memberships[self._step_start :]:
            if joins:
                joined.setdefault(member.id(), []).append(owner)
        return [
            [*self.ifc.get_inverse(each, allow_duplicate=True), *joined.get(each.id(), ())]
            for each in entities
        ]

    def change_class(self, entity: Entity, ifc_class: str) -> None:
        """Give an entity another class. It keeps its step id, its attributes, and all that refers to it."""
        if entity.is_a() != ifc_class:
            self._classes.append((entity, ifc_class))

    def delete(self, *entities: Entity) -> None:
        """Delete the entities, their places in relationships, and whatever only they used."""
        self._doomed += [(entity, "always") for entity in entities]

    def release(self, *entities: Entity) -> None:
        """Delete the entities that nothing uses when the transaction ends. Objects and contexts stay."""
        self._doomed += [(entity, "if unused") for entity in entities if entity.id()]

    def release_type(self, element_type: Entity) -> None:
        """Delete a type if it has no occurrence left when the transaction ends."""
        self._doomed.append((element_type, "if no occurrence"))

    @contextmanager
    def step(self) -> Iterator[None]:
        """Group edits that stand or fall together: an exception undoes these and no others."""
        queues: tuple[list[Any], ...] = (self._memberships, self._classes, self._doomed)
        sizes, known = [len(queue) for queue in queues], len(self._shared)
        journal, self._step_start = Journal(self.ifc), sizes[0]
        try:
            with journal:
                yield
        except BaseException:
            for queue, size in zip(queues, sizes, strict=True):
                del queue[size:]
            while len(self._shared) > known:
                self._shared.popitem()
            journal.revert()
            raise

    def unlink(self) -> Set[int]:
        """Rewrite the lists, and return the step ids of all that `finish` will delete. It is still there."""
        sweep = self._sweep
        sweep.mark(
            doomed=[*self._rewrite_lists(), *(entity for entity, when in self._doomed if when == "always")],
            released=[entity for entity, when in self._doomed if when == "if unused"],
        )
        types = {entity.id(): entity for entity, when in self._doomed if when == "if no occurrence"}.values()
        sweep.mark(
            each
            for each in types
            if all(typing.id() in sweep.dead for typing in referrers(self.ifc, each, "IfcRelDefinesByType"))
        )
        sweep.unlink()
        return sweep.dead.keys()

    def finish(self) -> None:
        """Delete what was unlinked, and change the classes. The survey is out of date afterwards."""
        classes = {entity.id(): ifc_class for entity, ifc_class in self._classes}
        self._sweep.remove_dead()
        change_classes(self.ifc, {n: name for n, name in classes.items() if n not in self._sweep.dead})

    def _rewrite_lists(self) -> Iterable[Entity]:
        lists: dict[tuple[int, str], dict[int, Entity]] = {}
        for owner, attribute, member, joins in self._memberships:
            key = owner.id(), attribute
            if key not in lists:
                lists[key] = {each.id(): each for each in refs(owner, attribute)}
            if joins:
                lists[key][member.id()] = member
            else:
                lists[key].pop(member.id(), None)
        emptied = []
        for (step_id, attribute), members in lists.items():
            owner = self.ifc.by_id(step_id)
            if not members:
                emptied.append(owner)
            elif has_attribute(owner, attribute):
                write(self.ifc, owner, attribute_positions(owner.is_a(True))[attribute], [*members.values()])
        return emptied
