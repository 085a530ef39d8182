"""A wall as the framer sees it: an outline, the voids in it, and where other walls meet it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from wallwright.framing.members import Box
from wallwright.geometry.curves import Point
from wallwright.geometry.regions import Shape, grown, polygons_of
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Array

# Exporters round their numbers, so faces this close together are taken as one face.
SNAP = 5e-5
# A lower gap in the foot of a wall is a step in its sole plate, not a doorway.
_LOWEST_DOORWAY = 1.0


@dataclass(frozen=True)
class Elevation:
    """An Elevation is a wall seen from the side, with x along the wall and y upward.

    Studs and sheets are set out from `origin`. A junction is the end of another wall, as it shows on the face
    of this one, and an abutment is the end of another frame that touches this frame. `linings` are the
    outlines of the boards that are fixed to it. Where double top plates lap, the outline has `gaps` for the
    upper plates of other walls, and `tongues` by which its own runs across theirs.
    """

    outline: Shape
    voids: tuple[Shape, ...] = ()
    junctions: tuple[Box, ...] = ()
    origin: Point = (0.0, 0.0)
    abutments: tuple[Box, ...] = ()
    linings: tuple[Shape, ...] = ()
    gaps: tuple[Box, ...] = ()
    tongues: tuple[Box, ...] = ()


def tidied(elevation: Elevation) -> Elevation:
    """Return the elevation in a standard form, in which each opening is a void and no two voids touch.

    Holes and doorways in the outline become voids. A void with nothing above it becomes a notch.
    """
    import shapely

    outline, *voids = _snapped([elevation.outline, *elevation.voids])
    material = without(outline, voids)
    if material.is_empty:
        return replace(elevation, outline=material, voids=())
    whole = shapely.union_all([outline, *(gap for piece in polygons_of(outline) for gap in _gaps_in(piece))])
    holes = polygons_of(without(whole, [material]))
    notches = [hole for hole in holes if not _is_spanned(hole, material)]
    outline = without(whole, notches)
    outline, *voids = _snapped([outline, *(hole for hole in holes if hole not in notches)])
    return replace(elevation, outline=outline, voids=tuple(p for void in voids for p in polygons_of(void)))


def pieces_without(shape: Shape, others: Iterable[Shape]) -> list[Shape]:
    """Return the pieces of `shape` outside `others`, without the hairlines that rounding leaves."""
    import shapely

    cores = polygons_of(grown(shape, -SNAP).difference(shapely.union_all(grown(list(others), SNAP))))
    # A piece that touches itself at a point is no valid profile, so it stays a hair short of that.
    pieces = shapely.simplify(grown(cores, SNAP), NOISE / 10)
    pinched = shapely.minimum_clearance(pieces) < NOISE
    return [
        grown(core, 0.8 * SNAP) if is_pinched else piece
        for core, piece, is_pinched in zip(cores, pieces, pinched, strict=True)
    ]


def without(shape: Shape, others: Iterable[Shape]) -> Shape:
    """Return the result of `pieces_without` as one shape."""
    import shapely

    return shapely.union_all(pieces_without(shape, others))


def _gaps_in(piece: Shape) -> list[Shape]:
    """Return the holes and the doorways in a piece of the outline."""
    import shapely

    pockets = polygons_of(piece.convex_hull.difference(shapely.Polygon(piece.exterior)))
    return [*map(shapely.Polygon, piece.interiors), *(p for p in pockets if _is_doorway(p, piece))]


def _is_doorway(pocket: Shape, piece: Shape) -> bool:
    box, mouth = Box(*pocket.bounds), Box(*pocket.exterior.difference(piece.buffer(SNAP)).bounds)
    return box.height >= _LOWEST_DOORWAY and mouth.top < box.bottom + SNAP


def _is_spanned(hole: Shape, material: Shape) -> bool:
    """Return whether there is material right above the hole."""
    from shapely.affinity import translate

    return bool(translate(hole.buffer(-SNAP), 0, 20 * SNAP).intersects(material))


def _snapped(shapes: Iterable[Shape]) -> list[Shape]:
    import shapely

    def snap(points: Array) -> Array:
        return np.column_stack([_gathered(each) for each in points.T])

    snapped = shapely.transform(shapely.simplify(list(shapes), SNAP / 5), snap)
    return [shapely.MultiPolygon(polygons_of(shape)) for shape in shapely.make_valid(snapped)]


def _gathered(values: Array) -> Array:
    """Return the values, with each replaced by the least of those that are near it."""
    least: dict[float, float] = {}
    anchor = -np.inf
    for each in sorted(set(values.tolist())):
        if each - anchor >= SNAP:
            anchor = each
        least[each] = anchor
    return np.round([least[each] for each in values.tolist()], 8)
