"""Where walls meet. Geometry tells, since many models record no connections."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

from wallwright.elements.element import Element, Wall
from wallwright.elements.layers import Span
from wallwright.elements.neighbours import neighbours_of
from wallwright.elements.stances import Stance, stance_of
from wallwright.elements.survey import Survey
from wallwright.geometry.axes import Line

# A wall that stops this short of another, or runs this far past its far face, still ends there.
GAP = 0.03
# The index has the boxes of joined parts, which may lie this much further apart than their Bodies did.
_TRADED = 1.0
# Walls that share less height than this stand on one another.
_LEAST_HEIGHT = 0.1
# Walls that meet at less than the first angle run on from one another, and so do short ones up to the second.
_LEAST_SINE, SLIGHT_SINE = math.sin(math.radians(2)), math.sin(math.radians(15))

Kind = Literal["corner", "tee", "crossing", "in line"]
_BY_ENDS: tuple[Kind, ...] = "crossing", "tee", "corner"


@dataclass(frozen=True, eq=False)
class Arm:
    """An arm is one wall where it meets another, in the world's plan.

    `line` is its axis, or the tangent there if it is curved. `reach` is how far the wall runs along that
    line, and `met` the stretch in which the other wall meets it. `end` is -1 if it starts there, 1 if it
    ends there, and 0 if it runs on to both sides.
    """

    wall: Wall
    stance: Stance
    line: Line
    reach: Span
    met: Span = (0.0, 0.0)
    end: int = 0

    @property
    def faces(self) -> Span:
        """Give the distances of its faces across the line, which are those that its layers go by."""
        return self.stance.faces

    def side_of(self, other: "Arm") -> int:
        """Return 1 if the other wall, which ends at this one, comes from its left, and else -1."""
        return 1 if sine_between(self.line, other.line) * other.end < 0 else -1

    def crossed_by(self, other: "Arm", across: float) -> Span:
        """Return how far along the line the other wall's faces pass through a distance across it."""
        sine, start = sine_between(self.line, other.line), other.line.across(self.line.at(0.0, across))
        first, second = ((start - face) / sine for face in other.faces)
        return min(first, second), max(first, second)


@dataclass(frozen=True, eq=False)
class Meeting:
    """A meeting is two walls that touch, or lie a `gap` apart, between the `heights` that they share."""

    kind: Kind
    arms: tuple[Arm, Arm]
    heights: Span
    gap: float

    @property
    def sine(self) -> float:
        """Give the sine of the angle between the walls, which is 1 if they are square."""
        return abs(sine_between(self.arms[0].line, self.arms[1].line))


@dataclass(frozen=True, eq=False)
class Junction:
    """A junction is a place where two or more walls meet, with each meeting of two of them."""

    meetings: tuple[Meeting, ...]

    @property
    def arms(self) -> list[Arm]:
        """List one arm of each wall. A wall that ends at any of the others ends here."""
        found: dict[int, Arm] = {}
        # A short wall may have both its ends here. Which counts must not depend on the order of the walls.
        meetings = sorted(self.meetings, key=lambda each: sorted(arm.stance.place for arm in each.arms))
        for arm in (arm for meeting in meetings[::-1] for arm in meeting.arms):
            known = found.get(arm.wall.step_id, arm)
            met = min(known.met[0], arm.met[0]), max(known.met[1], arm.met[1])
            found[arm.wall.step_id] = replace(known, met=met, end=known.end or arm.end)
        return list(found.values())


def sine_between(first: Line, second: Line) -> float:
    """Return the sine of the turn from one line to another, which is positive to the left."""
    return first.heading[0] * second.heading[1] - first.heading[1] * second.heading[0]


def meetings_of(wall: Wall) -> list[Meeting]:
    """Return where other walls meet this one, by their step ids. Its own arm is the first of each meeting."""
    found = (meeting_of(wall, other) for other in neighbours_of(wall.survey).near(wall, GAP))
    return [meeting for meeting in found if meeting]


def all_meetings(survey: Survey, among: Mapping[int, Wall] | None = None) -> list[Meeting]:
    """Return each meeting of two walls once.

    With `among`, return only the meetings of these walls, which stand in for those of their step ids.
    """
    is_restored = any(wall.parts and wall.has_body for wall in (among or {}).values())
    pairs: Iterable[Sequence[Element]] = neighbours_of(survey).pairs("walls", _TRADED if is_restored else GAP)
    if among is not None:
        near = (pair for pair in pairs if pair[0].step_id in among or pair[1].step_id in among)
        pairs = ([among.get(each.step_id, each) for each in pair] for pair in near)
    return [meeting for first, second in pairs if (meeting := meeting_of(first, second))]


