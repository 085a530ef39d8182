"""Which elements a conversion or a take-off of some kinds works on, so that nothing is counted twice."""

from collections import Counter
from collections.abc import Collection

from wallwright.elements.element import Element, all_of
from wallwright.elements.survey import Survey
from wallwright.kinds import KINDS, Kind


def in_scope(survey: Survey, kinds: Collection[Kind]) -> list[Element]:
    """Return the elements of these kinds, with the slabs of their roofs, but none that is a layer."""
    found = [each for each in all_of(survey, kinds) if not is_layer(each)]
    planes = (part for whole in found if whole.kind == "roofs" for part in whole.inner_slabs)
    return list(dict.fromkeys([*found, *(part for part in planes if not is_layer(part))]))


def left_out(survey: Survey, kinds: Collection[Kind]) -> dict[Kind, int]:
    """Count the elements with a shape that these kinds leave out. None of them is measured for this."""
    others = [kind for kind in KINDS if kind not in kinds]
    chosen = set(in_scope(survey, ["roofs"])) if others and "roofs" in kinds else set()
    rest = (each for each in all_of(survey, others) if each not in chosen and not is_layer(each))
    counts = Counter(counted_as(each) for each in rest if each.has_body or each.substance)
    return {kind: counts[kind] for kind in KINDS if counts[kind]}


def counted_as(element: Element) -> Kind:
    """Return the kind that a layered element is totalled under. A slab that is part of a roof is roof."""
    assert element.kind, "only a layered element is converted or taken off"
    is_of_roof = element.kind == "slabs" and any(whole.kind == "roofs" for whole in element.wholes)
    return "roofs" if is_of_roof else element.kind


def is_layer(element: Element) -> bool:
    """Tell whether it is some of the substance of a layered whole, as a covering among a wall's parts is."""
    if element.kind == "walls":
        return False
    return element.host is not None and element not in element.host.inner
