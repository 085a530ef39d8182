"""Fixes of a product's representations."""

from dataclasses import replace

from wallwright.editing.editor import Editor
from wallwright.editing.shapes import new_axis, new_body, put_on_cad_layer, set_representations
from wallwright.elements.element import Element, Wall
from wallwright.elements.layers import span_of
from wallwright.elements.representations import Representation
from wallwright.fixes.fix import Fix
from wallwright.geometry.axes import Arc
from wallwright.ifc.entities import Unmeasurable


def relabel(representation: Representation, attribute: str, right: str) -> Fix:
    def edit(editor: Editor) -> None:
        editor.set(representation.entity, attribute, right)

    return Fix(f"Set {attribute} to {right}", edit, safe=True)


def drop_copies(product: Element, equals: list[Representation]) -> Fix:
    def edit(editor: Editor) -> None:
        kept = [each.entity for each in product.representations.all if each not in equals[1:]]
        set_representations(editor, product, kept)

    return Fix("Keep one of the equal representations", edit, safe=True)


def drop_body(whole: Element) -> Fix:
    def edit(editor: Editor) -> None:
        bodies = "body", "body-fallback"
        kept = [each for each in whole.representations.all if (each.identifier or "").lower() not in bodies]
        set_representations(editor, whole, [each.entity for each in kept])

    return Fix("Drop the Body", edit, safe=False)


def unmap(element: Element) -> Fix | None:
    """Replace a Body that maps nothing but plain or clipped extrusions by those extrusions themselves."""
    old = element.representations.body
    try:
        solids = element.body
    except Unmeasurable:
        return None
    if old is None or (context := old.context) is None or len(solids) != len(old.shown):
        return None
    if not all(len(each.through) == 1 for each in old.shown):
        return None
    if not all(solid.is_clipped_extrusion for solid in solids):
        return None

    def edit(editor: Editor) -> None:
        body = new_body(editor, [replace(solid, source=None) for solid in solids], context, old.item_styles)
        put_on_cad_layer(editor, body, old.cad_layer)
        shapes = [body if each is old else each.entity for each in element.representations.all]
        set_representations(editor, element, shapes)

    return Fix("Replace the mapped shape by its extrusion", edit, safe=True)


def derive_axis(wall: Wall) -> Fix | None:
    """Draw the axis that is assumed for the wall, where its usage fits its Body from there."""
    try:
        section = wall.section
        if not (wall.usage and section.follows_stacking and section.fits(span_of(wall.usage.layers))):
            return None
    except Unmeasurable:
        return None
    body = wall.representations.body
    if body is None or body.context is None:
        return None

    def edit(editor: Editor) -> None:
        # An arc's tangent is along x only at the origin.
        first = 0.0 if isinstance(wall.axis, Arc) else section.sides.first
        axis = new_axis(editor, wall.axis, first, section.sides.last, body)
        set_representations(editor, wall, [axis, *(each.entity for each in wall.representations.all)])

    return Fix("Derive the Axis from the body and the usage", edit, safe=True)
