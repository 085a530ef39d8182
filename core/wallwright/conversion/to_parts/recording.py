"""What is recorded of an element as it gets its parts, for the way back."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from wallwright.conversion.record import Record, RecordedLayer, RecordedPiece
from wallwright.conversion.to_parts.parts import NewPart, look_of
from wallwright.conversion.to_parts.types import is_as_made
from wallwright.editing.data import write_styles
from wallwright.editing.editor import Editor
from wallwright.editing.materials import describe_layer
from wallwright.elements.element import Element, Wall
from wallwright.elements.facts import Fact, Facts, attribute_facts, fact_of
from wallwright.elements.layers import Layer
from wallwright.elements.materials import count_users
from wallwright.elements.planes import encode_planes
from wallwright.elements.representations import Representation
from wallwright.ifc.data import Data, data_of
from wallwright.ifc.entities import Entity, ref
from wallwright.joining.trades import Joined

# Whose a fact is. These words are in its digest, and so in stored records.
PARTS, TYPES, SIBLING, SURFACE = "its parts", "its parts' types", "its type", "its Surface"


class Written(NamedTuple):
    """This is what a conversion has written for an element: an entity for each new part, and more."""

    parts: Sequence[Entity]
    sibling_type: Entity | None
    surface: Entity | None


def record_of(
    editor: Editor, element: Element, parts: Sequence[NewPart], framed: Set[int], written: Written
) -> Record:
    """Return the record of an element that has got these parts. `framed` has the places of its framed layers.

    Whatever hangs on the parts by now is recorded as ours, and so is no loss while it stays unchanged.
    """
    usage, shapes = element.materials.usage, element.representations
    assert shapes.body, "only an element with a Body gets parts"
    layer_set, table = dict(_layer_set(editor, element)), _FactTable(editor)
    layers, outside = _layers_and_outside(
        table, element, layer_set.pop("MaterialLayers"), parts, framed, written
    )
    common = table.common_to(shapes.body, written)
    solids = [solid for layer in element.layers for solid in layer.solids]
    return Record(
        ifc_class=element.entity.is_a(),
        layers=layers,
        layer_set=layer_set,
        usage=data_of(usage, levels=1) if usage else None,
        usage_is_shared=usage is not None and count_users(element.survey, usage) > 1,
        sense=element.sense,
        length_unit=element.survey.units.length,
        styles=[_data(editor, style) for style in shapes.body.common_styles],
        body_position=shapes.all.index(shapes.body),
        upward=element.stacking.is_extruded(solids, forward=True),
        overhangs=_overhangs(element),
        span=[round(float(each), 7) + 0.0 for each in element.section.span],
        schema=element.survey.schema,
        own_items=element.layering.has_own_items,
        outside=outside,
        facts=table.rows,
        common_facts=common,
        planes=encode_planes(element.stacking),
    )


def renewed(
    editor: Editor,
    old: Record,
    element: Element,
    parts: Sequence[NewPart],
    framed: Set[int],
    written: Written,
    attributes: Sequence[Data],
    like: Representation,
) -> Record:
    """Return the record with these parts in place of the old ones, of which one had the Body `like`.

    `attributes` describes each of the element's layers.
    """
    table = _FactTable(editor)
    layers, outside = _layers_and_outside(table, element, attributes, parts, framed, written)
    styles = [*write_styles(editor, old.styles), *(s for part in parts for own in part.styles for s in own)]
    common = table.common_to(like, written) + table.of_styles(styles)
    common += table.listed_rows(old.facts[n] for n in old.common_facts)
    return replace(old, layers=layers, outside=outside, facts=table.rows, common_facts=sorted(set(common)))


def as_joined(record: Record, plain: Sequence[Layer], joined: Joined) -> Record:
    """Return the record with the trades, and with all the `plain` solids of each layer that they changed."""
    layers = [
        recorded if new is old else replace(recorded, solids=old.solids, joined=bool(recorded.part_name))
        for recorded, old, new in zip(record.layers, plain, joined.layers, strict=True)
    ]
    return replace(record, layers=layers, trades=joined.trades)


def _layers_and_outside(
    table: "_FactTable",
    element: Element,
    attributes: Sequence[Data],
    parts: Sequence[NewPart],
    framed: Set[int],
    written: Written,
) -> tuple[list[RecordedLayer], list[RecordedPiece]]:
    """Return each layer with its attributes and its pieces, and the pieces that lie in no layer."""
    pieces = table.pieces(parts, written.parts)
    layers = []
    for number, pair in enumerate(zip(element.layers, attributes, strict=True)):
        own = [n for n, part in enumerate(parts) if part.layer == number]
        layers.append(_recorded(*pair, [parts[n] for n in own], [pieces[n] for n in own], number in framed))
    return layers, [piece for part, piece in zip(parts, pieces, strict=True) if part.layer >= len(layers)]


def surface_fact(surface: Entity) -> Fact:
    return fact_of(surface, "shapes", SURFACE)


class _FactTable:
    """A fact table lists each fact once, and gives out its place."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._places = editor, dict[tuple[str | float, ...], int]()
        self._facts = editor.shared(Facts, lambda: Facts(editor.ifc))

    @property
    def rows(self) -> list[list[str | float]]:
        return [list(row) for row in self._places]

    def pieces(self, parts: Sequence[NewPart], entities: Sequence[Entity]) -> list[RecordedPiece]:
        written = zip(parts, entities, self._editor.holders_of(entities), strict=True)
        return [RecordedPiece(each[0].signature, self._of_part(*each)) for each in written]

    def of_styles(self, styles: Sequence[Entity]) -> list[int]:
        return self._listed(self._facts.of_styles(styles, PARTS))

    def listed_rows(self, rows: Iterable[Sequence[str | float]]) -> list[int]:
        return sorted({self._places.setdefault(tuple(row), len(self._places)) for row in rows})

    def _of_part(self, part: NewPart, entity: Entity, holders: list[Entity]) -> list[int]:
        facts = self._facts.of_object(entity, PARTS, holders)
        facts += self._editor.shared(("colours", part.material), partial(self._colours_of, part))
        for part_type in [each.source for each in facts if each.kind == "types" and each.source]:
            facts += self._editor.shared(("facts", part_type.id()), partial(self._of_type, part_type))
        for voiding in holders if part.holes else ():
            if hole := ref(voiding, "RelatedOpeningElement"):
                facts += self._facts.of_object(hole, PARTS)
        return self._listed(facts)

    def common_to(self, body: Representation, written: Written) -> list[int]:
        """Return the places of the facts that the old Body hands to any part, and of those of no part."""
        facts = list(self._facts.of_shape(body.entity, PARTS))
        if sibling := written.sibling_type:
            facts += (
                each for each in attribute_facts(sibling, SIBLING) if each.shown.endswith(" (elemented)")
            )
        if written.surface:
            facts.append(surface_fact(written.surface))
        return self._listed(facts)

    def _colours_of(self, part: NewPart) -> list[Fact]:
        return self._facts.of_styles(look_of(self._editor, part.material)[1], PARTS)

    def _of_type(self, part_type: Entity) -> list[Fact]:
        # A type from an earlier conversion may have been edited since, and those edits are not ours.
        (holders,) = self._editor.holders_of([part_type])
        facts = self._facts.of_type(part_type, TYPES, holders)
        return [each for each in facts if each.kind == "materials" or is_as_made(each)]

    def _listed(self, facts: Iterable[Fact]) -> list[int]:
        return self.listed_rows((fact.digest, *fact.numbers) for fact in facts)


