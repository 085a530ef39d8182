"""Finding the stacking of a slab, a roof or a covering, from its solids and from what its usage says."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wallwright.elements.along_normal import AlongNormal
from wallwright.elements.folded import Folded
from wallwright.elements.layers import Usage, is_same_span, span_of
from wallwright.elements.stacking import Section, Stacking
from wallwright.geometry import volumes
from wallwright.geometry.folds import unfolded
from wallwright.geometry.leaning import face_normals
from wallwright.geometry.plates import normal_of
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.tolerance import Tolerance
from wallwright.geometry.transforms import IDENTITY, Array, Vector, X, inverse, transform_at, transformed

# More solids than this are a frame or tiles, and not the planes of a roof.
_MOST_SOLIDS = 100
_MOST_LAYERS = 12
# In metres. No cavity between two layers is wider.
_WIDEST_CAVITY = 1.0
_THICKEST_SKIRTING = 0.04


def stacking_by_usage(
    solids: Sequence[Solid], usage: Usage, up: Vector, tolerance: Tolerance, upright: Stacking | None
) -> Stacking:
    """Return the first stacking in which the usage's layers fit the solids, or else the one nearest to that.

    `upright` is where the usage of a covering counts, if that says AXIS1 or AXIS2.
    """
    layers, tried = span_of(usage.layers), []
    for stacking in _candidates(solids, up, tolerance, upright):
        section = Section(stacking, solids)
        if stacking.is_anchored and section.fits(layers):
            return stacking
        tried.append(section)

    def miss(section: Section) -> float:
        return abs((section.span[1] - section.span[0]) - (layers[1] - layers[0]))

    least = min(map(miss, tried))
    found = next(each.stacking for each in tried if miss(each) <= least + tolerance.length)
    # Where no thickness comes near, the shape tells better than the usage which way the faces lie.
    if least > (layers[1] - layers[0]) / 4 and not tried[-1].stacking.is_anchored:
        found = tried[-1].stacking
    # Cladding is right to have such a direction, though it be drawn where no usage can count from.
    if upright and isinstance(found, AlongNormal) and found.stands_upright and found is not upright:
        return replace(found, is_anchored=False, direction=upright.direction)
    return found


def stacking_by_shape(solids: Sequence[Solid], up: Vector, tolerance: Tolerance) -> AlongNormal:
    """Return the stacking that the solids themselves show. It is anchored in the first, if that lies flat."""
    if not solids:
        return AlongNormal(tolerance, IDENTITY, up, is_anchored=False)
    if folded := _folded(solids, up, tolerance):
        return folded
    plane = _plane_of(solids, up, tolerance)
    own = _in_position(solids[0], up, tolerance)
    return own if own and abs(np.dot(own.normal, plane.normal)) > 1 - 1e-9 else plane


def is_turned_from(stacking: AlongNormal, solids: Sequence[Solid]) -> bool:
    """Tell whether the parts of a slab plainly lie another way than they did when this was their stacking."""
    if not solids or stacking.is_followed_by(solids[:1]):
        return False
    return stacking_by_shape(solids[:1], stacking.up, stacking.tolerance).is_followed_by(solids[:1])


def needs_axis(stacking: AlongNormal, solids: Sequence[Solid]) -> bool:
    """Tell whether the solids stand as a wall does, in a way that the stacking does not describe."""
    if not stacking.stands_upright:
        return _is_upstand(solids, stacking.up)
    if isinstance(stacking, Folded):
        return False
    return not stacking.is_followed_by(solids) or _goes_round(solids, stacking.up)


def _is_upstand(solids: Sequence[Solid], up: Vector) -> bool:
    """Tell whether the solids are a band that stands on its edge, as a skirting or a room's tiling does."""
    if not solids:
        return False
    try:
        mesh = volumes.mesh_of(volumes.union_of(solids))
    except volumes.NotClosed:
        return False
    normals = face_normals(mesh)
    level, plumb = np.abs(normals @ up).sum(), np.linalg.norm(np.cross(normals, up), axis=1).sum()
    if plumb <= 1.5 * level:
        return False
    width = np.ptp(mesh.points @ up) * level / plumb
    # A strip of flooring in a doorway may be deeper than wide too, but is not so narrow.
    return bool(plumb > 4 * level or width <= _THICKEST_SKIRTING)


def _goes_round(solids: Sequence[Solid], up: Vector) -> bool:
    """Tell whether upright solids line a room or a corridor, whose long sides look like two leaves."""
    if len(solids) == 1 and isinstance(base := solids[0].base, Extrusion) and base.profile.is_convex_polygon:
        return False
    try:
        plan = volumes.moved(volumes.union_of(solids), inverse(transform_at(z=up))).project()
    except volumes.NotClosed:
        return False
    return bool(plan.area() < plan.hull().area() / 4)


def along_x(up: Vector, tolerance: Tolerance) -> AlongNormal:
    """Return the stacking of a covering whose usage says AXIS1."""
    return AlongNormal(tolerance, transform_at(z=X), up, direction="AXIS1")


def encode_planes(stacking: Stacking) -> list[dict[str, Any]]:
    """Return the planes of a stacking as data that JSON can hold. One across an axis has none."""
    planes = stacking.planes if isinstance(stacking, Folded) else [stacking]
    return [
        {
            "frame": (np.round(plane.frame[:3, [3, 2, 0]].T, 12) + 0.0).tolist(),
            "direction": plane.direction,
            "anchored": plane.is_anchored,
        }
        | ({"within": [*stacking.within]} if isinstance(stacking, Folded) else {})
        for plane in planes
        if isinstance(plane, AlongNormal)
    ]


