"""Draws a frame's elevation: its members and their marks, its openings, and its dimensions."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from wallwright.framing.members import Box
from wallwright.geometry.curves import Point
from wallwright.quantities.drawings import DrawnFrame, DrawnMember, Outline
from wallwright.reports.escaping import printable
from wallwright.reports.measures import Measures
from wallwright.reports.takeoff.lettering import LINE, Area, Label, length_of, path_of, spread
from wallwright.reports.takeoff.marking import Marker

# The dimensions take this much of a drawing's width and height, in tenths of a millimetre.
_BORDER = 340
# At 1:125 a mark just fits between studs. A frame that needs a smaller scale is shrunk with its lettering.
_LEAST_SCALE, _GREATEST_SCALE = 80, 500
# The length of the line from the frame to a running dimension.
_STEM = 44


class Elevation(NamedTuple):
    """An Elevation is ready for SVG. `members` has a path for each lie, and the farthest comes first."""

    paper: Area
    members: dict[str, str]
    openings: str
    holes: Sequence[Point]
    rules: str
    dots: str
    marks: Sequence[Label]
    figures: Sequence[Label]


def elevation_of(frame: DrawnFrame, measures: Measures, room: tuple[float, float]) -> Elevation:
    """Return the drawing of a frame that fills so much room on paper. No label overlaps another."""
    whole = extent_of(frame)
    pen = _Pen(max(_LEAST_SCALE, scale_for(whole, room)), measures)
    marker = _marked(frame, pen)
    pen.running({Box.around(member.outline).left for member in frame.members if is_upright(member)})
    pen.levels({Box.around(m.outline).bottom for m in frame.members if _is_level(m)}, whole.right)
    corners = pen.on_paper(((0, 0), (whole.right, whole.top)))
    pen.overall(whole, Area.around([*corners, *(c for label in marker.labels for c in label.area.corners)]))
    lettered = (corner for label in (*marker.labels, *pen.figures) for corner in label.area.corners)
    lies: dict[str, list[Outline]] = {lie: [] for lie in ("far", "middle", "through", "near")}
    for member in frame.members:
        lies[member.lie or "through"].append(pen.on_paper(member.outline))
    return Elevation(
        paper=Area.around([*corners, *lettered], margin=12),
        members={lie: path_of(outlines, closed=True) for lie, outlines in lies.items() if outlines},
        openings=path_of(map(pen.on_paper, frame.openings), closed=True),
        holes=[hole for member in frame.members for hole in pen.on_paper(member.holes)],
        rules=path_of([*marker.leaders, *pen.rules]),
        dots=path_of([[start] for start, _ in marker.leaders], closed=True),
        marks=marker.labels,
        figures=pen.figures,
    )


def scale_for(whole: Box, room: tuple[float, float]) -> float:
    """Return the length on paper of a metre of a frame that is to fit the room with its dimensions."""
    return min((room[0] - _BORDER) / whole.width, (room[1] - _BORDER) / whole.height, _GREATEST_SCALE)


def extent_of(frame: DrawnFrame) -> Box:
    """Return the box around all of a frame's members."""
    return Box.around(tuple(point for member in frame.members for point in member.outline))


def is_upright(member: DrawnMember) -> bool:
    """Tell whether a member's length runs up the wall rather than along it."""
    box, length = Box.around(member.outline), member.timber.length
    return abs(box.height - length) < abs(box.width - length)


def opening_name(number: int) -> str:
    """Return the name of a frame's rough opening, counting from 1."""
    return f"RO{number}"


def _is_level(member: DrawnMember) -> bool:
    """Tell whether a member lies level above the foot of the frame, so that its height must be given."""
    foot = Box.around(member.outline).bottom
    return foot > 0 and not is_upright(member) and sum(y == foot for _, y in member.outline) > 1


