"""Measures a wall's frames as they are seen from one side, whichever program made them."""

from collections.abc import Iterator, Sequence
from statistics import median_low
from typing import NamedTuple

import numpy as np

from wallwright.elements.element import Wall, element_of
from wallwright.elements.layers import Span
from wallwright.elements.parts import Part
from wallwright.elements.tilted import Tilted
from wallwright.framing.members import Box
from wallwright.geometry import volumes
from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.regions import Shape, polygons_of, welded
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.transforms import Array, transformed
from wallwright.geometry.volumes import Volume
from wallwright.ifc.entities import is_a
from wallwright.quantities.blanks import blanks_of_member
from wallwright.quantities.drawings import Lie, Outline
from wallwright.quantities.lumber import MEMBER_CLASSES, Blank, blank_for

# Outlines are kept to a tenth of a millimetre, as the lengths of the cut list are.
_GRAIN = 1e-4
# A member may fall short of a face of its frame by this much, and still be flush with it.
_FLUSH = 0.003
# Studs stand at most 625 mm apart, and a lower gap than this lets nobody through or see out.
_WIDEST_BAY, _LOWEST_OPENING = 0.65, 0.3


class SeenMember(NamedTuple):
    """A SeenMember is a member's blank, and where the member stands in the elevation."""

    blank: Blank
    outline: Outline
    lie: Lie | None
    holes: tuple[Point, ...]


class SeenFrame(NamedTuple):
    """A SeenFrame holds the members of one layer of a wall, and the rough openings between them."""

    members: tuple[SeenMember, ...]
    openings: tuple[Outline, ...]
    caveats: tuple[str, ...]


class _Member(NamedTuple):
    part: Part
    blank: Blank
    shape: Shape
    span: Span


def frames_of(wall: Wall) -> list[SeenFrame]:
    """Return a frame for each layer that has members, the nearest first. The axis runs from left to right."""
    if not any(part.is_a(*MEMBER_CLASSES) and part.has_body for part in wall.substance):
        return []
    layers = (
        [part for part in each.parts if is_a(part.entity, *MEMBER_CLASSES)] for each in wall.part_layers
    )
    return [_frame(wall, parts) for parts in layers if parts]


def _frame(wall: Wall, parts: Sequence[Part]) -> SeenFrame:
    import shapely

    members = [
        _Member(part, blank_for(part, sides), *_silhouette(wall, solids))
        for part in parts
        for solids, sides in _members_in(part.solids)
    ]
    left, foot, right, top = shapely.total_bounds([member.shape for member in members]).tolist()
    span = min(member.span[0] for member in members), max(member.span[1] for member in members)
    box, origin = shapely.box(left, foot, right, top), (left, foot)
    voided = _voided(wall, span, [solid for part in parts for solid in part.solids]) & box
    modelled = [each for each in polygons_of(voided) if 2 * each.area > _FLUSH * each.length]
    gaps = [] if modelled else _framed_gaps([member.shape for member in members], box)
    seen = (
        SeenMember(m.blank, _outline(m.shape, origin), _lie(m.span, span), _holes(wall, m, origin))
        for m in members
    )
    caveats = []
    if gaps:
        caveats.append("The model gives this wall no openings, so they are read from the gaps in its frame.")
    if not isinstance(wall.axis, Line):
        caveats.append("The wall is not straight, and is drawn unrolled along its axis.")
    return SeenFrame(
        tuple(seen), tuple(sorted(_outline(each, origin) for each in modelled + gaps)), tuple(caveats)
    )


def _members_in(solids: Sequence[Solid]) -> Iterator[tuple[Sequence[Solid], tuple[float, ...]]]:
    """Yield the solids and the sides of each member that one part stands for."""
    blanks = blanks_of_member(solids)
    if len(blanks) > len(solids):
        solids = [Solid(volumes.mesh_of(lump)) for lump in volumes.pieces_of(volumes.volume_of(solids[0]))]
    yield from zip([[solid] for solid in solids] if blanks[1:] else [solids], blanks, strict=True)


def _unrolled(wall: Wall, points: Array) -> Array:
    """Return each point's distance along the wall's axis, its height, and its distance toward the viewer."""
    axis = wall.axis
    if isinstance(wall.stacking, Tilted):
        points = transformed(wall.stacking.righting, points)
    return np.array([(axis.along((x, y)), z, -axis.across((x, y))) for x, y, z in points.tolist()])


