"""Reading attributes of entities that may be malformed, in any schema.

An attribute that is unset, unknown to the schema or of the wrong kind reads as absent.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, TypeAlias

import ifcopenshell

File: TypeAlias = ifcopenshell.file

if TYPE_CHECKING:

    class Entity:
        """This is as much of an entity as IfcOpenShell 0.8 and 0.9 agree on."""

        def id(self) -> int: ...
        def is_a(self, ifc_class: str | bool = ..., /) -> Any: ...
        def __getattr__(self, attribute: str) -> Any: ...
        def __setattr__(self, attribute: str, new: Any) -> None: ...
        def __getitem__(self, position: int) -> Any: ...
        def __setitem__(self, position: int, new: Any) -> None: ...

else:
    Entity = ifcopenshell.entity_instance

# IfcOpenShell 0.9 has the quicker call.
_argument = getattr(Entity, "get_argument", Entity.__getitem__)
_is_a = Entity.is_a
if _argument is not Entity.__getitem__:
    # Without the Python methods that wrap them: these two are called a million times in a large check.
    _native = getattr(ifcopenshell, "_ifcopenshell_wrapper", None)
    _argument = getattr(_native, "entity_instance_get_argument", _argument)
    _is_a = getattr(_native, "entity_instance_is_a", _is_a)


class Unmeasurable(Exception):
    """Raised for geometry that is broken or cannot be read. The message is a clause that says why."""


@cache
def attribute_positions(qualified_class: str) -> dict[str, int]:
    """Return the position of each attribute of a class such as "IFC4.IfcWall", but for derived ones."""
    schema, name = qualified_class.split(".")
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(name).as_entity()
    if declaration is None:
        return {}
    attributes = zip(declaration.all_attributes(), declaration.derived(), strict=True)
    return {attribute.name(): n for n, (attribute, derived) in enumerate(attributes) if not derived}


def value(entity: Entity | None, attribute: str) -> Any:
    if entity is None:
        return None
    position = attribute_positions(_is_a(entity, True)).get(attribute)
    try:
        return None if position is None else _argument(entity, position)
    except (RuntimeError, IndexError):
        return None


def values_of(entity: Entity) -> dict[str, Any]:
    positions = attribute_positions(_is_a(entity, True))
    try:
        return {name: _argument(entity, position) for name, position in positions.items()}
    except (RuntimeError, IndexError):
        return {name: value(entity, name) for name in positions}


def has_attribute(entity: Entity, attribute: str) -> bool:
    return attribute in attribute_positions(_is_a(entity, True))


def is_a(thing: object, *classes: str) -> bool:
    return isinstance(thing, Entity) and is_subclass(_is_a(thing, True), classes)


@cache
def is_subclass(qualified_class: str, classes: tuple[str, ...]) -> bool:
    """Tell whether a class such as "IFC4.IfcWall" is one of these. It is quicker than asking an entity."""
    schema, name = qualified_class.split(".")
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(name)
    wanted = {each.lower() for each in classes}
    while declaration and declaration.name().lower() not in wanted:
        declaration = declaration.as_entity() and declaration.as_entity().supertype()
    return bool(declaration)


def ref(entity: Entity | None, attribute: str, ifc_class: str | None = None) -> Entity | None:
    found = value(entity, attribute)
    return (
        found
        if isinstance(found, Entity) and (not ifc_class or is_subclass(_is_a(found, True), (ifc_class,)))
        else None
    )


def refs(entity: Entity | None, attribute: str, ifc_class: str | None = None) -> list[Entity]:
    found = value(entity, attribute)
    if not isinstance(found, tuple):
        return []
    return [each for each in found if (is_a(each, ifc_class) if ifc_class else isinstance(each, Entity))]


def text(entity: Entity | None, attribute: str) -> str | None:
    found = value(entity, attribute)
    return found if isinstance(found, str) else None


def number(entity: Entity | None, attribute: str) -> float | None:
    found = value(entity, attribute)
    return float(found) if type(found) in (int, float) and math.isfinite(found) else None


def number_in(entity: Entity | None, attribute: str) -> float | None:
    """Return a number that may be wrapped in its type, such as an IfcLengthMeasure."""
    found = value(entity, attribute)
    if isinstance(found, Entity) and not found.id():
        found = found[0]
    return float(found) if type(found) in (int, float) and math.isfinite(found) else None


def label(entity: Entity) -> str:
    """Return the class and the name, or step id, by which a message tells of an entity."""
    name = text(entity, "Name")
    return f'{entity.is_a()} "{name}"' if name else f"{entity.is_a()} #{entity.id()}"


def name_of(entity: Entity) -> str:
    """Return the entity's name, or where it has none its class and step id."""
    return text(entity, "Name") or f"{entity.is_a()} #{entity.id()}"


def instances(ifc: File, ifc_class: str) -> list[Entity]:
    """Return all instances of a class by step id. A class that the schema lacks has none."""
    try:
        return sorted(ifc.by_type(ifc_class), key=lambda entity: entity.id())
    except RuntimeError:
        return []


def children_of(entity: Entity) -> Iterator[Entity]:
    """Yield the entities that this one refers to."""
    pending: list[Any] = list(values_of(entity).values())
    while pending:
        each = pending.pop()
        if isinstance(each, Entity):
            if each.id():
                yield each
            else:
                pending.append(each[0])
        elif isinstance(each, tuple) and each and not isinstance(each[0], float | int):
            pending += each


def referrers(ifc: File, entity: Entity, ifc_class: str | None = None) -> list[Entity]:
    """Return the entities that refer to this one, by step id."""
    found = {each.id(): each for each in ifc.get_inverse(entity, allow_duplicate=True)}
    return [found[key] for key in sorted(found) if not ifc_class or found[key].is_a(ifc_class)]


def by_step_id(ifc: File, step_id: int) -> Entity | None:
    try:
        found: Entity = ifc.by_id(step_id)
    except RuntimeError:
        return None
    return found


def by_global_id(ifc: File, global_id: str | None) -> Entity | None:
    try:
        found: Entity | None = ifc.by_guid(global_id) if global_id else None
    except RuntimeError:
        return None
    return found
