"""The holes that an exporter has cut into a wall's body already, which its gross quantities include."""

from collections.abc import Sequence

import numpy as np

from wallwright.geometry import volumes
from wallwright.geometry.areas import Facets, elevation_of, seen_in_elevation
from wallwright.geometry.axes import Axis, Line, band
from wallwright.geometry.tolerance import Tolerance
from wallwright.geometry.volumes import Volume


def holes_in(body: Volume, openings: Sequence[Volume], axis: Axis, tolerance: Tolerance) -> Volume:
    """Return what would fill the body's holes: those where an opening stands, and any that it surrounds."""
    may_surround = isinstance(axis, Line) and (body.genus() != 0)
    if not (openings or may_surround):
        return volumes.joined([])
    facets = Facets(volumes.mesh_of(body), axis, tolerance)
    fillings = _surrounded(body, axis, *facets.main_faces) if isinstance(axis, Line) and may_surround else []
    if openings:
        outline = _outline(facets)
        # An opening that is yet to be subtracted is mostly full of the body.
        within = (opening ^ outline for opening in openings)
        fillings += [each for each in within if 2 * (each ^ body).volume() < each.volume()]
    return volumes.joined(fillings)


def _surrounded(body: Volume, line: Line, low: float, high: float) -> list[Volume]:
    import shapely

    rings = map(shapely.LinearRing, seen_in_elevation(body, line).project().to_polygons())
    holes = (shapely.make_valid(shapely.Polygon(ring)) for ring in rings if not ring.is_ccw)
    return [
        volumes.prism(hole, -high, -low, elevation_of(line))
        for hole in holes
        if hole.area > 1e-4 and high > low
    ]


def _outline(facets: Facets) -> Volume:
    """Return the space between the body's main faces, up to its top and down to its foot."""
    import manifold3d

    points, (low, high) = facets.mesh.points, facets.main_faces
    if high <= low:
        return volumes.joined([])
    bottom, top = points[:, 2].min(), points[:, 2].max()
    # A doorway at the very end leaves no corner of the body down there.
    feet = np.column_stack([points[:, :2], np.full(len(points), bottom)])
    along = [facets.axis.along((x, y)) for x, y, _ in points.tolist()]
    strip = volumes.prism(band(facets.axis, low, high, (min(along) - 1, max(along) + 1)), bottom - 1, top + 1)
    return manifold3d.Manifold.hull_points(np.concatenate([points, feet])) ^ strip