def _shadow(wall: Wall, volume: Volume) -> Shape:
    return volumes.shadow_of(volume.warp_batch(lambda points: _unrolled(wall, np.asarray(points))))


def _silhouette(wall: Wall, solids: Sequence[Solid]) -> tuple[Shape, Span]:
    """Return a member's shape in the elevation, and how far from the axis it lies."""
    import shapely

    base = solids[0].base
    points = _unrolled(wall, np.concatenate([solid.base.points for solid in solids]))
    span = -float(points[:, 2].max()), -float(points[:, 2].min())
    if len(solids) == 1 and not solids[0].cuts and isinstance(base, Extrusion):
        # A profile that is seen from its edge, such as a channel's, shows no hollow either.
        is_edge_on = abs(base.transform[:3, 2] @ wall.stacking.normal) < 1e-6
        if is_edge_on or base.profile.is_convex_polygon:
            return shapely.convex_hull(shapely.linestrings(points[:, :2])), span
    lumps = polygons_of(_shadow(wall, volumes.union_of(solids)))
    return lumps[0] if len(lumps) == 1 else shapely.convex_hull(shapely.multipolygons(lumps)), span


def _voided(wall: Wall, span: Span, solids: Sequence[Solid]) -> Shape:
    """Return what the wall's openings take from a frame. A niche in another layer takes nothing."""
    voids = wall.opening_shapes()
    if not voids:
        return welded([], _GRAIN)
    skin = min(_FLUSH, (span[1] - span[0]) / 4)
    band = wall.stacking.band((span[0] + skin, span[1] - skin), solids)
    cuts = (void.volume ^ band for void in voids)
    return welded([_shadow(wall, cut) for cut in cuts if not cut.is_empty()], _GRAIN)


def _framed_gaps(members: Sequence[Shape], box: Shape) -> list[Shape]:
    """Return the gaps that are framed as openings: wider than a bay, between studs, and under a head."""
    spaces = polygons_of(box - welded(members, _FLUSH))
    boxes = [Box(*space.bounds) for space in spaces]
    whole, ceiling = Box(*box.bounds), max((each.top for each in boxes), default=0.0)
    bay = max(_WIDEST_BAY, 1.25 * median_low([each.width for each in boxes] or [0.0]))
    return [
        space
        for space, gap in zip(spaces, boxes, strict=True)
        if gap.width > bay and gap.height > _LOWEST_OPENING and space.area > 0.95 * gap.width * gap.height
        if gap.top < ceiling - _FLUSH and whole.left + _FLUSH < gap.left and gap.right < whole.right - _FLUSH
    ]


def _holes(wall: Wall, member: _Member, origin: Point) -> tuple[Point, ...]:
    import shapely

    assert member.part.entity
    openings = element_of(wall.survey, member.part.entity).openings
    voids = (void for opening in openings for void in wall.voids_of(opening))
    hulls = (
        shapely.multipoints(_unrolled(wall, void.solid.base.points)[:, :2]).convex_hull for void in voids
    )
    cuts = (hull & member.shape for hull in hulls)
    return tuple(sorted(_from(origin, cut.centroid.coords[0]) for cut in cuts if cut.area))


def _lie(member: Span, frame: Span) -> Lie | None:
    is_near, is_far = member[0] - frame[0] < _FLUSH, frame[1] - member[1] < _FLUSH
    if is_near and is_far:
        return None
    return "near" if is_near else "far" if is_far else "middle"


def _outline(shape: Shape, origin: Point) -> Outline:
    """Return a polygon's corners in one fixed order, so that equal shapes have equal outlines."""
    ring = shape.exterior.simplify(_GRAIN)
    corners = [_from(origin, point) for point in ring.coords[:-1]]
    corners = list(_turning(corners if ring.is_ccw else corners[::-1])) or corners
    first = corners.index(min(corners))
    return (*corners[first:], *corners[:first])


def _turning(corners: list[Point]) -> Iterator[Point]:
    """Yield the corners at which the ring turns. Simplifying always keeps its first, even within an edge."""
    for number, (x, y) in enumerate(corners):
        (x0, y0), (x1, y1) = corners[number - 1], corners[(number + 1) % len(corners)]
        if abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) > _GRAIN * np.hypot(x1 - x0, y1 - y0):
            yield x, y


def _from(origin: Point, point: Sequence[float]) -> Point:
    # Half of a stud often ends in a 5, which noise would round either way.
    return round(point[0] - origin[0] + 1e-6, 4), round(point[1] - origin[1] + 1e-6, 4)
