"""What representations are called, and whether they hold what they say."""

from collections.abc import Iterator

from wallwright.fixes import shapes
from wallwright.ifc import labels
from wallwright.ifc.entities import Entity, ref, text
from wallwright.ifc.equality import are_equal
from wallwright.rules.rule import SCHEMA, Fault, listed, rule
from wallwright.rules.survey import Shape, Survey


@rule("duplicate-representation", "warning", "GEM003", of=Survey.products)
def duplicate_representation(model: Survey, product: Entity) -> Iterator[Fault]:
    """A product has two representations with the same identifier.

    Some programs draw both, and others pick one. It is an error where the two share a context, since then
    nothing tells them apart. Export one representation of each kind; it may hold many items.

    Fix (safe): where they are equal, keep the first.
    """
    for identifier, group in model.representations(product).items():
        if identifier and len(group) > 1:
            contexts = {context.id() for each in group if (context := ref(each, "ContextOfItems"))}
            is_error = len(contexts) < len(group)
            where = " in one context" if len(contexts) == 1 else ""
            are_copies = all(are_equal(model, group[0], other) for other in group[1:])
            yield Fault(
                product,
                f'It has {len(group)} representations called "{identifier}"{where}.',
                "error" if is_error else "warning",
                fix=shapes.drop_copies(product, group) if are_copies else None,
            )


@rule("unknown-representation-label", "warning", "GEM004", of=Survey.shapes)
def unknown_representation_label(model: Survey, shape: Shape) -> Iterator[Fault]:
    """A representation's identifier or type is not one that the standard lists.

    Programs choose what to draw by these labels, and pass over those that they do not know. IFC2X3 has no
    list of identifiers, so only types are checked there. Correct the label in the export settings.

    Fix (safe): where only the letter case is wrong, correct it.
    """
    if shape.is_mapped:
        return
    lists = {
        "RepresentationIdentifier": () if model.schema == "IFC2X3" else labels.identifiers(model.schema),
        "RepresentationType": tuple(labels.types_for(model.schema, shape.representation)),
    }
    for attribute, known in lists.items():
        written = text(shape.representation, attribute)
        if known and written is not None and written not in known:
            right = labels.spelling(written, known)
            verdict = f'is spelt "{right}"' if right else f"{model.schema} does not know"
            message = f'{_title(shape)} has the {attribute} "{written}", which {verdict}.'
            fix = shapes.relabel(shape.representation, attribute, right) if right else None
            yield Fault(shape.owner, message, fix=fix)


@rule("items-do-not-match-type", "error", SCHEMA, of=Survey.shapes)
def items_do_not_match_type(model: Survey, shape: Shape) -> Iterator[Fault]:
    """A representation's items are not what its RepresentationType says.

    An importer that trusts the label, and expects an extrusion where there is a mesh, drops the shape. This
    comes from the exporter. A shape that is mapped many times is reported once.

    Fix (safe): set the type that describes the items, where there is one.
    """
    owner, representation, items, _ = shape
    kind = labels.kind_of(model.schema, representation)
    if kind and (unfit := labels.misfits(kind, labels.types_for(model.schema, representation)[kind], items)):
        held = listed(sorted({_described(item) for item in unfit}))
        right = labels.type_of_items(model.schema, representation, items)
        fix = shapes.relabel(representation, "RepresentationType", right) if right else None
        yield Fault(owner, f"{_title(shape)} has the type {kind}, but holds {held}.", fix=fix)


@rule("mapped-shape-mismatch", "warning", "MPD001", of=Survey.shapes)
def mapped_shape_mismatch(model: Survey, shape: Shape) -> Iterator[Fault]:
    """A representation maps one with another identifier, or maps several of different types.

    A Body that maps a FootPrint, or a mix of meshes and extrusions, is read differently by each program.
    Give the type's shapes the same labels as those of its occurrences.
    """
    maps = (ref(item, "MappingSource") for item in shape.items)
    sources = [source for each in maps if (source := ref(each, "MappedRepresentation"))]
    if not sources:
        return
    own = _labels([shape.representation], "RepresentationIdentifier")
    mapped, kinds = _labels(sources, "RepresentationIdentifier"), _labels(sources, "RepresentationType")
    if own and (others := [written for key, written in mapped.items() if key not in own]):
        yield Fault(shape.owner, f"{_title(shape)} maps {listed(others)}.")
    elif len(kinds) > 1:
        yield Fault(shape.owner, f"{_title(shape)} maps shapes of the types {listed(list(kinds.values()))}.")


def _labels(representations: list[Entity], attribute: str) -> dict[str, str]:
    """The distinct ones in any letter case, each in quotes."""
    written = filter(None, (text(representation, attribute) for representation in representations))
    return {each.lower(): f'"{each}"' for each in written}


def _title(shape: Shape) -> str:
    identifier = text(shape.representation, "RepresentationIdentifier")
    words = "Its", "mapped" * shape.is_mapped, identifier, f"representation #{shape.representation.id()}"
    return " ".join(filter(None, words))


def _described(item: Entity) -> str:
    dimension = labels.dimension_of(item) if item.is_a("IfcCurve") else None
    return f"a {dimension}D {item.is_a()}" if dimension else f"an {item.is_a()}"
