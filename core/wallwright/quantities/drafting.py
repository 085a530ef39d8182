"""Collects the sections and the elevations of a take-off, so that equal ones are drawn once."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count

from wallwright.elements.contents import contents_of
from wallwright.elements.element import Element, Wall
from wallwright.elements.layers import Layer
from wallwright.elements.part_layers import with_gaps
from wallwright.elements.scope import counted_as
from wallwright.ifc.entities import Unmeasurable, text
from wallwright.kinds import noun_for
from wallwright.quantities.drawings import (
    BuildUp,
    Drawings,
    DrawnFrame,
    DrawnMember,
    Site,
    Stratum,
    Timber,
)
from wallwright.quantities.elevations import SeenFrame, frames_of
from wallwright.quantities.lumber import Blank, timbers_of

# A longer tag is a program's id for the element, and no mark that anyone writes on a stud.
_LONGEST_MARK = 5
_COMPASS = "east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"


class Drafter:
    """A Drafter is shown each wall as it is taken off, and then gives the drawings of them all."""

    def __init__(self) -> None:
        self._build_ups: Counter[tuple[str | None, tuple[Stratum, ...], str]] = Counter()
        self._frames: list[tuple[SeenFrame, Site]] = []

    def add(self, element: Element) -> None:
        """Note an element's layers and its frames. Raise Unmeasurable or NotClosed."""
        if layers := _strata(element):
            wall_type, noun = _type_name(element), noun_for([counted_as(element)])
            # Seen from its other face, a wall has the same build-up.
            is_turned = isinstance(element, Wall) and (wall_type, layers[::-1], noun) in self._build_ups
            self._build_ups[wall_type, layers[::-1] if is_turned else layers, noun] += 1
        if isinstance(element, Wall) and (frames := frames_of(element)):
            storey = text(element.survey.storey_of(element.entity), "Name")
            site = Site(element.global_id, element.step_id, element.name, storey, _seen_from(element))
            self._frames += [
                (frame, site._replace(leaf=n if frames[1:] else None))
                for n, frame in enumerate(frames, start=1)
            ]

    def drawings(self) -> Drawings:
        """Return the different build-ups by their types' names, and the frames in the model's order."""
        blanks = [member.blank for frame, _ in self._frames for member in frame.members]
        timbers = timbers_of(blanks)
        marks = _marks(timbers)
        sites: dict[DrawnFrame, list[Site]] = defaultdict(list)
        for frame, site in self._frames:
            members = (
                DrawnMember(marks[blank], blank.role, timbers[blank], outline, lie, holes)
                for blank, outline, lie, holes in frame.members
            )
            in_order = sorted(members, key=lambda member: (member.outline, member.mark, member.lie or ""))
            sites[DrawnFrame(tuple(in_order), frame.openings, frame.caveats)].append(site)
        build_ups = (
            BuildUp(name, layers, count, noun)
            for (name, layers, noun), count in self._build_ups.most_common()
        )
        return Drawings(
            tuple(sorted(build_ups, key=lambda each: (each.wall_type is None, each.wall_type or ""))),
            tuple(replace(frame, sites=tuple(walls)) for frame, walls in sites.items()),
        )


def _type_name(element: Element) -> str | None:
    """Return the name of an element's type. Older exports have no types, and name them in other places."""
    if element.type:
        return element.type.name
    return text(element.entity, "ObjectType") or text(element.materials.layer_set, "LayerSetName")


def _strata(element: Element) -> tuple[Stratum, ...]:
    """Return the layers of an element's Body or those of its parts, whichever tell more."""
    of_body: Sequence[Layer] = ()
    with suppress(Unmeasurable):
        of_body = element.layers
    of_parts = _strata_of_parts(element)[:: element.stacking.likely_sense] if element.solid_parts else ()
    if of_body and not isinstance(element, Wall):
        of_body = sorted(of_body, key=lambda layer: (layer.low + layer.high) * element.stacking.likely_sense)
    return of_parts if len(of_parts) > len(of_body) else tuple(map(_stratum, of_body))


def _strata_of_parts(element: Element) -> tuple[Stratum, ...]:
    """Return the layers that an element's parts make up, with the gaps and the membranes between them."""
    placed = [(layer.low + layer.high, _stratum(layer)) for layer in with_gaps(element.part_layers)]
    for low, high, name, material, _ in contents_of(element).membranes:
        placed.append((low + high, Stratum(name or material or "Membrane", material, round(high - low, 5))))
    return tuple(stratum for _, stratum in sorted(placed, key=lambda each: each[0]))


def _stratum(layer: Layer) -> Stratum:
    thickness = round(layer.thickness + 1e-8, 5)
    if not layer.is_mixed:
        is_empty = layer.is_gap and not any(part.entity and not part.material for part in layer.parts)
        return Stratum(layer.title, None if is_empty else layer.material_name or layer.title, thickness)
    # The shares of studs and insulation differ from wall to wall, so their names go by the alphabet.
    name = " + ".join(sorted({part.material_name or "(no material)" for part in layer.parts}))
    return Stratum(name, name, thickness)


def _seen_from(wall: Wall) -> str | None:
    """Return the point of the compass to the right of a wall's axis. North is the model's +Y."""
    try:
        x, y, _ = (wall.placement[:3, :3] @ wall.stacking.normal).tolist()
    except Unmeasurable:
        return None
    return _COMPASS[round(math.atan2(-y, -x) / math.tau * 8) % 8]


def _marks(timbers: dict[Blank, Timber]) -> dict[Blank, str]:
    """Return a mark for each blank: its own, if that is short and names one size only, and else a new one."""
    sizes: dict[str | None, set[Timber]] = defaultdict(set)
    for blank, timber in timbers.items():
        sizes[blank.mark].add(timber)
    kept = {mark: mark for mark in sizes if mark and len(mark) <= _LONGEST_MARK and len(sizes[mark]) == 1}
    unmarked = {timber for mark in sizes if mark not in kept for timber in sizes[mark]}
    in_order = sorted(unmarked, key=lambda timber: (timber.material or "", timber.section, -timber.length))
    made = dict(zip(in_order, (mark for n in count(1) if (mark := f"M{n}") not in kept), strict=False))
    return {blank: kept.get(blank.mark or "") or made[timber] for blank, timber in timbers.items()}
