"""Each element has one place in the model: in a storey, or in another element."""

from collections.abc import Iterator

from wallwright.fixes import relationships
from wallwright.ifc.entities import Entity, is_a, label
from wallwright.rules.rule import SCHEMA, Fault, listed, named, rule
from wallwright.rules.survey import Survey, is_spatial

_CONTAINABLE = "IfcElement", "IfcGrid", "IfcAnnotation"


@rule("part-in-spatial-structure", "error", "SPS003", "SPS007", of=Survey.contained_products)
def part_in_spatial_structure(model: Survey, part: Entity) -> Iterator[Fault]:
    """A part is also contained in a storey or space.

    A part has its place through its whole. Listed again, it is counted twice, or left behind when the whole
    moves to another storey. Assign only the whole to a storey.

    The strict profile also reports a contained product that is no element, grid or annotation, such as a
    port.

    Fix: take the part out of the container. It is safe where the whole is in the same one, and not offered
    while the whole is in none.
    """
    containers = [link.other for link in model.containment.above(part)]
    wholes = model.hierarchy.wholes_of(part)
    if wholes and part.id() not in model.hierarchy.looped:
        message = f"It is a part of {label(wholes[0])}, and is also contained in {named(containers)}."
        fix = relationships.unlist_part(part, containers, model.container_of(part))
        yield Fault(part, message, None, [wholes[0], *containers], fix)
    elif model.strict and not is_a(part, *_CONTAINABLE) and not is_spatial(part):
        message = (
            f"It is contained in {named(containers)}, which is only for elements, grids and annotations."
        )
        yield Fault(part, message, related=containers)


@rule("element-without-location", "warning", "SPS005", "SPS007", of=Survey.products)
def element_without_location(model: Survey, element: Entity) -> Iterator[Fault]:
    """An element is in no storey, and belongs to no other element.

    It is missing from the model's tree, from plans, and from every schedule by storey. Assign it to a storey.
    Being a part, nested, adhering or voiding counts as a place too, and projections need none. The strict
    profile asks the same of grids and annotations.

    Fix (unsafe, since it guesses): contain it in the storey that its placement hangs from, or else in the one
    at its height.
    """
    if not is_a(element, *_CONTAINABLE) or element.is_a("IfcFeatureElementAddition"):
        return
    if not _holders_of(model, element):
        storey = (
            None if is_a(element, "IfcFeatureElement", "IfcVirtualElement") else model.storeys.around(element)
        )
        fix = relationships.put_in(element, storey) if storey else None
        yield Fault(element, "It is in no storey or space, and belongs to no other element.", fix=fix)


@rule("multiple-wholes", "error", SCHEMA, "SPS005", of=Survey.products)
def multiple_wholes(model: Survey, element: Entity) -> Iterator[Fault]:
    """An element has two wholes, or two places of any other kind.

    An element is contained, aggregated, nested, adhering or voiding, and only once. With two owners it is
    counted twice, and programs disagree on where it belongs. Take it out of all but one.
    """
    holders = _holders_of(model, element)
    if len(holders) < 2 or not element.is_a("IfcElement"):
        return
    looped = model.hierarchy.looped
    if element.id() in looped:
        holders = [(how, other) for how, other in holders if other.id() not in looped]
    elif model.whole_of(element):
        # That it is contained as well is a finding of its own.
        holders = [(how, other) for how, other in holders if not how.startswith("is contained")]
    if len(holders) > 1:
        message = f"It {listed([f'{how} {label(other)}' for how, other in holders])}."
        yield Fault(element, message, related=[other for _, other in holders])


def _holders_of(model: Survey, element: Entity) -> list[tuple[str, Entity]]:
    relations = {
        "is contained in": model.containment,
        "is a part of": model.aggregation,
        "is nested in": model.nesting,
        "adheres to": model.adhesion,
        "voids": model.voiding,
    }
    return [(how, link.other) for how, relation in relations.items() for link in relation.above(element)]
