"""The holes that an exporter has cut into a wall's body already, which its gross quantities include."""

from collections.abc import Iterator, Sequence

import numpy as np

from wallwright.geometry import volumes
from wallwright.geometry.areas import Facets, elevation_of, seen_in_elevation
from wallwright.geometry.axes import Axis, Line, band
from wallwright.geometry.legs import legs_of
from wallwright.geometry.tolerance import Tolerance
from wallwright.geometry.volumes import Volume

# Faces that were meant to coincide, such as the facets of a curve, lie no further apart, in metres.
_PLAY = 0.001


def holes_in(body: Volume, openings: Sequence[Volume], axis: Axis, tolerance: Tolerance) -> Volume:
    """Return what would fill the body's holes: those where an opening stands, and any that it surrounds."""
    may_surround = _has_loop(body)
    if not (openings or may_surround):
        return volumes.joined([])
    facets = Facets(volumes.mesh_of(body), axis, tolerance)
    fillings = _surrounded(body, facets) if may_surround else []
    if openings:
        outline = _outline(body, facets)
        within = (opening ^ outline for opening in openings)
        fillings += [_deepened(each, body, outline, facets) for each in within if _is_cut_from(body, each)]
    return volumes.joined(fillings)


def _deepened(opening: Volume, body: Volume, outline: Volume, facets: Facets) -> Volume:
    """Return the opening from face to face if the hole goes right through, since its shape may be thinner."""
    (low, high), line = facets.main_faces, facets.axis
    if not isinstance(line, Line):
        return opening
    _, _, back, _, _, front = seen_in_elevation(opening, line).bounding_box()
    if front - back > high - low - _PLAY:
        return opening
    shadow = seen_in_elevation(opening, line).project().extrude(high - low).translate((0, 0, -high))
    through = shadow.transform(np.array(elevation_of(line)[:3])) ^ outline
    return opening if volumes.is_thicker(through ^ body, _PLAY) else through


def _has_loop(volume: Volume) -> bool:
    """Tell whether the volume surrounds a hole. Each further lump lowers its genus by one."""
    return bool(volume.genus() + len(volume.decompose()) > 1)


def _turns_off(body: Volume, axis: Axis) -> bool:
    """Tell whether the body has a leg or a curve that the axis does not follow."""
    return legs_of(body.project().simplify(1e-6).to_polygons(), axis, trusts_axis=True).turn


def _is_cut_from(body: Volume, opening: Volume) -> bool:
    """Tell whether the body lacks the opening's space because that has been cut out of it."""
    shared = opening ^ body
    if 2 * shared.volume() >= opening.volume():
        return False
    if not volumes.is_thicker(shared, _PLAY):
        return bool(opening.min_gap(body, 2 * _PLAY) <= _PLAY)
    # An opening that is yet to be subtracted is also mostly empty where it rises above a step of the top.
    lintel = (opening - body).translate((0, 0, 2 * _PLAY)) ^ body
    return volumes.is_thicker(lintel, _PLAY)


def _surrounded(body: Volume, facets: Facets) -> list[Volume]:
    """Return fillings for the holes that go through the body and are closed all round."""
    pockets, line = list(_pockets(body)), facets.axis
    if not isinstance(line, Line) or _turns_off(body, line):
        return [each for each in pockets if _has_loop(body ^ _box_round(each))]
    seen = _seen_through(body, line, *facets.main_faces)
    # A splayed reveal hides a part of its hole, and a core that runs along the wall is no hole.
    return [seen, *(each for each in pockets if volumes.has_substance(each ^ seen))]


def _seen_through(body: Volume, line: Line, low: float, high: float) -> Volume:
    """Return the space between two distances in which the body's elevation shows a hole."""
    import shapely

    rings = map(shapely.LinearRing, seen_in_elevation(body, line).project().to_polygons())
    holes = (shapely.make_valid(shapely.Polygon(ring)) for ring in rings if not ring.is_ccw)
    return volumes.joined(
        volumes.prism(hole, -high, -low, elevation_of(line))
        for hole in holes
        if hole.area > 1e-4 and high > low
    )


def _pockets(body: Volume) -> Iterator[Volume]:
    """Yield each empty space that has the body above it and below it, whatever the body's plan."""
    _, _, bottom, _, _, top = body.bounding_box()
    whole = _over_plan(body)
    for piece in (_over_plan(body, inset=_PLAY) - body).decompose():
        _, _, sill, _, _, head = piece.bounding_box()
        if sill > bottom + _PLAY and head < top - _PLAY and piece.volume() > 1e-6:
            shifts = ((x * _PLAY, y * _PLAY, 0) for x in (-2, 2) for y in (-2, 2))
            yield volumes.joined(map(piece.translate, shifts)) ^ whole


def _over_plan(body: Volume, inset: float = 0.0) -> Volume:
    """Return the space over the body's plan, from its foot to its top."""
    import manifold3d

    _, _, bottom, _, _, top = body.bounding_box()
    plan = body.project().simplify(1e-7)
    plan = plan.offset(-inset, manifold3d.JoinType.Miter) if inset else plan
    return plan.extrude(top - bottom).translate((0, 0, bottom))


def _box_round(volume: Volume) -> Volume:
    import manifold3d

    low, high = np.reshape(volume.bounding_box(), (2, 3))
    return manifold3d.Manifold.cube(tuple(high - low + 4 * _PLAY)).translate(tuple(low - 2 * _PLAY))


def _outline(body: Volume, facets: Facets) -> Volume:
    """Return the space between the body's faces, up to its top and down to its foot."""
    import manifold3d

    points, (low, high) = facets.mesh.points, facets.main_faces
    bottom, top = points[:, 2].min(), points[:, 2].max()
    # An opening at the very end leaves no corner of the body at the foot, or at a level top.
    is_level = (facets.corners[:, :, 2].min(axis=1) > top - _PLAY).any()
    levels = (bottom, top) if is_level else (bottom,)
    corners = [np.column_stack([points[:, :2], np.full(len(points), level)]) for level in levels]
    hull = manifold3d.Manifold.hull_points(np.concatenate([points, *corners]))
    if high <= low or _turns_off(body, facets.axis):
        return hull ^ _over_plan(body)
    along = [facets.axis.along((x, y)) for x, y, _ in points.tolist()]
    strip = band(facets.axis, low, high, (min(along) - 1, max(along) + 1))
    return hull ^ volumes.prism(strip, bottom - 1, top + 1)
