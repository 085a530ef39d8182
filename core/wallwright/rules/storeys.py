"""Whether an element is listed in the storey where it stands."""

from collections.abc import Iterator

from wallwright.elements.element import Element
from wallwright.elements.levels import Misplacement, misplacement_in, misplacement_of
from wallwright.fixes.storeys import move_to
from wallwright.ifc.entities import label
from wallwright.rules import subjects
from wallwright.rules.rule import Fault, named, rule


@rule("wrong-storey", "warning", "Spatial Containment", of=subjects.built_elements)
def wrong_storey(element: Element) -> Iterator[Fault]:
    """An element lies wholly above or below its storey, and within another.

    It is missing from the plan and the schedules of the storey where it stands, and is counted in the wrong
    ones. It was usually drawn with a large offset from its level. Assign it to the other storey. A door or
    window is reported where its height and its wall both point to another storey. Foundations, parapets and
    split levels are fine, and so is a slab at the top or the bottom of its storey.

    Fix (unsafe, since it may be the element that stands at the wrong height): list it in the other storey.
    """
    if found := misplacement_of(element):
        yield _fault(element, found, [])
    for opening in element.openings if element.kind == "walls" else ():
        for filling in opening.fillings:
            if found := misplacement_in(element, opening, filling):
                yield _fault(filling, found, [element])


def _fault(element: Element, found: Misplacement, hosts: list[Element]) -> Fault:
    heights = element.survey.units.show_span(found.bottom, found.top)
    where = f"in {hosts[0].label} " if hosts else ""
    message = (
        f"It is listed in {label(found.storey)}, but stands {where}at a height of {heights}, "
        f"which is in {named(found.right, most=2)}."
    )
    fix = move_to(element, found.storey, found.right[0]) if len(found.right) == 1 else None
    return Fault(element, message, related=[*hosts, found.storey, *found.right], fix=fix)
