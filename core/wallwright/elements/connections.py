"""The connections that a model records between walls, beside where the walls stand."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from wallwright.elements.element import Element, element_of
from wallwright.elements.layers import span_of
from wallwright.elements.neighbours import neighbours_of
from wallwright.elements.spaces import Space
from wallwright.elements.survey import Survey
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Array
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Entity, Unmeasurable, instances, ref

_BETWEEN = "IfcWall", "IfcColumn"
# A join may cross what stands in it at a slant, and so be this many times as long as that is wide.
_SLANT = 1.5
# No wall is longer or thicker than this, in metres.
_LONGEST, _THICKEST = 1000.0, 2.0
# Where less of a wall than this width, in metres, faces the next, that is a corner.
_NARROWEST_END = 0.05


class Apart(NamedTuple):
    """These are two walls that some `connections` join, though a `gap` lies between them."""

    wall: Element
    other: Element
    connections: list[Entity]
    gap: float


def connected_apart(survey: Survey) -> Iterator[Apart]:
    """Yield each two connected walls that do not touch."""
    neighbours, margin = neighbours_of(survey), survey.tolerance.length + NOISE
    connections = {
        pair: found
        for pair, found in _connections(survey).items()
        if all(neighbours.box_of(wall) is not None for wall in pair)
    }
    if not connections:
        return
    least_gaps = _least_gaps(survey, connections)
    for ((wall, other), found), least in zip(connections.items(), least_gaps.tolist(), strict=True):
        if least > margin and least > _slack(wall, other) and not _is_bridged(wall, other, least):
            yield Apart(wall, other, found, _gap_between(wall, other, least))


def _gap_between(wall: Element, other: Element, least: float) -> float:
    """Return the gap between their solids, which clippings can make wider than that of their outlines."""
    try:
        return float(Space.of(wall).gross.min_gap(Space.of(other).gross, least + _LONGEST))
    except (Unmeasurable, NotClosed):
        return least


def _is_bridged(wall: Element, other: Element, gap: float) -> bool:
    """Tell whether a third wall or a column stands between them, as where several meet in one join."""
    import shapely

    neighbours = neighbours_of(wall.survey)
    # The columns are measured only if no wall will do.
    for third in (x for each in _BETWEEN for x in neighbours.near(wall, min(gap, _THICKEST), each)):
        slack = _slack(wall, other, third)
        if third is not other and (_least_gaps(wall.survey, [(third, wall), (third, other)]) <= slack).all():
            width = shapely.minimum_clearance(shapely.oriented_envelope(neighbours.outlines_of([third])[0]))
            if gap <= _SLANT * width + slack and _stands_between(third, wall, other, slack):
                return True
    return False


def _stands_between(third: Element, wall: Element, other: Element, slack: float) -> bool:
    """Tell whether an element that touches two walls is in their gap, and not above, below or beside it."""
    neighbours, margin = neighbours_of(wall.survey), wall.survey.tolerance.length
    _, boxes = neighbours.boxes_of([third, wall, other])
    low, high = sorted((boxes[1:, 0, 2].max(), boxes[1:, 1, 2].min()))
    if min(high, boxes[0, 1, 2]) - max(low, boxes[0, 0, 2]) <= margin:
        return False
    filling, first, second = neighbours.outlines_of([third, wall, other])
    reach = first.distance(second) + margin
    ends = first & second.buffer(reach), second & first.buffer(reach)
    if min(end.length for end in ends) < 2 * _NARROWEST_END:
        return True  # with no two faces to lie between, it may be all that they meet in
    return bool(filling.buffer(slack - 2 * margin).intersects((ends[0] | ends[1]).convex_hull))


def _least_gaps(survey: Survey, pairs: Iterable[tuple[Element, Element]]) -> Array:
    """Return how far apart each two elements are at least, going by their outlines and their heights."""
    import shapely

    neighbours, elements = neighbours_of(survey), [each for pair in pairs for each in pair]
    heights = np.array([neighbours.box_of(each) for each in elements]).reshape(-1, 2, 2, 3)[..., 2]
    rises = heights[:, :, 0].max(axis=1) - heights[:, :, 1].min(axis=1)
    in_plan = shapely.distance(*neighbours.outlines_of(elements).reshape(-1, 2).T)
    return np.asarray(np.hypot(in_plan, rises.clip(0)))


def _slack(*walls: Element) -> float:
    """Return how far apart the walls may be and still touch. A layer of air at a face has become no part."""
    slack = walls[0].survey.tolerance.length + NOISE
    for wall in walls:
        with suppress(Unmeasurable, NotClosed):
            if (spans := wall.before_parts.spans) and wall.part_layers:
                low, high = span_of(wall.part_layers)
                slack += _SLANT * max(low - min(spans)[0] + max(spans)[1] - high, 0.0)
    return slack


def _connections(survey: Survey) -> dict[tuple[Element, Element], list[Entity]]:
    found: dict[tuple[Element, Element], list[Entity]] = {}
    for connection in instances(survey.ifc, "IfcRelConnectsPathElements"):
        ends = ref(connection, "RelatingElement", "IfcWall"), ref(connection, "RelatedElement", "IfcWall")
        if ends[0] and ends[1]:
            first, second = element_of(survey, ends[0]), element_of(survey, ends[1])
            pair = (first, second) if first.step_id < second.step_id else (second, first)
            found.setdefault(pair, []).append(connection)
    return found
