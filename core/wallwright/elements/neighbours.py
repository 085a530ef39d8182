"""The one spatial index, which says what elements lie near one another."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from wallwright.elements.element import Element, element_of
from wallwright.elements.survey import Survey
from wallwright.geometry.box_index import BoxIndex
from wallwright.geometry.regions import Shape
from wallwright.geometry.solids import Mesh
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Array, transformed
from wallwright.ifc.entities import Unmeasurable, instances
from wallwright.kinds import CLASS_OF_KIND, Kind

# Nothing on earth lies this far from an origin, in metres.
_FARTHEST = 1e9


class Neighbours:
    """Neighbours are elements of one kind whose boxes meet. Get the survey's index from `neighbours_of`.

    A box lies along the world's axes, round an element's Body and its parts, before any cuts. An element of
    which nothing can be measured has no box, and is nobody's neighbour.
    """

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._outlines: dict[Element, Shape] = {}
        self._corners: dict[Element, Array] = {}
        self._boxes: dict[Element, Array | None] = {}
        self._indexes: dict[str, tuple[list[Element], BoxIndex]] = {}

    def box_of(self, element: Element) -> Array | None:
        """Return the lowest and the highest corner of the box of any element, in the world."""
        if element not in self._boxes:
            self._boxes[element] = self._place(element)
        return self._boxes[element]

    def boxes_of(self, elements: Iterable[Element]) -> tuple[list[Element], Array]:
        """Return those of the elements that have boxes, and these."""
        placed = [each for each in elements if self.box_of(each) is not None]
        return placed, np.array([self._boxes[each] for each in placed]).reshape(-1, 2, 3)

    def outlines_of(self, elements: Sequence[Element]) -> Shape:
        """Return an array of outlines in the world's plan, of elements that have boxes.

        That of an upright extrusion follows its profile. Any other is convex.
        """
        import shapely

        if new := [each for each in dict.fromkeys(elements) if each not in self._outlines]:
            corners = [self._corners[each][:, :2] for each in new]
            owners = np.repeat(np.arange(len(new)), list(map(len, corners)))
            lines = shapely.linestrings(np.concatenate(corners), indices=owners)
            for element, points, hull in zip(new, corners, shapely.convex_hull(lines), strict=True):
                self._outlines[element] = _profile_in_plan(element, points) or hull
        return np.array([self._outlines[each] for each in elements])

    def near(self, element: Element, gap: float = 0.0, ifc_class: str | None = None) -> list[Element]:
        """Return the other elements whose boxes come within the gap of its own, by step id.

        They are of its own kind, or else of the `ifc_class`.
        """
        box = self.box_of(element)
        ifc_class = ifc_class or (element.kind and CLASS_OF_KIND[element.kind])
        if box is None or not ifc_class:
            return []
        return [other for other in self._around(box, ifc_class, gap) if other is not element]

    def around(self, box: Array, kind: Kind, gap: float = 0.0) -> list[Element]:
        """Return the elements of a kind whose boxes come within the gap of a box in the world, by step id."""
        return self._around(box, CLASS_OF_KIND[kind], gap)

    def pairs(self, kind: Kind, gap: float = 0.0) -> list[tuple[Element, Element]]:
        """Return each two elements of a kind that are near, once. It is far quicker than `near` for each."""
        elements, index = self._index(CLASS_OF_KIND[kind])
        return [(elements[a], elements[b]) for a, b in index.pairs(gap + NOISE).tolist()]

    def _around(self, box: Array, ifc_class: str, gap: float) -> list[Element]:
        elements, index = self._index(ifc_class)
        return [elements[n] for n in index.meeting(box, gap + NOISE)[:, 1].tolist()]

    def _index(self, ifc_class: str) -> tuple[list[Element], BoxIndex]:
        if ifc_class not in self._indexes:
            found = (element_of(self._survey, each) for each in instances(self._survey.ifc, ifc_class))
            elements, boxes = self.boxes_of(found)
            self._indexes[ifc_class] = elements, BoxIndex(boxes)
        return self._indexes[ifc_class]

    def _place(self, element: Element) -> Array | None:
        """Work out the corners of an element, and return its box."""
        solids = list(_corners_in_world(element))
        if not solids:
            return None
        corners = self._corners[element] = np.concatenate(solids) if solids[1:] else solids[0]
        box = np.array([corners.min(axis=0), corners.max(axis=0)])
        return box if all(abs(each) < _FARTHEST for each in box.flat) else None


def neighbours_of(survey: Survey) -> Neighbours:
    """Return the survey's one spatial index."""
    return survey.remembered(Neighbours, lambda: Neighbours(survey))


def _corners_in_world(element: Element) -> Iterator[Array]:
    """Yield the corners of each solid of the element's Body and parts."""
    for each in (element, *element.fabric) if element.parts else (element,):
        with suppress(Unmeasurable):
            placement = each.placement
            yield from (transformed(placement, solid.base.points) for solid in each.body)


def _profile_in_plan(element: Element, corners: Array) -> Shape | None:
    """Return the outline of an element that is one upright extrusion, unless that has only four corners."""
    import shapely

    if len(corners) <= 8 or element.parts or len(element.body) > 1 or isinstance(element.body[0].base, Mesh):
        return None
    near, far = corners.reshape(2, -1, 2)
    outline = shapely.polygons(near)
    return outline if np.abs(far[0] - near[0]).max() < NOISE and outline.is_valid else None
