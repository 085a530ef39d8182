"""The pieces of a frame, seen in elevation: x runs along the wall and y upward."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.tolerance import NOISE


class Role(StrEnum):
    """A Role is the job that a piece does in a frame. Its value is the name that users see."""

    SOLE_PLATE = "Sole plate"
    TOP_PLATE = "Top plate"
    RAKED_PLATE = "Raked plate"
    END_STUD = "End stud"
    STUD = "Common stud"
    KING = "King stud"
    JACK = "Jack stud"
    CRIPPLE = "Cripple stud"
    BACKER = "Backer stud"
    POST = "Post"
    CORNER_POST = "Corner post"
    LINTEL = "Lintel"
    HEAD = "Head"
    SILL = "Sill"
    NOGGIN = "Noggin"
    SHEET = "Sheet"
    INSULATION = "Insulation"


PLATES = frozenset({Role.SOLE_PLATE, Role.TOP_PLATE, Role.RAKED_PLATE})
STUDS = frozenset({Role.END_STUD, Role.STUD, Role.KING, Role.JACK, Role.CRIPPLE, Role.BACKER, Role.POST})


class Box(NamedTuple):
    """A Box is an upright rectangle in the elevation."""

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: tuple[Point, ...]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def shared_with(self, other: "Box") -> Point:
        """Return the width and the height that it has in common with another box. A gap is negative."""
        return (
            min(self.right, other.right) - max(self.left, other.left),
            min(self.top, other.top) - max(self.bottom, other.bottom),
        )

    def apart(self, other: "Box") -> Point:
        """Return the horizontal and the vertical gap to another box. A negative gap is an overlap."""
        return (
            max(self.left - other.right, other.left - self.right),
            max(self.bottom - other.top, other.bottom - self.top),
        )


@dataclass(frozen=True)
class Member:
    """A Member is a length of timber, as deep as the frame, that lies to the left of its `edge`.

    The edge runs from long point to long point. The `outline` runs counter-clockwise, over the far end and
    then the near one.
    """

    role: Role
    edge: Line
    thickness: float
    outline: tuple[Point, ...]

    @cached_property
    def box(self) -> Box:
        return Box.around(self.outline)

    @property
    def length(self) -> float:
        return self.edge.length

    @property
    def is_upright(self) -> bool:
        return self.edge.heading == (0.0, 1.0)

    @property
    def ends(self) -> tuple[tuple[Point, ...], tuple[Point, ...]]:
        """Return the corners of the member's far end, and those of its near end."""
        turn = [self.edge.across(point) > self.thickness - NOISE for point in self.outline].index(True) + 1
        return self.outline[:turn], self.outline[turn:]

    @property
    def short_points(self) -> Point:
        """Return where the member's full thickness starts and ends: as y for an upright, and else as x."""
        far, near = ([y if self.is_upright else x for x, y in end] for end in self.ends)
        return max(near), min(far)
