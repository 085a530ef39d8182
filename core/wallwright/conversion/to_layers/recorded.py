"""What a record adds to the measured parts, as far as the parts still agree with it."""

from dataclasses import replace
from itertools import takewhile

from wallwright.conversion.record import Record, RecordedLayer, agree, signature_of
from wallwright.conversion.to_layers.losses import listed
from wallwright.elements.layers import THINNEST, Layer, is_air, stacked
from wallwright.elements.parts import Course, Piece, renamed, with_gaps
from wallwright.geometry.axes import Axis
from wallwright.geometry.sides import sides_of
from wallwright.geometry.solids import Solid
from wallwright.ifc.entities import text
from wallwright.ifc.index import Index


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
    names = [
        (a.part_name, b[0].name or "")
        for a, b in zip(record.layers, groups, strict=True)
        if a.part_name and b
    ]
    if any(old != new for old, new in names) and sorted(n for n, _ in names) == sorted(n for _, n in names):
        return None  # parts of one size have changed places
    return [
        _recalled(
            recorded, Course(Layer(group[0].material if group else None, recorded.low, recorded.high), group)
        )
        for recorded, group in zip(record.layers, groups, strict=True)
    ]


def reconciled(record: Record, measured: list[Course], margin: float) -> tuple[list[Course], int]:
    """The measured layers in the recorded order, with the gaps and membranes that still have their place.

    Also gives their sense, which is the other one where the parts were mirrored or the Axis reversed.
    """
    stacks = [(_stack(record, measured, sense, margin), sense) for sense in (record.sense, -record.sense)]
    return max(stacks, key=lambda pair: sum(bool(c.pieces and c.attributes) for c in pair[0]))


def displaced(record: Record, courses: list[Course]) -> list[str]:
    """A note on the materials that only the record held, and for which the parts leave no place."""
    held = {_material_name(layer) for layer in record.layers if not layer.signature}
    gone = [name for name in held - {course.material_name for course in courses} if name]
    return [f"The parts leave no place for layers that had none, which go: {listed(gone)}."] if gone else []


def axis_ends(record: Record, axis: Axis, body: list[Solid]) -> tuple[float, float] | None:
    """New ends for the Axis, where those of the parts have moved further than a join could explain."""
    if len(record.overhangs) != 2:
        return None
    sides, old = sides_of(body, axis), (0.0, axis.length)
    moved = sides.first - record.overhangs[0], sides.last - record.overhangs[1]
    join = max(sides.thickness, sum(layer.high - layer.low for layer in record.layers))
    first, last = (new if abs(new - end) > join else end for new, end in zip(moved, old, strict=True))
    return (first, last) if (first, last) != old and last > first else None


def _stack(record: Record, measured: list[Course], sense: int, margin: float) -> list[Course]:
    stack: list[Course] = []
    start, follows_new = 0, False  # the first recorded layer that has no place yet
    for course in measured[::sense]:
        number = _match(record, course, start, margin)
        # Beside a new part, a membrane stays on the recorded part that it lay on.
        if number is None:
            skin = _membranes(record.layers[start:]) if start and not follows_new else []
            stack += [*_between(skin, stack[-1:], None, sense, margin), course]
            start += len(skin)
        else:
            skipped = record.layers[start:number]
            if follows_new:
                stack += _between(_membranes(skipped[::-1])[::-1], [], course, sense, margin)
            else:
                stack += _between(skipped, stack[-1:], course, sense, margin)
            stack.append(_recalled(record.layers[number], course))
            start = number + 1
        follows_new = number is None
    if not follows_new:
        stack += _between(record.layers[start:], stack[-1:], None, sense, margin)
    return with_gaps(stack)


def _membranes(layers: list[RecordedLayer]) -> list[RecordedLayer]:
    """Those with which the list begins."""
    return list(takewhile(lambda layer: layer.high - layer.low < THINNEST, layers))


def _match(record: Record, course: Course, start: int, margin: float) -> int | None:
    """The recorded layer whose part it is by material and name, or else by place, or else by material."""

    def likeness(n: int) -> tuple[bool, bool, bool]:
        old, new = record.layers[n], course.layer
        in_place = max(abs(old.low - new.low), abs(old.high - new.high)) <= margin
        alike = _material_name(old) == new.material_name
        return alike and (in_place or old.part_name == course.pieces[0].name), in_place, alike

    candidates = [n for n, each in enumerate(record.layers) if n >= start and each.signature]
    return max((n for n in candidates if any(likeness(n))), key=likeness, default=None)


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
            kept = [each for each in kept if each.high - each.low < THINNEST]
            widths = [each.high - each.low for each in kept]
    layers = stacked([Layer(None, 0.0, width) for width in widths], start, sense)
    return [_recalled(each, Course(layer)) for each, layer in zip(kept, layers, strict=True)]


def _recalled(recorded: RecordedLayer, course: Course) -> Course:
    """The recorded attributes, but for a material, name or category that someone has given the part since."""
    attributes = dict(recorded.attributes)
    layer = replace(course.layer, name=attributes.get("Name"), category=attributes.get("Category"))
    if recorded.framed or not course.pieces:
        layer = replace(layer, material=None)
    else:
        attributes["Material"] = layer.material
        if course.pieces[0].name != recorded.part_name:
            layer = renamed(layer, course.pieces[0].name)
            attributes["Name"] = layer.name
        given = layer.category or (recorded.attributes.get("Material") or {}).get("Category")
        if (category := text(course.pieces[0].entity, "ObjectType")) not in (None, given):
            layer = replace(layer, category=category)
            attributes["Category"] = category
    return Course(layer, course.pieces, attributes)


def _material_name(layer: RecordedLayer) -> str | None:
    name: str | None = (layer.attributes.get("Material") or {}).get("Name")
    return name


def _is_gap(layer: RecordedLayer) -> bool:
    return not layer.attributes.get("Material") or is_air(_material_name(layer))
