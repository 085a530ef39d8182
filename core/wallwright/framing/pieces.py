"""Builds members, insulation and sheets as solids, in the coordinates of the elevation."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wallwright.framing.channels import Channel, channel_of, open_stretches
from wallwright.framing.elevation import SNAP, pieces_without, without
from wallwright.framing.layout import Layout
from wallwright.framing.lintels import plies_in
from wallwright.framing.members import STUDS, Box, Member, Role
from wallwright.framing.panels import Panel, Unframeable, block
from wallwright.framing.sheets import sheet_cells
from wallwright.geometry import volumes
from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Circle, Point
from wallwright.geometry.prisms import as_prism, as_solid, facets_of
from wallwright.geometry.regions import Region, grown, regions_of
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Transform, transform_at
from wallwright.geometry.volumes import Volume
from wallwright.settings.framing import MM, FramingSettings

# This is a share of the frame's depth. A wider hole would take too much of a stud's depth.
WIDEST_HOLE = 0.4
# In metres. No saw rips a thinner wedge, and nobody fills a thinner crack.
_THINNEST_WEDGE, _THINNEST_FILLER = 0.003, 0.001


@dataclass(frozen=True)
class Piece:
    """A Piece is one member, sheet or lump of insulation, with its solids.

    `transform` gives its own coordinates, whose z runs along a member and through anything else. `size` is a
    member's thickness, depth and length, or else a thickness, width and height. Pieces of the same size and
    `pattern` have the same shape.
    """

    role: Role
    solids: Sequence[Solid]
    transform: Transform
    size: tuple[float, float, float]
    pattern: Hashable = None
    holes: Sequence[Solid] = ()


def frame_pieces(
    panel: Panel, layout: Layout, base: float, settings: FramingSettings, is_joined: bool = False
) -> Iterator[Piece]:
    """Yield the members, corner posts and insulation that fill the panel.

    `base` is the height of the wall's foot, from which service holes are measured. A frame that `is_joined`
    must touch the next, so even a thin wedge at its end is of timber. Raises Unframeable.
    """
    drills = settings.service_holes and settings.hole_diameter_mm * MM <= WIDEST_HOLE * panel.depth
    gauge = settings.steel_gauge_mm * MM
    if panel.depth < 8 * gauge:
        raise Unframeable("it is too thin for steel of that gauge")
    members = layout.members
    if gauge:
        channels = [channel_of(each, members, panel.depth, settings.thickness, gauge) for each in members]
        built = [_steel_pieces(each, channels, panel) for each in channels]
    else:
        built = [_timber_pieces(each, panel, settings) for each in members]
    for member, pieces in zip(members, built, strict=True):
        holes = _holes(member, panel, layout, base, settings) if drills else []
        for piece in pieces:
            if piece.role != Role.INSULATION:
                yield replace(piece, holes=holes)
            elif settings.insulation:
                yield piece
    fillers: list[Volume] = []
    thinnest = _THINNEST_WEDGE if is_joined else settings.thickness / 2
    for trim in panel.trims:
        post, rest = ([], [trim]) if gauge else _corner_post(trim, panel, thinnest)
        yield from post
        fillers += (each for each in rest if volumes.is_thicker(each, _THINNEST_FILLER))
    if settings.insulation:
        yield from (_flat_piece(Role.INSULATION, bay, panel) for bay in layout.bays)
        yield from (_irregular_piece(Role.INSULATION, [as_solid(trim)], trim) for trim in fillers)


def sheet_pieces(panel: Panel, origin: Point, settings: FramingSettings) -> Iterator[Piece]:
    """Yield the sheets that cover the panel, set out from `origin`."""
    import shapely

    shadows = [volumes.shadow_of(trim) for trim in panel.trims]
    face = shapely.union_all([panel.core, *grown(shadows, 4 * NOISE)])
    for cell in sheet_cells(Box(*face.bounds), origin, settings):
        for outline in pieces_without(face.intersection(shapely.box(*cell)), []):
            if outline.area < _THINNEST_FILLER**2:  # a crumb that rounding has left at a corner
                continue
            near = [t for t, shadow in zip(panel.trims, shadows, strict=True) if shadow.intersects(outline)]
            if not near:
                yield from (_flat_piece(Role.SHEET, region, panel) for region in regions_of(outline))
                continue
            cutter = volumes.prism(outline, panel.back - 1, panel.back + panel.depth + 1)
            edges = [piece for trim in near for piece in volumes.pieces_of(trim ^ cutter)]
            flats = regions_of(without(panel.core.intersection(outline), []))
            yield from _sheet([_swept(region, panel) for region in flats], edges)


def _sheet(flats: list[Solid], edges: list[Volume]) -> Iterator[Piece]:
    """Yield a sheet with mitred or bevelled edges: as one extrusion if it can be, or else as several."""
    whole = volumes.joined([*map(volumes.volume_of, flats), *edges])
    # The tip of a bevel that reaches just past a joint of the sheets is nothing that anyone could hang.
    if flats or (edges and volumes.is_thicker(whole, _THINNEST_FILLER)):
        prism = as_prism(whole)
        yield _irregular_piece(
            Role.SHEET, [Solid(prism)] if prism else [*flats, *map(as_solid, edges)], whole
        )


def _timber(member: Member, panel: Panel) -> Piece:
    """Return a timber member as its section swept along it, or if bevelled as its side swept through it."""
    edge, thickness = member.edge, member.thickness
    transform, size = _transform_along(edge, panel), (thickness, panel.depth, member.length)
    outline = [(edge.along(point), edge.across(point)) for point in member.outline]
    if all(min(along, member.length - along) < NOISE for along, _ in outline):
        section = Region.within([(0, 0), (thickness, 0), (thickness, panel.depth), (0, panel.depth)])
        return Piece(member.role, [Solid(Extrusion(section, transform, member.length))], transform, size)
    side = Extrusion(Region.within(outline), transform[:, [2, 0, 1, 3]], panel.depth)
    return Piece(member.role, [Solid(side)], transform, size, _pattern(outline))


def _timber_pieces(member: Member, panel: Panel, settings: FramingSettings) -> Iterator[Piece]:
    """Yield a member in timber. A lintel is its plies, and the insulation between them."""
    if member.role != Role.LINTEL:
        yield _timber(member, panel)
        return

    def part_of_panel(start: float, end: float) -> Panel:
        return replace(panel, back=panel.back + start, depth=end - start)

    plies, gap = plies_in(panel.depth, settings.thickness)
    for start, end in plies:
        # A ply stands on edge, so its thickness runs through the wall.
        ply = _timber(member, part_of_panel(start, end))
        yield replace(ply, size=(end - start, member.thickness, member.length))
    if gap:
        yield _flat_piece(Role.INSULATION, Region.within(member.outline), part_of_panel(*gap))


def _steel_pieces(channel: Channel, channels: Sequence[Channel], panel: Panel) -> Iterator[Piece]:
    """Yield a member in steel, and the insulation in its hollow."""
    edge, member = channel.edge, channel.member
    if edge.length <= SNAP:
        return
    transform = _transform_along(edge, panel)
    for section in channel.sections:
        box = Box.around(tuple(each.start for each in section.outer))
        sides = (box.height, box.width) if member.role == Role.LINTEL else (box.width, box.height)
        solid = Solid(Extrusion(section, transform, edge.length))
        yield Piece(member.role, [solid], transform, (*sides, edge.length), round(section.area, 8))
    fills = [
        Solid(Extrusion(hollow, _transform_along(stretch, panel), stretch.length))
        for hollow in channel.hollows
        for stretch in open_stretches(channel, channels)
    ]
    if fills:
        size, volume = (panel.depth, member.thickness, edge.length), sum(each.base.volume for each in fills)
        yield Piece(Role.INSULATION, fills, transform, size, round(volume, 6))


def _transform_along(edge: Line, panel: Panel) -> Transform:
    (x, y), (dx, dy) = edge.start, edge.heading
    return np.array([[-dy, 0, dx, x], [dx, 0, dy, y], [0, 1, 0, panel.back], [0, 0, 0, 1.0]])


def _holes(stud: Member, panel: Panel, layout: Layout, base: float, settings: FramingSettings) -> list[Solid]:
    """Return a list of the stud's service hole.

    The list is empty if the hole would be near the stud's end, or would open onto the end of another member.
    """
    radius, height = settings.hole_diameter_mm * MM / 2, base + settings.hole_height_mm * MM
    bottom, top = stud.short_points
    if stud.role not in STUDS or not stud.is_upright or not bottom + 4 * radius < height < top - 4 * radius:
        return []
    bore = Box(stud.box.left - MM, height - radius, stud.box.right + MM, height + radius)
    if any(not other.is_upright and max(other.box.apart(bore)) < 0 for other in layout.members):
        return []
    transform = transform_at((bore.left, height, panel.back + panel.depth / 2), z=(1, 0, 0))
    return [Solid(Extrusion(Region(Circle((0.0, 0.0), radius).arc(0, 2 * np.pi)), transform, bore.width))]


def _corner_post(trim: Volume, panel: Panel, thinnest: float) -> tuple[list[Piece], list[Volume]]:
    """Split a trim into a corner post, if it is a mitre that can take one, and the volumes left over.

    The post is ripped to the mitre's shape, so that the sheets can be fixed to it.
    """
    left, bottom, back, right, top, front = trim.bounding_box()
    first, _, last, _ = panel.core.bounds
    is_at_end = right < first + SNAP or left > last - SNAP
    if not is_at_end or not thinnest < right - left < 2 * panel.depth:
        return [], [trim]
    corners, normals = facets_of(trim)
    foot = float(corners[normals[:, 1] < -0.01, :, 1].max(initial=bottom))
    head = float(corners[normals[:, 1] > 0.01, :, 1].min(initial=top))
    if head - foot <= right - left:
        return [], [trim]
    shaft = block(Box(left - 1, foot, right + 1, head), back - 1, front + 1)
    prism = as_prism(trim ^ shaft)
    if not prism:
        return [], [trim]
    transform = transform_at((right, foot, back), z=(0, 1, 0), x=(-1, 0, 0))
    size = right - left, front - back, head - foot
    post = Piece(Role.CORNER_POST, [Solid(prism)], transform, size, round(prism.volume, 5))
    return [post], volumes.pieces_of(trim - shaft)


def _flat_piece(role: Role, region: Region, panel: Panel) -> Piece:
    box = Box.around(tuple(edge.start for edge in region.outer))
    transform = transform_at((box.left, box.bottom, panel.back))
    own = region.mapped(lambda point: (point[0] - box.left, point[1] - box.bottom))
    is_rectangle = own.area > box.width * box.height - NOISE
    pattern = None if is_rectangle else _pattern([edge.start for edge in own.edges])
    size = panel.depth, box.width, box.height
    return Piece(role, [Solid(Extrusion(own, transform, panel.depth))], transform, size, pattern)


def _swept(region: Region, panel: Panel) -> Solid:
    return Solid(Extrusion(region, transform_at((0.0, 0.0, panel.back)), panel.depth))


def _irregular_piece(role: Role, solids: list[Solid], volume: Volume) -> Piece:
    left, bottom, back, right, top, front = volume.bounding_box()
    size = front - back, right - left, top - bottom
    return Piece(role, solids, transform_at((left, bottom, back)), size, round(volume.volume(), 6))


def _pattern(corners: list[Point]) -> Hashable:
    """Return a key for an outline that stays the same when the outline is shifted or flipped over."""
    points = np.array(corners)
    views = (points * flip for flip in ((1, 1), (1, -1), (-1, 1), (-1, -1)))
    return min(
        tuple(sorted(map(tuple, np.rint((v - v.min(axis=0)) * 1e4).astype(int).tolist()))) for v in views
    )
