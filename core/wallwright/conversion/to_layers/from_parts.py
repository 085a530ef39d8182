"""The layered body of an element with parts, whoever wrote them."""

from dataclasses import replace

from wallwright.conversion.notes import some_of, unused_materials
from wallwright.conversion.record import Record
from wallwright.conversion.results import Refusal
from wallwright.conversion.to_layers.body import LayeredBody, enveloped
from wallwright.conversion.to_layers.comparison import Comparison, compared
from wallwright.conversion.to_layers.from_body import from_body
from wallwright.conversion.to_layers.other_frames import name_frames
from wallwright.conversion.to_layers.own_parts import from_own_parts
from wallwright.conversion.to_layers.recognition import recognised
from wallwright.conversion.to_layers.strays import layers_together
from wallwright.elements.air import Signs, weigh
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer, layers_in, sense_of, stacked
from wallwright.elements.materials import joint_name, materials_in
from wallwright.elements.part_layers import with_gaps
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Stacking
from wallwright.elements.voids import space_of
from wallwright.geometry import volumes
from wallwright.ifc.entities import Entity, Unmeasurable, is_a
from wallwright.ifc.styles import styles_of_material

# Of a Body beside parts, this share may lie outside them, as it does where they are trimmed at a join.
_TRIFLE = 0.1


def from_parts(element: Element, record: Record | None) -> tuple[LayeredBody, Comparison]:
    """Return the body that the parts make up, and what else goes with them."""
    parts = _with_inherited_material(element, [part for part in element.solid_parts if not part.is_fitting])
    pieces = {}
    if not parts:
        body = from_body(element)
    elif record:
        stacking = element.usage_stacking if record.usage else element.stacking
        found = recognised(element, record, parts, stacking)
        body, pieces = from_own_parts(element, record, found, stacking), found.pieces
    else:
        body = _from_other_parts(element, parts)
    if parts and element.representations.named("Body"):
        _require_body_within(element, body)
        body.losses.append("Its own Body cannot be kept beside that of its parts.")
    if fittings := [part.name or "unnamed" for part in element.solid_parts if part.is_fitting]:
        body.losses.append(f"Parts that are no layers cannot be kept: {some_of(fittings)}.")
    body.is_reshaped = bool(body.losses)
    if any(part not in element.solid_parts for part in parts):
        body.reshaped |= {None, parts[0].material_name}
    for mixed in (part for part in parts if len(part.materials) > 1):
        body.reshaped |= {mixed.material_name, joint_name(mixed.materials[:1])}
    if parts:
        body.losses += unused_materials(
            materials_in(element.materials.own), (x.material_name for x in body.layers)
        )
    body.styles = _styles_taken_over(element, record, body)
    return body, compared(element, record, pieces, body)


def _styles_taken_over(element: Element, record: Record | None, body: LayeredBody) -> list[Entity]:
    """Return the colour that the parts hand to the Body, which they can only if they all lie in one layer."""
    filled, styles = [layer for layer in body.layers if layer.parts], body.like(element).styles
    if len(filled) > 1 or record is None:
        return styles if len(filled) < 2 else []
    # The colour that we gave a part is not the one that the Body had.
    ours = [styles_of_material(element.survey, layer.material) for layer in filled if layer.material]
    return [] if styles in ours or any(layer.framed for layer in record.layers) else styles


def _require_body_within(element: Element, body: LayeredBody) -> None:
    """Refuse where the element has a Body beside its parts, which the planned one would not hold."""
    own = volumes.union_of(solid for each in element.representations.named("Body") for solid in each.solids)
    rest = own - space_of(element.voids) - volumes.union_of(body.solids)
    if volumes.is_thicker(rest, element.survey.tolerance.length) and rest.volume() > _TRIFLE * own.volume():
        raise Refusal(
            "Body beside its parts",
            f"Its own Body holds {rest.volume():.3g} m³ where it has no parts (body-on-whole). Export either "
            "its Body or all of its parts.",
        )


def _with_inherited_material(element: Element, parts: list[Part]) -> list[Part]:
    """Return the parts with their whole's material, if that is a single one and none of them has its own."""
    material = element.materials.definition
    if material and is_a(material, "IfcMaterial") and not any(part.material for part in parts):
        return [replace(part, materials=(material,)) for part in parts]
    return parts


def _from_other_parts(element: Element, parts: list[Part]) -> LayeredBody:
    stacking = element.stacking
    measured = layers_together(element, parts, stacking)
    # Exporters list the parts in the order that the layers had.
    sense = 1 if parts.index(measured[0].parts[0]) <= parts.index(measured[-1].parts[0]) else -1
    measured = [_weighed(element, layer) for layer in measured]
    body = _as_declared(element, measured, stacking)
    if body is None:
        body = LayeredBody(stacking, with_gaps(measured[::sense]), sense)
        name_frames(body)
    body.notes += [
        f"The parts of layer {number} have no material."
        for number, layer in enumerate(body.layers, start=1)
        if layer.parts and not layer.material_name
    ]
    return enveloped(element, body)


def _weighed(element: Element, layer: Layer) -> Layer:
    """Return a layer of parts as air or as solid, whichever its first part is taken for."""
    part = layer.parts[0]
    signs = Signs((layer.material_name or "") if layer.material else None, part.name, part.category)
    return replace(layer, weighing=weigh(signs, element.survey.settings))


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
