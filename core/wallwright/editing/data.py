"""Writing materials and styles that are described by plain data."""

from functools import partial

from wallwright.editing.editor import Editor
from wallwright.ifc.data import Data, data_of, fingerprint, live
from wallwright.ifc.entities import Entity, has_attribute, instances

# A model holds one of each of these, for all that need it.
_SHARED = ("IfcMaterial", "IfcSurfaceStyle", "IfcPresentationStyleAssignment")


def write_data(editor: Editor, data: Data) -> Entity:
    """Return an entity with these attributes, which may hold entities. What the schema lacks is left out."""
    if data["class"] not in _SHARED:
        return _create(editor, data)
    existing = matching(editor, data)
    return existing[0] if existing else editor.shared(fingerprint(data), lambda: _create(editor, data))


def write_styles(editor: Editor, styles: list[Data]) -> list[Entity]:
    """Return these styles as entities. IFC4X3 no longer has the assignment that wrapped them before."""
    if editor.survey.schema == "IFC4X3":
        wrapper = "IfcPresentationStyleAssignment"
        styles = [s for each in styles for s in (each["Styles"] if each["class"] == wrapper else [each])]
    return [write_data(editor, style) for style in styles]


def matching(editor: Editor, data: Data) -> list[Entity]:
    """Return the model's entities that have exactly these attributes."""

    def catalogue() -> dict[str, list[Entity]]:
        found: dict[str, list[Entity]] = {}
        for entity in instances(editor.ifc, data["class"]):
            found.setdefault(fingerprint(data_of(entity)), []).append(entity)
        return found

    return editor.shared(("catalogue", data["class"]), catalogue).get(fingerprint(data), [])


def _create(editor: Editor, data: Data) -> Entity:
    entity = editor.create(data["class"])
    for name, attribute in data.items():
        if attribute is not None and has_attribute(entity, name):
            setattr(entity, name, live(editor.ifc, attribute, partial(write_data, editor)))
    return entity
