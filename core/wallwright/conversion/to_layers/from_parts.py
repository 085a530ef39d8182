"""The layered body of an element with parts: as recorded while they are unchanged, and else as measured."""

from contextlib import nullcontext, suppress
from dataclasses import replace
from itertools import pairwise

from wallwright.conversion.notes import some_of, unused_materials
from wallwright.conversion.record import Record, RecordedLayer
from wallwright.conversion.results import Refusal
from wallwright.conversion.to_layers.body import LayeredBody, enveloped
from wallwright.conversion.to_layers.comparison import Comparison, compared
from wallwright.conversion.to_layers.from_body import from_body
from wallwright.conversion.to_layers.other_frames import name_frames
from wallwright.conversion.to_layers.recognition import Recognition, recognised, with_live_materials
from wallwright.conversion.to_layers.recorded import displaced, intact_layers, reconciled
from wallwright.conversion.to_layers.strays import require_together
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer, layers_in, sense_of, span_of, stacked
from wallwright.elements.materials import materials_in
from wallwright.elements.part_layers import layers_of_parts, with_gaps
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Section, Stacking
from wallwright.elements.voids import space_of
from wallwright.geometry import volumes
from wallwright.geometry.merging import merged
from wallwright.geometry.solids import Mesh, Solid
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Entity, Unmeasurable, is_a
from wallwright.ifc.placements import UnsupportedPlacement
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
        body, pieces = (
            _from_own_parts(element, with_live_materials(record, found.groups), found, stacking),
            found.pieces,
        )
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


def _from_own_parts(element: Element, record: Record, found: Recognition, stacking: Stacking) -> LayeredBody:
    """Return the body that the record and the parts give together. Unedited parts always give one."""
    frames = {n: each for n, each in enumerate(record.layers) if each.framed and n in found.intact}
    groups = [[_unframed(frames[n], group)] if n in frames else group for n, group in enumerate(found.groups)]
    layers = intact_layers(record, groups) if found.unedited else None
    may_have_usage = bool(record.usage) or _stands(element, stacking)
    body = (
        _as_recorded(record, layers, found.outside, stacking)
        if layers and found.exact and may_have_usage
        else None
    )
    framing = {part.entity.id() for n in frames for part in found.groups[n] if part.entity}
    if body is None and (not layers or (may_have_usage and not any(map(_overlaps_itself, layers)))):
        parts = [part for group in (*groups, found.outside) for part in group]
        # Where unedited parts make no standard case, they get back what they had.
        with suppress(Refusal, Unmeasurable, NotClosed) if layers else nullcontext():
            body = _as_measured(element, record, parts, stacking, framing, is_unedited=bool(layers))
    if layers and (body is None or body.losses):
        body = _as_it_was(element, record, layers, found.outside, stacking)
    assert body, "edited parts are measured, or refused"
    body.reshaped = {part.material_name for n in frames for part in found.groups[n]}
    body.reshaped |= {each.material_name for each in frames.values()}
    return body


def _overlaps_itself(layer: Layer) -> bool:
    """Tell whether a layer has solids that lie within one another. Other programs count that space twice."""
    if len(layer.solids) < 2:
        return False
    each = [volumes.volume_of(solid) for solid in layer.solids]
    return bool(sum(volume.volume() for volume in each) > 1.01 * volumes.joined(each).volume())


def _stands(element: Element, stacking: Stacking) -> bool:
    try:
        return stacking.suits(element.placement)
    except UnsupportedPlacement:
        return True


def _unframed(layer: RecordedLayer, pieces: list[Part]) -> Part:
    """Return the one plain part that stands for an unedited frame, or for a layer's sheets."""
    material = layer.attributes.get("Material")
    materials = (material,) if isinstance(material, Entity) else ()
    return Part(layer.material_name, tuple(layer.solids), materials, pieces[0].entity)


def _solids_of(record: Record, layers: list[Layer], outside: list[Part]) -> list[Solid]:
    """Return the solids that the Body had, joined again."""
    pairs = zip(layers, record.layers, strict=True)
    # The first solid gives its form to the joined profile, and only a part's tells what that was.
    solids = [solid for layer, each in pairs if not each.framed for solid in layer.solids]
    solids += (solid for each in record.layers for solid in each.solids)
    solids += (solid for part in outside for solid in part.solids)
    return merged(solids) if sum(not layer.is_membrane for layer in layers) != 1 else solids


