"""Light-gauge steel: U tracks for plates, C studs that sit inside them, and lintels of two C sections."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from wallwright.framing.members import PLATES, STUDS, Member, Role
from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.regions import Region, Shape, regions_of
from wallwright.geometry.tolerance import NOISE

_TRACKS = PLATES | {Role.SILL, Role.HEAD}
# These tracks have their web on the underside.
_OPEN_UPWARD = {Role.SOLE_PLATE, Role.HEAD}
# A shorter hollow is not worth filling.
_SHORTEST = 0.002


@dataclass(frozen=True)
class Channel:
    """A Channel is a member in steel, cut square. A lintel has two `sections`, and any other has one.

    A section's x runs across the member's thickness, and its y through the wall.
    """

    member: Member
    edge: Line
    sections: list[Region]

    @cached_property
    def side(self) -> Shape:
        """Give the rectangle that it covers in the elevation."""
        import shapely

        length, t = self.edge.length, self.member.thickness
        return shapely.Polygon([self.edge.at(*each) for each in _rectangle(length, t, 0.0)])

    @property
    def hollows(self) -> list[Region]:
        """List the sections of the space that it encloses."""
        import shapely

        steel = shapely.union_all([section.shape for section in self.sections])
        return regions_of(steel.envelope.difference(steel))


def channel_of(
    member: Member, members: Sequence[Member], depth: float, flange: float, gauge: float
) -> Channel:
    """Return a member as steel in a frame of this depth. Only a lintel's `flange` is not its thickness."""
    edge, t = member.edge, member.thickness
    first, last = _square_span(member)
    if member.role == Role.LINTEL:
        # Each stands on edge, with its web on one face of the frame.
        corners = _lipped(min(flange, depth / 2), t, gauge)
        sides = [(y, x) for x, y in corners[::-1]], [(y, depth - x) for x, y in corners]
        return Channel(member, edge, [*map(Region.within, sides)])
    if member.role == Role.POST:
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
    return Channel(member, Line(edge.at(first), edge.heading, last - first), [section])


def open_stretches(channel: Channel, channels: Sequence[Channel]) -> list[Line]:
    """Return the stretches of the channel's edge along which no stud sits inside it."""
    import shapely

    edge, start, found = channel.edge, 0.0, []
    if channel.member.role not in _TRACKS:
        return [edge]
    studs = [each.side for each in channels if each.member.role in STUDS]
    seats = (seat for seat in shapely.intersection(studs, channel.side) if seat.area > NOISE**2)
    spans = ([edge.along(point) for point in shapely.get_coordinates(seat).tolist()] for seat in seats)
    for first, last in [*sorted((min(span), max(span)) for span in spans), (edge.length, edge.length)]:
        found.append(Line(edge.at(start), edge.heading, first - start))
        start = max(start, last)
    return [stretch for stretch in found if stretch.length > _SHORTEST]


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
