"""Which wall is entitled to which part of a junction, in plan.

Two walls that cross make a grid, whose cells are a layer of one crossed with a layer of the other. A claim is
the cells that go to one wall. Slicing that wall by its layers then gives each layer its own cells.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, takewhile
from typing import NamedTuple

from wallwright.elements.junctions import GAP, SLIGHT_SINE, Arm, shared, sine_between
from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.plans import Plan, within
from wallwright.joining.ranks import Leaf, Ranking, Source, ranking_of
from wallwright.joining.trades import Unjoinable

# Walls whose directions differ by less than this are parallel.
_PARALLEL = math.sin(math.radians(2))


@dataclass(frozen=True, eq=False)
class Member:
    """A member of a joint is an arm with its leaves, from the lowest distance up."""

    arm: Arm
    leaves: tuple[Leaf, ...]

    @property
    def faces(self) -> Point:
        return self.leaves[0].low, self.leaves[-1].high

    @property
    def margin(self) -> float:
        return self.arm.wall.survey.tolerance.length

    @cached_property
    def strength(self) -> tuple[tuple[float, ...], str]:
        """Give a key that is highest for the wall that goes first: the thickest, and then the longest."""
        return self.arm.stance.place, self.arm.wall.global_id or ""

    @cached_property
    def lug(self) -> float:
        """Give how far its Body stands out from its faces, as it may where it wraps the next wall."""
        sides, (low, high) = self.arm.wall.section.sides, self.faces
        return min(max(low - sides.low, sides.high - high, 0.0), high - low)

    def seen_from(self, other: "Member") -> tuple[Sequence[Leaf], list[float]]:
        """Return its leaves and their boundaries, starting on the side from which the other wall comes."""
        step = -self.arm.side_of(other.arm)
        return self.leaves[::step], [self.leaves[0].low, *(leaf.high for leaf in self.leaves)][::step]

    def ranking(self, other: "Member") -> Ranking:
        return ranking_of(self.arm.wall, self.leaves, other.arm.wall, other.leaves)

    def sine(self, other: "Member") -> float:
        return abs(sine_between(self.arm.line, other.arm.line))

    def faces_away_from(self, other: "Member") -> bool:
        """Tell whether the two walls end here, and leave to more or less opposite sides."""
        (a, b), (c, d) = self.arm.line.heading, other.arm.line.heading
        return (a * c + b * d) * self.arm.end * other.arm.end < 0

    def strip(self, first: float, last: float, faces: Point | None = None) -> Plan:
        """Return the rectangle between two distances along it, and between its faces or these."""
        (low, high), at = faces or self.faces, self.arm.line.at
        return within([at(first, low), at(last, low), at(last, high), at(first, high)])

    def span_of(self, other: "Member") -> Point:
        """Return how far across this wall the faces of a parallel one lie."""
        along = other.arm.met[0]
        low, high = sorted(self.arm.line.across(other.arm.line.at(along, face)) for face in other.faces)
        return low, high


class Claims(NamedTuple):
    """Claims are shapes with the members that they go to. Where two overlap, the earlier wins.

    `sources` has those of the priorities that served.
    """

    shapes: list[tuple[Member, Plan]]
    sources: set[Source]


def claims_of(members: Sequence[Member], plans: dict[Member, Plan]) -> Claims:
    """Share out a junction among walls that fill these plans. Raise Unjoinable.

    One wall that runs on, or else the two that suit each other best, carry the joint. The rest are branches.
    """
    members = sorted(members, key=lambda each: each.strength, reverse=True)
    for pair in combinations(members, 2):
        _require_apart(*pair)
    if not has_layers_to_join(members):
        return Claims([(member, plans[member]) for member in members], set())
    if passing := [member for member in members if not member.arm.end]:
        carried = _through(passing[0], members)
    else:
        first, second = max(combinations(members, 2), key=lambda pair: _affinity(*pair))
        if first.sine(second) > _PARALLEL and not _is_kink(first, second):
            carried = _corner(first, second, _leader(first, second, plans), len(members) == 2)
        elif len(members) > 2 and first.faces_away_from(second):
            carried = _in_line(first, second, members)
        else:
            return Claims([(member, plans[member]) for member in members], set())
    territories, sources = dict(carried.shapes), carried.sources
    bites, strips = [], []
    for member in (each for each in members if each not in territories):
        for branch in _ends_of(member):
            for carrier in (each for each in territories if each.sine(branch) > SLIGHT_SINE):
                ranking = carrier.ranking(branch)
                bites.append((member, _bite(carrier, branch, ranking) ^ territories[carrier]))
                sources.add(ranking.source)
            strips.append((member, _outward(branch, members)))
    return Claims([*bites, *carried.shapes, *strips], sources)


def has_layers_to_join(members: Sequence[Member]) -> bool:
    """Tell whether there is more to do than to give each space to one wall."""
    if all(a.sine(b) <= _PARALLEL for a, b in combinations(members, 2)):
        return False
    if any(len(member.leaves) > 1 or member.leaves[0].is_butted for member in members):
        return True
    return any(a.ranking(b).source is not Source.LAYERS for a, b in combinations(members, 2))


def are_equal(first: Member, second: Member, step: int = 1) -> bool:
    """Tell whether the walls of a corner have the same layers from its inside, or with -1 the reverse."""
    own, others = first.seen_from(second)[0], second.seen_from(first)[0][::step]
    return len(own) == len(others) and all(
        a.is_twin_of(b, first.margin) for a, b in zip(own, others, strict=True)
    )


def depths_of(carrier: Member, branch: Member, ranking: Ranking) -> list[int]:
    """Return how many of the carrier's leaves each leaf of the branch passes. None passes the strongest."""
    ranks = [ranking.first[leaf.place] for leaf in carrier.seen_from(branch)[0]]
    limits = [0 if leaf.is_air else min(ranking.second[leaf.place], max(ranks)) for leaf in branch.leaves]
    depths = [len(list(takewhile(limit.__gt__, ranks))) for limit in map(int, limits)]
    # A cavity runs as far as the leaves on both sides of it, or a scrap of lining would stand in it.
    return [
        min(max(depths[: n + 1]), max(depths[n:])) if leaf.is_air else depths[n]
        for n, leaf in enumerate(branch.leaves)
    ]