def _layer_set(editor: Editor, element: Element) -> Data:
    if element.usage and element.usage.layer_set:
        return _data(editor, element.usage.layer_set)
    layers = [
        describe_layer(layer, editor.length(layer.thickness))
        | {"Material": layer.material and _data(editor, layer.material)}
        for layer in element.layers
    ]
    return {"class": "IfcMaterialLayerSet", "MaterialLayers": layers}


def _recorded(
    layer: Layer, attributes: Data, parts: list[NewPart], pieces: list[RecordedPiece], is_framed: bool
) -> RecordedLayer:
    is_plain = bool(parts) and not is_framed
    held = {solid for part in parts for solid in part.solids} if is_plain else set()
    return RecordedLayer(
        layer.low,
        layer.high,
        attributes,
        part_name=parts[0].name if is_plain else None,
        framed=is_framed,
        pieces=pieces,
        solids=[solid for solid in layer.solids if solid not in held],
    )


def _overhangs(element: Element) -> list[float]:
    """Return how far along a wall's Axis the ends of its Body lie from those of the Axis."""
    if not (isinstance(element, Wall) and element.stacking.is_drawn):
        return []
    sides = element.section.sides
    return [round(float(each), 7) + 0.0 for each in (sides.first, sides.last - element.axis.length)]


def _data(editor: Editor, entity: Entity) -> Data:
    return editor.shared(("data", entity.id()), lambda: data_of(entity))
