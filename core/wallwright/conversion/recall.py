"""What a record adds to the measured parts, as far as the parts still agree with it."""

from dataclasses import replace

from wallwright.conversion.record import Record, RecordedLayer, agree, signature_of
from wallwright.conversion.stacking import Course, Piece, renamed, with_gaps
from wallwright.geometry.axes import Axis
from wallwright.geometry.sides import sides_of
from wallwright.model.index import Index
from wallwright.model.layers import THINNEST, Layer, is_air, stacked


def intact_courses(index: Index, record: Record, pieces: list[Piece], axis: Axis) -> list[Course] | None:
    """The recorded layers, if no part has been moved, reshaped, cut, added or deleted since."""
    groups: list[list[Piece]] = [[] for _ in record.layers]
    occupied = [n for n, layer in enumerate(record.layers) if layer.signature]
    for piece in pieces if occupied else ():
        sides = sides_of(piece.solids, axis)

        def overlap(n: int, low: float = sides.low, high: float = sides.high) -> float:
            layer = record.layers[n]
            return (min(high, layer.high) - max(low, layer.low)) / max(layer.high - layer.low, THINNEST)

        groups[max(occupied, key=overlap)].append(piece)
    for layer, group in zip(record.layers, groups, strict=True):
        voids = sum(len(index.openings_of(piece.entity)) for piece in group if piece.entity)
        if not occupied or not agree(layer.signature, signature_of([piece.solids for piece in group], voids)):
            return None
    return [
        _recalled(
            recorded, Course(Layer(group[0].material if group else None, recorded.low, recorded.high), group)
        )
        for recorded, group in zip(record.layers, groups, strict=True)
    ]


def reconciled(record: Record, measured: list[Course], margin: float) -> list[Course]:
    """The measured layers in the recorded order, with the gaps and membranes that still have their place."""
    stack: list[Course] = []
    previous: int | None = -1
    unmatched = 0
    for course in measured[:: record.sense]:
        number = _match(record, course.layer, unmatched, margin)
        if number is not None and previous is not None:
            stack += _between(record.layers[previous + 1 : number], stack[-1:], course, record.sense, margin)
        stack.append(course if number is None else _recalled(record.layers[number], course))
        previous, unmatched = number, unmatched if number is None else number + 1
    if previous is not None:
        stack += _between(record.layers[previous + 1 :], stack[-1:], None, record.sense, margin)
    return with_gaps(stack)


def _match(record: Record, layer: Layer, start: int, margin: float) -> int | None:
    candidates = [(n, each) for n, each in enumerate(record.layers) if n >= start and each.signature]
    in_place = (
        n for n, each in candidates if max(abs(each.low - layer.low), abs(each.high - layer.high)) <= margin
    )
    alike = (n for n, each in candidates if _material_name(each) == layer.material_name)
    return next(in_place, next(alike, None))


def _between(
    recorded: list[RecordedLayer], before: list[Course], after: Course | None, sense: int, margin: float
) -> list[Course]:
    """The layers without parts between two courses, or outside of one."""
    kept = [each for each in recorded if _is_gap(each) or each.high - each.low < THINNEST]
    near = (before[0].layer.high if sense > 0 else before[0].layer.low) if before else None
    far = (after.layer.low if sense > 0 else after.layer.high) if after else None
    widths = [each.high - each.low for each in kept]
    if near is None or far is None:
        if len(kept) < len(recorded):
            return []  # an outer part is gone, and with it what lay beyond
        start = near if near is not None else (far or 0.0) - sense * sum(widths)
    else:
        start, room = near, abs(far - near)
        gaps = [n for n, width in enumerate(widths) if width >= THINNEST]
        if len(gaps) == 1 and room > margin and len(kept) == len(recorded):
            widths[gaps[0]] += room - sum(widths)
        elif abs(room - sum(widths)) > 1e-6:
            kept = [each for each in kept if each.high == each.low]
            widths = [0.0] * len(kept)
    layers = stacked([Layer(None, 0.0, width) for width in widths], start, sense)
    return [_recalled(each, Course(layer)) for each, layer in zip(kept, layers, strict=True)]


def _recalled(recorded: RecordedLayer, course: Course) -> Course:
    """The recorded attributes, but for a material or a name that someone has given the part since."""
    attributes = dict(recorded.attributes)
    layer = replace(course.layer, name=attributes.get("Name"), category=attributes.get("Category"))
    if recorded.framed or not course.pieces:
        layer = replace(layer, material=None)
    else:
        attributes["Material"] = layer.material
        if course.pieces[0].name != recorded.part_name:
            layer = renamed(layer, course.pieces[0].name)
            attributes["Name"] = layer.name
    return Course(layer, course.pieces, attributes)


def _material_name(layer: RecordedLayer) -> str | None:
    name: str | None = (layer.attributes.get("Material") or {}).get("Name")
    return name


def _is_gap(layer: RecordedLayer) -> bool:
    return not layer.attributes.get("Material") or is_air(_material_name(layer))