def crossing_of(first: Line, across: float, second: Line, other: float) -> Point:
    """Return the point that lies at these distances across two lines."""
    along = (second.across(first.at(0.0, across)) - other) / sine_between(first, second)
    return first.at(along, across)


def _require_apart(first: Member, second: Member) -> None:
    if first.sine(second) <= _PARALLEL and not first.faces_away_from(second):
        low, high = shared(first.faces, first.span_of(second))
        if high - low > GAP:
            raise Unjoinable(f"{first.arm.wall.label} lies partly within {second.arm.wall.label}")


def _is_kink(first: Member, second: Member) -> bool:
    """Tell whether different walls run on from one another, at too slight an angle to make a corner."""
    return first.sine(second) < SLIGHT_SINE and first.faces_away_from(second) and not are_equal(first, second)


def _affinity(first: Member, second: Member) -> int:
    """Return how well two walls suit as carriers. Flush in line is best, and then equal at a corner."""
    if first.sine(second) > _PARALLEL:
        return 2 if _is_kink(first, second) else 3 if are_equal(first, second) else 1
    own, other = first.faces, first.span_of(second)
    if not first.faces_away_from(second) or min(own[1], other[1]) - max(own[0], other[0]) <= first.margin:
        return 0
    return 4 if math.dist(own, other) <= 2 * first.margin else 2


def _ends_of(branch: Member) -> list[Member]:
    """Return a branch that ends here, or the two halves of one that crosses."""
    return [branch] if branch.arm.end else [replace(branch, arm=replace(branch.arm, end=n)) for n in (-1, 1)]


def _around(member: Member, members: Sequence[Member]) -> Point:
    """Return the stretch of a wall that the junction takes up."""
    margin = GAP + max(each.lug for each in members)
    return member.arm.met[0] - margin, member.arm.met[1] + margin


def _widened(carrier: Member, members: Sequence[Member]) -> Point:
    """Return its faces. Where no branch comes from, they are moved out round any end that stands proud."""
    branches = (end for each in members if each.sine(carrier) > _PARALLEL for end in _ends_of(each))
    sides = {carrier.arm.side_of(branch.arm) for branch in branches}
    return carrier.faces[0] - (0 if -1 in sides else GAP), carrier.faces[1] + (0 if 1 in sides else GAP)


def _through(carrier: Member, members: Sequence[Member]) -> Claims:
    is_alone = sum(each.sine(carrier) <= _PARALLEL for each in members) == 1
    faces = _widened(carrier, members) if is_alone else carrier.faces
    return Claims([(carrier, carrier.strip(*_around(carrier, members), faces))], set())


def _in_line(first: Member, second: Member, members: Sequence[Member]) -> Claims:
    """Part two walls that run on from one another midway between their ends, or at the end of the thinner."""
    ends = [
        each.arm.line.at(each.arm.reach[each.arm.end > 0], sum(each.faces) / 2) for each in (first, second)
    ]
    along = [first.arm.line.along(end) for end in ends]
    at = sum(along) / 2 if math.dist(first.faces, first.span_of(second)) <= 2 * first.margin else along[1]
    split = Line(first.arm.line.at(at), first.arm.line.left)

    def territory(member: Member) -> Plan:
        line, back = member.arm.line, _around(member, members)[member.arm.end < 0]
        low, high = _widened(member, members)
        front = [crossing_of(line, face, split, 0.0) for face in (low, high)]
        nearest = min(member.arm.end * line.along(point) for point in front)
        back = member.arm.end * min(member.arm.end * back, nearest - GAP)
        return within([*front, line.at(back, high), line.at(back, low)])

    return Claims([(member, territory(member)) for member in (first, second)], set())


