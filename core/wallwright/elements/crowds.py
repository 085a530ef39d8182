"""Which of many elements may share space. Boxes and plans settle that for most, without any volume."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from wallwright.elements.element import Element
from wallwright.elements.neighbours import Neighbours, neighbours_of
from wallwright.elements.spaces import Space
from wallwright.elements.survey import Survey
from wallwright.geometry.box_index import BoxIndex, Numbers
from wallwright.geometry.regions import grown
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Array
from wallwright.ifc.entities import Unmeasurable


class Crowd(NamedTuple):
    """A crowd ranks elements by the size of their boxes and then by GlobalId, and never by the file's order.

    `copies` maps each exact copy to the first of its heap, which stands for them all. `suspects` gives for
    the rest those of higher rank that each may reach into, the likeliest first.
    """

    copies: dict[Element, Element]
    suspects: dict[Element, list[Element]]


def crowd_of(survey: Survey, elements: Iterable[Element], space_of: Callable[[Element], Space]) -> Crowd:
    """Sort out the elements. A whole is never suspected of sharing space with its parts."""
    neighbours = neighbours_of(survey)
    placed, boxes = neighbours.boxes_of(elements)
    sizes = np.ptp(boxes, axis=1).prod(axis=1).round(6).tolist()
    ranks = sorted(range(len(placed)), key=lambda n: (-sizes[n], placed[n].global_id or ""))
    copies = _copies([placed[n] for n in ranks], boxes[ranks], space_of)
    ranks = [n for n in ranks if placed[n] not in copies]
    ranked = [placed[n] for n in ranks]
    suspects = defaultdict(list)
    for first, second in _reaching(neighbours, ranked, boxes[ranks], survey.tolerance.length).tolist():
        if not _are_whole_and_part(ranked[first], ranked[second]):
            suspects[ranked[second]].append(ranked[first])
    return Crowd(copies, dict(suspects))


def _copies(
    elements: Sequence[Element], boxes: Array, space_of: Callable[[Element], Space]
) -> dict[Element, Element]:
    _, places, counts = np.unique(
        boxes.round(5).reshape(-1, 6), axis=0, return_inverse=True, return_counts=True
    )
    firsts: dict[Hashable, Element] = {}
    copies = {}
    for element in (elements[n] for n in np.flatnonzero(counts[places] > 1)):
        with suppress(Unmeasurable):
            first = firsts.setdefault(space_of(element).signature, element)
            if first is not element and not _are_whole_and_part(first, element):
                copies[element] = first
    return copies


def _reaching(neighbours: Neighbours, elements: Sequence[Element], boxes: Array, margin: float) -> Numbers:
    """Return the pairs whose boxes, and whose outlines in plan, overlap by more than the margin."""
    import shapely

    pairs = BoxIndex(boxes).pairs(-margin - NOISE)
    if not len(pairs):
        return pairs
    involved, places = np.unique(pairs, return_inverse=True)
    outlines = neighbours.outlines_of([elements[n] for n in involved.tolist()])
    pairs = pairs[shapely.intersects(*grown(outlines, -margin / 2)[places.reshape(-1, 2).T])]
    first, second = boxes[pairs.T]
    shared = (np.minimum(first[:, 1], second[:, 1]) - np.maximum(first[:, 0], second[:, 0])).prod(axis=1)
    ordered: Numbers = pairs[np.lexsort((-shared.round(6), pairs[:, 1]))]
    return ordered


def _are_whole_and_part(first: Element, second: Element) -> bool:
    return first in second.descendants or second in first.descendants
