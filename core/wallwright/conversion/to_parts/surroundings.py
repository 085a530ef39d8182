"""What a frame is laid out round: the openings of its wall, and the walls that end against it."""

from collections.abc import Sequence

import numpy as np

from wallwright.conversion.record import Surroundings, signature_of
from wallwright.elements.element import Wall
from wallwright.elements.junctions import GAP, meetings_of
from wallwright.framing.members import Box
from wallwright.geometry.transforms import inverse, transformed

# Walls that meet at less than 30° run on from one another.
_LEAST_SINE = 0.5
# A wall of the storey above or below may overlap by as much.
_LEAST_HEIGHT = 0.5


def surroundings_of(wall: Wall) -> Surroundings:
    """Return what a frame in this wall is laid out round, as a record keeps it."""
    openings = [signature_of([[void.solid]]) for void in wall.opening_shapes()]
    return {"openings": openings, "ends": [[box.left, box.right] for box in ends_against(wall)]}


def are_as_recorded(wall: Wall, recorded: Surroundings) -> bool:
    """Tell whether the wall has just the recorded openings, and no other wall ends against it.

    A wall that has gone leaves backers that do no harm.
    """
    now, margin = surroundings_of(wall), wall.survey.tolerance.length
    return (
        _are_among(now["openings"], recorded["openings"], margin)
        and _are_among(recorded["openings"], now["openings"], margin)
        and _are_among(now["ends"], recorded["ends"], GAP)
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
