"""Making one joint: the space that its walls fill together, shared out by their claims."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from wallwright.elements.element import Wall
from wallwright.elements.junctions import GAP, Arm
from wallwright.geometry import plans, volumes
from wallwright.geometry.axes import Line
from wallwright.geometry.columns import Column, Prism, distinct, surely_spares
from wallwright.geometry.curves import Point
from wallwright.geometry.plans import HAIR, Plan, is_film
from wallwright.joining.claims import Claims, Member, claims_of
from wallwright.joining.ranks import Source
from wallwright.joining.trades import Trade, Unjoinable


@dataclass(frozen=True, eq=False)
class Joint:
    """A joint is a junction that has been shared out. It `is_partial` where a sloping face cut it short.

    `spaces` has all that changes hands, level by level, in the own coordinates of each of its walls.
    """

    members: Sequence[Member]
    spaces: dict[Wall, list[Prism]]
    trades: dict[Wall, list[Trade]]
    sources: set[Source]
    is_partial: bool

    @property
    def walls(self) -> list[Wall]:
        return list(self.spaces)

    def collides_with(self, other: "Joint", wall: Wall) -> bool:
        """Tell whether two joints of a wall share out some of the same space."""
        return any(
            min(a.top, b.top) - max(a.bottom, b.bottom) > 2 * HAIR and not is_film(a.plan ^ b.plan)
            for a in self.spaces[wall]
            for b in other.spaces[wall]
        )


def make_joint(members: Sequence[Member], column_of: Callable[[Wall], Column]) -> Joint:
    """Share out the space of a junction, at all heights where its walls are plumb. Raise Unjoinable."""
    # The joint has an origin of its own, since the world's may be too far away for exact arithmetic.
    leader = max(members, key=lambda member: member.strength).arm
    x, y = leader.line.at(leader.met[0])
    members = [_moved(member, -x, -y) for member in members]
    window = _window(members)
    stands = {m: _Stand(m.arm, column_of(m.arm.wall), (x, y), window) for m in members}
    spaces: dict[Wall, list[Prism]] = {member.arm.wall: [] for member in members}
    trades: dict[Wall, list[Trade]] = {}
    sources, is_partial = set[Source](), False
    for bottom, top in pairwise(distinct(z for each in stands.values() for face in each.faces for z in face)):
        middle = (bottom + top) / 2
        filled = {m: plan for m, stand in stands.items() if not (plan := stand.plan_at(middle)).is_empty()}
        if len(filled) < 2:
            continue
        if any(low < middle < high for member in filled for low, high in stands[member].faces):
            is_partial = True
            continue
        claims = claims_of(list(filled), filled)
        sources |= claims.sources
        changes = _share_out(claims, filled)
        if not changes:
            continue
        space = plans.united(lost for lost, _ in changes.values())
        for member, stand in stands.items():
            own = Prism(space, bottom, top).moved(stand.to_own)
            spaces[stand.wall].append(own)
            if member in filled:
                lost, gained = changes.get(member) or (plans.from_rings(), plans.from_rings())
                stand.require_unvoided(Prism((filled[member] ^ space) + gained, bottom, top))
            if member in changes:
                partners = tuple(sorted(m.arm.wall.global_id or "" for m in members if m is not member))
                shapes = (plans.moved(each, stand.to_own) for each in (lost, gained))
                trades.setdefault(stand.wall, []).append(Trade(partners, own.bottom, own.top, *shapes))
    if is_partial and not (trades or sources):
        raise Unjoinable("no height is free of sloping faces")
    return Joint(members, spaces, trades, sources, is_partial)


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


def _share_out(claims: Claims, filled: dict[Member, Plan]) -> dict[Member, tuple[Plan, Plan]]:
    """Return what each wall loses and gains, if anything. What nobody claims stays where it is."""
    free, held = plans.welded(filled.values()), dict.fromkeys(filled, plans.from_rings())
    owners = sorted(filled.items(), key=lambda pair: pair[0].strength, reverse=True)
    for member, claim in (*claims.shapes, *owners):
        held[member] += free ^ claim
        free -= claim
    changes = {
        m: (plans.trimmed(plan - held[m]), plans.trimmed(held[m] - plan)) for m, plan in filled.items()
    }
    return {member: pair for member, pair in changes.items() if not all(each.is_empty() for each in pair)}
