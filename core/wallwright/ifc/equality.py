"""Whether two entities say the same thing."""

from typing import Any

from wallwright.ifc.entities import Entity, attribute_positions, value
from wallwright.ifc.index import Index
from wallwright.ifc.styles import styles_of_item


def are_equal(index: Index, first: Entity, second: Entity) -> bool:
    """Exactly, in all that they refer to at any depth, and in their styles."""
    pending: list[tuple[Any, Any]] = [(first, second)]
    compared: set[tuple[int, int]] = set()
    while pending:
        a, b = pending.pop()
        if isinstance(a, Entity) and isinstance(b, Entity):
            pair = a.id(), b.id()
            if not all(pair) or (pair[0] != pair[1] and pair not in compared):
                compared.add(pair)
                pending.append((_content(index, a), _content(index, b)))
        elif isinstance(a, tuple) and isinstance(b, tuple) and len(a) == len(b):
            pending += zip(a, b, strict=True)
        elif isinstance(a, Entity | tuple) or isinstance(b, Entity | tuple) or a != b:
            return False
    return True


def _content(index: Index, entity: Entity) -> tuple[Any, ...]:
    if not entity.id():
        return entity.is_a(), entity[0]
    is_styled = entity.is_a("IfcRepresentationItem") and not entity.is_a("IfcPoint")
    return (
        entity.is_a(),
        tuple(styles_of_item(index, entity)) if is_styled else (),
        *(value(entity, name) for name in attribute_positions(entity.is_a(True))),
    )
