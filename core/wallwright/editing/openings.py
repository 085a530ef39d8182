"""Giving an element openings."""

from wallwright.editing.editor import Editor
from wallwright.editing.shapes import new_body, put_on_cad_layer, set_representations
from wallwright.editing.solids import write_position
from wallwright.elements.element import Element
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import IDENTITY
from wallwright.ifc.entities import Entity, ref


def cut_out(
    editor: Editor, host: Entity, solid: Solid, context: Entity | None, ifc_class: str, **attributes: object
) -> Entity:
    """Void the host by a new opening or voiding feature, whose solid is in the host's coordinates."""
    shape = editor.create("IfcProductDefinitionShape", None, None, [new_body(editor, [solid], context)])
    placement = editor.create(
        "IfcLocalPlacement", ref(host, "ObjectPlacement"), write_position(editor, IDENTITY)
    )
    opening = editor.create_rooted(
        ifc_class, host, "hole", ObjectPlacement=placement, Representation=shape, **attributes
    )
    editor.create_rooted(
        "IfcRelVoidsElement", host, "voiding", RelatingBuildingElement=host, RelatedOpeningElement=opening
    )
    return opening


def make_cutting(editor: Editor, opening: Element, context: Entity | None) -> None:
    """Turn an opening's Reference shape, which cuts nothing, into a Body."""
    shapes = opening.representations
    reference = shapes.main("Reference")
    assert reference, "only an opening with a Reference shape is given"
    body = new_body(editor, reference.solids, context)
    put_on_cad_layer(editor, body, reference.cad_layer)
    set_representations(editor, opening, [body if each is reference else each.entity for each in shapes.all])
