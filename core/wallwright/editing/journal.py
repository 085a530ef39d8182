"""Undo and redo for any edits to a model."""

from collections.abc import Collection
from contextlib import suppress
from typing import Any, Self

from wallwright.files.tracker import Tracker
from wallwright.ifc.data import Image, Reference, image_of, live, plain
from wallwright.ifc.entities import Entity, File, attribute_positions, by_step_id, value

# IfcOpenShell 0.9 has a quicker way to set an attribute, which does not report to the journal.
put = getattr(Entity, "set_attribute_value_py", Entity.__setitem__)

# By step id. The image of an entity that was only edited has just the edited attributes.
Images = dict[int, Image | None]


class Journal:
    """While it is entered, a journal notes how each entity looked before it was first changed.

    IfcOpenShell tells `file.transaction` of every edit. A journal takes that place and passes each edit
    on to whoever held it before, so journals nest, and Bonsai's undo sees everything too. IfcOpenShell's
    own transaction would copy a shared list for every edit to it.
    """

    def __init__(self, ifc: File) -> None:
        self._ifc = ifc
        self._outer: Any = None
        self._images: Images = {}

    def __enter__(self) -> Self:
        self._outer, self._ifc.transaction = self._ifc.transaction, self
        return self

    def __exit__(self, *_: object) -> None:
        self._ifc.transaction, self._outer = self._outer, None

    @property
    def step_ids(self) -> set[int]:
        """Give the step ids of the entities that were made, edited or deleted."""
        return set(self._images)

    @property
    def edited(self) -> dict[int, Collection[str]]:
        """Give the names of the changed attributes of each entity that was there before, by its step id."""
        return {step_id: image.attributes.keys() for step_id, image in self._images.items() if image}

    def before(self, step_id: int) -> Image | None:
        """Return how one of `step_ids` looked before the edits, or None where it did not exist."""
        image, entity = self._images[step_id], by_step_id(self._ifc, step_id)
        if image and entity and entity.is_a() == image.ifc_class:
            return Image(image.ifc_class, image_of(entity).attributes | image.attributes)
        return image

    def revert(self) -> None:
        """Undo the edits, once the journal is left. Reverting again redoes them."""
        with Journal(self._ifc) as opposite:
            restore(self._ifc, self._images)
        self._images = opposite._images

    def store_create(self, entity: Entity) -> None:
        if step_id := entity.id():
            self._images.setdefault(step_id, None)
        if self._outer:
            self._outer.store_create(entity)

    def store_edit(self, entity: Entity, position: int, new: Any) -> None:
        _note(self._images, entity, position)
        if self._outer:
            self._outer.store_edit(entity, position, new)

    def _note_whole(self, entity: Entity) -> None:
        step_id = entity.id()
        if step_id not in self._images:
            self._images[step_id] = image_of(entity)
        elif noted := self._images[step_id]:
            self._images[step_id] = Image(noted.ifc_class, image_of(entity).attributes | noted.attributes)

    def store_delete(self, entity: Entity) -> None:
        self._note_whole(entity)
        for referrer, position in _references_to(self._ifc, entity):
            _note(self._images, referrer, position)
        if self._outer:
            self._outer.store_delete(entity)


def change_classes(ifc: File, classes: dict[int, str]) -> None:
    """Give entities other classes. Each keeps its step id, its attributes, and all that refers to it."""
    images = {n: Image(name, image_of(ifc.by_id(n)).attributes) for n, name in classes.items()}
    innermost = outermost = ifc.transaction
    journals = []
    while isinstance(outermost, Journal):
        journals.append(outermost)
        outermost = outermost._outer
    if outermost is not None and not isinstance(outermost, Tracker):
        restore(ifc, dict(images))
        return
    # The referrers end up as they were. Our own listeners go by step ids, and so need not hear of them.
    for entity in map(ifc.by_id, classes):
        for journal in journals:
            journal._note_whole(entity)
        if outermost:
            outermost.store_edit(entity, 0, None)
    ifc.transaction = None
    try:
        _remake(ifc, images)
    finally:
        ifc.transaction = innermost


