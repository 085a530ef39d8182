"""The sheet from which one frame is built: its elevation, its cut list and its rough openings."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import shapely

from wallwright.framing.members import Box
from wallwright.quantities.drawings import DrawnFrame, DrawnMember, Timber
from wallwright.reports.escaping import printable
from wallwright.reports.measures import Measures
from wallwright.reports.takeoff.elevation import (
    Elevation,
    elevation_of,
    extent_of,
    is_upright,
    opening_name,
    scale_for,
)
from wallwright.reports.takeoff.lettering import EM, length_of
from wallwright.reports.takeoff.tables import NO_MATERIAL

# What both A4 and Letter leave for the drawing and the tables, in tenths of a millimetre.
_WIDTH, _HEIGHT = 2540, 1540
# The tables take at most this share of the sheet's height below the drawing, or of its width beside it.
_SHARE = 0.55
_ROW, _GUTTER = 1.55 * EM, 2 * EM
_MOST_COLUMNS = 4
_LONGEST_NAME = 48
# A member may reach this many metres into an opening.
_GRAZE = 0.003
_LIES = {"near": "at the near face", "middle": "between the faces", "far": "at the far face"}

# A schedule's first row holds its headings.
Schedule = Sequence[Sequence[str]]


class Arrangement(NamedTuple):
    """An Arrangement sets the cut list in columns of so many `rows`, beside the drawing or below it.

    The tables are set at `zoom` times their usual size, and leave `room` for the drawing.
    """

    is_beside: bool
    rows: int
    zoom: float
    room: tuple[float, float]


class WallSheet(NamedTuple):
    """A WallSheet is one printed page. The rough openings follow the last column of the cut list.

    `obstructed` names the openings through which a member runs.
    """

    name: str
    frame: DrawnFrame
    size: str
    material: str | None
    elevation: Elevation
    columns: Sequence[Schedule]
    openings: Schedule
    obstructed: Sequence[str]
    arrangement: Arrangement


def sheet_of(number: int, frame: DrawnFrame, measures: Measures) -> WallSheet:
    """Return the sheet of a frame. Where all its members are of one material, the heading names that."""
    materials = {member.timber.material or NO_MATERIAL for member in frame.members}
    headings = ["Mark", "Count", measures.heading("Section"), measures.heading("Length"), "Use"]
    cuts = list(_cut_rows(frame, measures, names_material=len(materials) > 1))
    openings, whole = _openings(frame, measures), extent_of(frame)
    best = max(
        _arrangements([headings, *cuts], openings),
        key=lambda each: scale_for(whole, each.room) * each.zoom**3,
    )
    return WallSheet(
        name=f"W{number}",
        frame=frame,
        size=f"{measures.length(whole.width)} × {measures.length(whole.height)} {measures.size_unit}".strip(),
        material=min(materials) if len(materials) == 1 else None,
        elevation=elevation_of(frame, measures, best.room),
        columns=[[headings, *cuts[first : first + best.rows]] for first in range(0, len(cuts), best.rows)],
        openings=openings,
        obstructed=list(_obstructed(frame)),
        arrangement=best,
    )


def in_order_of_marks(mark: str) -> tuple[str, int, str]:
    """Return a key that sorts S2 before S10."""
    return mark.rstrip("0123456789"), len(mark), mark


def _arrangements(cuts: Schedule, openings: Schedule) -> Iterator[Arrangement]:
    """Yield each way to fit the tables onto the sheet, the simplest first."""
    count, column = len(cuts) - 1, max(_width_of(cuts), _width_of(openings))
    spare = len(openings) + 1 if openings else 0
    for columns, is_beside in product(range(1, _MOST_COLUMNS + 1), (False, True)):
        rows = math.ceil((count + spare) / columns)
        last = (count - 1) % rows + 1
        width, height = math.ceil(count / rows) * column, _ROW * (1 + max(min(rows, count), last + spare))
        if is_beside:
            zoom = min(1.0, _SHARE * _WIDTH / width, _HEIGHT / height)
            yield Arrangement(True, rows, zoom, (_WIDTH - zoom * width, _HEIGHT))
        else:
            zoom = min(1.0, _WIDTH / width, _SHARE * _HEIGHT / height)
            yield Arrangement(False, rows, zoom, (_WIDTH, _HEIGHT - zoom * height))


def _width_of(schedule: Schedule) -> float:
    return _GUTTER + sum(EM + max(map(length_of, column)) for column in zip(*schedule, strict=True))


def _openings(frame: DrawnFrame, measures: Measures) -> Schedule:
    rows = [
        [opening_name(number), *map(measures.length, (box.width, box.height, box.left, box.bottom))]
        for number, box in enumerate(map(Box.around, frame.openings), start=1)
    ]
    return [["Rough opening", "Width", "Height", "From left", "Sill"], *rows] if rows else []


def _obstructed(frame: DrawnFrame) -> Iterator[str]:
    members = [shapely.polygons(member.outline) for member in frame.members if frame.openings]
    for number, opening in enumerate(frame.openings, start=1):
        if shapely.intersects(shapely.polygons(opening).buffer(-_GRAZE), members).any():
            yield opening_name(number)


def _cut_rows(frame: DrawnFrame, measures: Measures, names_material: bool) -> Iterator[list[str]]:
    groups: dict[tuple[str, Timber, tuple[str, ...]], list[DrawnMember]] = defaultdict(list)
    for member in sorted(frame.members, key=lambda member: in_order_of_marks(member.mark)):
        groups[member.mark, member.timber, tuple(_notes(member, measures))].append(member)
    for (mark, (material, section, length), notes), members in groups.items():
        roles = ", ".join(sorted({member.role for member in members if member.role}))
        names = [material or NO_MATERIAL, roles] if names_material else [roles]
        use = ", ".join([*map(_shortened, filter(None, names)), *notes])
        yield [mark, str(len(members)), measures.section(section, material), measures.size(length), use]


def _shortened(name: str) -> str:
    name = printable(name)
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def _notes(member: DrawnMember, measures: Measures) -> Iterator[str]:
    """Yield what a member needs besides square cuts, and where it lies in the frame's depth."""
    edges = [(x1 - x0, y1 - y0) for (x0, y0), (x1, y1) in pairwise([*member.outline, member.outline[0]])]
    grain = min(edges, key=lambda edge: abs(math.hypot(*edge) - member.timber.length))
    turns = (math.degrees(math.atan2(y, x) - math.atan2(grain[1], grain[0])) % 180 for x, y in edges)
    # A saw's scale reads 0 for a square cut.
    bevels = sorted({round(2 * abs(turn - 90)) / 2 for turn in turns} - {0, 90})
    if bevels:
        yield f"cut at {' and '.join(f'{bevel:g}°' for bevel in bevels)}"
    elif len(edges) > 4:
        yield "notched"
    box = Box.around(member.outline)
    for x, y in member.holes:
        yield f"hole at {measures.size(y - box.bottom if is_upright(member) else x - box.left)}"
    if member.lie:
        yield _LIES[member.lie]
