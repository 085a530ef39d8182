"""The layered body of our own parts: as recorded while they are unedited, and else as measured."""

from collections.abc import Callable, Container
from dataclasses import replace
from functools import partial
from itertools import pairwise

from wallwright.conversion.classes import plain_class
from wallwright.conversion.record import Record, RecordedLayer
from wallwright.conversion.results import Refusal
from wallwright.conversion.to_layers.body import LayeredBody, enveloped
from wallwright.conversion.to_layers.recognition import Recognition, with_live_materials
from wallwright.conversion.to_layers.recorded import displaced, intact_layers, reconciled
from wallwright.conversion.to_layers.strays import layers_together
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer, span_of
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Section, Stacking
from wallwright.geometry import volumes
from wallwright.geometry.merging import merged
from wallwright.geometry.solids import Mesh, Solid
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Entity, Unmeasurable
from wallwright.ifc.placements import UnsupportedPlacement


def from_own_parts(element: Element, record: Record, found: Recognition, stacking: Stacking) -> LayeredBody:
    """Return the body that the record and the parts give together. Unedited parts always give one."""
    record = with_live_materials(record, found.groups)
    frames = {n: each for n, each in enumerate(record.layers) if each.is_reshaped and n in found.intact}
    groups = _without_frames(record, found, frames)
    parts = [part for group in (*groups, found.outside) for part in group]
    pieces = [piece for n in frames if frames[n].framed for piece in found.groups[n]]
    measured = partial(
        _as_measured, element, record, parts, stacking, {p.entity.id() for p in pieces if p.entity}
    )
    if found.unedited and (layers := intact_layers(record, groups)):
        body = _as_standard_case(element, record, layers, found, stacking, measured)
        body = body or _as_it_was(element, record, layers, found.outside, stacking)
    else:
        body = measured(False)
    body.reshaped = {piece.material_name for piece in pieces} | {
        each.material_name for each in frames.values()
    }
    if record.trades:
        if any(x.is_reshaped and found.groups[n] and n not in frames for n, x in enumerate(record.layers)):
            body.losses.append("Its joined parts were edited, so the ends that its Body had cannot be kept.")
        body.reshaped |= {part.material_name for part in parts} | {x.material_name for x in record.layers}
    return body


def recorded_layers(record: Record, found: Recognition) -> list[Layer] | None:
    """Return the recorded layers, with each frame as if unedited, or None if parts have changed places."""
    if not all(group for layer, group in zip(record.layers, found.groups, strict=True) if layer.had_parts):
        return None
    record = with_live_materials(record, found.groups)
    frames = [n for n, each in enumerate(record.layers) if each.is_reshaped]
    return intact_layers(record, _without_frames(record, found, frames))


def _without_frames(record: Record, found: Recognition, frames: Container[int]) -> list[list[Part]]:
    """Return the parts of each layer, with one plain, unjoined part for each of the layers in `frames`."""
    return [
        [_unframed(record.layers[n], group)] if n in frames else group for n, group in enumerate(found.groups)
    ]


def _as_standard_case(
    element: Element,
    record: Record,
    layers: list[Layer],
    found: Recognition,
    stacking: Stacking,
    measured: Callable[[bool], LayeredBody],
) -> LayeredBody | None:
    """Return the body with a usage that unedited parts make, or None where that would lose something."""
    if not (record.usage or _stands(element, stacking)):
        return None
    if found.exact and (body := _as_recorded(record, layers, found.outside, stacking)):
        return body
    try:
        body = None if any(map(_overlaps_itself, layers)) else measured(True)
    except (Refusal, Unmeasurable, NotClosed):
        return None
    return body if body and not (body.losses or _is_hollowed_block(element, body)) else None


def _is_hollowed_block(element: Element, body: LayeredBody) -> bool:
    """Tell whether its one extrusion would be a block round a shaft, or round a slab and its downstands."""
    if not body.holes:
        return False
    held = volumes.union_of(solid for layer in body.layers for solid in layer.solids)
    if element.kind != "walls":
        return bool(volumes.union_of(body.holes).volume() > held.volume() / 4)
    plan = held.project()
    is_ring = len(plan.to_polygons()) > len(plan.decompose())
    return bool(is_ring and plan.area() < 0.9 * volumes.union_of(body.solids).project().area())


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
    """Return the one plain part that stands for an unedited frame, a layer's sheets or a joined part."""
    if layer.joined:
        return replace(pieces[0], solids=tuple(layer.solids))
    material = layer.attributes.get("Material")
    materials = (material,) if isinstance(material, Entity) else ()
    return Part(layer.material_name, tuple(layer.solids), materials, pieces[0].entity)


def solids_of(record: Record, layers: list[Layer], outside: list[Part]) -> list[Solid]:
    """Return the solids that the Body had, joined again."""
    pairs = zip(layers, record.layers, strict=True)
    # The first solid gives its form to the joined profile, and only a part's tells what that was.
    solids = [solid for layer, each in pairs if not each.is_reshaped for solid in layer.solids]
    solids += (solid for each in record.layers for solid in each.solids)
    solids += (solid for part in outside for solid in part.solids)
    return merged(solids) if sum(not layer.is_membrane for layer in layers) != 1 else solids


def _as_recorded(
    record: Record, layers: list[Layer], outside: list[Part], stacking: Stacking
) -> LayeredBody | None:
    """Return the body that the element had, if that had a usage which still holds, or is a standard case."""
    solids = solids_of(record, layers, outside)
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
    solids = solids_of(record, layers, outside)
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
            and _are_extrusions_alike(
                [solid for layer in filled for solid in layer.solids] if record.own_items else solids
            )
            and section.follows_stacking
            and section.fits(span_of(layers))
            and _lie_side_by_side(filled, stacking)
        )
    keeps_items = len(filled) > 1 and (
        record.own_items or not (has_usage or _lie_side_by_side(filled, stacking))
    )
    if keeps_items:
        solids = [solid for layer in filled for solid in layer.solids]
        solids += (solid for part in outside for solid in part.solids)
    plain = plain_class(element)
    note = f"No one extrusion can hold it, so it is a plain {plain} with the kind of Body that it had."
    body = LayeredBody(stacking, layers, record.sense, solids, notes=[note])
    has_usage = has_usage and bool(record.usage or stacking.datum_in(solids))
    return replace(body, keeps_items=keeps_items, has_usage=has_usage, is_standard=False)


def _are_extrusions_alike(solids: list[Solid]) -> bool:
    """Tell whether the solids are all plain or all clipped extrusions, as a usage asks."""
    return (
        all(each.is_clipped_extrusion for each in solids) and len({bool(each.cuts) for each in solids}) == 1
    )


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
    layers, sense = reconciled(record, layers_together(element, parts, stacking), stacking.tolerance.length)
    body = LayeredBody(stacking, layers, sense, framing=framing, follows_edits=not is_unedited)
    body = enveloped(element, body, cuts_recesses=is_unedited and not record.own_items)
    body.notes += displaced(record, layers)
    return body
