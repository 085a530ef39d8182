"""Fixes of a product's representations."""

import math
from dataclasses import replace

from wallwright.editing.editor import Editor
from wallwright.editing.shapes import (
    assign_layers,
    layer_assignments_of,
    new_axis,
    new_body,
    set_representations,
)
from wallwright.elements.walls import Wall
from wallwright.fixes.fix import Fix
from wallwright.geometry.axes import Arc, Axis, Line
from wallwright.geometry.curves import Circle
from wallwright.geometry.solids import Extrusion
from wallwright.ifc.entities import Entity, Unmeasurable, ref, refs, text
from wallwright.ifc.index import representation_of, representations_of
from wallwright.ifc.styles import styles_of_item


def relabel(representation: Entity, attribute: str, right: str) -> Fix:
    return Fix(
        f"Set {attribute} to {right}", lambda editor: editor.set(representation, attribute, right), True
    )


def drop_copies(product: Entity, equals: list[Entity]) -> Fix:
    def edit(editor: Editor) -> None:
        copies = {each.id() for each in equals} - {equals[0].id()}
        kept = {each.id(): each for each in representations_of(product) if each.id() not in copies}
        set_representations(editor, product, list(kept.values()))

    return Fix("Keep one of the equal representations", edit, safe=True)


def drop_body(whole: Entity) -> Fix:
    def edit(editor: Editor) -> None:
        kept = [
            each
            for each in representations_of(whole)
            if (text(each, "RepresentationIdentifier") or "").lower() not in ("body", "body-fallback")
        ]
        set_representations(editor, whole, kept)

    return Fix("Drop the Body", edit, safe=False)


def unmap(wall: Wall) -> Fix | None:
    """Where the Body maps nothing but extrusions, plain or clipped, one to each item."""
    old = representation_of(wall.entity, "Body")
    context, items = ref(old, "ContextOfItems"), refs(old, "Items")
    sources = [refs(ref(ref(item, "MappingSource"), "MappedRepresentation"), "Items") for item in items]
    pairs = [(item, source) for item, group in zip(items, sources, strict=True) for source in group]
    try:
        solids = wall.body
    except Unmeasurable:
        return None
    is_plain = all(sources) and not any(source.is_a("IfcMappedItem") for _, source in pairs)
    if not (old and context and is_plain and len(solids) == len(pairs)):
        return None
    if not all(solid.is_clipped_extrusion for solid in solids):
        return None

    def edit(editor: Editor) -> None:
        body = new_body(editor, [replace(solid, source=None) for solid in solids], context)
        for new, (item, source) in zip(refs(body, "Items"), pairs, strict=True):
            if styles := styles_of_item(editor.index, source) or styles_of_item(editor.index, item):
                editor.create("IfcStyledItem", new, styles)
        assign_layers(editor, body, layer_assignments_of(editor, old))
        shapes = [body if each.id() == old.id() else each for each in representations_of(wall.entity)]
        set_representations(editor, wall.entity, shapes)

    return Fix("Replace the mapped shape by its extrusion", edit, safe=True)


def derive_axis(wall: Wall) -> Fix | None:
    """The x axis, or an arc that starts along it, where the usage fits the body from there."""
    try:
        trials = (wall.about(axis) for axis in _possible_axes(wall))
        found = next((each for each in trials if each.follows_axis and each.fit.verdict == "fits"), None)
    except Unmeasurable:
        return None
    body = representation_of(wall.entity, "Body")
    if found is None or ref(body, "ContextOfItems") is None:
        return None

    def edit(editor: Editor) -> None:
        # An arc's tangent is along x only at the origin.
        first = 0.0 if isinstance(found.axis, Arc) else found.sides.first
        axis = new_axis(editor, found.axis, first, found.sides.last, body)
        set_representations(editor, wall.entity, [axis, *representations_of(wall.entity)])

    return Fix("Derive the Axis from the body and the usage", edit, safe=True)


def _possible_axes(wall: Wall) -> list[Axis]:
    footprints = (solid.base.footprint for solid in wall.body if isinstance(solid.base, Extrusion))
    centres = [circle.centre for footprint in footprints if footprint for circle in footprint.circles]
    exceeds = wall.index.tolerance.exceeded_by
    arcs = [
        Arc(Circle((0.0, y), abs(y)), -math.copysign(math.pi / 2, y), math.copysign(1.8 * math.pi, y))
        for x, y in centres
        if exceeds(y) and not exceeds(x)
    ]
    return [Line(), *arcs]
