"""Elements of one kind that share space: how much, and whether one is a duplicate of the other."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Literal, NamedTuple

from wallwright.elements.crowds import crowd_of
from wallwright.elements.element import Element, all_of
from wallwright.elements.spaces import Space, is_deeper
from wallwright.elements.survey import Survey
from wallwright.geometry.curves import COARSE
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import inverse
from wallwright.geometry.volumes import NotClosed, Volume, mesh_of, moved
from wallwright.ifc.entities import Unmeasurable
from wallwright.kinds import Kind

# An overlap is notable above both this share of the smaller element and this many cubic metres.
_LEAST_SHARE, _LEAST_VOLUME = 0.02, 0.005
# In a pile, every element overlaps every other. This many pairs for each element tell enough.
_MOST_PAIRS = 10

How = Literal["same", "within", "partly"]


class Overlap(NamedTuple):
    """An overlap is an `element` that shares space with an `other` one.

    Where it does so only partly it is the smaller, and `volume` and `share` say how much of it that is.
    """

    element: Element
    other: Element
    how: How
    share: float = 1.0
    volume: float = 0.0


def overlaps_among(survey: Survey, kind: Kind) -> list[Overlap]:
    """Return the notable overlaps among the elements of a kind, each cause once.

    A duplicate has just one, with the element that it doubles. Parts have none that their wholes have too.
    """
    return [overlap for overlap in _found(survey, kind).overlaps if not _is_of_wholes(overlap)]


class _Found:
    """This holds all the overlaps among one kind. Slabs that make up a slab are compared only together."""

    def __init__(self, survey: Survey, kind: Kind) -> None:
        elements = all_of(survey, [kind])
        pieces = [[part for part in whole.fabric if part.kind == kind] for whole in elements if whole.parts]
        inner = {part for parts in pieces for part in parts}
        groups = [each for each in elements if each not in inner], *pieces
        self.overlaps = [overlap for group in groups if len(group) > 1 for overlap in _among(survey, group)]
        self.pairs = {frozenset(overlap[:2]) for overlap in self.overlaps}
        self.doubles = {overlap.element for overlap in self.overlaps if overlap.how != "partly"}


def _found(survey: Survey, kind: Kind) -> _Found:
    return survey.remembered((_Found, kind), lambda: _Found(survey, kind))


def _among(survey: Survey, elements: list[Element]) -> list[Overlap]:
    space_of = cache(Space.of)
    copies, suspects = crowd_of(survey, elements, space_of)
    doubles = {copy: Overlap(copy, first, "same") for copy, first in copies.items()}
    partial = []
    for element, others in suspects.items():
        left = (other for other in others if other not in doubles)
        for overlap in islice(_measured(element, left, space_of), _MOST_PAIRS):
            if overlap.how == "partly":
                partial.append(overlap)
            else:
                doubles[overlap.element] = overlap
                if overlap.element is element:
                    break
    partial = [each for each in partial if each.element not in doubles and each.other not in doubles]
    return [*(_with_original(each, doubles) for each in doubles.values()), *partial]


def _measured(
    element: Element, others: Iterator[Element], space_of: Callable[[Element], Space]
) -> Iterator[Overlap]:
    for other in others:
        with suppress(Unmeasurable, NotClosed):
            if overlap := _overlap(element, other, space_of):
                yield overlap


def _overlap(element: Element, other: Element, space_of: Callable[[Element], Space]) -> Overlap | None:
    margin, own, others = element.survey.tolerance.length, space_of(element), space_of(other)
    shared = own.shared_with(others)
    volume = shared.volume()
    if not is_deeper(shared, margin):
        return None
    ratio = round(own.net.volume() / others.net.volume(), 6)
    share = volume / min(own.net.volume(), others.net.volume())
    if share <= _LEAST_SHARE or _is_air_in(element, shared) or _is_air_in(other, shared):
        return None
    if _lies_within(own.gross, others.gross, margin) and _lies_within(others.gross, own.gross, margin):
        # A copy is often pasted without the openings.
        return Overlap(other, element, "same") if ratio < 1 else Overlap(element, other, "same")
    if ratio > 1:
        element, other, own, others = other, element, others, own
    if _lies_within(own.net, others.net, margin):
        return Overlap(element, other, "within")
    return Overlap(element, other, "partly", share, volume) if volume > _LEAST_VOLUME else None


def _is_air_in(element: Element, space: Volume) -> bool:
    """Tell whether a space in the world lies in the element's cavity, where insulation may be drawn apart."""
    with suppress(Unmeasurable, NotClosed):
        layers = element.layering.layers if element.has_body and element.layering.is_certain else ()
        if gaps := [layer for layer in layers if layer.is_gap]:
            low, high = element.stacking.span([Solid(mesh_of(moved(space, inverse(element.placement))))])
            margin = element.survey.tolerance.length + COARSE
            return any(gap.low - margin < low and high < gap.high + margin for gap in gaps)
    return False


def _lies_within(inner: Volume, outer: Volume, margin: float) -> bool:
    box, bounds = inner.bounding_box(), outer.bounding_box()
    sticks_out = max(max(bounds[n] - box[n], box[n + 3] - bounds[n + 3]) for n in range(3))
    return sticks_out < 10 * margin and not is_deeper(inner - outer, margin * 1.001)


def _with_original(overlap: Overlap, doubles: dict[Element, Overlap]) -> Overlap:
    """Return a duplicate's overlap with an element that is no duplicate itself."""
    while further := doubles.get(overlap.other):
        overlap = overlap._replace(
            other=further.other, how=overlap.how if further.how == "same" else "within"
        )
    return overlap


def _is_of_wholes(overlap: Overlap) -> bool:
    """Tell whether it only follows from an overlap of two wholes."""
    own, others = overlap.element.ancestors, overlap.other.ancestors
    for whole in (*own, *others):
        found = _found(whole.survey, whole.kind) if whole.kind else None
        if found and (whole in found.doubles or any({a, b} in found.pairs for a in own for b in others)):
            return True
    return False