def _as_recorded(
    record: Record, layers: list[Layer], outside: list[Part], stacking: Stacking
) -> LayeredBody | None:
    """Return the body that the element had, if that had a usage which still holds, or is a standard case."""
    solids = _solids_of(record, layers, outside)
    # Another program may have modelled the parts anew, or moved the Axis, and the signatures still match.
    if record.upward and not outside and not stacking.is_extruded(solids, forward=True):
        return None
    body = LayeredBody(stacking, layers, record.sense, solids)
    if not record.usage:
        return body if len(solids) == 1 and stacking.is_extruded(solids) and body.is_even(solids) else None
    if any(isinstance(solid.base, Mesh) for solid in solids):
        body.notes.append("Its body is a mesh, as it was before.")
    return body if _lies_as_recorded(record, layers, Section(stacking, solids)) else None


def _lies_as_recorded(record: Record, layers: list[Layer], section: Section) -> bool:
    misses = (old - new for old, new in zip(record.span, section.span, strict=False))
    is_unmoved = bool(record.span) and not any(map(section.stacking.tolerance.exceeded_by, misses))
    return is_unmoved or section.fits(span_of(layers)) or section.lacks_only_outer(layers)


def _as_it_was(
    element: Element, record: Record, layers: list[Layer], outside: list[Part], stacking: Stacking
) -> LayeredBody:
    """Return the kind of Body that the element had, for unedited parts that no one extrusion can hold."""
    solids = _solids_of(record, layers, outside)
    section = Section(stacking, solids)
    # An air gap has no part, but it may have had an item.
    layers = [
        replace(layer, parts=(Part(layer.name, tuple(each.solids)),))
        if each.solids and not layer.parts
        else layer
        for layer, each in zip(layers, record.layers, strict=True)
    ]
    filled = [layer for layer in layers if layer.parts]
    if record.usage:
        has_usage = _lies_as_recorded(record, layers, section)
    else:
        has_usage = (
            _stands(element, stacking)
            and section.follows_stacking
            and section.fits(span_of(layers))
            and _lie_side_by_side(filled, stacking)
        )
    keeps_items = len(filled) > 1 and (record.own_items or not has_usage)
    if keeps_items:
        solids = [solid for layer in filled for solid in layer.solids]
        solids += (solid for part in outside for solid in part.solids)
    note = "No one extrusion can hold it, so it is a plain IfcWall with the kind of Body that it had."
    body = LayeredBody(stacking, layers, record.sense, solids, notes=[note])
    return replace(body, keeps_items=keeps_items, has_usage=has_usage, is_standard=False)


def _lie_side_by_side(layers: list[Layer], stacking: Stacking) -> bool:
    """Tell whether layers follow one another, each with its parts between its own two distances."""
    margin, rising = stacking.tolerance.length, sorted(layers, key=lambda layer: layer.low)
    spans = ((layer, stacking.span(layer.solids, cut=True)) for layer in layers)
    return all(abs(b.low - a.high) <= margin for a, b in pairwise(rising)) and all(
        max(layer.low - low, high - layer.high) <= margin for layer, (low, high) in spans
    )


def _as_measured(
    element: Element,
    record: Record,
    parts: list[Part],
    stacking: Stacking,
    framing: set[int],
    is_unedited: bool,
) -> LayeredBody:
    layers, sense = reconciled(record, _layers_of(element, parts, stacking), stacking.tolerance.length)
    body = LayeredBody(stacking, layers, sense, framing=framing, follows_edits=not is_unedited)
    body = enveloped(element, body, cuts_recesses=is_unedited and not record.own_items)
    body.notes += displaced(record, layers)
    return body


def _layers_of(element: Element, parts: list[Part], stacking: Stacking) -> list[Layer]:
    layers = layers_of_parts(parts, stacking)
    if not layers:
        raise Unmeasurable("the cuts of its parts leave nothing of them")
    require_together(element, parts, layers)
    return layers


def _from_other_parts(element: Element, parts: list[Part]) -> LayeredBody:
    stacking = element.stacking
    measured = _layers_of(element, parts, stacking)
    # Exporters list the parts in the order that the layers had.
    sense = 1 if parts.index(measured[0].parts[0]) <= parts.index(measured[-1].parts[0]) else -1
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
