"""Sets out a stud wall. The most important members are placed first, and each takes the room that is left."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from wallwright.framing import openings
from wallwright.framing.backers import place_backers
from wallwright.framing.elevation import Elevation, pieces_without, tidied
from wallwright.framing.laps import lapped, without_laps
from wallwright.framing.members import Box, Member, Role
from wallwright.framing.openings import Caution, Opening, beside, reaching
from wallwright.framing.plates import chords, is_steep, line_of, place_plates, spliced
from wallwright.framing.space import Space
from wallwright.geometry.axes import Line
from wallwright.geometry.regions import Region, polygons_of, regions_of
from wallwright.geometry.tolerance import NOISE
from wallwright.settings.framing import MM, FramingSettings


@dataclass(frozen=True)
class Layout:
    """A Layout holds a frame's members and the bays between them, which fill the outline less its voids."""

    members: tuple[Member, ...] = ()
    bays: tuple[Region, ...] = ()
    cautions: tuple[Caution, ...] = ()


def lay_out(elevation: Elevation, settings: FramingSettings) -> Layout:
    """Return the frame for a wall, with cautions about the openings that an engineer should look at."""
    given, t = elevation, settings.thickness
    elevation = tidied(without_laps(given))
    if elevation.outline.is_empty:
        return Layout()
    voids = openings.welded_voids(elevation.voids, t)
    space = Space(elevation.outline, voids, shortest=t)
    found = openings.openings_in(elevation, voids, settings)
    large = [opening for opening in found if opening.jacks]

    _place_posts(space, elevation, t)
    place_plates(space, settings)
    for opening in large:
        openings.place_lintel(space, opening, settings)
    for opening in large:
        openings.place_jacks(space, opening, t)
    for opening in large:
        openings.place_sills(space, opening, settings)
    _place_end_studs(space, settings)
    for opening in large:
        openings.place_kings(space, opening, t)
    place_backers(space, elevation, t)
    _place_studs(space, elevation, large, settings)
    for opening in found:
        if not opening.jacks:
            openings.place_sills(space, opening, settings)
    for height in _noggin_rows(space.box, elevation.origin[1], settings):
        space.place(filter(_is_worth_cutting, space.level(Role.NOGGIN, height - t / 2, t)))

    members = lapped(space.members, elevation)
    if members is None:
        # The laps were made for other plates, so they are steps like any other.
        return lay_out(replace(given, gaps=(), tongues=()), settings)
    cautions = (Caution(trouble, opening.box) for opening in found for trouble in opening.troubles)
    cuts = [x for gap in elevation.gaps for x in (gap.left, gap.right)]
    return Layout(tuple(spliced(members, settings, cuts)), _bays(elevation, space.members), tuple(cautions))


def multiples(origin: float, step: float, low: float, high: float) -> list[float]:
    """Return the points of a grid, `step` apart from `origin`, that lie strictly between `low` and `high`."""
    first, last = math.floor((low - origin + NOISE) / step) + 1, math.ceil((high - origin - NOISE) / step)
    return [origin + n * step for n in range(first, last)]


def _place_posts(space: Space, elevation: Elevation, t: float) -> None:
    """Fill each piece of wall that is too short for two studs with one solid post."""
    for piece in polygons_of(elevation.outline):
        box = Box(*piece.bounds)
        if box.width < 2 * t - NOISE:
            space.place(reaching(space.upright(Role.POST, box.left, box.width), box.bottom, box.top))


def _place_end_studs(space: Space, settings: FramingSettings) -> None:
    """Place studs at each end, and on both sides of each step, where a plate would end in the air."""
    t = settings.thickness
    steep = sorted(filter(is_steep, chords(space.boundary, settings.spacing)), key=lambda e: -math.dist(*e))
    steps = []
    for edge in steep:
        box, side = Box.around(edge), 1 if edge[1][1] < edge[0][1] else -1
        if box.width < t / 4:
            runs = beside(space, Role.END_STUD, box.right if side > 0 else box.left, side, t)
            space.place(
                reaching(runs, box.bottom, box.top + NOISE)
                or reaching(runs, box.bottom - 3 * t, box.top + 3 * t)
            )
            steps.append((box, side))
        else:
            line = line_of(edge)
            space.place(space.fit(Role.END_STUD, Line(line.at(-t), line.heading, line.length + 2 * t), t))
    for box, side in steps:
        runs = beside(space, Role.STUD, box.left if side > 0 else box.right, -side, t)
        space.place(reaching(runs, box.bottom - 3 * t, box.top + 3 * t))


def _place_studs(space: Space, elevation: Elevation, large: list[Opening], settings: FramingSettings) -> None:
    """Place the common studs on the grid. Those above or below a large opening become cripples."""
    t, origin = settings.thickness, elevation.origin[0]
    if space.box.width <= settings.spacing + NOISE:
        return

    def with_role(stud: Member) -> Member:
        held = (opening.lintel.box if opening.lintel else opening.box for opening in large)
        return replace(stud, role=Role.CRIPPLE) if any(stud.box.apart(b)[0] < -NOISE for b in held) else stud

    centres = multiples(origin, settings.spacing, space.box.left - t / 2, space.box.right + t / 2)
    for centre in centres:
        space.place(map(with_role, space.upright(Role.STUD, centre - t / 2, t)))
    for centre in centres:
        is_joint = abs(math.remainder(centre - origin, settings.sheet_width)) < NOISE
        for face in space.plumb_faces(centre - t / 2, centre + t / 2):
            for side in (-1, 1):
                bare_joint = is_joint and side * (centre - face.left) > -NOISE
                space.place(map(with_role, _stand_ins(space, face, side, bare_joint, settings)))


def _stand_ins(
    space: Space, face: Box, side: int, bare_joint: bool, settings: FramingSettings
) -> list[Member]:
    """Return studs to stand tight against a face that has pushed a stud off the grid.

    They are needed only if the bay would be too wide, or a sheet's edge would have no stud behind it.
    """
    t = settings.thickness
    runs = reaching(beside(space, Role.STUD, face.left, side, t), face.bottom, face.top)
    if bare_joint or not runs:
        return runs
    wide = beside(space, Role.STUD, face.left, side, settings.spacing - t + 10 * NOISE)
    return [run for run in runs if reaching(wide, run.box.bottom, run.box.top)]


def _noggin_rows(box: Box, base: float, settings: FramingSettings) -> Iterator[float]:
    """Yield the heights of the rows of noggins.

    There is one behind each level joint of the sheets, and more are spread evenly between as the spacing
    asks.
    """
    joints = multiples(base, settings.sheet_height, box.bottom, box.top)
    yield from joints
    if settings.noggin_spacing_mm:
        for low, high in pairwise([box.bottom, *joints, box.top]):
            count = math.ceil((high - low - NOISE) / (settings.noggin_spacing_mm * MM))
            yield from (low + (high - low) * n / count for n in range(1, count))


def _is_worth_cutting(noggin: Member) -> bool:
    """Return whether the noggin is neither a scrap nor a long wedge along a gentle slope."""
    first, last = noggin.short_points
    return last - first >= max(2 * noggin.thickness, noggin.length - 4 * noggin.thickness)


def _bays(elevation: Elevation, members: list[Member]) -> tuple[Region, ...]:
    import shapely

    taken = [*elevation.voids, *(shapely.Polygon(member.outline) for member in members)]
    return tuple(bay for piece in pieces_without(elevation.outline, taken) for bay in regions_of(piece))
