"""Fixes of where an element's layers lie. A usage may be shared, so the element always gets a new one."""

from collections.abc import Sequence

from wallwright.editing.editor import Editor
from wallwright.editing.materials import associate, dissociate, layer_set_of, new_usage
from wallwright.elements.element import Element, Wall
from wallwright.elements.layering import Verdict
from wallwright.elements.layers import Layer, layer_set_flaw, layers_in, span_of, stacked
from wallwright.elements.slab_layering import sense_in_slab
from wallwright.elements.stacking import Datum, Section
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
    """Move the layers into the Body. A wall's keep their order, unless the other sense alone fits."""
    usage, section = element.usage, element.section
    if usage is None:
        return None
    if isinstance(element, Wall):
        is_mirrored = section.fits(span_of(stacked(usage.layers, usage.offset, -usage.sense)))
        sense = -usage.sense if is_mirrored else usage.sense
    else:
        sense = sense_in_slab(usage, section)
    start, end = section.span if sense > 0 else section.span[::-1]
    layers = stacked(usage.layers, start, sense)
    if not section.fits(span_of(layers)):
        return None
    title = f"Lay the layers from {element.survey.units.show_span(start, end)}"
    return _replace_usage(element, title, usage.layer_set, layers, sense, safe=False)


def turn_layers(element: Element) -> Fix | None:
    """Set the direction of its stacking, where the layers then fit. A slab's may have to be moved too."""
    try:
        usage, section = element.usage, element.section
    except Unmeasurable:
        return None
    title = f"Set LayerSetDirection to {section.stacking.direction}"
    if usage and section.stacking.is_anchored and section.fits(span_of(usage.layers)):
        return _replace_usage(element, title, usage.layer_set, usage.layers, usage.sense, safe=True)
    if usage is None or isinstance(element, Wall):
        return None
    sense = section.stacking.likely_sense
    layers = stacked(usage.layers, section.span[sense < 0], sense)
    if not section.fits(span_of(layers)):
        return None
    title += f", with the first layer {section.stacking.likely_side}"
    return _replace_usage(
        element, title, usage.layer_set, layers, sense, False, Datum(section.stacking.direction)
    )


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
    if not isinstance(element, Wall) or (len(element.layering.layers) > 1 and element.layering.has_own_items):
        return element.sense
    return 1 if element.survey.tolerance.exceeded_by(section.span[1]) else -1


def _replace_usage(
    element: Element,
    title: str,
    layer_set: Entity | None,
    layers: Sequence[Layer],
    sense: int,
    safe: bool,
    otherwise: Datum | None = None,
) -> Fix | None:
    """Return the fix that puts the set where these layers lie. Without a set, one is found or made."""
    datum = element.usage_stacking.datum_in(element.body) or otherwise
    if len(element.materials.associations) > 1 or datum is None:
        return None

    def edit(editor: Editor) -> None:
        dissociate(editor, element)
        used = layer_set or layer_set_of(editor, layers, layers[0].title)
        usage = new_usage(editor, used, layers, sense, datum)
        if extent := value(element.materials.usage, "ReferenceExtent"):
            usage.ReferenceExtent = extent
        associate(editor, element.entity, usage)

    return Fix(title, edit, safe, NEW_MATERIAL)