class _Pen:
    """A pen draws dimensions at one scale. The foot of the frame's left end is the origin of the paper."""

    def __init__(self, scale: float, measures: Measures) -> None:
        self.scale, self.measures = scale, measures
        self.rules: list[Sequence[Point]] = []
        self.figures: list[Label] = []

    def on_paper(self, points: Sequence[Point]) -> Outline:
        return tuple((x * self.scale, 0 - y * self.scale) for x, y in points)

    def running(self, distances: set[float]) -> None:
        """Write distances from the left end below the frame."""
        stops = self._stops(distances)
        for (text, x), moved in zip(stops.items(), spread(list(stops.values())), strict=True):
            self.rules.append([(x, 5), (x, _STEM / 3), (moved, _STEM - 8), (moved, _STEM)])
            self.figures.append(Label(text, moved, _STEM + 5 + length_of(text) / 2, is_turned=True))

    def levels(self, heights: set[float], right: float) -> None:
        """Write heights above the foot to the right of the frame."""
        stops, x = self._stops(heights), right * self.scale
        places = spread(list(stops.values()))
        # A crowd of low levels is lifted clear of the running dimensions.
        lift = max(0.0, -min(places, default=0.0))
        for (text, y), place in zip(stops.items(), places, strict=True):
            moved = -place - lift
            self.rules.append([(x + 5, -y), (x + _STEM / 3, -y), (x + _STEM - 8, moved), (x + _STEM, moved)])
            self.figures.append(Label(text, x + _STEM + 5 + length_of(text) / 2, moved))

    def overall(self, whole: Box, taken: Area) -> None:
        """Write the frame's length above all else, and its height to the left."""
        [(right, top)] = self.on_paper([(whole.right, whole.top)])
        x, y = taken.left - LINE, min([taken.top, *(label.area.top for label in self.figures)]) - LINE
        self.rules += [[(0, y), (right, y)], [(x, 0), (x, top)]]
        self.rules += [[(end, y - 8), (end, y + LINE - 6)] for end in (0, right)]
        self.rules += [[(x - 8, end), (x + LINE - 6, end)] for end in (0, top)]
        self.rules += [[(a - 7, b + 7), (a + 7, b - 7)] for a, b in ((0, y), (right, y), (x, 0), (x, top))]
        length, height = map(self.measures.length, (whole.width, whole.height))
        self.figures.append(Label(length, right / 2, y - LINE * 0.8))
        self.figures.append(
            Label(height, x - LINE * 0.8, min(top / 2, -length_of(height) / 2), is_turned=True)
        )

    def _stops(self, distances: set[float]) -> dict[str, float]:
        """Return the rising distances on the paper, by their figures. Two that read the same are one."""
        return {self.measures.length(each): each * self.scale for each in sorted(distances)}


def _marked(frame: DrawnFrame, pen: _Pen) -> Marker:
    """Return the labels of the openings and the members. Members that hide one another share a label."""
    marker = Marker([pen.on_paper(member.outline) for member in frame.members])
    for number, opening in enumerate(frame.openings, start=1):
        box, outline, name = Box.around(opening), pen.on_paper(opening), opening_name(number)
        width, height = map(pen.measures.length, (box.width, box.height))
        wordings = [name, f"{width} × {height}"], [name, width, f"× {height}"], [name]
        if not any(marker.write_in(outline, lines) for lines in wordings):
            marker.point_at(outline, name, is_upright=False)
    plies: dict[Outline, list[DrawnMember]] = defaultdict(list)
    for member in frame.members:
        plies[member.outline].append(member)
    # A short piece has the fewest places for its mark, so it chooses first.
    for members in sorted(plies.values(), key=lambda members: members[0].timber.length):
        counts = Counter(printable(member.mark) for member in members)
        text = " + ".join(mark if count == 1 else f"({count}) {mark}" for mark, count in counts.items())
        outline = pen.on_paper(members[0].outline)
        if not marker.write_in(outline, [text]):
            marker.point_at(outline, text, is_upright(members[0]))
    return marker
