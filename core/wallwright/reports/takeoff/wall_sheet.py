"""The sheet from which one frame is built: its elevation, its cut list and its rough openings."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from wallwright.framing.members import Box
from wallwright.quantities.drawings import DrawnFrame, DrawnMember, Timber
from wallwright.reports.measures import Measures
from wallwright.reports.takeoff.elevation import Elevation, elevation_of, extent_of, is_upright, opening_name
from wallwright.reports.takeoff.tables import NO_MATERIAL

# Tables of this many rows fit below the drawing. With more, they are set smaller.
_ROOMY_ROWS = 15
_LIES = {"near": "at the near face", "middle": "between the faces", "far": "at the far face"}


class CutRow(NamedTuple):
    """A CutRow is one line of a frame's cut list, as it is shown."""

    mark: str
    pieces: int
    section: str
    length: str
    use: str


class WallSheet(NamedTuple):
    """A WallSheet is one printed page. Its cut list is set in two `columns`, at `zoom` times the usual size."""

    name: str
    frame: DrawnFrame
    size: str
    material: str | None
    elevation: Elevation
    columns: list[list[CutRow]]
    openings: list[list[str]]
    zoom: float


def sheet_of(number: int, frame: DrawnFrame, measures: Measures) -> WallSheet:
    """Return the sheet of a frame. Where all its members are of one material, the heading names that."""
    materials = {member.timber.material or NO_MATERIAL for member in frame.members}
    rows = list(_cut_rows(frame, measures, names_material=len(materials) > 1))
    half = math.ceil(len(rows) / 2)
    whole = extent_of(frame)
    openings = [
        [opening_name(n), *map(measures.length, (box.width, box.height, box.left, box.bottom))]
        for n, box in enumerate(map(Box.around, frame.openings), start=1)
    ]
    return WallSheet(
        name=f"W{number}",
        frame=frame,
        size=f"{measures.length(whole.width)} × {measures.length(whole.height)} {measures.size_unit}".strip(),
        material=min(materials) if len(materials) == 1 else None,
        elevation=elevation_of(frame, measures),
        columns=[column for column in (rows[:half], rows[half:]) if column],
        openings=openings,
        zoom=round(min(1.0, _ROOMY_ROWS / max(half, len(openings)) * 1.3), 2),
    )


def in_order_of_marks(mark: str) -> tuple[str, int, str]:
    """Return a key that sorts S2 before S10."""
    return mark.rstrip("0123456789"), len(mark), mark


def _cut_rows(frame: DrawnFrame, measures: Measures, names_material: bool) -> Iterator[CutRow]:
    groups: dict[tuple[str, Timber], list[DrawnMember]] = defaultdict(list)
    for member in sorted(frame.members, key=lambda member: in_order_of_marks(member.mark)):
        groups[member.mark, member.timber].append(member)
    for (mark, (material, section, length)), members in groups.items():
        uses = [material or NO_MATERIAL] if names_material else []
        uses += sorted({member.role for member in members if member.role})
        uses += dict.fromkeys(note for member in members for note in _notes(member, measures))
        yield CutRow(
            mark, len(members), measures.section(section, material), measures.size(length), ", ".join(uses)
        )


def _notes(member: DrawnMember, measures: Measures) -> Iterator[str]:
    """Yield what must be done to a member besides cutting it square, and where it lies in the frame's depth."""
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