def meeting_of(first: Element, second: Element) -> Meeting | None:
    """Return how two walls meet, with their arms in this order. Walls that stand side by side do not meet."""
    if not (isinstance(first, Wall) and isinstance(second, Wall)):
        return None
    one, other = stance_of(first), stance_of(second)
    if not (one and other) or first in second.descendants or second in first.descendants:
        return None
    heights = shared(one.heights, other.heights)
    if heights[1] - heights[0] < _LEAST_HEIGHT or (gap := one.outline.distance(other.outline)) > GAP:
        return None
    near = 0.0, 0.0
    if not (isinstance(one.axis, Line) and isinstance(other.axis, Line)):
        contact = one.outline.buffer(2 * GAP) & other.outline.buffer(2 * GAP)
        near = max(getattr(contact, "geoms", [contact]), key=lambda each: each.area).centroid.coords[0]
    a, b = Arm(first, one, *one.tangent(near)), Arm(second, other, *other.tangent(near))
    sine = abs(sine_between(a.line, b.line))
    if sine > _LEAST_SINE and (own := _at_an_angle(a, b)) and (others := _at_an_angle(b, a)):
        return Meeting(_BY_ENDS[abs(own.end) + abs(others.end)], (own, others), heights, gap)
    if sine < SLIGHT_SINE and (own := _in_line(a, b)) and (others := _in_line(b, a)):
        return Meeting("in line", (own, others), heights, gap)
    return None


def junctions_of(meetings: Sequence[Meeting]) -> list[Junction]:
    """Group the meetings by their places. Two belong together where they meet at the end of one wall."""
    by_wall: dict[int, list[tuple[Arm, Meeting]]] = {}
    for meeting in meetings:
        for arm in meeting.arms:
            by_wall.setdefault(arm.wall.step_id, []).append((arm, meeting))
    groups = {meeting: [meeting] for meeting in meetings}
    for first, second in (pair for own in by_wall.values() for pair in _together(own)):
        if groups[first] is not groups[second]:
            groups[first] += groups[second]
            groups |= dict.fromkeys(groups[second], groups[first])
    return [Junction(tuple(group)) for meeting, group in groups.items() if group[0] is meeting]


def shared(first: Span, second: Span) -> Span:
    """Return the stretch that two have in common. It runs backward where they have none."""
    return max(first[0], second[0]), min(first[1], second[1])


def _together(own: list[tuple[Arm, Meeting]]) -> Iterator[tuple[Meeting, Meeting]]:
    """Yield each two of one wall's meetings that are at the same place."""
    for (a, first), (b, second) in combinations(own, 2):
        (bottom, top), (start, end) = shared(first.heights, second.heights), shared(a.met, b.met)
        is_on_one_line = isinstance(a.stance.axis, Line)
        is_at_end = is_on_one_line and abs(a.end + b.end) == 1 and end - start > GAP
        if top - bottom >= _LEAST_HEIGHT and (a.end * b.end == 1 or is_at_end):
            yield first, second


def _at_an_angle(arm: Arm, other: Arm) -> Arm | None:
    """Return the arm with its place at the other wall, or None if it is no more than a stub within that."""
    crossings = [along for face in arm.faces for along in arm.crossed_by(other, face)]
    met = min(crossings), max(crossings)
    before, beyond = met[0] - arm.reach[0], arm.reach[1] - met[1]
    if max(before, beyond) <= arm.wall.survey.tolerance.length:
        return None
    return replace(arm, met=met, end=0 if min(before, beyond) > GAP else 1 if before > beyond else -1)


def _in_line(arm: Arm, other: Arm) -> Arm | None:
    """Return the arm with its place at a parallel wall, or None unless the two lie end to end."""
    corners = [other.line.at(along, across) for along in other.reach for across in other.faces]
    alongs = [arm.line.along(corner) for corner in corners]
    is_ahead = max(alongs) - arm.reach[1] > GAP and min(alongs) - arm.reach[0] > GAP
    is_behind = arm.reach[0] - min(alongs) > GAP and arm.reach[1] - max(alongs) > GAP
    if not (is_ahead or is_behind):
        return None
    own, others = arm.reach[is_ahead], min(alongs) if is_ahead else max(alongs)
    across = [arm.line.across(corner) for corner in (corners[:2] if others in alongs[:2] else corners[2:])]
    low, high = shared(arm.faces, (min(across), max(across)))
    thickest = max(each.faces[1] - each.faces[0] for each in (arm, other))
    if high - low <= arm.wall.survey.tolerance.length or abs(own - others) > 2 * thickest + GAP:
        return None
    return replace(arm, met=(min(own, others), max(own, others)), end=1 if is_ahead else -1)
