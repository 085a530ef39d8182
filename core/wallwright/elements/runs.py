"""Runs of walls that have the same layers, and the walls whose layers face the other way."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from wallwright.elements.element import Wall, all_walls
from wallwright.elements.junctions import GAP, Meeting, junctions_of, meeting_of
from wallwright.elements.layers import Layer, layers_in
from wallwright.elements.materials import layer_set_in
from wallwright.elements.neighbours import neighbours_of
from wallwright.elements.overlaps import overlaps_among
from wallwright.elements.survey import Survey
from wallwright.geometry.box_index import BoxIndex
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Unmeasurable

# Two walls that both have more neighbours than this lie in a pile, and not in a run.
_MOST_NEIGHBOURS = 40
# In metres. Layers that differ by less are of one thickness.
_SAME_SIZE = 0.00045

# The material and the thickness of each solid layer.
BuildUp: TypeAlias = tuple[tuple[str, float], ...]


class Link(NamedTuple):
    """A link leads from the end of a wall to the next wall of its run."""

    to: Wall
    agrees: bool
    is_corner: bool


class InsideOut(NamedTuple):
    """This is a wall that faces the other way than an `other` of its run.

    Of the run, `alike` walls face as it does and `against` do not. On a tie, either may be wrong.
    Walls that run on from one another in the wrong way share the `first` of them, at whose corner it shows.
    """

    wall: Wall
    other: Wall
    alike: int
    against: int
    first: Wall


def walls_inside_out(survey: Survey) -> Iterator[InsideOut]:
    """Yield the walls that disagree with most of their run at a corner, or on a tie one for each corner."""
    doubles = {overlap.element for overlap in overlaps_among(survey, "walls") if overlap.how != "partly"}
    senses: dict[BuildUp, dict[Wall, int]] = defaultdict(dict)
    sizes: list[float] = []
    for wall in all_walls(survey):
        with suppress(Unmeasurable, NotClosed):
            if _is_stated_symmetric(wall):  # most are, and then need not be measured
                continue
            upward = tuple((x.material_name or "", _nominal(x.thickness, sizes)) for x in _layers_of(wall))
            if upward != upward[::-1] and wall not in doubles:
                senses[min(upward, upward[::-1])][wall] = 1 if upward < upward[::-1] else -1
    for alike in senses.values():
        links = _links(survey, alike)
        seen: set[Wall] = set()
        for wall in links:
            if wall not in seen:
                run = _run_from(wall, links)
                seen.update(run)
                yield from _blamed(run, links)


def _is_stated_symmetric(wall: Wall) -> bool:
    """Tell whether the wall is one Body whose usage has the same solid layers from either face."""
    if wall.parts or not wall.materials.usage:
        return False
    layers = _solid(layers_in(wall.survey, layer_set_in(wall.materials.usage)))
    build_up = [(each.material_name, round(each.thickness, 6)) for each in layers]
    return build_up == build_up[::-1]


def _layers_of(wall: Wall) -> list[Layer]:
    """Return the solid layers from the lowest distance up, or none where their order is not certain."""
    if wall.parts:
        # A layer that we have joined may reach round beyond the faces that the wall had.
        edges = [edge for span in wall.before_parts.spans for edge in span] or [-math.inf, math.inf]
        low, high = min(edges), max(edges)
        layers = tuple(replace(x, low=max(x.low, low), high=min(x.high, high)) for x in wall.part_layers)
    else:
        layers = wall.layering.layers if wall.layering.is_certain and not wall.layering.guess else ()
    return sorted(_solid(layers), key=lambda each: each.low)


def _solid(layers: Iterable[Layer]) -> Iterator[Layer]:
    return (each for each in layers if not (each.is_membrane or each.is_gap))


def _nominal(thickness: float, sizes: list[float]) -> float:
    """Return the first of the sizes that the thickness is much the same as, adding it if there is none."""
    # Rounded instead, two boards of 12.5 mm could differ by a whole millimetre.
    if (size := next((each for each in sizes if abs(each - thickness) < _SAME_SIZE), None)) is None:
        sizes.append(size := thickness)
    return size


def _links(survey: Survey, senses: Mapping[Wall, int]) -> dict[Wall, list[Link]]:
    """Link the walls that meet end to end. Where three meet, one must disagree, so none of them is linked."""
    links = defaultdict(list)
    for junction in junctions_of(_meetings(survey, list(senses))):
        meeting, *others = junction.meetings
        if not others and meeting.kind in ("corner", "in line"):
            a, b = meeting.arms
            agrees = (a.end != b.end) == (senses[a.wall] == senses[b.wall])
            links[a.wall].append(Link(b.wall, agrees, meeting.kind == "corner"))
            links[b.wall].append(Link(a.wall, agrees, meeting.kind == "corner"))
    return links


def _meetings(survey: Survey, alike: list[Wall]) -> list[Meeting]:
    walls, boxes = neighbours_of(survey).boxes_of(alike)
    if len(walls) < 2:
        return []
    # Made a little lower, the boxes of walls that stand on one another are no pairs.
    boxes[:, 1, 2] = np.maximum(boxes[:, 1, 2] - 2 * GAP, boxes[:, 0, 2])
    pairs = BoxIndex(boxes).pairs(GAP)
    pairs = pairs[(np.bincount(pairs.ravel())[pairs] <= _MOST_NEIGHBOURS).any(axis=1)]
    return [meeting for a, b in pairs.tolist() if (meeting := meeting_of(walls[a], walls[b]))]


def _run_from(first: Wall, links: Mapping[Wall, list[Link]]) -> dict[Wall, bool]:
    """Return all the walls of a run, and whether each faces as the first does."""
    run, pending = {first: True}, [first]
    while pending:
        wall = pending.pop()
        for link in links[wall]:
            if link.to not in run:
                run[link.to] = run[wall] == link.agrees
                pending.append(link.to)
    return run


def _blamed(run: Mapping[Wall, bool], links: Mapping[Wall, list[Link]]) -> Iterator[InsideOut]:
    own = [(wall, link) for wall in run for link in links[wall]]
    if any(link.agrees != (run[wall] == run[link.to]) for wall, link in own):
        return  # Tall walls can join runs in such a way that no turning would satisfy them all.
    counts = {True: sum(run.values()), False: len(run) - sum(run.values())}
    corners = sorted(
        ((wall, link.to) for wall, link in own if link.is_corner and not link.agrees),
        key=lambda pair: _rank(pair[1]),
    )
    agreeing = {wall: [link for link in links[wall] if link.agrees] for wall in run}
    blamed: set[Wall] = set()
    for wall, other in corners:
        alike, against = counts[run[wall]], counts[run[other]]
        if alike == against and _rank(wall) > _rank(other):
            yield InsideOut(wall, other, alike, against, wall)
        elif alike < against and wall not in blamed:
            # Those that run on from it are as wrong. Turning it alone would only move the fault.
            stretch = _run_from(wall, agreeing)
            blamed.update(stretch)
            yield from (InsideOut(each, other, alike, against, wall) for each in stretch)


def _rank(wall: Wall) -> tuple[str, int]:
    return wall.global_id or "", wall.step_id
