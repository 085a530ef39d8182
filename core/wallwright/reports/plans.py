"""A plan of each storey, as SVG paths: its walls, and over them its offenders."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from wallwright.elements.survey import Survey
from wallwright.findings import Finding
from wallwright.geometry.transforms import Array
from wallwright.ifc.entities import Entity, Unmeasurable, name_of, number, text
from wallwright.reports.outlines import Outlines, offenders_in

# From the bottom up: a slab must not hide the walls, nor a wall its window. What has no shape is a dot.
Kind: TypeAlias = Literal["broad", "wall", "slim", "dot"]

# Area over outline, in metres: that of a square of about two metres.
_BROAD = 0.6


class Mark(NamedTuple):
    """A mark is an offender on a plan."""

    step_id: int
    title: str
    path: str
    kind: Kind


@dataclass(frozen=True)
class Plan:
    """A plan is drawn in millimetres from its top left corner, with the world's y axis pointing up."""

    storey: str | None
    elevation: str | None
    width: int
    height: int
    walls: Sequence[str]
    gaps: str
    marks: Sequence[Mark]
    scale_bar: tuple[int, str]


def plans_of(survey: Survey, findings: Sequence[Finding]) -> list[Plan]:
    """Return the plans from the lowest storey up. What stands on no storey comes last."""
    offenders = {each.id(): each for each in offenders_in(survey, findings) if each.is_a("IfcElement")}
    storeys: dict[int, Entity | None] = {}
    elements: dict[int, list[Entity]] = defaultdict(list)
    for element in ({wall.id(): wall for wall in survey.walls} | offenders).values():
        storey = survey.storey_of(element)
        storeys[storey.id() if storey else 0] = storey
        elements[storey.id() if storey else 0].append(element)
    outlines = Outlines(survey)
    order = sorted(storeys, key=lambda n: (not n, _elevation_of(survey, storeys[n]), n))
    return [plan for n in order if (plan := _plan(outlines, storeys[n], elements[n], set(offenders)))]


def _elevation_of(survey: Survey, storey: Entity | None) -> float:
    elevation = number(storey, "Elevation")
    if elevation is not None or storey is None:
        return (elevation or 0.0) * survey.units.length
    try:
        return float(survey.placements.world(storey)[2, 3])
    except Unmeasurable:
        return 0.0


def _plan(
    outlines: Outlines, storey: Entity | None, elements: list[Entity], offenders: set[int]
) -> Plan | None:
    shapes = [(each, rings) for each in elements if (rings := outlines.rings(each))]
    if not shapes:
        return None
    corners = np.concatenate([ring for _, rings in shapes for ring in rings])
    low, high = corners.min(axis=0), corners.max(axis=0)
    margin = max(0.05 * float((high - low).max()), 0.3)
    top_left = np.array([low[0] - margin, high[1] + margin])
    width, height = ((high - low + 2 * margin) * 1000).astype(int).tolist()

    def path(rings: list[Array]) -> str:
        pages = (((ring - top_left) * (1000, -1000)).round().astype(int) for ring in rings)
        return "".join(f"M{' '.join(map(str, page.ravel().tolist()))}Z" for page in pages)

    # The larger lie under the smaller, so that each can be clicked.
    marked = sorted(
        (pair for pair in shapes if pair[0].id() in offenders), key=lambda pair: -_size_of(pair[1])
    )
    return Plan(
        storey=(text(storey, "Name") or f"Storey #{storey.id()}") if storey else None,
        elevation=outlines.survey.units.show(_elevation_of(outlines.survey, storey)) if storey else None,
        width=width,
        height=height,
        walls=[path(rings) for each, rings in shapes if each.id() not in offenders],
        gaps=path([gap for each, _ in shapes if each.is_a("IfcWall") for gap in outlines.gaps(each)]),
        marks=[Mark(each.id(), name_of(each), path(rings), _kind_of(each, rings)) for each, rings in marked],
        scale_bar=_scale_bar(width / 1000, outlines.survey.units.symbol),
    )


def _kind_of(element: Entity, rings: list[Array]) -> Kind:
    if element.is_a("IfcWall"):
        return "wall" if len(rings[0]) > 1 else "dot"
    x, y = (max(rings, key=len) - rings[0][0]).T
    area, outline = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2, np.hypot(np.diff(x), np.diff(y)).sum()
    return "dot" if not outline else "broad" if area > _BROAD * outline else "slim"


def _size_of(rings: list[Array]) -> float:
    return float(np.ptp(np.concatenate(rings), axis=0).sum())


def _scale_bar(width: float, model_unit: str) -> tuple[int, str]:
    """Return a round length of up to a quarter of the plan's width, in millimetres and in words."""
    symbol, metres = ("ft", 0.3048) if model_unit in ("ft", "in", "yd") else ("m", 1.0)
    steps = (digit * 10.0**power for power in range(-1, 10) for digit in (1, 2, 5))
    length = max((step for step in steps if step * metres <= width / 4), default=0.1)
    return round(length * metres * 1000), f"{length:g} {symbol}"
