"""Studs where walls meet: behind the other frame's end stud, and behind the edges of linings."""

from wallwright.framing.elevation import Elevation
from wallwright.framing.members import Box, Role
from wallwright.framing.openings import beside, reaching
from wallwright.framing.space import Space, edges_of
from wallwright.geometry.tolerance import NOISE

# A shorter edge of a lining is a notch, which the sheet spans by itself.
_SHORTEST_EDGE = 0.3
# An edge may stand this far proud of its stud, as a bevelled one does.
_OVERHANG = 0.006


def place_backers(space: Space, elevation: Elevation, t: float) -> None:
    """Place the studs that other walls and the linings are fixed to."""
    for box in elevation.abutments:
        if not _has_stud_behind(space, box, t):
            _back(space, (box.left + box.right - t) / 2, box, t)
    for box in (*elevation.junctions, *elevation.abutments):
        for side, face in ((-1, box.left), (1, box.right)):
            space.place(reaching(beside(space, Role.BACKER, face, side, t), box.bottom, box.top))
    for (x, start), (other_x, end) in (edge for lining in elevation.linings for edge in edges_of(lining)):
        if abs(x - other_x) < NOISE and abs(end - start) >= _SHORTEST_EDGE:
            # An edge bears on half a stud, as it does where two sheets meet.
            side = -1 if end > start else 1
            _back(space, min(x, x + side * t), Box.around(((x, start), (x + side * t / 2, end))), t)


def _has_stud_behind(space: Space, box: Box, t: float) -> bool:
    overlaps = (member.box.shared_with(box) for member in space.members if member.is_upright)
    return any(along > min(t, box.width) / 2 - NOISE and up > box.height / 2 for along, up in overlaps)


def _back(space: Space, left: float, bare: Box, t: float) -> None:
    """Place a stud from `left` on, or else tight beside what is in its way, if it is then behind the box."""
    faces = space.plumb_faces(left, left + t)
    for start in (left, *(face.left - shift for face in faces for shift in (0.0, t))):
        if min(bare.right - start, start + t - bare.left) > _OVERHANG:
            space.place(reaching(space.upright(Role.BACKER, start, t), bare.bottom, bare.top))
