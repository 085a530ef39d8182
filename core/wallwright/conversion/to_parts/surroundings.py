"""What a frame is laid out round: the openings of its wall, and the walls that end against it."""

from collections.abc import Sequence

import numpy as np

from wallwright.conversion.record import Surroundings, signature_of
from wallwright.elements.element import Wall
from wallwright.elements.junctions import meetings_of
from wallwright.elements.layers import Span
from wallwright.framing.members import Box
from wallwright.geometry import plans
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import Array, inverse, transformed
from wallwright.joining.trades import Trade

# Walls that meet at less than 30° run on from one another.
_LEAST_SINE = 0.5
# A wall of the storey above or below may overlap by as much.
_LEAST_HEIGHT = 0.5
# A frame that touches for longer than this lies alongside.
_WIDEST_CONTACT = 1.0


def surroundings_of(wall: Wall) -> Surroundings:
    """Return what a frame in this wall is laid out round, as a record keeps it."""
    openings = [signature_of([[void.solid]]) for void in wall.opening_shapes()]
    return {"openings": openings, "ends": [[box.left, box.right] for box in ends_against(wall)]}


def are_as_recorded(wall: Wall, recorded: Surroundings) -> bool:
    """Tell whether the wall has just the recorded openings, and no other wall ends against it.

    A wall that has gone leaves backers that do no harm.
    """
    now, margin = surroundings_of(wall), wall.survey.tolerance.length
    # The faces of a wall are not quite the same by its parts as by its Body, so only its middle is compared.
    middles = (sum(end) / 2 for end in now["ends"])
    return (
        _are_among(now["openings"], recorded["openings"], margin)
        and _are_among(recorded["openings"], now["openings"], margin)
        and all(any(min(end) <= middle <= max(end) for end in recorded["ends"] if end) for middle in middles)
    )


def _are_among(rows: Sequence[list[float]], others: Sequence[list[float]], margin: float) -> bool:
    def are_alike(first: list[float], second: list[float]) -> bool:
        return len(first) == len(second) and bool(np.allclose(first, second, rtol=0, atol=margin))

    return all(any(are_alike(row, other) for other in others) for row in rows)


def ends_against(wall: Wall) -> tuple[Box, ...]:
    """Return where other walls end against this one, as boxes in its elevation, in the axis's order."""
    boxes = []
    for meeting in meetings_of(wall):
        (own, other), (bottom, top) = meeting.arms, meeting.heights
        if other.end and meeting.sine >= _LEAST_SINE and top - bottom >= _LEAST_HEIGHT:
            face = own.faces[own.side_of(other) > 0]
            first, last = (own.line.at(along, face) for along in own.crossed_by(other, face))
            corners = transformed(inverse(wall.placement), np.array([(*first, bottom), (*last, top)]))
            boxes.append(
                Box.around(tuple((round(wall.axis.along((x, y)), 6), z) for x, y, z in corners.tolist()))
            )
    return tuple(sorted(boxes))


def corners_in(wall: Wall, other: Wall, solids: Sequence[Solid]) -> Array:
    """Return the corners of some solids of another wall, in this wall's coordinates."""
    points = np.concatenate([solid.base.points for solid in solids])
    return transformed(inverse(wall.placement) @ other.placement, points)


def contact_of(wall: Wall, face: float, corners: Array) -> Box | None:
    """Return the box in the elevation where a frame with these corners ends at a distance across the wall."""
    axis, margin = wall.axis, wall.survey.tolerance.length
    touching = [
        (axis.along((x, y)), z) for x, y, z in corners.tolist() if abs(axis.across((x, y)) - face) <= margin
    ]
    box = Box.around(tuple(touching)) if touching else None
    return box if box and box.height >= _LEAST_HEIGHT and margin < box.width < _WIDEST_CONTACT else None


def laps_in(wall: Wall, faces: Span, trades: Sequence[Trade]) -> tuple[tuple[Box, ...], tuple[Box, ...]]:
    """Return what the layer between two faces gives up to other top plates, and what it gains for its own."""
    gaps, tongues = list[Box](), list[Box]()
    for trade in (each for each in trades if each.is_lap):
        corners = [(x, y) for x, y in plans.corners_of(trade.lost + trade.gained).tolist()]
        if corners and faces[0] < sum(map(wall.axis.across, corners)) / len(corners) < faces[1]:
            along = [*map(wall.axis.along, corners)]
            box = Box(min(along), trade.bottom, max(along), trade.top)
            (tongues if trade.lost.is_empty() else gaps).append(box)
    return tuple(gaps), tuple(tongues)
