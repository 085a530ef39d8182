"""Fixes of a product's representations."""

from dataclasses import replace

from wallwright.editing.editor import Editor
from wallwright.editing.shapes import new_axis, new_body, put_on_cad_layer, set_representations
from wallwright.editing.states import Announced
from wallwright.elements.axis import read_axis
from wallwright.elements.element import Element, Wall
from wallwright.elements.layers import Layer, span_of
from wallwright.elements.part_layers import with_gaps
from wallwright.elements.representations import Representation
from wallwright.elements.voids import space_of
from wallwright.fixes.fix import Fix
from wallwright.geometry import volumes
from wallwright.geometry.axes import Arc
from wallwright.geometry.volumes import NotClosed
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


def drop_redrawn_axes(wall: Element) -> Fix | None:
    """Keep only the first Axis, where the others lie on it, as the one that Bonsai adds does."""
    axes = wall.representations.named("Axis")
    first, *others = (read_axis(wall.survey, replace(wall.representations, all=(each,))) for each in axes)
    margin, axis = wall.survey.tolerance.length, first and first.axis
    if not axis or not all(each and each.path for each in others):
        return None
    points = [p for each in others if each for edge in each.path for p in (edge.start, edge.middle, edge.end)]
    if any(
        abs(axis.across(p)) > margin or not -margin <= axis.along(p) <= axis.length + margin for p in points
    ):
        return None
    return drop_copies(wall, axes)._replace(title="Keep the first Axis", safe=False)


def drop_body(whole: Element) -> Fix | None:
    """Drop the Body of a whole, where its parts hold all of it but the air between their layers."""
    try:
        if not _is_held_by_parts(whole):
            return None
    except (Unmeasurable, NotClosed):
        return None
    bodies = "body", "body-fallback"
    dropped = [each for each in whole.representations.all if (each.identifier or "").lower() in bodies]

    def edit(editor: Editor) -> None:
        kept = [each.entity for each in whole.representations.all if each not in dropped]
        set_representations(editor, whole, kept)

    identifiers = {each.identifier or "" for each in dropped}
    return Fix("Drop the Body", edit, False, Announced(regroups=True, empties=True, drops=identifiers))


def _is_held_by_parts(whole: Element) -> bool:
    # An inner wall or a door holds its space too, though it is none of the whole's substance.
    parts = [each for each in whole.descendants if each.has_body and not each.is_a("IfcFeatureElement")]
    shapes = [solid for each in whole.representations.named("Body") for solid in each.solids]
    held = volumes.union_of(solid for part in parts for solid in part.body_in(whole))
    rest = volumes.union_of(shapes) - space_of(whole.voids) - held
    margin = whole.survey.tolerance.length
    if isinstance(whole, Wall) and volumes.is_thicker(rest, margin):
        gaps = (each for each in with_gaps(whole.part_layers) if not each.parts)
        for gap in (each for each in gaps if _is_air(whole, each)):
            rest -= whole.stacking.band((gap.low, gap.high), around=shapes)
    return not volumes.is_thicker(rest, margin)


def _is_air(wall: Wall, gap: Layer) -> bool:
    """Tell whether the space between two layers of parts is no solid layer of the wall's own Body."""
    middle = (gap.low + gap.high) / 2
    return not any(each.low < middle < each.high and not each.is_gap for each in wall.layering.layers)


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
    if not all(solid.is_clipped_extrusion for solid in solids) or element.representations.aspects_of(old):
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

    return Fix("Derive the Axis from the body and the usage", edit, True, Announced(regroups=True))
