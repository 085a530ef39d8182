"""Finds a place for each mark of an elevation: in its piece, or beside it with a line that points to it."""

from collections.abc import Iterator, Sequence
from itertools import chain, count, pairwise, product

import shapely

from wallwright.geometry.curves import Point
from wallwright.reports.takeoff.lettering import LINE, Area, Label

# Where along a piece its mark is tried, and how far from it, in this order.
_STATIONS = 0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9
_REACHES = 7, 24, 42, 62, 90

Leader = tuple[Point, Point]


class Marker:
    """A Marker places labels among the pieces of a frame.

    No label lies below the frame or to its right, where the running dimensions go.
    """

    def __init__(self, pieces: Sequence[Sequence[Point]]) -> None:
        self.labels: list[Label] = []
        self.leaders: list[Leader] = []
        self._frame = Area.around(point for piece in pieces for point in piece)
        self._pieces = shapely.STRtree([shapely.polygons(piece) for piece in pieces])
        self._lettered: list[Area] = []
        self._ruled: list[Area] = []

    def write_in(self, outline: Sequence[Point], lines: Sequence[str]) -> bool:
        """Write lines of text in the middle of a shape. Return False if they do not fit."""
        box = Area.around(outline)
        x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
        offsets = [LINE * 1.1 * (number - (len(lines) - 1) / 2) for number in range(len(lines))]
        for is_turned in (False, True):
            labels = [
                Label(text, x + offset, y, True) if is_turned else Label(text, x, y + offset)
                for text, offset in zip(lines, offsets, strict=True)
            ]
            area = Area.around(corner for label in labels for corner in label.area.corners)
            is_small = area.width <= box.width and area.height <= box.height
            if is_small and self._is_free(area) and shapely.polygons(outline).contains(shapely.box(*area)):
                for label in labels:
                    self._add(label)
                return True
        return False

    def point_at(self, outline: Sequence[Point], text: str, is_upright: bool) -> None:
        """Write a text near a shape, with a leader to it. Only in a crowd does it cover a piece."""
        box = Area.around(outline)
        # A stub of a piece may also be pointed at from beyond its end.
        ways = [is_upright, not is_upright] if max(box.width, box.height) < 3 * LINE else [is_upright]
        clear = (
            each for each in _places(outline, text, ways) if self._is_tidy(*each) and self._is_clear(each[0])
        )
        tidy = (each for each in _places(outline, text, ways) if self._is_tidy(*each))
        free = (each for each in _far_places(outline, text) if self._is_free(each[0].area))
        label, leader = next(chain(clear, tidy, free))
        self._add(label)
        self.leaders.append(leader)
        self._ruled.append(Area.around(leader, 2))

    def _is_tidy(self, label: Label, leader: Leader) -> bool:
        """Tell whether a label's place is free, and its leader crosses no other label."""
        return self._is_free(label.area) and not Area.around(leader, 2).meets_any(self._lettered)

    def _is_free(self, area: Area) -> bool:
        is_within = area.right <= self._frame.right and area.bottom <= self._frame.bottom
        return is_within and not area.meets_any(self._lettered) and not area.meets_any(self._ruled)

    def _is_clear(self, label: Label) -> bool:
        return not len(self._pieces.query(shapely.box(*label.area), predicate="intersects"))

    def _add(self, label: Label) -> None:
        self.labels.append(label)
        self._lettered.append(label.area)


def _places(outline: Sequence[Point], text: str, ways: Sequence[bool]) -> Iterator[tuple[Label, Leader]]:
    """Yield the places for a label, the best first. Each of `ways` says whether its leader is level."""
    for is_level, reach, is_turned in product(ways, _REACHES, (False, True)):
        size = Label(text, 0, 0, is_turned).area
        for station, side in product(_STATIONS, (1, -1)):
            (x, y), half = _middle(outline, station, is_level)
            if is_level:
                end = x + side * (half + reach), y
                label = Label(text, end[0] + side * size.right, y, is_turned)
            else:
                end = x, y - side * (half + reach)
                label = Label(text, x, end[1] - side * size.bottom, is_turned)
            yield label, ((x, y), end)


def _far_places(outline: Sequence[Point], text: str) -> Iterator[tuple[Label, Leader]]:
    """Yield places ever farther up and to the left, of which one must be free."""
    (x, y), _ = _middle(outline, 0.5, is_upright=True)
    size = Label(text, 0, 0).area
    for steps in count(1):
        end = x - steps * LINE / 2, y - steps * LINE
        yield Label(text, end[0] - size.right, end[1] - size.bottom), ((x, y), end)


def _middle(outline: Sequence[Point], station: float, is_upright: bool) -> tuple[Point, float]:
    """Return the middle of a shape at a share of its length, and half of its width there."""
    points = [(y, x) if is_upright else (x, y) for x, y in outline]
    first, last = min(points)[0], max(points)[0]
    along = first + station * (last - first)
    crossings = sorted(
        b0 + (b1 - b0) * (along - a0) / (a1 - a0)
        for (a0, b0), (a1, b1) in pairwise([*points, points[0]])
        if (a0 <= along) != (a1 <= along)
    )
    low, high = crossings[:2] or (points[0][1], points[0][1])
    across = (low + high) / 2
    return (across, along) if is_upright else (along, across), (high - low) / 2
