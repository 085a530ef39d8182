"""The connections that a model records between walls, beside where the walls stand."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from wallwright.elements.element import Element, element_of
from wallwright.elements.layers import span_of
from wallwright.elements.neighbours import neighbours_of
from wallwright.elements.spaces import Space
from wallwright.elements.survey import Survey
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Entity, Unmeasurable, instances, ref

_BETWEEN = "IfcWall", "IfcColumn"
# A join may cross what stands in it at a slant, and so be this many times as long as that is wide.
_SLANT = 1.5
# No wall is longer or thicker than this, in metres.
_LONGEST, _THICKEST = 1000.0, 2.0


class Apart(NamedTuple):
    """These are two walls that some `connections` join, though a `gap` lies between them."""

    wall: Element
    other: Element
    connections: list[Entity]
    gap: float


def connected_apart(survey: Survey) -> Iterator[Apart]:
    """Yield each two connected walls that do not touch."""
    import shapely

    neighbours, margin = neighbours_of(survey), survey.tolerance.length + NOISE
    connections = {
        pair: found
        for pair, found in _connections(survey).items()
        if all(neighbours.box_of(wall) is not None for wall in pair)
    }
    if not connections:
        return
    walls = [wall for pair in connections for wall in pair]
    heights = np.array([neighbours.box_of(wall) for wall in walls]).reshape(-1, 2, 2, 3)[..., 2]
    rises = heights[:, :, 0].max(axis=1) - heights[:, :, 1].min(axis=1)
    least_gaps = np.hypot(shapely.distance(*neighbours.hulls_of(walls).reshape(-1, 2).T), rises.clip(0))
    for ((wall, other), found), least in zip(connections.items(), least_gaps.tolist(), strict=True):
        if least > margin and least > _slack(wall, other) and not _is_bridged(wall, other, least):
            yield Apart(wall, other, found, _gap_between(wall, other, least))


def _gap_between(wall: Element, other: Element, least: float) -> float:
    """Return the gap between their solids, which clippings and bends make wider than that of their hulls."""
    try:
        return float(Space.of(wall).gross.min_gap(Space.of(other).gross, least + _LONGEST))
    except (Unmeasurable, NotClosed):
        return least


def _is_bridged(wall: Element, other: Element, gap: float) -> bool:
    """Tell whether a third wall or a column stands between them, as where several meet in one join."""
    import shapely

    neighbours, reach = neighbours_of(wall.survey), min(gap, _THICKEST)
    beside = set(neighbours.near(other, reach, _BETWEEN))
    for third in (each for each in neighbours.near(wall, reach, _BETWEEN) if each in beside):
        between, *ends = neighbours.hulls_of([third, wall, other])
        width, slack = (
            shapely.minimum_clearance(shapely.oriented_envelope(between)),
            _slack(wall, other, third),
        )
        touches = {wall, other} <= set(neighbours.near(third, slack, _BETWEEN))
        if touches and shapely.distance(between, ends).max() <= slack and gap <= _SLANT * width + slack:
            return True
    return False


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
