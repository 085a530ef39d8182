"""Moving an element to another type."""

from wallwright.editing.editor import Editor, as_label
from wallwright.editing.materials import associate
from wallwright.elements.element import element_of
from wallwright.ifc.entities import Entity, has_attribute, referrers, refs, text, values_of

_OWN = ("GlobalId", "OwnerHistory")


def retype(editor: Editor, element: Entity, new_type: Entity) -> None:
    for link in editor.survey.typing.above(element):
        editor.leave(link.relationship, "RelatedObjects", element)

    def relationship() -> Entity:
        # A type may have only one such relationship.
        existing = referrers(editor.ifc, new_type, "IfcRelDefinesByType")
        return (
            existing[0]
            if existing
            else editor.create_rooted("IfcRelDefinesByType", new_type, "typing", RelatingType=new_type)
        )

    editor.join(editor.shared(("typing", new_type.id()), relationship), "RelatedObjects", element)


def sibling_type(editor: Editor, original: Entity, variant: str, layer_set: Entity | None = None) -> Entity:
    """Return a type like the original, with the same data, but with this layer set or none."""
    name = as_label(text(original, "Name") or original.is_a()[3:].removesuffix("Type"), f" ({variant})")

    def find_or_copy() -> Entity:
        # The name alone will not do: different types can have the same one.
        for candidate in editor.derived_from(original, variant):
            found = element_of(editor.survey, candidate)
            if found.name == name and found.materials.own == layer_set:
                return candidate
        # IFC2X3 gives a property set to one type only.
        sets = [_copy(editor, each, variant) for each in refs(original, "HasPropertySets", "IfcRoot")]
        changes = {"Name": name, "HasPropertySets": sets or None, "RepresentationMaps": None}
        if has_attribute(original, "PredefinedType"):
            changes["PredefinedType"] = text(original, "PredefinedType") or "NOTDEFINED"
        sibling = _copy(editor, original, variant, **changes)
        for relationship in referrers(editor.ifc, original, "IfcRelationship"):
            if relationship.is_a("IfcRelDeclares"):
                editor.join(relationship, "RelatedDefinitions", sibling)
            elif relationship.is_a("IfcRelAssociates") and not relationship.is_a("IfcRelAssociatesMaterial"):
                editor.join(relationship, "RelatedObjects", sibling)
        if layer_set:
            associate(editor, sibling, layer_set)
        return sibling

    return editor.shared(("sibling", original.id(), layer_set and layer_set.id()), find_or_copy)


def _copy(editor: Editor, original: Entity, variant: str, **changes: object) -> Entity:
    attributes = {name: each for name, each in values_of(original).items() if name not in _OWN}
    return editor.create_rooted(original.is_a(), original, variant, **(attributes | changes))
