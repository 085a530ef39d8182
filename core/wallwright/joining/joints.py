"""Making one joint: the space that its walls fill together, shared out by their claims."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from wallwright.elements.element import Wall
from wallwright.elements.junctions import GAP, Arm
from wallwright.geometry import plans, volumes
from wallwright.geometry.axes import Line
from wallwright.geometry.columns import Column, Prism, distinct, surely_spares
from wallwright.geometry.curves import Point
from wallwright.geometry.plans import Plan, is_film
from wallwright.joining.claims import Claims, Member, claims_of
from wallwright.joining.ranks import Source
from wallwright.joining.trades import Trade, Unjoinable


@dataclass(frozen=True, eq=False)
class Joint:
    """A joint is a junction that has been shared out.

    `spaces` has all that changes hands, level by level, in the own coordinates of each of its walls.
    `sloping` has the walls for which a sloping face cut it short, and `left` those that could not be joined
    at the heights that they share, by the cause.
    """

    members: Sequence[Member]
    spaces: dict[Wall, list[Prism]]
    trades: dict[Wall, list[Trade]] = field(default_factory=dict)
    sources: set[Source] = field(default_factory=set)
    sloping: set[Wall] = field(default_factory=set)
    left: dict[str, set[Wall]] = field(default_factory=dict)

    @property
    def walls(self) -> list[Wall]:
        return list(self.spaces)

    def collides_with(self, other: "Joint", wall: Wall) -> bool:
        """Tell whether two joints of a wall share out some of the same space."""
        return any(a.overlaps(b) for a in self.spaces[wall] for b in other.spaces[wall])


def make_joint(members: Sequence[Member], column_of: Callable[[Wall], Column]) -> Joint:
    """Share out the space of a junction, at all heights where its walls are plumb. Raise Unjoinable."""
    # The joint has an origin of its own, since the world's may be too far away for exact arithmetic.
    members = sorted(members, key=lambda member: member.strength, reverse=True)
    leader = members[0].arm
    x, y = leader.line.at(leader.met[0])
    members = [_moved(member, -x, -y) for member in members]
    window = _window(members)
    stands = {m: _Stand(m.arm, column_of(m.arm.wall), (x, y), window) for m in members}
    levels: dict[tuple[Member, ...], list[_Level]] = {}
    for bottom, top in pairwise(distinct(z for each in stands.values() for face in each.faces for z in face)):
        middle = (bottom + top) / 2
        filled = {m: plan for m, stand in stands.items() if not (plan := stand.plan_at(middle)).is_empty()}
        slopes = any(low < middle < high for member in filled for low, high in stands[member].faces)
        if len(filled) > 1:
            levels.setdefault(tuple(filled), []).append(_Level(bottom, top, filled, slopes))
    joint = Joint(members, {member.arm.wall: [] for member in members})
    # Walls that meet at one height can be joined though others, above or below them, cannot.
    for present, own in levels.items():
        try:
            shares = [_shared_out(level, stands) for level in _touching(own) if not level.slopes]
        except Unjoinable as error:
            joint.left.setdefault(str(error), set()).update(member.arm.wall for member in present)
            continue
        joint.sloping.update(member.arm.wall for member in present if any(x.slopes for x in own))
        for level, changes, sources in shares:
            joint.sources.update(sources)
            _enter(joint, level, changes, stands)
    if joint.sloping and not (joint.trades or joint.sources or joint.left):
        raise Unjoinable("no height is free of sloping faces")
    return joint


class _Level(NamedTuple):
    """A level is a joint between two heights, with the plan that each wall there fills."""

    bottom: float
    top: float
    filled: dict[Member, Plan]
    slopes: bool


class _Change(NamedTuple):
    lost: Plan
    gained: Plan


def _touching(levels: Sequence[_Level]) -> list[_Level]:
    """Return the levels at which two walls share some of a face, and raise Unjoinable if they do at none."""
    first, second, *others = levels[0].filled
    if others:
        return list(levels)
    margin, thinnest = 2 * first.margin, min(each.faces[1] - each.faces[0] for each in (first, second))
    contacts = ((plans.grown(each.filled[first], margin) ^ each.filled[second]).area() for each in levels)
    if found := [
        level
        for level, area in zip(levels, contacts, strict=True)
        if area > min(4 * margin**2, margin * thinnest / 4)
    ]:
        return found
    raise Unjoinable("their Bodies meet at no more than an edge")


def _shared_out(
    level: _Level, stands: dict[Member, "_Stand"]
) -> tuple[_Level, dict[Member, _Change], set[Source]]:
    """Return the level, its changes, and the sources of the priorities that served. Raise Unjoinable."""
    claims = claims_of(list(level.filled), level.filled)
    changes = _changes(claims, level.filled)
    space = plans.united(change.lost for change in changes.values())
    for member, plan in level.filled.items() if changes else ():
        own = (plan ^ space) + changes[member].gained if member in changes else plan ^ space
        stands[member].require_unvoided(Prism(own, level.bottom, level.top))
    return level, changes, claims.sources


def _enter(
    joint: Joint, level: _Level, changes: dict[Member, _Change], stands: dict[Member, "_Stand"]
) -> None:
    """Add the changes of a level to the joint, in the own coordinates of each wall."""
    space = Prism(plans.united(change.lost for change in changes.values()), level.bottom, level.top)
    for member, stand in stands.items() if changes else ():
        own = space.moved(stand.to_own)
        joint.spaces[stand.wall].append(own)
        if member in changes:
            partners = tuple(sorted(each.arm.wall.global_id or "" for each in stands if each is not member))
            lost, gained = (plans.moved(each, stand.to_own) for each in changes[member])
            joint.trades.setdefault(stand.wall, []).append(Trade(partners, own.bottom, own.top, lost, gained))


class _Stand:
    """This is what a wall holds over the window of a joint, in the joint's coordinates."""

    def __init__(self, arm: Arm, column: Column, origin: Point, window: Plan) -> None:
        self.wall, self._column, self._window = arm.wall, column, window
        self._to_joint, self.to_own = arm.stance.to_world.copy(), arm.stance.to_own.copy()
        self._to_joint[:2, 3] -= origin
        self.to_own[:2, 3] += self.to_own[:2, :2] @ origin
        self._rise = float(self._to_joint[2, 3])
        faces = column.heights_over(plans.moved(window, self.to_own))
        self.faces = [(low + self._rise, high + self._rise) for low, high in faces]

    def plan_at(self, height: float) -> Plan:
        return plans.moved(self._column.plan_at(height - self._rise), self._to_joint) ^ self._window

    def require_unvoided(self, space: Prism) -> None:
        """Raise Unjoinable if one of the wall's openings reaches into a space that changes hands."""
        if not self.wall.voids or is_film(space.plan):
            return
        own = space.moved(self.to_own)
        corners = own.corners
        for void in (each for each in self.wall.voids if not surely_spares(each.solid, corners)):
            if volumes.is_thicker(void.volume ^ own.volume, self.wall.survey.tolerance.length):
                raise Unjoinable(f"an opening of {self.wall.label} reaches into it")


def _moved(member: Member, dx: float, dy: float) -> Member:
    line = member.arm.line
    start = line.start[0] + dx, line.start[1] + dy
    return Member(replace(member.arm, line=Line(start, line.heading)), member.leaves)


def _window(members: Sequence[Member]) -> Plan:
    """Return a plan round the junction. Nothing outside it changes hands."""
    margin = GAP + max(member.lug for member in members)
    return plans.united(m.strip(m.arm.met[0] - margin, m.arm.met[1] + margin) for m in members).hull()


def _changes(claims: Claims, filled: dict[Member, Plan]) -> dict[Member, _Change]:
    """Return what each wall loses and gains, if anything. What nobody claims stays where it is."""
    free, held = plans.welded(filled.values()), dict.fromkeys(filled, plans.from_rings())
    owners = sorted(filled.items(), key=lambda pair: pair[0].strength, reverse=True)
    for member, claim in (*claims.shapes, *owners):
        held[member] += free ^ claim
        free -= claim
    changes = {
        m: _Change(plans.trimmed(plan - held[m]), plans.trimmed(held[m] - plan)) for m, plan in filled.items()
    }
    return {member: pair for member, pair in changes.items() if not all(each.is_empty() for each in pair)}