def _remake(ifc: File, images: dict[int, Image]) -> None:
    """Make each entity anew from its image, and refer to it wherever the old one was referred to."""
    old = [ifc.by_id(step_id) for step_id in images]
    places = {(holder.id(), n): holder for entity in old for holder, n in _references_to(ifc, entity)}

    def by_id_if_old(held: Any) -> Any:
        if isinstance(held, tuple):
            return tuple(map(by_id_if_old, held))
        return Reference(step_id) if (step_id := held.id()) in images else held

    contents = [(holder, n, by_id_if_old(holder[n])) for (_, n), holder in places.items()]
    try:
        for holder, position, held in contents:
            if not isinstance(held, Reference) and len(held) > 1:
                put(holder, position, [each for each in held if not isinstance(each, Reference)])
        for entity in old:
            remove(ifc, entity)
    finally:  # no journal could put this right
        for step_id, image in images.items():
            if by_step_id(ifc, step_id) is None:
                _assign(ifc, ifc.create_entity(image.ifc_class, id=step_id), image)
        for holder, position, held in contents:
            put(holder, position, live(ifc, held))


def restore(ifc: File, images: Images) -> None:
    """Make each entity look like its image, or delete it where it has none. References to it are kept."""
    present = {step_id: entity for step_id in images if (entity := by_step_id(ifc, step_id))}
    doomed = {n: e for n, e in present.items() if not (image := images[n]) or image.ifc_class != e.is_a()}
    images = {
        step_id: image and Image(image.ifc_class, dict(image.attributes)) for step_id, image in images.items()
    }
    holders = {}
    for step_id, entity in doomed.items():
        for referrer, position in _references_to(ifc, entity):
            holders[referrer.id(), position] = referrer
            # An entity cannot change its class: it is made anew, and its referrers are written again.
            if images[step_id]:
                _note(images, referrer, position)
                present[referrer.id()] = referrer
    # Letting go first spares IfcOpenShell a rewrite of each shared list for each member that goes.
    for (_, position), holder in holders.items():
        members = holder[position]
        if isinstance(members, tuple) and len(members) > 1 and isinstance(members[0], Entity):
            write(ifc, holder, position, [member for member in members if member.id() not in doomed])
    for step_id in reversed(doomed):
        remove(ifc, present.pop(step_id))
    for step_id, image in images.items():
        if image and step_id not in present:
            present[step_id] = ifc.create_entity(image.ifc_class, id=step_id)
    for step_id, image in images.items():
        if image:
            _assign(ifc, present[step_id], image)


def remove(ifc: File, entity: Entity) -> None:
    # IfcOpenShell cannot remove an object that has no GlobalId.
    if entity.is_a("IfcRoot") and not isinstance(value(entity, "GlobalId"), str):
        entity.GlobalId = ""
    ifc.remove(entity)


def _references_to(ifc: File, entity: Entity) -> list[tuple[Entity, int]]:
    if not ifc.get_total_inverses(entity):
        return []
    return list(ifc.get_inverse(entity, allow_duplicate=True, with_attribute_indices=True))


def _note(images: Images, entity: Entity, position: int) -> None:
    """Add one attribute to an entity's image, unless the image has it."""
    step_id = entity.id()
    if step_id and step_id not in images:
        images[step_id] = Image(entity.is_a(), {})
    if (image := images.get(step_id)) and (name := entity.attribute_name(position)) not in image.attributes:
        image.attributes[name] = plain(value(entity, name))


def _assign(ifc: File, entity: Entity, image: Image) -> None:
    positions = attribute_positions(entity.is_a(True))
    for name, frozen in image.attributes.items():
        if name in positions and (frozen is not None or value(entity, name) is not None):
            # The parser takes values of the wrong kind that no edit can write again.
            with suppress(TypeError, ValueError, RuntimeError):
                write(ifc, entity, positions[name], live(ifc, frozen))


def write(ifc: File, entity: Entity, position: int, new: Any) -> None:
    """Do as `entity[position] = new` does, which in IfcOpenShell 0.9 wraps the file anew three times."""
    if put is not Entity.__setitem__ and ifc.transaction:
        ifc.transaction.store_edit(entity, position, new)
    put(entity, position, new)
