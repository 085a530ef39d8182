"""The one spatial index, which says what elements lie near one another."""

from contextlib import suppress

import numpy as np

from wallwright.elements.element import Element, all_of
from wallwright.elements.survey import Survey
from wallwright.geometry.box_index import BoxIndex
from wallwright.geometry.solids import Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Array, transformed
from wallwright.ifc.entities import Unmeasurable, is_a
from wallwright.kinds import Kind


class Neighbours:
    """Neighbours are elements of one kind whose boxes meet. Get the survey's index from `neighbours_of`.

    A box lies along the world's axes, round an element's Body and its parts, before any cuts. An element of
    which nothing can be measured has no box, and is nobody's neighbour.
    """

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._boxes: dict[Element, Array | None] = {}
        self._indexes: dict[Kind, tuple[list[Element], BoxIndex]] = {}

    def box_of(self, element: Element) -> Array | None:
        """Return the lowest and the highest corner of the box of any element, in the world."""
        if element not in self._boxes:
            self._boxes[element] = _world_box(element)
        return self._boxes[element]

    def near(self, element: Element, gap: float = 0.0) -> list[Element]:
        """Return the other elements of its kind whose boxes come within the gap of its own, by step id."""
        box = self.box_of(element)
        if box is None or element.kind is None:
            return []
        return [other for other in self.around(box, element.kind, gap) if other is not element]

    def around(self, box: Array, kind: Kind, gap: float = 0.0) -> list[Element]:
        """Return the elements of a kind whose boxes come within the gap of a box in the world, by step id."""
        elements, index = self._index(kind)
        return [elements[n] for n in index.meeting(box, gap + NOISE)[:, 1].tolist()]

    def pairs(self, kind: Kind, gap: float = 0.0) -> list[tuple[Element, Element]]:
        """Return each two elements of a kind that are near, once. It is far quicker than `near` for each."""
        elements, index = self._index(kind)
        return [(elements[a], elements[b]) for a, b in index.pairs(gap + NOISE).tolist()]

    def _index(self, kind: Kind) -> tuple[list[Element], BoxIndex]:
        if kind not in self._indexes:
            elements = [each for each in all_of(self._survey, [kind]) if self.box_of(each) is not None]
            self._indexes[kind] = elements, BoxIndex(np.array([self._boxes[each] for each in elements]))
        return self._indexes[kind]


def neighbours_of(survey: Survey) -> Neighbours:
    """Return the survey's one spatial index."""
    return survey.remembered(Neighbours, lambda: Neighbours(survey))


def _world_box(element: Element) -> Array | None:
    corners = []
    for each in (element, *element.substance):
        with suppress(Unmeasurable):
            corners += [transformed(each.placement, solid.base.points) for solid in _outline(each)]
    if not corners:
        return None
    points = np.concatenate(corners)
    box = np.array([points.min(axis=0), points.max(axis=0)])
    return box if np.isfinite(box).all() else None


def _outline(element: Element) -> tuple[Solid, ...]:
    """Return solids with the corners of its Body. The faces of a mesh are slow to read, and add none."""
    body = element.representations.body
    if body and all(is_a(shown.item, "IfcFacetedBrep", "IfcTessellatedFaceSet") for shown in body.shown):
        return element.rough_body
    return element.body
