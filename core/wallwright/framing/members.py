"""The pieces of a frame, seen in elevation: x runs along the wall and y upward."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.tolerance import NOISE


class Role(StrEnum):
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

    def apart(self, other: "Box") -> Point:
        """The clear distances to another box, along and up. One is negative where they overlap that way."""
        return (
            max(self.left - other.right, other.left - self.right),
            max(self.bottom - other.top, other.bottom - self.top),
        )


@dataclass(frozen=True)
class Member:
    """A length of timber that lies to the left of its `edge`, from long point to long point.

    Its `outline` runs counter-clockwise, over its far end and then its near one. It is as deep as the frame.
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
        """The corners of its far end, and those of its near one."""
        turn = [self.edge.across(point) > self.thickness - NOISE for point in self.outline].index(True) + 1
        return self.outline[:turn], self.outline[turn:]

    @property
    def short_points(self) -> Point:
        """Where its full thickness starts and ends: as heights for an upright, and else along the wall."""
        far, near = ([point[self.is_upright] for point in end] for end in self.ends)
        return max(near), min(far)
