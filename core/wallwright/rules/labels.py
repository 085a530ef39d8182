"""What representations are called, and whether they hold what they say."""

from collections.abc import Iterable, Iterator

from wallwright.elements.element import Element
from wallwright.fixes import shapes
from wallwright.ifc import labels
from wallwright.ifc.data import are_equal
from wallwright.ifc.entities import (
    Entity,
)
from wallwright.rules import subjects
from wallwright.rules.rule import (
    SCHEMA,
    Fault,
    rule,
)
from wallwright.rules.subjects import Shape
from wallwright.wording import listed


@rule("duplicate-representation", "warning", "GEM003", of=subjects.products, also=subjects.slabs)
def duplicate_representation(product: Element) -> Iterator[Fault]:
    """A product has two representations with the same identifier.

    Some programs draw both, and others pick one. It is an error where the two share a context, since then
    nothing tells them apart. Export one representation of each kind; it may hold many items.

    Fix (safe): where they are equal, keep the first. It is unsafe for an Axis that only lies on the first.
    """
    for identifier in dict.fromkeys(each.identifier for each in product.representations.all):
        if identifier and len(group := product.representations.named(identifier)) > 1:
            contexts = {each.context.id() for each in group if each.context}
            is_error = len(contexts) < len(group)
            where = " in one context" if len(contexts) == 1 else ""
            are_copies = all(are_equal(product.survey, group[0].entity, each.entity) for each in group[1:])
            fix = shapes.drop_copies(product, group) if are_copies else None
            yield Fault(
                product,
                f'It has {len(group)} representations called "{identifier}"{where}.',
                "error" if is_error else "warning",
                fix=fix or (shapes.drop_redrawn_axes(product) if identifier == "Axis" else None),
            )


@rule("unknown-representation-label", "warning", "GEM004", of=subjects.shapes)
def unknown_representation_label(shape: Shape) -> Iterator[Fault]:
    """A representation's identifier or type is not one that the standard lists.

    Programs choose what to draw by these labels, and pass over those that they do not know. IFC2X3 has no
    list of identifiers, so only types are checked there. Correct the label in the export settings.

    Fix (safe): where only the letter case is wrong, correct it.
    """
    if shape.is_mapped:
        return
    representation, schema = shape.representation, shape.owner.survey.schema
    identifiers = () if schema == "IFC2X3" else labels.identifiers(schema)
    types = tuple(labels.types_for(schema, representation.entity))
    for attribute, written, known in (
        ("RepresentationIdentifier", representation.written_identifier, identifiers),
        ("RepresentationType", representation.written_type, types),
    ):
        if known and written is not None and written not in known:
            right = labels.spelling(written, known)
            verdict = f'is spelt "{right}"' if right else f"{schema} does not know"
            message = f'{_title(shape)} has the {attribute} "{written}", which {verdict}.'
            fix = shapes.relabel(representation, attribute, right) if right else None
            yield Fault(shape.owner, message, fix=fix)


@rule("items-do-not-match-type", "error", SCHEMA, of=subjects.shapes)
def items_do_not_match_type(shape: Shape) -> Iterator[Fault]:
    """A representation's items are not what its RepresentationType says.

    An importer that trusts the label, and expects an extrusion where there is a mesh, drops the shape. This
    comes from the exporter. A shape that is mapped many times is reported once.

    Fix (safe): set the type that describes the items, where there is one.
    """
    representation, schema = shape.representation, shape.owner.survey.schema
    types = labels.types_for(schema, representation.entity)
    kind = labels.spelling(representation.written_type, tuple(types))
    if kind and (unfit := labels.misfits(kind, types[kind], representation.items)):
        held = listed(sorted({_described(item) for item in unfit}))
        right = labels.type_of_items(types, representation.items)
        fix = shapes.relabel(representation, "RepresentationType", right) if right else None
        yield Fault(shape.owner, f"{_title(shape)} has the type {kind}, but holds {held}.", fix=fix)


@rule("mapped-shape-mismatch", "warning", "MPD001", of=subjects.shapes)
def mapped_shape_mismatch(shape: Shape) -> Iterator[Fault]:
    """A representation maps one with another identifier, or maps several of different types.

    A Body that maps a FootPrint, or a mix of meshes and extrusions, is read differently by each program.
    Give the type's shapes the same labels as those of its occurrences.
    """
    sources = shape.representation.sources
    if not sources:
        return
    own = _quoted([shape.representation.written_identifier])
    mapped = _quoted(source.written_identifier for source in sources)
    kinds = _quoted(source.written_type for source in sources)
    if own and (others := [written for key, written in mapped.items() if key not in own]):
        yield Fault(shape.owner, f"{_title(shape)} maps {listed(others)}.", cause=shape.owner.type)
    elif len(kinds) > 1:
        yield Fault(shape.owner, f"{_title(shape)} maps shapes of the types {listed(kinds.values())}.")


def _quoted(written: Iterable[str | None]) -> dict[str, str]:
    """Return the distinct labels in quotes, by their spelling in lower case."""
    return {each.lower(): f'"{each}"' for each in written if each}


def _title(shape: Shape) -> str:
    representation = shape.representation
    words = "Its mapped" if shape.is_mapped else "Its", representation.written_identifier
    return f"{' '.join(filter(None, words))} representation #{representation.entity.id()}"


def _described(item: Entity) -> str:
    dimension = labels.dimension_of(item) if item.is_a("IfcCurve") else None
    return f"a {dimension}D {item.is_a()}" if dimension else f"an {item.is_a()}"