def _outward(branch: Member, members: Sequence[Member]) -> Plan:
    """Return the strip of a branch from the middle of the junction outward."""
    return branch.strip(sum(branch.arm.met) / 2, _around(branch, members)[branch.arm.end < 0])


def _bite(carrier: Member, branch: Member, ranking: Ranking) -> Plan:
    """Return the cells that the branch takes out of the carrier."""
    edges = carrier.seen_from(branch)[1]
    outside = edges[0] + math.copysign(GAP, edges[0] - edges[1])
    steps = zip(branch.leaves, depths_of(carrier, branch, ranking), strict=True)
    front = dict.fromkeys((edges[depth], face) for leaf, depth in steps for face in (leaf.low, leaf.high))
    corners = [(outside, branch.faces[0]), *front, (outside, branch.faces[1])]
    return within([crossing_of(carrier.arm.line, u, branch.arm.line, v) for u, v in corners])


def _leader(first: Member, second: Member, plans: dict[Member, Plan]) -> Member:
    """Return the wall that runs through a corner: the one that fills more of it, or else the first."""
    if not any(leaf.is_butted for leaf in (*first.leaves, *second.leaves)) and are_equal(first, second):
        return first  # all its cells are mitred
    (a, b), (c, d) = first.faces, second.faces
    grid = [crossing_of(first.arm.line, u, second.arm.line, v) for u, v in ((a, c), (b, c), (b, d), (a, d))]
    corner = within(grid)
    own, other = ((plans[each] ^ corner).area() / corner.area() for each in (first, second))
    return second if other > own + 0.01 else first


def _corner(first: Member, second: Member, leader: Member, is_alone: bool) -> Claims:
    """Part two walls along a path through the grid, from the inside of their corner to its outside."""
    if are_equal(first, second, -1) and not are_equal(first, second):
        raise Unjoinable("their layers run in opposite orders, so one is inside out (wall-inside-out)")
    (own, us), (others, vs) = first.seen_from(second), second.seen_from(first)
    ranking = first.ranking(second)
    ranks = [ranking.first[leaf.place] for leaf in own], [ranking.second[leaf.place] for leaf in others]
    if are_equal(first, second) and (ranking.source is Source.LAYERS or ranks[0] == ranks[1]):
        source, ranks = Source.NOT_NEEDED, (ranks[0], ranks[0])
    else:
        source = ranking.source
    cells = list(_walk(own, others, *ranks, source, leads=leader is first))
    path = [(us[i], vs[j]) for i, j in cells]
    # The outer layers take any end that stands proud, unless a branch comes from there.
    proud, back = GAP if is_alone else 0.0, GAP + max(first.lug, second.lug)
    (u_in, u_out), (v_in, v_out) = _beyond(us, back, proud), _beyond(vs, back, proud)
    i, j = cells[-1]
    path.append((u_out if i == len(own) else us[i], v_out if j == len(others) else vs[j]))
    u, v = path[-1]
    outlines = (
        [(us[0], v_in), *path, (u_out, v), (u_out, v_in)],
        [(u_in, vs[0]), *path, (u, v_out), (u_in, v_out)],
    )
    shapes = [
        within([crossing_of(first.arm.line, u, second.arm.line, v) for u, v in dict.fromkeys(outline)])
        for outline in outlines
    ]
    return Claims([(first, shapes[0]), (second, shapes[1])], {source})


def _beyond(edges: Sequence[float], before: float, after: float) -> Point:
    """Return the distances that lie so far before the first edge, and so far after the last."""
    step = math.copysign(1.0, edges[-1] - edges[0])
    return edges[0] - step * before, edges[-1] + step * after


def _walk(
    own: Sequence[Leaf],
    others: Sequence[Leaf],
    ranks: Sequence[int],
    rivals: Sequence[int],
    source: Source,
    leads: bool,
) -> Iterator[tuple[int, int]]:
    """Yield the points of the grid that part two walls, as the numbers of leaves that lie behind on each.

    The weaker leaf of a cell stops, and the stronger runs on. Equals both stop, in a mitre or butted.
    """
    is_assumed = source is Source.LAYERS
    # Where nobody has said otherwise, a skin that both walls have runs round whatever lies behind it.
    is_skinned = is_assumed and min(len(own), len(others)) > 1 and own[-1].material == others[-1].material
    i = j = 0
    yield i, j
    while i < len(own) and j < len(others):
        a, b = own[i], others[j]
        are_outermost = i == len(own) - 1, j == len(others) - 1
        rank, rival = are_outermost if is_skinned and any(are_outermost) else (ranks[i], rivals[j])
        are_unlike = is_assumed and a.material != b.material and not (a.is_air and b.is_air)
        if rank == rival and (a.is_butted or b.is_butted or are_unlike):
            yield (i, j + 1) if leads else (i + 1, j)
        i, j = i + (rank <= rival), j + (rank >= rival)
        yield i, j
