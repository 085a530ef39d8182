"""Light-gauge steel: U tracks for plates, C studs that sit inside them, and box lintels."""

from wallwright.framing.members import PLATES, STUDS, Member, Role
from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.regions import Region
from wallwright.geometry.tolerance import NOISE

_TRACKS = PLATES | {Role.SILL, Role.HEAD}
# These tracks have their web on the underside.
_OPEN_UPWARD = {Role.SOLE_PLATE, Role.HEAD}


def channel_of(
    member: Member, members: tuple[Member, ...], depth: float, gauge: float
) -> tuple[Line, Region]:
    """Return the edge of a member as a steel channel, cut square, and the channel's section.

    The section's x runs across the member's thickness, and its y through the wall.
    """
    edge, t = member.edge, member.thickness
    first, last = _square_span(member)
    if member.role in (Role.LINTEL, Role.POST):
        outer = Region.within(_rectangle(t, depth, 0.0))
        section = Region(outer.outer, (Region.within(_rectangle(t, depth, gauge)[::-1]).outer,))
    elif member.role in STUDS:
        section = Region.within((x, y + gauge) for x, y in _lipped(t, depth - 2 * gauge, gauge))
        tracks = [m for m in members if m.role in _TRACKS] if member.is_upright else []
        first -= _seat(member, edge.at(first)[1], [m for m in tracks if m.role in _OPEN_UPWARD], gauge)
        last += _seat(member, edge.at(last)[1], [m for m in tracks if m.role not in _OPEN_UPWARD], gauge)
    else:
        inside = [(t, depth - gauge), (gauge, depth - gauge), (gauge, gauge), (t, gauge)]
        corners = [(t, 0.0), (0.0, 0.0), (0.0, depth), (t, depth), *inside]
        section = Region.within(
            corners[::-1] if member.role in _OPEN_UPWARD else [(t - x, y) for x, y in corners]
        )
    return Line(edge.at(first), edge.heading, last - first), section


def _square_span(member: Member) -> Point:
    far, near = member.ends
    return max(map(member.edge.along, near)), min(map(member.edge.along, far))


def _seat(stud: Member, height: float, tracks: list[Member], gauge: float) -> float:
    """Return how far a stud that ends at this height goes on into a track, until it meets the web."""
    for track in tracks:
        first, last = _square_span(track)
        sides = [(x, height) for x in (stud.box.left, stud.box.right)]
        mouth = track.thickness if track.role in _OPEN_UPWARD else 0.0
        touches = any(abs(track.edge.across(side) - mouth) < 10 * NOISE for side in sides)
        rise = (track.thickness - gauge) / track.edge.heading[0]
        seated = [(x, height + (-rise if mouth else rise)) for x, _ in sides]
        if touches and all(first - NOISE < track.edge.along(side) < last + NOISE for side in sides + seated):
            return rise
    return 0.0


def _rectangle(width: float, depth: float, inset: float) -> list[Point]:
    return [(inset, inset), (width - inset, inset), (width - inset, depth - inset), (inset, depth - inset)]


def _lipped(flange: float, depth: float, gauge: float) -> list[Point]:
    """Return the corners of the section of a lipped C stud."""
    lip = max(min(flange, depth) / 4, 2 * gauge)
    half = [
        (0.0, 0.0),
        (flange, 0.0),
        (flange, lip),
        (flange - gauge, lip),
        (flange - gauge, gauge),
        (gauge, gauge),
    ]
    return half + [(x, depth - y) for x, y in reversed(half)]
