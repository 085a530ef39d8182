"""Which storey an element belongs in, going by the heights between which it stands."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wallwright.elements import words
from wallwright.elements.element import Element, element_of
from wallwright.elements.neighbours import neighbours_of
from wallwright.elements.survey import Survey
from wallwright.geometry import volumes
from wallwright.ifc.entities import Entity, Unmeasurable, instances, is_a, number, text

# All in metres. A level that lies nearer above another is a split level or a datum, and ends no storey.
_LOWEST_STOREY = 2.0
# A storey that nothing ends is taken to be this high.
_TOP_STOREY = 6.0
# A wall or a slab may start this far under its level, where that is the finished floor.
_FLOOR = 0.5
# A ceiling hangs just under the next level, so a covering must lie nearer to count as its flooring.
_FLOORING = 0.15


class Misplacement(NamedTuple):
    """An element stands between two heights in the world, outside its storey and within the `right` ones."""

    storey: Entity
    bottom: float
    top: float
    right: list[Entity]


@dataclass(frozen=True)
class Levels:
    """These are the rising heights of one building's levels, with the storeys at each."""

    heights: list[float]
    storeys: list[list[Entity]]
    height_of: dict[int, float]

    def ceiling(self, level: float) -> float:
        """Return the height at which the storey on this level ends."""
        n = bisect_left(self.heights, level + _LOWEST_STOREY)
        return self.heights[n] if n < len(self.heights) else level + _TOP_STOREY

    def holding(self, bottom: float, top: float, sunk: float) -> list[Entity]:
        """Return the storeys within which something stands that may start `sunk` under their level."""
        n = bisect_right(self.heights, bottom + sunk) - 1
        return self.storeys[n] if n >= 0 and top <= self.ceiling(self.heights[n]) + _FLOOR else []


def misplacement_of(element: Element) -> Misplacement | None:
    """Return where a wall, slab, roof or covering stands, if that is in another storey than its own."""
    storey = _storey_of(element)
    levels = storey and _levels(element.survey).get(storey.id())
    box = neighbours_of(element.survey).box_of(element) if levels and len(levels.heights) > 1 else None
    if not (storey and levels) or box is None:
        return None
    floor = levels.height_of[storey.id()]
    ceiling, margin = levels.ceiling(floor), element.survey.tolerance.length

    def is_outside(bottom: float, top: float) -> bool:
        if element.kind != "walls":
            return bottom > ceiling + _LOWEST_STOREY or top < floor - _LOWEST_STOREY
        # A wall that adjoins its storey and is lower than any storey is a parapet or a foundation.
        is_above = bottom >= ceiling - margin and top > ceiling + _LOWEST_STOREY
        return is_above or (top <= floor + margin and bottom < floor - _LOWEST_STOREY)

    if not is_outside(*box[:, 2].tolist()) or _is_foundation_or_parapet(element):
        return None
    bottom, top = _heights_after_cuts(element) or box[:, 2].tolist()
    right = levels.holding(bottom, top, _FLOORING if element.kind == "coverings" else _FLOOR)
    return Misplacement(storey, bottom, top, right) if right and is_outside(bottom, top) else None


def misplacement_in(wall: Element, opening: Element, filling: Element) -> Misplacement | None:
    """Return where a door or window stands, if its height and its wall both speak against its storey."""
    survey, storey = wall.survey, _storey_of(filling)
    home = survey.storey_of(wall.entity)
    levels = storey and home and storey != home and _levels(survey).get(storey.id())
    if not (storey and home and levels and home.id() in levels.height_of):
        return None
    boxes = (neighbours_of(survey).box_of(each) for each in (opening, filling))
    box = next((each for each in boxes if each is not None), None)
    if box is None:
        return None
    (bottom, top), floor = box[:, 2].tolist(), levels.height_of[storey.id()]
    if floor - _FLOOR <= bottom < levels.ceiling(floor) - _FLOORING or bottom < floor < top:
        return None
    level = levels.height_of[home.id()]
    # A wall that rises through several storeys points to each of them.
    is_at_home = level - _FLOOR <= bottom and top <= levels.ceiling(level) + _FLOORING
    right = [home] if is_at_home else levels.holding(bottom, top, _FLOORING)
    return Misplacement(storey, bottom, top, right) if right and storey not in right else None


def _storey_of(element: Element) -> Entity | None:
    """Return the storey that alone holds the element. A space does not count, as it may be of any height."""
    held = element.held_by("containment")
    return held[0] if len(held) == len(element.holders) == 1 and is_a(held[0], "IfcBuildingStorey") else None


def _is_foundation_or_parapet(element: Element) -> bool:
    return any(
        text(each.entity, "PredefinedType") in ("PARAPET", "BASESLAB")
        or words.FOUNDATION_OR_PARAPET.search(each.name or "")
        for each in filter(None, (element, element.type))
    )


def _heights_after_cuts(element: Element) -> tuple[float, float] | None:
    with suppress(Unmeasurable, volumes.NotClosed):
        if not element.parts and any(solid.cuts for solid in element.body):
            volume = volumes.union_of(element.body).transform(np.array(element.placement[:3]))
            _, _, bottom, _, _, top = volume.bounding_box()
            return (bottom, top) if bottom < top else None
    return None


def _levels(survey: Survey) -> dict[int, Levels]:
    """Map the step id of each storey to the levels of its building."""

    def read() -> dict[int, Levels]:
        buildings: dict[int, list[Entity]] = defaultdict(list)
        for storey in instances(survey.ifc, "IfcBuildingStorey"):
            buildings[_building_of(survey, storey)].append(storey)
        found = (_levels_of(survey, storeys) for storeys in buildings.values())
        return {step_id: levels for levels in found if levels for step_id in levels.height_of}

    return survey.remembered(Levels, read)


def _building_of(survey: Survey, storey: Entity) -> int:
    seen: set[int] = set()
    whole: Entity | None = storey
    while whole and is_a(whole, "IfcBuildingStorey") and whole.id() not in seen:
        seen.add(whole.id())
        whole = survey.aggregation.first_above(whole)
    return whole.id() if whole else 0


def _levels_of(survey: Survey, storeys: list[Entity]) -> Levels | None:
    """Return the levels of one building's storeys, unless their placements and Elevations disagree."""
    try:
        heights = [float(element_of(survey, storey).placement[2, 3]) for storey in storeys]
    except Unmeasurable:
        return None
    stated = [number(storey, "Elevation") for storey in storeys]
    datums = [h - e * survey.units.length for h, e in zip(heights, stated, strict=True) if e is not None]
    if datums and max(datums) - min(datums) > _FLOORING:
        if None in stated or survey.tolerance.exceeded_by(max(heights) - min(heights)):
            return None
        # Some exporters place every storey at its building's origin.
        heights = [heights[0] + (each or 0.0) * survey.units.length for each in stated]
    at: dict[float, list[Entity]] = defaultdict(list)
    for height, storey in zip(heights, storeys, strict=True):
        at[round(height, 4)].append(storey)
    height_of = {storey.id(): height for height, own in at.items() for storey in own}
    return Levels(sorted(at), [at[height] for height in sorted(at)], height_of)
