"""Undo and redo for any edits to a model."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, Self

from wallwright.model.entities import Entity, File, attribute_positions, referrers, value


class Reference(NamedTuple):
    step_id: int


class _Typed(NamedTuple):
    ifc_class: str
    wrapped: Any


class Image(NamedTuple):
    """An entity's class and attributes, in a form that outlives the entity."""

    ifc_class: str
    attributes: dict[str, Any]


class Journal:
    """While entered, notes how each entity looked before it was first changed.

    IfcOpenShell tells `file.transaction` of every edit. A journal takes that place and passes each edit
    on to whoever held it before, so journals nest, and Bonsai's undo sees everything too. IfcOpenShell's
    own transaction would copy a shared list for every edit to it.
    """

    def __init__(self, ifc: File) -> None:
        self._ifc = ifc
        self._outer: Any = None
        self._images: dict[int, Image | None] = {}

    def __enter__(self) -> Self:
        self._outer, self._ifc.transaction = self._ifc.transaction, self
        return self

    def __exit__(self, *_: object) -> None:
        self._ifc.transaction, self._outer = self._outer, None

    @property
    def step_ids(self) -> set[int]:
        """The entities that were made, edited or deleted."""
        return set(self._images)

    def before(self, step_id: int) -> Image | None:
        """How one of `step_ids` looked, or None where it did not exist."""
        return self._images[step_id]

    def revert(self) -> None:
        """Undoes the edits, once the journal is left. Reverting again redoes them."""
        with Journal(self._ifc) as opposite:
            restore(self._ifc, self._images)
        self._images = opposite._images

    def store_create(self, entity: Entity) -> None:
        if step_id := entity.id():
            self._images.setdefault(step_id, None)
        if self._outer:
            self._outer.store_create(entity)

    def store_edit(self, entity: Entity, position: int, new: Any) -> None:
        self._note(entity)
        if self._outer:
            self._outer.store_edit(entity, position, new)

    def store_delete(self, entity: Entity) -> None:
        self._note(entity)
        if self._ifc.get_total_inverses(entity):
            for referrer in referrers(self._ifc, entity):
                self._note(referrer)
        if self._outer:
            self._outer.store_delete(entity)

    def _note(self, entity: Entity) -> None:
        step_id = entity.id()
        if step_id and step_id not in self._images:
            self._images[step_id] = image_of(entity)


def image_of(entity: Entity) -> Image:
    names = attribute_positions(entity.is_a(True))
    return Image(entity.is_a(), {name: _frozen(value(entity, name)) for name in names})


def restore(ifc: File, images: dict[int, Image | None]) -> None:
    """Makes each step id look like its image, or not exist. What refers to it goes on doing so."""
    present = {step_id: entity for step_id in images if (entity := _find(ifc, step_id))}
    doomed = [e for step_id, e in present.items() if not (i := images[step_id]) or i.ifc_class != e.is_a()]
    # An entity cannot change its class: it is made anew, and its referrers are written again.
    others = {r.id(): r for e in doomed if images[e.id()] for r in referrers(ifc, e) if r.id() not in images}
    images = images | {step_id: image_of(referrer) for step_id, referrer in others.items()}
    # Letting go first spares IfcOpenShell a rewrite of each shared list for each member that goes.
    gone = {entity.id() for entity in doomed}
    for entity in (present | others).values():
        _let_go(entity, gone.__contains__)
    for entity in reversed(doomed):
        del present[entity.id()]
        ifc.remove(entity)
    present |= others
    for step_id, image in images.items():
        if image and step_id not in present:
            present[step_id] = ifc.create_entity(image.ifc_class, id=step_id)
    for step_id, image in images.items():
        if image:
            _assign(ifc, present[step_id], image)


def _find(ifc: File, step_id: int) -> Entity | None:
    try:
        found: Entity = ifc.by_id(step_id)
    except RuntimeError:
        return None
    return found


def _let_go(entity: Entity, goes: Callable[[int], bool]) -> None:
    for name, position in attribute_positions(entity.is_a(True)).items():
        members = value(entity, name)
        if isinstance(members, tuple) and len(members) > 1 and all(isinstance(m, Entity) for m in members):
            kept = [member for member in members if not goes(member.id())]
            if len(kept) < len(members):
                entity[position] = kept


def _assign(ifc: File, entity: Entity, image: Image) -> None:
    for name, position in attribute_positions(entity.is_a(True)).items():
        frozen = image.attributes.get(name)
        if _frozen(value(entity, name)) != frozen:
            # The parser takes values of the wrong kind that no edit can write again.
            with suppress(TypeError, ValueError, RuntimeError):
                entity[position] = _thawed(ifc, frozen)


def _frozen(attribute: Any) -> Any:
    if isinstance(attribute, Entity):
        step_id = attribute.id()
        return Reference(step_id) if step_id else _Typed(attribute.is_a(), _frozen(attribute[0]))
    if isinstance(attribute, tuple) and attribute and not isinstance(attribute[0], float):
        return tuple(map(_frozen, attribute))
    return attribute


def _thawed(ifc: File, frozen: Any) -> Any:
    if isinstance(frozen, Reference):
        return ifc.by_id(frozen.step_id)
    if isinstance(frozen, _Typed):
        return ifc.create_entity(frozen.ifc_class, _thawed(ifc, frozen.wrapped))
    return tuple(_thawed(ifc, each) for each in frozen) if isinstance(frozen, tuple) else frozen
