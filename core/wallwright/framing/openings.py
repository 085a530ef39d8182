"""Framing around doors and windows: lintels, jacks, kings, heads and sills."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import combinations
from typing import NamedTuple

from wallwright.framing.elevation import Elevation
from wallwright.framing.members import Box, Member, Role
from wallwright.framing.plates import along_edge, is_steep
from wallwright.framing.space import Space, edges_of
from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.regions import Shape, polygons_of, welded
from wallwright.geometry.tolerance import NOISE
from wallwright.settings.framing import MM, FramingSettings


class Trouble(Enum):
    """A Trouble is a way in which an opening could not get the lintel that it needs."""

    WIDE_SPAN = auto()
    TRIMMED_LINTEL = auto()
    HUNG_LINTEL = auto()
    NO_LINTEL = auto()


class Caution(NamedTuple):
    """A Caution tells of an opening that an engineer should look at."""

    trouble: Trouble
    opening: Box


@dataclass
class Opening:
    """An Opening is one void, or several that are so close that they share a lintel.

    `jacks` is the number of jack studs on each side, and is 0 for an opening that fits within one bay.
    """

    voids: list[Shape]
    box: Box
    jacks: int
    lintel: Member | None = None
    troubles: list[Trouble] = field(default_factory=list)


def welded_voids(voids: Sequence[Shape], thickness: float) -> list[Shape]:
    """Return the voids, with those joined that leave no room for a member between them."""
    import shapely

    crack = thickness / 2 - 10 * NOISE
    if not any(max(Box(*a.bounds).apart(Box(*b.bounds))) < 2 * crack for a, b in combinations(voids, 2)):
        return list(voids)
    # Welding may nick a sharp corner, and what is left of a void must still cover it.
    whole = shapely.union_all([*voids, welded(voids, crack)], grid_size=1e-8)
    return polygons_of(whole.simplify(NOISE / 10))


def openings_in(elevation: Elevation, voids: list[Shape], settings: FramingSettings) -> list[Opening]:
    """Group the voids into openings, and return them from lowest to highest, then along the wall."""
    t = settings.thickness

    def opening(voids: list[Shape]) -> Opening:
        box = Box.around(tuple(corner for v in voids for corner in (v.bounds[:2], v.bounds[2:])))
        jacks = settings.lintel_over(box.width).jacks if _cuts_a_stud(box, elevation, settings) else 0
        return Opening(voids, box, jacks)

    def are_too_close(a: Opening, b: Opening) -> bool:
        along, up = a.box.apart(b.box)
        return up < t and along < (a.jacks + b.jacks + 1) * t - NOISE

    openings = [opening([void]) for void in voids]
    while pair := next((pair for pair in combinations(openings, 2) if are_too_close(*pair)), None):
        openings = [each for each in openings if each not in pair] + [opening(pair[0].voids + pair[1].voids)]
    for small in openings:
        # Another opening's jacks and kings may run down to it.
        if not small.jacks and any(_under_studs_of(other, small.box, t) for other in openings):
            small.jacks = 1
    return sorted(openings, key=lambda each: (round(each.box.top, 4), each.box.left))


def _cuts_a_stud(box: Box, elevation: Elevation, settings: FramingSettings) -> bool:
    t, s = settings.thickness, settings.spacing
    left, _, right, _ = elevation.outline.bounds
    first_free = elevation.origin[0] + math.floor((box.left - elevation.origin[0]) / s) * s + t / 2
    in_bay = (
        max(first_free, left + t) - NOISE < box.left and box.right < min(first_free + s, right) - t + NOISE
    )
    return not in_bay or any(
        box.apart(junction)[0] < t for junction in (*elevation.junctions, *elevation.abutments)
    )


def _under_studs_of(other: Opening, box: Box, t: float) -> bool:
    within = other.box.left <= box.left and box.right <= other.box.right
    return other.jacks > 0 and not within and box.apart(other.box)[0] < (other.jacks + 1) * t


def place_lintel(space: Space, opening: Opening, settings: FramingSettings) -> None:
    """Place the opening's lintel, and record it and any trouble with it on the opening."""
    box, t = opening.box, settings.thickness
    chosen = settings.lintel_over(box.width)
    if box.width > chosen.span_mm * MM + 10 * NOISE:
        opening.troubles.append(Trouble.WIDE_SPAN)
    room = next((run for run in space.level(Role.LINTEL, box.top, t) if _spans(run.short_points, box)), None)
    if room is None:
        opening.troubles.append(Trouble.NO_LINTEL)
        return
    first, last = room.short_points
    left = box.left - _bearing(box.left - first, opening.jacks, t)
    right = box.right + _bearing(last - box.right, opening.jacks, t)
    wanted = chosen.depth_mm * MM
    above = space.fit(Role.LINTEL, Line((right, box.top), (0.0, 1.0), wanted), right - left)
    depth = above[0].short_points[1] - box.top if above else t
    if depth < wanted - 10 * NOISE:
        opening.troubles.append(Trouble.TRIMMED_LINTEL)
    outline = (right, box.top), (right, box.top + depth), (left, box.top + depth), (left, box.top)
    opening.lintel = Member(Role.LINTEL, Line((left, box.top), (1.0, 0.0), right - left), depth, outline)
    space.place([opening.lintel])


