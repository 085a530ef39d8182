"""From plain data back to materials and styles."""

from typing import Any

from wallwright.editing.editor import Editor
from wallwright.ifc.data import Portable, fingerprint, portable
from wallwright.ifc.entities import Entity, has_attribute, instances

# A model holds one of each of these, for all that need it.
_SHARED = ("IfcMaterial", "IfcSurfaceStyle", "IfcPresentationStyleAssignment")


def revive(editor: Editor, data: Portable) -> Entity:
    """An entity with these attributes, which may hold live entities. What the schema lacks is left out."""
    if data["class"] not in _SHARED:
        return _create(editor, data)
    existing = equals(editor, data)
    return existing[0] if existing else editor.shared(fingerprint(data), lambda: _create(editor, data))


def equals(editor: Editor, data: Portable) -> list[Entity]:
    """The model's entities that have exactly these attributes."""

    def catalogue() -> dict[str, list[Entity]]:
        found: dict[str, list[Entity]] = {}
        for entity in instances(editor.ifc, data["class"]):
            found.setdefault(fingerprint(portable(entity)), []).append(entity)
        return found

    return editor.shared(("catalogue", data["class"]), catalogue).get(fingerprint(data), [])


def _create(editor: Editor, data: Portable) -> Entity:
    def live(attribute: Any) -> Any:
        if isinstance(attribute, dict):
            return revive(editor, attribute)
        return [live(each) for each in attribute] if isinstance(attribute, list) else attribute

    if "value" in data:
        return editor.typed(data["class"], live(data["value"]))
    entity = editor.create(data["class"])
    for name, attribute in data.items():
        if attribute is not None and has_attribute(entity, name):
            setattr(entity, name, live(attribute))
    return entity
