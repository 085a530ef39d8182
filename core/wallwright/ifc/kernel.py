"""Loops of references and entities in the wrong slot, which crash IfcOpenShell's geometry kernel."""

from functools import cache
from typing import Any

import ifcopenshell

from wallwright.ifc.entities import Entity, attribute_positions, children_of, is_a, values_of


def flaw_in(root: Entity) -> str | None:
    """What is wrong with any entity that can be reached from the root, as a clause."""
    finished: set[int] = set()
    trail = {root.id(): (root, children_of(root))}
    while trail:
        entity, children = trail[next(reversed(trail))]
        child = next(children, None)
        if child is None:
            if slot := faulty_slot(entity):
                return f"{entity.is_a()} #{entity.id()} has no valid {slot}"
            del trail[entity.id()]
            finished.add(entity.id())
        elif child.id() in trail:
            return f"{child.is_a()} #{child.id()} is a part of itself"
        elif child.id() not in finished:
            trail[child.id()] = child, children_of(child)
    return None


def faulty_slot(entity: Entity) -> str | None:
    """The first attribute that must refer to entities of some class, and does not."""
    values = values_of(entity)
    for name, optional, classes in _slots(entity.is_a(True)):
        held = values[name]
        members = held if isinstance(held, tuple) else () if held is None else (held,)
        if not (members or optional) or not all(isinstance(m, tuple) or is_a(m, *classes) for m in members):
            return name
    return None


@cache
def _slots(qualified_class: str) -> list[tuple[str, bool, tuple[str, ...]]]:
    schema, name = qualified_class.split(".")
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(name).as_entity()
    return [
        (attribute.name(), attribute.optional(), classes)
        for attribute in declaration.all_attributes()
        if attribute.name() in attribute_positions(qualified_class)
        and (classes := _classes(attribute.type_of_attribute()))
    ]


def _classes(parameter_type: Any) -> tuple[str, ...]:
    if aggregate := parameter_type.as_aggregation_type():
        return _classes(aggregate.type_of_element())
    named = parameter_type.as_named_type()
    declaration = named and named.declared_type()
    return (
        _choices(declaration)
        if declaration and (declaration.as_entity() or declaration.as_select_type())
        else ()
    )


def _choices(declaration: Any) -> tuple[str, ...]:
    select = declaration.as_select_type()
    return sum(map(_choices, select.select_list()), ()) if select else (declaration.name(),)
