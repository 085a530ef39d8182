"""Places the labels of a drawing so that none overlaps another.

Positions are in tenths of a millimetre on paper, and y runs downward.
"""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from wallwright.geometry.curves import Point

# The size of all lettering, and the height of a line of it.
EM = 25
LINE = 30
# The widths of Arial's characters, in ems. The drawing holds each label to its width, whatever the font.
_WIDTHS = dict.fromkeys("0123456789×", 0.56) | dict.fromkeys(" ./'I-\"", 0.3)
_WIDTHS |= (
    dict.fromkeys("abcdeghknopqsuvxyz", 0.56) | dict.fromkeys("fijlrt,", 0.3) | dict.fromkeys("MWm", 0.86)
)


class Area(NamedTuple):
    """An Area is an upright rectangle on the paper."""

    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point], margin: float = 0.0) -> "Area":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def corners(self) -> tuple[Point, Point]:
        return (self.left, self.top), (self.right, self.bottom)

    def meets_any(self, others: Iterable["Area"]) -> bool:
        left, top, right, bottom = self
        return any(a < right and left < c and b < bottom and top < d for a, b, c, d in others)


class Label(NamedTuple):
    """A Label is one line of text, placed by its middle. One that `is_turned` reads from the bottom up."""

    text: str
    x: float
    y: float
    is_turned: bool = False

    @property
    def length(self) -> float:
        return length_of(self.text)

    @property
    def area(self) -> Area:
        """Give the paper that it takes, with a little clear space."""
        along, across = self.length / 2 + 3, LINE / 2 + 1
        dx, dy = (across, along) if self.is_turned else (along, across)
        return Area(self.x - dx, self.y - dy, self.x + dx, self.y + dy)


@lru_cache(maxsize=4096)
def length_of(text: str) -> float:
    """Return how long a text is on the paper."""
    return EM * sum(_WIDTHS.get(each) or (1.0 if _is_wide(each) else 0.66) for each in text)


def spread(positions: Sequence[float], gap: float = LINE + 2) -> list[float]:
    """Move rising positions as little as possible, until each is at least `gap` from the next."""
    # Each crowd is a run of labels that stand side by side: the place of its first, and their number.
    crowds: list[tuple[float, int]] = []
    for position in positions:
        first, size = position, 1
        while crowds and crowds[-1][0] + crowds[-1][1] * gap > first:
            start, before = crowds.pop()
            first, size = (start * before + (first - before * gap) * size) / (before + size), before + size
        crowds.append((first, size))
    return [first + number * gap for first, size in crowds for number in range(size)]


def path_of(lines: Iterable[Sequence[Point]], closed: bool = False) -> str:
    """Return polylines or polygons as the data of one SVG path."""
    runs = (" ".join(f"{round(x, 1):g} {round(y, 1):g}" for x, y in points) for points in lines)
    return "".join(f"M{run}{'Z' if closed else ''}" for run in runs)


def _is_wide(character: str) -> bool:
    return unicodedata.east_asian_width(character) in "WF"
