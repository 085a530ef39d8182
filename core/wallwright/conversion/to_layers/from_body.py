"""The layered body of an element that has a Body, but no usage."""

from dataclasses import replace

from wallwright.conversion.notes import unused_materials
from wallwright.conversion.refusals import refusal_for, require_body
from wallwright.conversion.to_layers.body import LayeredBody, enveloped
from wallwright.conversion.to_parts.appearance import appearance_notes
from wallwright.elements.bodies import require_solid
from wallwright.elements.element import Element
from wallwright.elements.layering import Verdict
from wallwright.elements.layers import Layer, layers_in, span_of
from wallwright.elements.part_layers import layers_of_parts, with_gaps
from wallwright.elements.parts import Part
from wallwright.ifc.entities import Entity


def from_body(element: Element) -> LayeredBody:
    require_body(element)
    require_solid(element.body)
    layering, stacking, sense = element.layering, element.stacking, element.sense
    is_guess = layering.verdict is Verdict.ORDER_UNKNOWN
    if not (layering.layers and (layering.is_certain or is_guess)):
        raise refusal_for(element)
    guesses = [layering.guess] if layering.guess else []
    if layering.has_own_items:
        # Items that lie side by side must now share a layer.
        parts = [replace(layer.parts[0], solids=tuple(layer.solids)) for layer in layering.layers]
        notes = unused_materials(element.materials.distinct, (each.material_name for each in layering.layers))
        notes += [*guesses, *_appearance(element)]
        layers = with_gaps(layers_of_parts(parts, stacking)[::sense])
        return enveloped(element, LayeredBody(stacking, layers, sense, notes=notes))
    layers = list(layering.layers)
    body = LayeredBody(stacking, layers, sense, layer_set=_declared_set(element), notes=guesses)
    shape = element.representations.body
    if stacking.is_extruded(element.body) and shape and not shape.sources and stacking.datum_in(element.body):
        body.require_even(element, element.body)
        return replace(body, solids=element.body, keeps_body=True)
    body.notes += _appearance(element)
    whole = Layer(None, *span_of(layers), parts=(Part("the body", element.body),))
    return replace(enveloped(element, replace(body, layers=[whole]), cuts_recesses=True), layers=layers)


def _appearance(element: Element) -> list[str]:
    body = element.representations.body
    return list(appearance_notes(element, body, keeps_items=False)) if body else []


def _declared_set(element: Element) -> Entity | None:
    """Return the element's layer set, unless its thicknesses are not those that were measured."""
    layer_set, exceeds = element.materials.layer_set, element.survey.tolerance.exceeded_by
    if layer_set is None:
        return None
    pairs = zip(element.layering.layers, layers_in(element.survey, layer_set), strict=False)
    return None if any(exceeds(a.thickness - b.thickness) for a, b in pairs) else layer_set
