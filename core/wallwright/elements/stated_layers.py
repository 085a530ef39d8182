"""Whether the layers that parts or items make up are those that the file states."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from wallwright.elements.element import Element
from wallwright.elements.layers import Layer, is_same_span, layers_in, span_of, stacked
from wallwright.elements.materials import layer_set_in
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Section
from wallwright.geometry.curves import COARSE
from wallwright.ifc.entities import is_a


class Departure(NamedTuple):
    """In a departure, the layers that are `built` are not those `stated` by the type, or else by widths."""

    built: Sequence[Layer]
    stated: Sequence[Layer]
    is_from_type: bool


def departure_of(element: Element) -> Departure | None:
    """Compare the layers of an element's parts or items with those that are stated. Raise Unmeasurable."""
    layer_set, body = layer_set_in(element.materials.inherited), element.representations.body
    built: Sequence[Layer]
    if element.parts:
        is_stack = layer_set and not (body or element.inner) and all(map(_is_one_layer, element.main_parts))
        built = element.part_layers if is_stack else ()
    else:
        has_items = body and not element.materials.usage and len(body.shown) > 1
        built = element.layering.layers if has_items and element.layering.has_own_items else ()
    if not built:
        return None
    built = sorted(built, key=lambda layer: layer.low)
    margin = element.survey.tolerance.length + COARSE
    found = None
    if layer_set and not _is_stacked_as(element, built, stated := layers_in(element.survey, layer_set)):
        found = Departure(built, stated, is_from_type=True)
    elif not element.parts and (widths := element.stated_widths) and _differ_in_sum(built, widths, margin):
        found = Departure(built, widths, is_from_type=False)
    return found if found and _is_even(element, built) else None


def _is_one_layer(part: Part) -> bool:
    return len(part.materials) < 2 and not is_a(part.entity, "IfcSlab", "IfcRoof")


def _is_even(element: Element, built: Sequence[Layer]) -> bool:
    """Tell whether the layers run with the stacking, each at one thickness, so that they can be compared."""
    stacking, margin = element.stacking, element.survey.tolerance.length
    for layer in (each for each in built if not _is_frame(each)):
        section = Section(stacking, max(layer.parts, key=lambda part: part.size).solids)
        if not section.follows_stacking or section.taper or not section.main_faces:
            return False
        # The facets of a curve, and a layer that wraps round an end, reach beyond the layer's faces.
        if not is_same_span(section.main_faces, (layer.low, layer.high), margin) and not layer.is_mixed:
            return False
    return True


def _is_stacked_as(element: Element, built: Sequence[Layer], stated: Sequence[Layer]) -> bool:
    """Tell whether the stated layers, laid from either side, give those that are built."""
    low, high = span_of(built)
    margin = element.survey.tolerance.length + COARSE
    # A frame or a batten may stand in an outer layer of air, so each boundary is tried as the first face.
    starts = {(face, edge) for face in (low, high) for edge in _boundaries(stacked(stated, 0.0, 1))}
    return any(
        _agree(built, stacked(stated, face - sense * edge, sense), margin)
        for face, edge in sorted(starts, key=lambda start: start[::-1])
        for sense in (1, -1)
    )


def _boundaries(layers: Sequence[Layer]) -> set[float]:
    return {edge for layer in layers for edge in (layer.low, layer.high)}


def _agree(built: Sequence[Layer], stated: Sequence[Layer], margin: float) -> bool:
    def at(layers: Sequence[Layer], distance: float) -> Layer | None:
        return next((layer for layer in layers if layer.low <= distance < layer.high), None)

    # Battens and brackets may be fixed to the outside of the layers.
    first, last = span_of(stated)
    built = [e for e in built if (e.high > first + margin and e.low < last - margin) or not _is_frame(e)]
    slices = pairwise(sorted(_boundaries(built) | _boundaries(stated)))
    middles = ((low + high) / 2 for low, high in slices if high - low > margin)
    pairs = [(at(built, middle), at(stated, middle)) for middle in middles]
    # A frame and what fills it stand for their whole layer, and may be shallower than that.
    framed = [layer for actual, layer in pairs if actual and layer and _is_frame(actual)]
    return all(layer in framed or _fills(actual, layer) for actual, layer in pairs)


def _fills(built: Layer | None, stated: Layer | None) -> bool:
    """Tell whether what is built in some place is what is stated there. None is nothing at all."""
    if stated is None:
        return built is None
    if built is None:
        return stated.is_gap or stated.material is None
    if built.material is None or stated.material is None:
        return True
    names = {_plain(part.material_name) for part in built.parts}
    return _plain(stated.material_name) in names or (built.is_gap and stated.is_gap)


def _is_frame(layer: Layer) -> bool:
    return any(is_a(part.entity, "IfcMember", "IfcBeam", "IfcColumn") for part in layer.parts)


def _plain(name: str | None) -> str:
    return (name or "").strip().casefold()


def _differ_in_sum(built: Sequence[Layer], stated: Sequence[Layer], margin: float) -> bool:
    """Tell whether some material is thicker in all than it is stated. Constituents have no order."""
    excess: dict[str | None, float] = defaultdict(float)
    for sign, layers in ((1, built), (-1, stated)):
        for layer in (each for each in layers if not each.is_gap):
            excess[layer.material_name] += sign * layer.thickness
    return any(abs(each) > margin for each in excess.values())
