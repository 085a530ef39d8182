"""Fixes of where an element's layers lie. A usage may be shared, so the element always gets a new one."""

from collections.abc import Sequence

from wallwright.editing.editor import Editor
from wallwright.editing.materials import associate, dissociate, layer_set_of, new_usage
from wallwright.elements.element import Element
from wallwright.elements.layering import Verdict
from wallwright.elements.layers import Layer, layer_set_flaw, layers_in, span_of, stacked
from wallwright.elements.stacking import Section
from wallwright.fixes.fix import Fix
from wallwright.fixes.materials import NEW_MATERIAL
from wallwright.ifc.entities import Entity, Unmeasurable, value


def add_usage(element: Element) -> Fix | None:
    """Give it a usage of its own or its type's layer set, or of its single material, where that fits."""
    layer_set = element.materials.layer_set
    if layer_set and layer_set_flaw(element.survey, layer_set):
        return None
    try:
        section, found = Section(element.usage_stacking, element.body), element.layering.layers
        if not found or (layer_set is None and len(found) > 1):
            return None
        (low, high), sense = section.span, _likely_sense(element, section)
        declared = layers_in(element.survey, layer_set) if layer_set else found
        layers = stacked(declared, low if sense > 0 else high, sense)
        is_even = section.follows_stacking and section.stacking.has_parallel_faces(element.body)
        if not (is_even and section.fits(span_of(layers))):
            return None
    except Unmeasurable:
        return None
    return _replace_usage(element, "Measure a layer set usage", layer_set, layers, sense, safe=False)


def measure_offset(element: Element) -> Fix | None:
    """Move the layers into the Body. They keep their order, unless the other sense alone makes them fit."""
    usage, section = element.usage, element.section
    if usage is None:
        return None
    is_mirrored = section.fits(span_of(stacked(usage.layers, usage.offset, -usage.sense)))
    sense = -usage.sense if is_mirrored else usage.sense
    start, end = section.span if sense > 0 else section.span[::-1]
    layers = stacked(usage.layers, start, sense)
    if not section.fits(span_of(layers)):
        return None
    title = f"Lay the layers from {element.survey.units.show_span(start, end)}"
    return _replace_usage(element, title, usage.layer_set, layers, sense, safe=False)


def turn_to_axis2(wall: Element) -> Fix | None:
    try:
        usage = wall.usage
        if usage is None or not wall.section.fits(span_of(usage.layers)):
            return None
    except Unmeasurable:
        return None
    title = "Set LayerSetDirection to AXIS2"
    return _replace_usage(wall, title, usage.layer_set, usage.layers, usage.sense, safe=True)


def turn_round(wall: Element) -> Fix | None:
    """Lay the layers from the other face. Where parts or items hold the layers, a usage cannot move them."""
    if (
        wall.parts
        or not wall.usage
        or wall.layering.has_own_items
        or wall.layering.verdict is not Verdict.FITS
    ):
        return None
    usage = wall.usage
    layers = stacked(usage.layers, span_of(usage.layers)[usage.sense > 0], -usage.sense)
    return _replace_usage(wall, "Turn its layers round", usage.layer_set, layers, -usage.sense, safe=False)


def _likely_sense(element: Element, section: Section) -> int:
    """Return the sense that the Body's items show. Otherwise the first layer lies on the axis, or lowest."""
    if len(element.layering.layers) > 1 and element.layering.has_own_items:
        return element.sense
    return 1 if element.survey.tolerance.exceeded_by(section.span[1]) else -1


def _replace_usage(
    element: Element, title: str, layer_set: Entity | None, layers: Sequence[Layer], sense: int, safe: bool
) -> Fix | None:
    """Return the fix that puts the set where these layers lie. Without a set, one is found or made."""
    if len(element.materials.associations) > 1:
        return None

    def edit(editor: Editor) -> None:
        dissociate(editor, element)
        used = layer_set or layer_set_of(editor, layers, layers[0].title)
        usage = new_usage(editor, used, layers, sense, element.usage_stacking.direction)
        if extent := value(element.materials.usage, "ReferenceExtent"):
            usage.ReferenceExtent = extent
        associate(editor, element.entity, usage)

    return Fix(title, edit, safe, NEW_MATERIAL)
