"""The space that a take-off counts twice, because the elements that it measures overlap."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import compress

import numpy as np

from wallwright.elements.contents import Contents
from wallwright.elements.crowds import Crowd, crowd_of
from wallwright.elements.element import Element
from wallwright.elements.neighbours import neighbours_of
from wallwright.elements.scope import counted_as
from wallwright.elements.spaces import Space, is_deeper
from wallwright.elements.survey import Survey
from wallwright.geometry.volumes import NotClosed, has_substance, joined
from wallwright.ifc.entities import Unmeasurable, name_of
from wallwright.quantities.results import DoubleCount, Remark

_SHARES = "It shares space with another element, and that space is counted with both."
_FEW = 8
_ROUNDING = 1e-7  # in cubic metres


class Doubling:
    """This tells what each of some elements counts again of larger ones.

    `volume_of` gives the net volume that an element is counted with, or None if it is not counted.
    A space that three elements share is in the counts of two, so their sum is what the total has too much.
    """

    def __init__(
        self,
        survey: Survey,
        elements: Sequence[Element],
        volume_of: Callable[[Element], float | None],
        contents_of: Callable[[Element], Contents],
    ) -> None:
        self._volume_of, self._is_joined = volume_of, survey.settings.join
        self._outer = cache(Space.of)
        self._counted = cache(lambda element: Space(contents_of(element).parts, element.placement))
        self._crowd = crowd_of(survey, elements, self._counted) if len(elements) > 1 else Crowd({}, {})

    def count_of(self, element: Element) -> DoubleCount | None:
        if first := self._crowd.copies.get(element):
            volume = self._volume_of(element)
            return double_count(element, [first], volume) if volume and self._volume_of(first) else None
        if others := self._crowd.suspects.get(element):
            shares = dict(_shares(element, others, self._outer, self._filled))
            return double_count(element, list(shares), sum(shares.values())) if shares else None
        return None

    def _filled(self, element: Element) -> Space:
        """Return what is counted of it. Without air that is its whole Body, which is built already."""
        if (volume := self._volume_of(element)) is None:
            raise Unmeasurable("it is not counted")
        is_full = abs(self._outer(element).net.volume() - volume) < _ROUNDING
        return self._outer(element) if is_full and not self._is_joined else self._counted(element)


def double_count(element: Element, others: Sequence[Element], volume: float) -> DoubleCount:
    names, related = (name_of(each.entity) for each in others), filter(None, (e.global_id for e in others))
    identity = element.global_id, element.step_id, element.name
    return DoubleCount(*identity, volume, tuple(names), tuple(related), counted_as(element))


def remark_on(count: DoubleCount) -> Remark:
    return Remark(count.global_id, count.step_id, count.name, _SHARES, count.kind)


def _shares(
    element: Element,
    others: Sequence[Element],
    outer: Callable[[Element], Space],
    counted: Callable[[Element], Space],
) -> Iterator[tuple[Element, float]]:
    """Yield the volume that each of the others takes of what those before it have left of the element."""
    margin, neighbours = element.survey.tolerance.length, neighbours_of(element.survey)
    taken = joined([])
    while others:
        other, *others = others
        with suppress(Unmeasurable, NotClosed):
            # Whole bodies are far quicker to compare than their layers, and most only touch.
            if not is_deeper(outer(element).shared_with(outer(other)), margin):
                continue
            shared = counted(element).shared_with(counted(other)) - taken
            if has_substance(shared):
                taken += shared
                yield other, shared.volume()
            if len(others) > _FEW:
                # In a pile, the nearest has taken all that most of the others could.
                low, high = np.reshape((counted(element).net - taken).bounding_box(), (2, 3))
                others, boxes = neighbours.boxes_of(others)
                reach = np.minimum(high, boxes[:, 1]) - np.maximum(low, boxes[:, 0])
                others = list(compress(others, reach.min(axis=1) > margin))
