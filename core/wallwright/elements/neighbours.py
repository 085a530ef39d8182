"""The one spatial index, which says what elements lie near one another."""

from collections.abc import Sequence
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
            points = self._corners_of(element)
            self._boxes[element] = np.array([points.min(axis=0), points.max(axis=0)]) if len(points) else None
        return self._boxes[element]

    def _corners_of(self, element: Element) -> Array:
        """Return the corners of the solids of any element's Body and parts, in the world."""
        if element not in self._corners:
            self._corners[element] = _world_corners(element)
        return self._corners[element]

    def outlines_of(self, elements: Sequence[Element]) -> Shape:
        """Return an array of outlines in the world's plan, of elements that have boxes.

        That of an upright extrusion follows its profile. Any other is convex.
        """
        import shapely

        if new := [each for each in dict.fromkeys(elements) if each not in self._outlines]:
            corners = [self._corners_of(each)[:, :2] for each in new]
            owners = np.repeat(np.arange(len(new)), list(map(len, corners)))
            lines = shapely.linestrings(np.concatenate(corners), indices=owners)
            for element, points, hull in zip(new, corners, shapely.convex_hull(lines), strict=True):
                self._outlines[element] = _profile_in_plan(element, points) or hull
        return np.array([self._outlines[each] for each in elements])

    def near(self, element: Element, gap: float = 0.0, classes: Sequence[str] = ()) -> list[Element]:
        """Return the other elements whose boxes come within the gap of its own, by step id.

        They are of its own kind, or else of each of the IFC `classes` in turn.
        """
        box = self.box_of(element)
        if box is None:
            return []
        classes = classes or ([CLASS_OF_KIND[element.kind]] if element.kind else [])
        return [other for each in classes for other in self._around(box, each, gap) if other is not element]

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
            elements = [each for each in found if self.box_of(each) is not None]
            self._indexes[ifc_class] = elements, BoxIndex(np.array([self._boxes[each] for each in elements]))
        return self._indexes[ifc_class]


def neighbours_of(survey: Survey) -> Neighbours:
    """Return the survey's one spatial index."""
    return survey.remembered(Neighbours, lambda: Neighbours(survey))


def _world_corners(element: Element) -> Array:
    corners = [np.empty((0, 3))]
    for each in (element, *element.fabric):
        with suppress(Unmeasurable):
            corners += [transformed(each.placement, solid.base.points) for solid in each.body]
    points = np.concatenate(corners)
    return points if (np.abs(points) < _FARTHEST).all() else corners[0]


def _profile_in_plan(element: Element, corners: Array) -> Shape | None:
    """Return the outline of an element that is one upright extrusion, unless that has only four corners."""
    import shapely

    if len(corners) <= 8 or element.parts or len(element.body) > 1 or isinstance(element.body[0].base, Mesh):
        return None
    near, far = corners.reshape(2, -1, 2)
    outline = shapely.polygons(near)
    return outline if np.abs(far[0] - near[0]).max() < NOISE and outline.is_valid else None
