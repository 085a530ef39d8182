"""What a record adds to the layers that parts make up, as far as the parts still agree with it."""

from dataclasses import dataclass, field, replace
from itertools import takewhile

from wallwright.conversion.notes import some_of
from wallwright.conversion.record import Record, RecordedLayer
from wallwright.elements.layers import THINNEST, Layer, stacked
from wallwright.elements.part_layers import renamed, with_gaps
from wallwright.elements.parts import Part
from wallwright.elements.words import is_air
from wallwright.ifc.data import Data, data_of
from wallwright.ifc.entities import Entity, text


@dataclass(frozen=True)
class RestoredLayer(Layer):
    """A restored layer also has the IFC attributes that the record kept for it."""

    attributes: Data = field(default_factory=dict)

    @property
    def material_name(self) -> str | None:
        # Where no plain part holds its material, only the record describes that.
        described = self.attributes.get("Material")
        return described.get("Name") if isinstance(described, dict) else super().material_name

    @property
    def material_data(self) -> Data:
        material = self.attributes.get("Material") or {}
        return data_of(material) if isinstance(material, Entity) else material

    @property
    def description(self) -> str | None:
        return self.attributes.get("Description")

    @property
    def priority(self) -> object:
        return self.attributes.get("Priority")

    @property
    def is_gap(self) -> bool:
        if self.weighing:
            return self.weighing.is_air
        if any(part.entity for part in self.parts):
            return False
        return is_air(self.material_name) if self.material_name else super().is_gap


def intact_layers(record: Record, groups: list[list[Part]]) -> list[Layer] | None:
    """Return the recorded layers with these parts, or None if parts of one size have changed places."""
    pairs = list(zip(record.layers, groups, strict=True))
    old = [layer.part_name for layer, _ in pairs if layer.part_name]
    new = [group[0].name or "" for layer, group in pairs if layer.part_name]
    if old != new and sorted(old) == sorted(new):
        return None
    return [
        _restored(each, Layer(group[0].material if group else None, each.low, each.high, parts=tuple(group)))
        for each, group in pairs
    ]


def reconciled(record: Record, measured: list[Layer], margin: float) -> tuple[list[Layer], int]:
    """Return the measured layers in the recorded order, with the gaps and membranes that still have a place.

    Also return their sense, which is the opposite one where the parts were mirrored or the Axis reversed.
    """

    def recognised(layers: list[Layer]) -> int:
        return sum(isinstance(layer, RestoredLayer) for layer in layers if layer.parts)

    stacks = [(_stack(record, measured, sense, margin), sense) for sense in (record.sense, -record.sense)]
    return max(stacks, key=lambda pair: recognised(pair[0]))


def displaced(record: Record, layers: list[Layer]) -> list[str]:
    """Return a note on the materials that only the record held, and for which the parts leave no place."""
    held = {layer.material_name for layer in record.layers if not layer.had_parts}
    gone = [name for name in held - {layer.material_name for layer in layers} if name]
    return [f"The parts leave no place for gaps or membranes that it had: {some_of(gone)}."] if gone else []


def _stack(record: Record, measured: list[Layer], sense: int, margin: float) -> list[Layer]:
    stack: list[Layer] = []
    start, follows_new = 0, False  # the first recorded layer that has no place yet
    for layer in measured[::sense]:
        number, before = _match(record, layer, start, margin), stack[-1] if stack else None
        # Beside a new part, a membrane stays on the recorded part that it lay on.
        if number is None:
            skin = _leading_membranes(record.layers[start:]) if start and not follows_new else []
            stack += [*_between(skin, before, None, sense, margin), layer]
            start += len(skin)
        else:
            skipped = record.layers[start:number]
            if follows_new:
                stack += _between(_leading_membranes(skipped[::-1])[::-1], None, layer, sense, margin)
            else:
                stack += _between(skipped, before, layer, sense, margin)
            stack.append(_restored(record.layers[number], layer))
            start = number + 1
        follows_new = number is None
    if not follows_new:
        stack += _between(record.layers[start:], stack[-1], None, sense, margin)
    return with_gaps(stack)


def _leading_membranes(layers: list[RecordedLayer]) -> list[RecordedLayer]:
    return list(takewhile(lambda layer: layer.is_membrane, layers))


def _match(record: Record, layer: Layer, start: int, margin: float) -> int | None:
    """Return the place of the recorded layer that this one is: by material and name, place, or material."""

    def likeness(n: int) -> tuple[bool, bool, bool]:
        old = record.layers[n]
        in_place = max(abs(old.low - layer.low), abs(old.high - layer.high)) <= margin
        alike = old.material_name == layer.material_name
        return alike and (in_place or old.part_name == layer.parts[0].name), in_place, alike

    candidates = [n for n, each in enumerate(record.layers) if n >= start and each.had_parts]
    return max((n for n in candidates if any(likeness(n))), key=likeness, default=None)


def _between(
    recorded: list[RecordedLayer], before: Layer | None, after: Layer | None, sense: int, margin: float
) -> list[Layer]:
    """Place the recorded gaps and membranes between two layers, or outside of one."""
    kept = [each for each in recorded if each.is_gap or each.is_membrane]
    near = (before.high if sense > 0 else before.low) if before else None
    far = (after.low if sense > 0 else after.high) if after else None
    widths = [each.thickness for each in kept]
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
            kept = [each for each in kept if each.is_membrane]
            widths = [each.thickness for each in kept]
    layers = stacked([Layer(None, 0.0, width) for width in widths], start, sense)
    return [_restored(each, layer) for each, layer in zip(kept, layers, strict=True)]


def _restored(recorded: RecordedLayer, layer: Layer) -> Layer:
    """Give a layer its recorded attributes, but for a material, name or category that its part got since."""
    attributes = dict(recorded.attributes)
    layer = replace(layer, name=attributes.get("Name"), category=attributes.get("Category"))
    if recorded.framed or not layer.parts:
        live = attributes.get("Material")
        layer = replace(layer, material=live if isinstance(live, Entity) else None)
    else:
        part = layer.parts[0]
        attributes["Material"] = layer.material
        if part.name != recorded.part_name:
            layer = renamed(layer, part.name)
            attributes["Name"] = layer.name
        given = layer.category or recorded.material_data.get("Category")
        if (category := text(part.entity, "ObjectType")) not in (None, given):
            layer = replace(layer, category=category)
            attributes["Category"] = category
    return RestoredLayer(**vars(layer), attributes=attributes)
