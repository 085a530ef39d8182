"""Each element has one place in the model: in a storey, or in another element."""

from collections.abc import Iterator

from wallwright.elements.element import Element, element_of
from wallwright.elements.wholes import (
    is_in_cycle,
    is_spatial,
)
from wallwright.fixes import relationships
from wallwright.ifc.entities import (
    is_a,
    label,
)
from wallwright.rules import subjects
from wallwright.rules.rule import (
    SCHEMA,
    Fault,
    named,
    rule,
)
from wallwright.wording import listed

_CONTAINABLE = "IfcElement", "IfcGrid", "IfcAnnotation"
_HOW_HELD = {
    "containment": "is contained in",
    "aggregation": "is a part of",
    "nesting": "is nested in",
    "adhesion": "adheres to",
    "voiding": "voids",
}


@rule("part-in-spatial-structure", "error", "SPS003", "SPS007", of=subjects.products)
def part_in_spatial_structure(part: Element) -> Iterator[Fault]:
    """A part is also contained in a storey or space.

    A part has its place through its whole. Listed again, it is counted twice, or left behind when the whole
    moves to another storey. Assign only the whole to a storey.

    The strict profile also reports a contained product that is no element, grid or annotation, such as a
    port.

    Fix: take the part out of the container. It is safe where the whole is in the same one, and not offered
    while the whole is in none.
    """
    containers = part.held_by("containment")
    if not containers:
        return
    if part.wholes and not is_in_cycle(part):
        message = f"It is a part of {part.wholes[0].label}, and is also contained in {named(containers)}."
        yield Fault(part, message, None, [part.wholes[0], *containers], relationships.unlist_part(part))
    elif part.survey.strict and not part.is_a(*_CONTAINABLE) and not is_spatial(part.entity):
        message = (
            f"It is contained in {named(containers)}, which is only for elements, grids and annotations."
        )
        yield Fault(part, message, related=containers)


@rule("element-without-location", "warning", "SPS005", "SPS007", of=subjects.products)
def element_without_location(element: Element) -> Iterator[Fault]:
    """An element is in no storey, and belongs to no other element.

    It is missing from the model's tree, from plans, and from every schedule by storey. Assign it to a storey.
    Being a part, nested, adhering or voiding counts as a place too, and projections need none. The strict
    profile asks the same of grids and annotations.

    Fix (unsafe, since it guesses): contain it in the storey that its placement hangs from, or else in the one
    at its height.
    """
    if element.is_a(*_CONTAINABLE) and not element.is_a("IfcFeatureElementAddition") and not element.holders:
        is_bodily = not element.is_a("IfcFeatureElement", "IfcVirtualElement")
        storey = element.survey.storeys.around(element.entity) if is_bodily else None
        fix = relationships.put_in(element, storey) if storey else None
        yield Fault(element, "It is in no storey or space, and belongs to no other element.", fix=fix)


@rule("multiple-wholes", "error", SCHEMA, "SPS005", of=subjects.products)
def multiple_wholes(element: Element) -> Iterator[Fault]:
    """An element has two wholes, or two places of any other kind.

    An element is contained, aggregated, nested, adhering or voiding, and only once. With two owners it is
    counted twice, and programs disagree on where it belongs. Take it out of all but one.

    Fix (safe): take an opening out of the storey, since it has its place through the element that it voids.
    """
    holders = list(element.holders)
    if len(holders) < 2 or not element.is_a("IfcElement"):
        return
    if is_in_cycle(element):
        holders = [each for each in holders if not is_in_cycle(element_of(element.survey, each.entity))]
    elif any(is_a(whole, "IfcElement") for whole in element.held_by("aggregation")):
        # That it is contained as well is a finding of its own.
        holders = [each for each in holders if each.kind != "containment"]
    if len(holders) > 1:
        message = f"It {listed(f'{_HOW_HELD[each.kind]} {label(each.entity)}' for each in holders)}."
        fix = relationships.unlist_opening(element)
        yield Fault(element, message, related=[each.entity for each in holders], fix=fix)
