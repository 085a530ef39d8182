"""The layered body of an element with parts: as recorded while they are unchanged, and else as measured."""

from dataclasses import replace

from wallwright.conversion.notes import some_of, unused_materials
from wallwright.conversion.record import Record
from wallwright.conversion.to_layers.body import LayeredBody, enveloped
from wallwright.conversion.to_layers.from_body import from_body
from wallwright.conversion.to_layers.losses import data_losses
from wallwright.conversion.to_layers.recorded import displaced, intact_layers, reconciled
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer, layers_in, sense_of, span_of, stacked
from wallwright.elements.materials import materials_in
from wallwright.elements.part_layers import layers_of_parts, with_gaps
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Section, Stacking
from wallwright.geometry.merging import merged
from wallwright.geometry.solids import Mesh
from wallwright.ifc.entities import Unmeasurable, is_a


def from_parts(element: Element, record: Record | None) -> LayeredBody:
    parts = _with_inherited_material(element, [part for part in element.solid_parts if not part.is_fitting])
    if not parts:
        body = from_body(element)
    else:
        stacking = element.usage_stacking if record and record.usage else element.stacking
        recorded = _as_recorded(element, record, parts, stacking) if record else None
        body = recorded or _as_measured(element, record, parts, stacking)
        if element.representations.named("Body"):
            body.losses.append("Its own Body cannot be kept beside that of its parts.")
        body.losses += unused_materials(
            materials_in(element.materials.own), (x.material_name for x in body.layers)
        )
        body.notes += [
            f"The parts of layer {number} have no material, so it reads as an air gap."
            for number, layer in enumerate(body.layers, start=1)
            if layer.parts and not layer.material and not layer.material_name
        ]
    if fittings := [part.name or "unnamed" for part in element.solid_parts if part.is_fitting]:
        body.losses.append(f"Parts that are no layers cannot be kept: {some_of(fittings)}.")
    body.losses += data_losses(element, record.added_types if record else [])
    return body


def _with_inherited_material(element: Element, parts: list[Part]) -> list[Part]:
    """Return the parts with their whole's material, if that is a single one and none of them has its own."""
    material = element.materials.definition
    if material and is_a(material, "IfcMaterial") and not any(part.material for part in parts):
        return [replace(part, materials=(material,)) for part in parts]
    return parts


def _as_recorded(
    element: Element, record: Record, parts: list[Part], stacking: Stacking
) -> LayeredBody | None:
    """Return the body that the record and the parts give together, or None if the parts have been edited."""
    layers = intact_layers(element, record, parts, stacking)
    if layers is None:
        return None
    pairs = list(zip(layers, record.layers, strict=True))
    plain = [solid for layer, recorded in pairs if not recorded.framed for solid in layer.solids]
    solids = plain + [solid for recorded in record.layers for solid in recorded.solids]
    if sum(not layer.is_membrane for layer in layers) != 1:
        solids = merged(solids)
    # Another program may have modelled the parts anew, or moved the Axis, and the signatures still match.
    if record.upward and not stacking.is_extruded(solids, forward=True):
        return None
    section = Section(stacking, solids)
    if record.usage and not (section.fits(span_of(layers)) or section.lacks_only_outer(layers)):
        return None
    body = LayeredBody(stacking, layers, record.sense, solids)
    if any(isinstance(solid.base, Mesh) for solid in solids):
        body.notes.append("Its body is a mesh, as it was before.")
    # An element that had no usage was no standard case, so it must now prove to be one.
    if record.usage or (len(solids) == 1 and stacking.is_extruded(solids) and body.is_even(solids)):
        return body
    if not any(recorded.framed for recorded in record.layers):
        return None
    unframed = [
        replace(
            layer, parts=(Part(layer.name or "the frame", tuple(recorded.solids), (), layer.parts[0].entity),)
        )
        if recorded.framed
        else layer
        for layer, recorded in pairs
    ]
    return enveloped(element, LayeredBody(stacking, unframed, record.sense, has_own_cuts=False))


def _as_measured(
    element: Element, record: Record | None, parts: list[Part], stacking: Stacking
) -> LayeredBody:
    measured = layers_of_parts(parts, stacking)
    if not measured:
        raise Unmeasurable("the cuts of its parts leave nothing of them")
    if record:
        layers, sense = reconciled(record, measured, stacking.tolerance.length)
        body = enveloped(element, LayeredBody(stacking, layers, sense, follows_edits=True))
        body.notes += displaced(record, layers)
        return body
    # Exporters list the parts in the order that the layers had.
    sense = 1 if parts.index(measured[0].parts[0]) <= parts.index(measured[-1].parts[0]) else -1
    declared = _as_declared(element, measured, stacking)
    return enveloped(element, declared or LayeredBody(stacking, with_gaps(measured[::sense]), sense))


def _as_declared(element: Element, measured: list[Layer], stacking: Stacking) -> LayeredBody | None:
    """Return a body with the element's or its type's layer set, if the parts lie just as that says."""
    layer_set = element.materials.layer_set
    try:
        declared = layers_in(element.survey, layer_set)
    except Unmeasurable:
        return None

    def parts_in(layer: Layer) -> tuple[Part, ...]:
        for each in measured:
            is_in_place = not any(
                map(stacking.tolerance.exceeded_by, (each.low - layer.low, each.high - layer.high))
            )
            if is_in_place and (each.is_mixed or each.material in (None, layer.material)):
                return each.parts
        return ()

    first = sense_of(element.materials.usage)
    for sense in (first, -first):
        start = measured[0].low if sense > 0 else measured[-1].high
        layers = [replace(layer, parts=parts_in(layer)) for layer in stacked(declared, start, sense)]
        is_complete = all(layer.parts or layer.is_gap or layer.is_membrane for layer in layers)
        if is_complete and sum(bool(layer.parts) for layer in layers) == len(measured):
            return LayeredBody(stacking, layers, sense, layer_set=layer_set)
    return None
