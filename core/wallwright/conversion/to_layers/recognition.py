"""Which of an element's parts are the pieces that its record lists, in the shape that they were given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from wallwright.conversion.record import Record, RecordedLayer, RecordedPiece, agree, signature_of
from wallwright.conversion.to_parts.frames import STOCK
from wallwright.elements.element import Element, element_of
from wallwright.elements.part_layers import parts_by_band
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Stacking
from wallwright.geometry import volumes
from wallwright.ifc.entities import Entity, text


@dataclass(frozen=True)
class Recognition:
    """A recognition shares an element's parts out among the layers of its record.

    `groups` has the parts of each recorded layer, and `intact` the places of the layers whose parts have kept
    their shapes. `outside` has the parts that lay outside all layers. The parts are `unedited` if none was
    moved, reshaped, added or deleted, and `exact` if they were not even rounded.
    """

    groups: list[list[Part]]
    intact: set[int]
    outside: list[Part]
    pieces: dict[Part, RecordedPiece]
    unedited: bool
    exact: bool


def recognised(element: Element, record: Record, parts: list[Part], stacking: Stacking) -> Recognition:
    signatures = {part: _signature(element, part) for part in parts} if record.pieces else {}
    pieces = _matched(record.pieces, signatures, stacking.tolerance.length)
    part_of = {piece: part for part, piece in pieces.items()}
    groups = [[part_of[each] for each in layer.pieces if each in part_of] for layer in record.layers]
    occupied = [n for n, layer in enumerate(record.layers) if layer.had_parts]
    bands = [(record.layers[n].low, record.layers[n].high) for n in occupied]
    others = [part for part in parts if part not in pieces] if occupied else []
    for number, group in zip(occupied, parts_by_band(others, bands, stacking), strict=True):
        groups[number] += group

    def is_intact(layer: RecordedLayer, group: list[Part]) -> bool:
        if layer.signature:
            return _has_sums(element, layer, group)
        return len(group) == len(layer.pieces) and all(part in pieces for part in group)

    intact = {n for n in occupied if is_intact(record.layers[n], groups[n])}
    outside = [part_of[each] for each in record.outside if each in part_of]
    unedited = bool(occupied) and len(intact) == len(occupied) and len(outside) == len(record.outside)
    plain = [part for n in occupied if not record.layers[n].framed for part in groups[n] if part in pieces]
    exact = unedited and all(agree(pieces[part].signature, signatures[part]) for part in plain)
    return Recognition(groups, intact, outside, pieces, unedited, exact)


def _signature(element: Element, part: Part) -> list[float]:
    openings = element_of(element.survey, part.entity).openings if part.entity else ()
    holes = [void.solid for opening in openings for void in element.voids_of(opening)]
    return signature_of([[*part.solids, *holes]], len(openings))


def _matched(
    pieces: Sequence[RecordedPiece], signatures: dict[Part, list[float]], margin: float
) -> dict[Part, RecordedPiece]:
    """Pair each recorded piece with the part that is nearest to it in shape, if that is within the margin."""
    parts, table = list(signatures), np.array(list(signatures.values()))
    matched = {}
    for piece in pieces if parts else ():
        misses = np.abs(table - piece.signature).max(axis=1)
        if misses[nearest := int(misses.argmin())] <= margin:
            matched[parts[nearest]], table[nearest] = piece, np.inf
    return matched


def _has_sums(element: Element, layer: RecordedLayer, group: list[Part]) -> bool:
    """Tell whether the parts are those of a record of version 1, which has only sums for a whole layer."""
    voids = sum(len(element.survey.openings_of(part.entity)) for part in group if part.entity)
    if not agree(layer.signature, signature_of([part.solids for part in group], voids)):
        return False
    if not layer.framed:
        return True
    # Moves can cancel in a sum. But they also push one piece into another, which no frame of ours has.
    together = volumes.joined(part.volume for part in group).volume()
    return bool(sum(part.volume.volume() for part in group) - together < 1e-4 * together)


def with_live_materials(record: Record, groups: list[list[Part]]) -> Record:
    """Return the record with the material that each framed layer's pieces have now, where they tell one."""
    layers = []
    for layer, group in zip(record.layers, groups, strict=True):
        material = _material_of(layer, group) if layer.framed else None
        layers.append(
            replace(layer, attributes=layer.attributes | {"Material": material}) if material else layer
        )
    return replace(record, layers=layers)


def _material_of(layer: RecordedLayer, group: list[Part]) -> Entity | None:
    """Return the layer's own material among those of its pieces, or else the one that has replaced it."""
    materials = {part.material.id(): part.material for part in group if part.material}.values()
    own = [each for each in materials if text(each, "Name") == layer.material_name]
    if own:
        return own[0]
    is_sheets = all(part.entity and part.entity.is_a("IfcPlate") for part in group)
    given = [each for each in materials if is_sheets or text(each, "Name") not in STOCK]
    return given[0] if len(given) == 1 else None
