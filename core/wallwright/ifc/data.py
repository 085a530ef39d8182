"""Entities as plain data that outlives them, to be compared, stored and written again.

An `Image` is one entity, and refers to others by their step ids. `Data` holds the others nested within it,
and so means the same in any file.
"""

import json
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from wallwright.ifc.entities import Entity, File, is_a, values_of
from wallwright.ifc.index import Index
from wallwright.ifc.styles import styles_of_item

# Such as {"class": "IfcMaterial", "Name": "Brick"}. Attributes that are unset are left out.
Data: TypeAlias = dict[str, Any]


class Reference(NamedTuple):
    step_id: int


class Image(NamedTuple):
    """An image holds an entity's class and its attributes by name."""

    ifc_class: str
    attributes: dict[str, Any]


def _reference_to(entity: Entity) -> Reference:
    return Reference(entity.id())


def plain(attribute: Any, refer: Callable[[Entity], object] = _reference_to) -> Any:
    """Return an attribute's value as plain data, with what `refer` gives in place of each entity."""
    if isinstance(attribute, Entity):
        if attribute.id():
            return refer(attribute)
        return {"class": attribute.is_a(), "value": plain(attribute[0], refer)}
    if isinstance(attribute, tuple) and attribute and not isinstance(attribute[0], float):
        return tuple(plain(each, refer) for each in attribute)
    return attribute


def live(ifc: File, attribute: Any, make: Callable[[Data], Entity] | None = None) -> Any:
    """Return plain data as a value that can be written to the model. `make` supplies each nested entity."""
    if isinstance(attribute, Reference):
        return ifc.by_id(attribute.step_id)
    if isinstance(attribute, dict):
        if make and "value" not in attribute:
            return make(attribute)
        return ifc.create_entity(attribute["class"], live(ifc, attribute["value"], make))
    if isinstance(attribute, tuple | list):
        return tuple(live(ifc, each, make) for each in attribute)
    return attribute


def image_of(entity: Entity) -> Image:
    return Image(entity.is_a(), {name: plain(each) for name, each in values_of(entity).items()})


def data_of(entity: Entity, levels: int = 8) -> Data:
    """Return the entity with all that it refers to. What lies more than `levels` deep is left out."""

    def nested(child: Entity) -> Data | None:
        return data_of(child, levels - 1) if levels > 1 else None

    attributes = {name: plain(each, nested) for name, each in values_of(entity).items()}
    return {"class": entity.is_a()} | {name: each for name, each in attributes.items() if each is not None}


def fingerprint(data: Data) -> str:
    """Return a text that is the same for equal data, even after another program has rounded its numbers."""
    return json.dumps(_rounded(data), sort_keys=True)


def _rounded(data: Any) -> Any:
    if isinstance(data, Entity):
        return _rounded(plain(data, data_of))
    if isinstance(data, dict):
        return {key: _rounded(each) for key, each in data.items() if each is not None}
    if isinstance(data, list | tuple):
        return [_rounded(each) for each in data]
    return round(data, 6) + 0.0 if isinstance(data, float) else data


def are_equal(index: Index, first: Entity, second: Entity) -> bool:
    """Tell whether two entities say exactly the same, in their styles and in all that they refer to."""
    pending = [(first, second)]
    compared: set[tuple[int, int]] = set()
    while pending:
        a, b = pending.pop()
        if a.id() != b.id() and (a.id(), b.id()) not in compared:
            compared.add((a.id(), b.id()))
            (content_a, children_a), (content_b, children_b) = _content(index, a), _content(index, b)
            if content_a != content_b:
                return False
            pending += zip(children_a, children_b, strict=True)
    return True


def _content(index: Index, entity: Entity) -> tuple[object, list[Entity]]:
    """Return what an entity itself says, and the entities that it refers to."""
    children: list[Entity] = []

    def set_aside(child: Entity) -> object:
        children.append(child)
        return ...

    is_styled = is_a(entity, "IfcRepresentationItem") and not is_a(entity, "IfcPoint")
    styles = tuple(styles_of_item(index, entity)) if is_styled else ()
    return plain((entity.is_a(), styles, *values_of(entity).values()), set_aside), children