def decode_planes(data: Sequence[Any], up: Vector, tolerance: Tolerance) -> AlongNormal | None:
    """Return the stacking that `encode_planes` turned into `data`, or None if that is of another form."""
    try:
        planes = [
            AlongNormal(
                tolerance,
                transform_at(*each["frame"]),
                up,
                is_anchored=bool(each["anchored"]),
                direction=each["direction"],
            )
            for each in data
        ]
        if any(each.direction not in ("AXIS1", "AXIS2", "AXIS3") for each in planes):
            return None
        if not all(np.isfinite(each.frame).all() for each in planes):
            return None
        if len(planes) == 1:
            return planes[0]
        low, high = map(float, data[0]["within"])
    except (ValueError, KeyError, TypeError, IndexError):
        return None
    return Folded.of(planes, (low, high))


def _candidates(
    solids: Sequence[Solid], up: Vector, tolerance: Tolerance, upright: Stacking | None
) -> Iterator[Stacking]:
    """Yield the stackings that a usage may be meant in, the likeliest and quickest first."""
    if upright:
        yield upright
    positions = [own for solid in solids if (own := _in_position(solid, up, tolerance))]
    if len(positions) < len(solids):
        yield _unanchored(stacking_by_shape(solids, up, tolerance))
        return
    # Where each layer is an item, the usage may count from any of them.
    yield from positions[:_MOST_LAYERS]
    spans = [own.span([solid]) for own, solid in zip(positions, solids, strict=True)]
    if 1 < len(solids) <= _MOST_SOLIDS and all(is_same_span(s, spans[0], tolerance.length) for s in spans):
        yield Folded.of(
            [_centred(own, [solid]) for own, solid in zip(positions, solids, strict=True)], spans[0]
        )
    # An extrusion that does not run through the layers was drawn in section, or is clipped to a slope.
    free = stacking_by_shape(solids, up, tolerance)
    if abs(np.dot(free.normal, positions[0].normal)) < np.cos(tolerance.angle) or isinstance(free, Folded):
        yield _unanchored(free)


def _unanchored(stacking: AlongNormal) -> AlongNormal:
    return replace(stacking, is_anchored=False)


def _in_position(solid: Solid, up: Vector, tolerance: Tolerance) -> AlongNormal | None:
    return AlongNormal(tolerance, solid.base.transform, up) if isinstance(solid.base, Extrusion) else None


def _plane_of(solids: Sequence[Solid], up: Vector, tolerance: Tolerance) -> AlongNormal:
    return AlongNormal(tolerance, transform_at(z=normal_of(solids, up)), up, is_anchored=False)


def _folded(solids: Sequence[Solid], up: Vector, tolerance: Tolerance) -> Folded | None:
    """Return a plane for each pile of solids, if there are several piles and all are equally thick."""
    if len(solids) <= _MOST_SOLIDS:
        solids = [piece for solid in solids for piece in unfolded(solid, up, tolerance)]
    if not 1 < len(solids) <= _MOST_SOLIDS:
        return None
    piles: list[tuple[AlongNormal, list[Solid]]] = []
    for solid in sorted(solids, key=lambda each: -each.base.volume):
        own = _plane_of([solid], up, tolerance)
        pile = next((pile for plane, pile in piles if _belongs(solid, own, plane, pile)), None)
        if pile is None:
            piles.append((own, [solid]))
        else:
            pile.append(solid)
    spans = [plane.span(pile) for plane, pile in piles]
    thicknesses = [high - low for low, high in spans]
    if len(piles) == 1 or tolerance.exceeded_by(np.ptp(thicknesses)):
        return None
    planes = [_centred(*pile, low) for pile, (low, _) in zip(piles, spans, strict=True)]
    return Folded.of(planes, (0.0, thicknesses[0]))


def _centred(plane: AlongNormal, solids: Sequence[Solid], distance: float = 0.0) -> AlongNormal:
    """Return the plane with its origin at a distance along it, square to the middle of the solids."""
    middle = np.concatenate([solid.bounds for solid in solids]).mean(axis=0)
    x, y, _ = transformed(inverse(plane.frame), middle).tolist()
    return replace(plane, frame=plane.frame @ transform_at((x, y, distance)))


def _belongs(solid: Solid, own: AlongNormal, plane: AlongNormal, pile: Sequence[Solid]) -> bool:
    """Tell whether the solid lies in the pile's plane, or lies over or under the pile as a layer does."""
    if abs(np.dot(own.normal, plane.normal)) < np.cos(plane.tolerance.angle):
        return False
    to_plane, margin = inverse(plane.frame), plane.tolerance.length

    def box(solids: Sequence[Solid]) -> Array:
        points = np.concatenate([each.base.moved(to_plane).points for each in solids])
        return np.array([points.min(axis=0), points.max(axis=0)])

    a, b = box([solid]), box(pile)
    shared = np.minimum(a[1], b[1]) - np.maximum(a[0], b[0])
    if shared[2] >= a[1, 2] - a[0, 2] - margin:
        return True
    covered = np.prod(np.maximum(shared[:2], 0.0)) / (np.prod(a[1, :2] - a[0, :2]) or 1.0)
    return bool(covered > 0.5 and -_WIDEST_CAVITY < shared[2] <= margin)
