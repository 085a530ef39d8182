"""Losses by comparison: all that goes with the parts, less what we wrote and what is carried over."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from wallwright.conversion.notes import some_of
from wallwright.conversion.record import Record, RecordedPiece, is_own_property, record_links
from wallwright.conversion.to_layers.body import LayeredBody
from wallwright.conversion.to_layers.released import inherited_facts, is_recorded_colour, was_written
from wallwright.conversion.to_parts.recording import PARTS, SIBLING, SURFACE, TYPES, surface_fact
from wallwright.elements.element import Element, element_of
from wallwright.elements.facts import Fact, Facts, attribute_facts
from wallwright.elements.layers import Layer
from wallwright.elements.parts import Part
from wallwright.elements.representations import Representation
from wallwright.ifc.entities import Entity, by_global_id, name_of, referrers
from wallwright.ifc.labels import shape_types
from wallwright.ifc.relationships import relating_end
from wallwright.ifc.styles import styles_of_material

# These say nothing that a Body does not, and exporters write them unasked.
_DERIVED_SHAPES = None, "", "Box", "Axis", "FootPrint"
# Another program's labels of a part mean nothing without that part, so they are noted and are no loss.
_LABELS = "names", "object types", "tags", "predefined types", "profile names", "shape aspects"


@dataclass
class Comparison:
    """A comparison has the sentences on what goes with the parts, and what else of ours may go with them."""

    losses: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    types: list[Entity] = field(default_factory=list)
    surface: Representation | None = None


def compared(
    whole: Element, record: Record | None, pieces: dict[Part, RecordedPiece], body: LayeredBody
) -> Comparison:
    """Compare the parts, their types and our property set with what we wrote, and with the planned body."""
    judge = _Judge(whole, record, pieces, body)
    lost = [fact for part in whole.descendants for fact in judge.lost_with(part)]
    lost += judge.lost_with_sibling()
    labels = [] if record else [each for each in lost if each.kind in _LABELS]
    losses = list(_sentences(each for each in lost if each not in labels))
    losses += record_losses(whole)
    if hollow := [name_of(part.entity) for part in whole.leaves if not part.has_body]:
        losses.append(f"Parts without a Body cannot be kept: {some_of(hollow)}.")
    return Comparison(
        losses, list(_sentences(labels + judge.faded)), list(judge.types.values()), judge.added_surface()
    )


def record_losses(element: Element) -> list[str]:
    """Return a sentence on each kind of thing that someone has added to our property set."""
    of, lost = "its record", list[Fact]()
    for link in record_links(element):
        lost += attribute_facts(link.relationship, f"the relationship to {of}")
        facts = Facts(element.survey.ifc).of_properties(link.other, of)
        lost += (each for each in facts if not is_own_property(each))
    return list(_sentences(lost))


def _sentences(facts: Iterable[Fact]) -> Iterator[str]:
    groups: dict[tuple[str, str], list[Fact]] = {}
    for fact in facts:
        groups.setdefault((fact.kind, fact.of), []).append(fact)
    for (kind, of), group in groups.items():
        # A set that goes as a whole stands for its members.
        names = {fact.shown for fact in group}
        sets = tuple(f"{name}." for name in names) if kind == "properties" else ()
        yield f"The {kind} of {of} cannot be kept: {some_of(n for n in names if not n.startswith(sets))}."


class _Judge:
    """A judge tells which facts of one whole's parts would be lost."""

    def __init__(
        self, whole: Element, record: Record | None, pieces: dict[Part, RecordedPiece], body: LayeredBody
    ) -> None:
        self._whole, self._record, self._body = whole, record, body
        self._facts = facts = whole.survey.remembered(Facts, lambda: Facts(whole.survey.ifc))
        self._pieces = {part.entity.id(): piece for part, piece in pieces.items() if part.entity}
        self._layers = {p.entity.id(): layer for layer in body.layers for p in layer.parts if p.entity}
        # A part that was moved may be any of the pieces that are missing.
        found = set(pieces.values())
        self._missing = [
            n for piece in (record.pieces if record else ()) if piece not in found for n in piece.facts
        ]
        links = referrers(whole.survey.ifc, whole.entity, "IfcRelationship")
        self._own = [end for each in links if (end := relating_end(each)) not in (None, whole.entity)]
        self._colours = {each.digest for each in facts.of_styles(body.styles, PARTS)}
        self._materials = [each for layer in body.layers if (each := layer.material)]
        self.faded: list[
            Fact
        ] = []  # the colours of the old Body's single items, which one extrusion cannot keep
        self.types: dict[int, Entity] = {}

    def lost_with(self, part: Element) -> Iterator[Fact]:
        """Yield the facts of a part, of its cuts and of its type that are neither ours nor carried over."""
        piece = self._pieces.get(part.step_id)
        written = piece.facts if piece else self._missing
        for each in (part, *(cut for cut in part.openings if cut not in self._body.adopted_openings)):
            for fact in self._facts_of(each):
                if self._is_ours(each, fact, written):
                    if fact.kind == "types" and fact.source:
                        self.types[fact.source.id()] = fact.source
                        yield from self._lost_with_type(each, fact.source, written)
                elif self._is_inherited(each, fact):
                    if fact.kind == "colours" and not self._keeps_colour(each, fact):
                        self.faded.append(fact)
                elif not self._is_carried(each, fact):
                    yield fact

    def lost_with_sibling(self) -> Iterator[Fact]:
        """Yield what was added to the type that the element was moved to, which it now leaves."""
        record, sibling = self._record, self._whole.type
        if not (record and sibling and sibling.global_id in record.added_types):
            return
        original = by_global_id(self._whole.survey.ifc, record.original_type)
        if original is None:
            return
        held = self._facts.of_type(original, SIBLING)
        for fact in self._facts.of_type(sibling.entity, SIBLING):
            is_named_so = fact.kind == "names" and fact.shown.endswith(" (elemented)") and not record.facts
            is_held = any(fact.agrees_with(each.digest, each.numbers) for each in held)
            if not (is_held or is_named_so or record.lists(fact, record.common_facts)):
                yield fact

    def added_surface(self) -> Representation | None:
        """Return the Surface that came with the parts, unless someone has worked on it."""
        record, surface = self._record, self._whole.representations.main("Surface")
        if not (record and record.added_surface and surface):
            return None
        is_same = not record.facts or record.lists(surface_fact(surface.entity), record.common_facts)
        return surface if is_same and not any(self._facts.of_shape(surface.entity, SURFACE)) else None

    def _facts_of(self, part: Element) -> Iterator[Fact]:
        shapes = part.representations
        yield from self._facts.of_object(part.entity, PARTS)
        yield from self._facts.of_shape(shapes.shape, PARTS)
        for each in shapes.all:
            if self._record and each.written_type not in (None, *shape_types(part.survey.schema)):
                yield Fact("representation types", PARTS, str(each.written_type), "")
            is_derived = not self._record and each.identifier in _DERIVED_SHAPES
            if each is not shapes.body and each.items and not is_derived:
                yield Fact("other representations", PARTS, each.identifier or "unnamed", "")

    def _lost_with_type(self, part: Element, part_type: Entity, written: Sequence[int]) -> Iterator[Fact]:
        for fact in self._facts.of_type(part_type, TYPES):
            if not self._is_ours(part, fact, written) and fact.source not in self._materials:
                yield fact

    def _is_ours(self, part: Element, fact: Fact, written: Sequence[int]) -> bool:
        if self._record is None:
            return False
        if not self._record.facts:
            return was_written(self._record, part, fact)
        return self._record.lists(fact, written)

    def _is_inherited(self, part: Element, fact: Fact) -> bool:
        """Tell whether the part has the fact from the Body that it was made of."""
        if self._record is None:
            return False
        if not self._record.facts:
            return fact in inherited_facts(self._record, part, self._facts)
        return self._record.lists(fact, self._record.common_facts)

    def _is_carried(self, part: Element, fact: Fact) -> bool:
        """Tell whether the element will still say it, through its layers, its Body or its relationships."""
        layer = self._layers.get(part.step_id)
        if fact.of != PARTS:
            return False
        match fact.kind:
            case "classes":
                return self._record is None or fact.shown == "IfcBuildingElementPart"
            case "names":
                return layer is not None and fact.shown in (layer.material_name, self._label(layer.name))
            case "object types":
                return layer is not None and fact.shown == self._label(layer.category)
            case "materials":
                return self._is_carried_material(part, fact, layer)
            case "colours":
                return fact.digest in self._colours or fact.digest in self._colours_of(part)
            case "CAD layers":
                return fact.source == self._body.like(self._whole).cad_layer
        return fact.source in self._own

    def _keeps_colour(self, part: Element, fact: Fact) -> bool:
        """Tell whether a colour of the old Body will be on the new one, or stays with a material."""
        is_recorded = self._record and fact.source and is_recorded_colour(self._record, fact.source)
        keeps_old_items = all(solid.source for solid in self._body.solids)
        return bool(is_recorded) or keeps_old_items or self._is_carried(part, fact)

    def _label(self, label: str | None) -> str | None:
        """Return a layer's name or category, where the model will have a place for it."""
        return label if self._body.has_usage and self._whole.survey.schema != "IFC2X3" else None

    def _is_carried_material(self, part: Element, fact: Fact, layer: Layer | None) -> bool:
        if self._record is None and fact.source == part.materials.own:
            # A layer of several materials, and a part that is no layer, are losses of their own.
            return len(part.materials.distinct) < 2
        return fact.source in ([layer.material] if layer else self._materials)

    def _colours_of(self, part: Element) -> set[str]:
        """Return the colours that outlive the part: those of its material, and those of items that stay."""
        survey, layer = self._whole.survey, self._layers.get(part.step_id)
        styles = [style for each in part.materials.distinct for style in styles_of_material(survey, each)]
        for each in layer.parts if layer and self._body.keeps_items else ():
            shape = element_of(survey, each.entity).representations.body if each.entity else None
            styles += shape.styles if shape else ()
        return {each.digest for each in self._facts.of_styles(styles, PARTS)}
