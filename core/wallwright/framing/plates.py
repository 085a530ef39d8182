"""Members that follow an edge: plates along the wall's outline, and the splices in long ones."""

import math
from collections.abc import Iterator, Sequence

from wallwright.framing.members import PLATES, Member, Role
from wallwright.framing.space import Segment, Space, sawn
from wallwright.geometry.axes import Line
from wallwright.geometry.tolerance import NOISE
from wallwright.settings.framing import MM, FramingSettings

# A steeper edge is an end of the wall, and gets a stud.
_STEEPEST = math.tan(math.radians(70))
# The splices of a double top plate are at least this far apart.
_STAGGER = 0.61
# Edges shorter than _FACET, which turn less than _FACET_TURN, are the facets of a curve.
_FACET, _FACET_TURN = 0.2, math.radians(12)


def is_steep(edge: Segment) -> bool:
    """Return whether the edge is so steep that it gets a stud, and not a plate."""
    (ax, ay), (bx, by) = edge
    return abs(by - ay) > _STEEPEST * abs(bx - ax)


def line_of(edge: Segment) -> Line:
    (ax, ay), (bx, by), length = *edge, math.dist(*edge)
    return Line((ax, ay), ((bx - ax) / length, (by - ay) / length), length)


def along_edge(
    space: Space, role: Role, edge: Segment, thickness: float, ply: int = 0, run: Sequence[Segment] = ()
) -> list[Member]:
    """Return the pieces that fit of a member to the left of an edge, behind `ply` other members.

    Its ends are cut plumb, but mitred where another edge of `run` goes on.
    """
    line = line_of((min(edge), max(edge)))
    leans = [
        _lean(line, [e for e in run if corner in e and e != edge]) * thickness for corner in sorted(edge)
    ]
    plies = ply if edge[0][0] < edge[1][0] else -ply - 1
    length = line.length + plies * (leans[1] - leans[0])
    blank = Line(line.at(plies * leans[0], plies * thickness), line.heading, length)
    is_whole = min(length, length + leans[1] - leans[0]) > 0
    return space.fit(role, blank, thickness, (leans[0], leans[1])) if is_whole else []


def _lean(line: Line, neighbours: list[Segment]) -> float:
    """Return how far an end cut runs along the line, for each unit across it."""
    x, y = (0.0, 1.0)
    if neighbours:
        other = line_of((min(neighbours[0]), max(neighbours[0])))
        x, y = line.left[0] + other.left[0], line.left[1] + other.left[1]
    return (x * line.heading[0] + y * line.heading[1]) / (x * line.left[0] + y * line.left[1])


def place_plates(space: Space, settings: FramingSettings) -> None:
    """Place sole plates and top plates along all edges of the wall that are not steep."""
    edges = [edge for edge in chords(space.boundary, settings.spacing) if not is_steep(edge)]
    soles, tops = ([edge for edge in edges if (edge[0] < edge[1]) == is_sole] for is_sole in (True, False))
    for edge in soles:
        space.place(along_edge(space, Role.SOLE_PLATE, edge, settings.thickness, 0, soles))
    for ply in range(1 if settings.steel_gauge_mm else settings.top_plates):
        for edge in tops:
            role = Role.TOP_PLATE if abs(edge[0][1] - edge[1][1]) < NOISE else Role.RAKED_PLATE
            space.place(along_edge(space, role, edge, settings.thickness, ply, tops))


def chords(edges: list[Segment], longest: float) -> list[Segment]:
    """Return the edges, with the facets of each arch joined into chords of up to `longest`."""
    joined: list[Segment] = []
    for before, edge in zip([None, *edges], edges, strict=False):
        if before and _continues_arch(before, edge) and math.dist(joined[-1][0], edge[1]) <= longest:
            joined[-1] = joined[-1][0], edge[1]
        else:
            joined.append(edge)
    return joined


def _continues_arch(before: Segment, edge: Segment) -> bool:
    if before[1] != edge[0] or max(math.dist(*before), math.dist(*edge)) > _FACET:
        return False
    line = line_of(before)
    return -0.01 < math.atan2(line.across(edge[1]), line.along(edge[1]) - line.length) < _FACET_TURN


def spliced(members: list[Member], settings: FramingSettings, cuts: Sequence[float] = ()) -> Iterator[Member]:
    """Yield the members, with each plate that is longer than any in stock cut in pieces over studs.

    `cuts` are the places along the wall where a top plate is parted already.
    """
    longest, reach = max(settings.stock_lengths_mm) * MM, 3 * settings.thickness * settings.top_plates
    joints = [(Role.TOP_PLATE, x) for x in cuts]
    for plate in members:
        while plate.role in PLATES and plate.length > longest + NOISE:
            edge, plumb = plate.edge, plate.thickness * abs(plate.edge.heading[1] / plate.edge.heading[0])
            centres = [
                (stud.box.left + stud.box.right) / 2
                for stud in members
                if stud.is_upright and any(abs(edge.across(point)) < reach for point in stud.outline)
            ]
            furthest = min(longest - plumb + NOISE, edge.length - _STAGGER)
            studs = [x for x in centres if _STAGGER < _along(edge, x) < furthest]
            taken = [x for role, x in joints if role == plate.role and role != Role.SOLE_PLATE]
            staggered = [x for x in studs if all(abs(x - other) >= _STAGGER for other in taken)]
            if not studs:
                break
            joints.append((plate.role, max(staggered or studs)))
            piece, plate = _cut_plumb(plate, joints[-1][1])
            yield piece
        yield plate


def _along(edge: Line, x: float) -> float:
    return (x - edge.start[0]) / edge.heading[0]


def _cut_plumb(plate: Member, x: float) -> tuple[Member, Member]:
    edge, thickness = plate.edge, plate.thickness
    along = _along(edge, x)
    cut = [(along, 0.0), (along + thickness * edge.heading[1] / edge.heading[0], thickness)]
    before = [(edge.along(p), edge.across(p)) for p in plate.outline if p[0] < x]
    after = [(edge.along(p), edge.across(p)) for p in plate.outline if p[0] > x]
    return sawn(plate.role, edge, thickness, cut + before), sawn(
        plate.role, edge, thickness, after + cut[::-1]
    )
