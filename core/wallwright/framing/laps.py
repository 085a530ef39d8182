"""Double top plates that lap: the upper one of each wall that ends at another runs on across that."""

from collections.abc import Sequence
from dataclasses import replace

from wallwright.framing.elevation import SNAP, Elevation, without
from wallwright.framing.members import Box, Member, Role
from wallwright.geometry.axes import Line
from wallwright.geometry.regions import welded


def without_laps(elevation: Elevation) -> Elevation:
    """Return the elevation as it would be if no plate ran into another wall."""
    import shapely

    if not (elevation.gaps or elevation.tongues):
        return elevation
    filled = welded([elevation.outline, *(shapely.box(*gap) for gap in elevation.gaps)], SNAP)
    return replace(elevation, outline=without(filled, [shapely.box(*each) for each in elevation.tongues]))


def lapped(members: Sequence[Member], elevation: Elevation) -> list[Member] | None:
    """Return the members with the upper plates cut and lengthened, or None if a lap finds no such plate."""
    found = list(members)
    for box in (*elevation.tongues, *elevation.gaps):
        is_gap = box in elevation.gaps
        place = next((n for n, each in enumerate(found) if _is_lapped_by(each, box, is_gap)), None)
        if place is None:
            return None
        old = found[place].box
        spans = [(old.left, box.left), (box.right, old.right)]
        if not is_gap:
            spans = [(min(old.left, box.left), max(old.right, box.right))]
        found[place : place + 1] = [
            _plate(old._replace(left=a, right=b)) for a, b in spans if b - a > 4 * SNAP
        ]
    return found


def _is_lapped_by(member: Member, box: Box, is_gap: bool) -> bool:
    """Return whether the member is a plate at the box's height, which holds the gap or meets the tongue."""
    own, slack = member.box, 4 * SNAP
    is_square = abs(member.short_points[1] - member.short_points[0] - member.length) < slack
    is_level_with = max(abs(own.top - box.top), abs(own.bottom - box.bottom)) < slack
    if not (member.role == Role.TOP_PLATE and is_square and is_level_with):
        return False
    if is_gap:
        return own.left < box.left + slack and own.right > box.right - slack
    return abs(own.apart(box)[0]) < slack


def _plate(box: Box) -> Member:
    left, bottom, right, top = box
    outline = (right, bottom), (right, top), (left, top), (left, bottom)
    return Member(Role.TOP_PLATE, Line((left, bottom), (1.0, 0.0), box.width), box.height, outline)
