"""Materials and styles as plain data without step ids, which can be compared and stored."""

import json
from typing import Any, TypeAlias

from wallwright.ifc.entities import Entity, values_of

# {"class": "IfcMaterial", "Name": "Brick"}: attributes that are set, by name, with entities nested.
Portable: TypeAlias = dict[str, Any]


def portable(entity: Entity, depth: int = 0) -> Portable:
    if not entity.id():
        return {"class": entity.is_a(), "value": _plain(entity[0], depth)}
    attributes = values_of(entity)
    return {"class": entity.is_a()} | {
        k: _plain(v, depth + 1) for k, v in attributes.items() if v is not None
    }


def _plain(attribute: Any, depth: int) -> Any:
    if isinstance(attribute, Entity):
        return portable(attribute, depth) if depth < 8 else None
    return [_plain(each, depth) for each in attribute] if isinstance(attribute, tuple) else attribute


def fingerprint(data: Portable) -> str:
    """Equal for equal data, even after another program has rounded its numbers."""
    return json.dumps(_rounded(data), sort_keys=True)


def _rounded(data: Any) -> Any:
    if isinstance(data, Entity):
        return _rounded(portable(data))
    if isinstance(data, dict):
        return {key: _rounded(each) for key, each in data.items() if each is not None}
    if isinstance(data, list):
        return [_rounded(each) for each in data]
    return round(data, 6) + 0.0 if isinstance(data, float) else data