def _bearing(room: float, jacks: int, t: float) -> float:
    """Return how far a lintel reaches past its opening. Near an end it runs up to the end stud."""
    if room >= (jacks + 2) * t - NOISE:
        return jacks * t
    return room - t if room >= t - NOISE else room


def _spans(span: Point, box: Box) -> bool:
    return span[0] < box.left + NOISE and span[1] > box.right - NOISE


def place_jacks(space: Space, opening: Opening, t: float) -> None:
    """Place the jack studs under the ends of the lintel, and beside the voids that share it."""
    box, lintel = opening.box, opening.lintel
    if lintel is None:
        return
    for side, face, end in ((-1, box.left, lintel.box.left), (1, box.right, lintel.box.right)):
        count = min(opening.jacks, math.floor((abs(end - face) + NOISE) / t))
        blanks = [beside(space, Role.JACK, face + side * n * t, side, t) for n in range(count)]
        jacks = [run for runs in blanks for run in runs if abs(run.box.top - box.top) < 10 * NOISE]
        space.place(jacks)
        if not jacks and Trouble.HUNG_LINTEL not in opening.troubles:
            opening.troubles.append(Trouble.HUNG_LINTEL)
    for (x, start), (other_x, end) in (edge for void in opening.voids for edge in edges_of(void)):
        if (
            abs(x - other_x) < NOISE
            and abs(end - start) >= 2 * t
            and box.left + NOISE < x < box.right - NOISE
        ):
            runs = beside(space, Role.JACK, x, 1 if end > start else -1, t)
            space.place(reaching(runs, *sorted((start, end))))


def place_kings(space: Space, opening: Opening, t: float) -> None:
    """Place a king stud against each end of the lintel, or of the opening if it has no lintel."""
    held = opening.lintel.box if opening.lintel else opening.box
    for side, face in ((-1, held.left), (1, held.right)):
        space.place(reaching(beside(space, Role.KING, face, side, t), opening.box.bottom, held.top))


def place_sills(space: Space, opening: Opening, settings: FramingSettings) -> None:
    """Place the opening's sills, and heads wherever the lintel is not right above a void.

    For an opening within one bay, they run from stud to stud.
    """
    t, box = settings.thickness, opening.box
    reach = 0.0 if opening.jacks else settings.spacing
    limits = opening.lintel.box if opening.lintel else box
    for void in opening.voids:
        for role, bottom, (left, right) in _level_edges(void, t):
            left = limits.left - reach if left < box.left + NOISE else left - t
            right = limits.right + reach if right > box.right - NOISE else right + t
            runs = space.level(role, bottom, t, (left, right))
            space.place(run for run in runs if run.box.apart(Box(*void.bounds))[0] < -NOISE)
        for a, b in edges_of(void):
            if abs(a[1] - b[1]) > NOISE and math.dist(a, b) > 4 * t and not is_steep((a, b)):
                space.place(along_edge(space, Role.SILL if a[0] < b[0] else Role.HEAD, (b, a), t))


def _level_edges(void: Shape, t: float) -> Iterator[tuple[Role, float, Point]]:
    """Yield the role, underside and span of each level member that a void needs. A round void is boxed in."""
    left, bottom, right, top = void.bounds
    level = [(a, b) for a, b in edges_of(void) if abs(a[1] - b[1]) < NOISE and abs(a[0] - b[0]) >= 2 * t]
    for (ax, y), (bx, _) in level:
        yield (Role.SILL, y - t, (ax, bx)) if ax < bx else (Role.HEAD, y, (bx, ax))
    for role, y, underside in ((Role.SILL, bottom, bottom - t), (Role.HEAD, top, top)):
        if not any(abs(a[1] - y) < NOISE for a, _ in level):
            yield role, underside, (left, right)


def beside(space: Space, role: Role, face: float, side: int, thickness: float) -> list[Member]:
    """Return the pieces that fit of an upright tight against `face`: before it (`side` -1) or after (1)."""
    return space.upright(role, face if side > 0 else face - thickness, thickness)


def reaching(runs: list[Member], bottom: float, top: float) -> list[Member]:
    """Return the uprights in `runs` that have some of their length between two heights."""
    return [run for run in runs if run.box.bottom < top - NOISE and run.box.top > bottom + NOISE]
