"""Joins the slices of a solid again, which undoes what `slices` does."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wallwright.geometry import regions, volumes
from wallwright.geometry.regions import SLIVER
from wallwright.geometry.solids import Extrusion, HalfSpace, Mesh, Solid
from wallwright.geometry.transforms import inverse, transformed

_Cuts = tuple[HalfSpace | Solid, ...]


def merged(solids: Sequence[Solid]) -> list[Solid]:
    """Return as few solids as fill exactly the same space. Raises NotClosed for an open mesh."""
    meshes = [solid for solid in solids if isinstance(solid.base, Mesh)]
    if len(meshes) > 1:
        whole = volumes.joined(volumes.volume_of(solid) for solid in meshes).simplify(SLIVER / 10)
        meshes = [Solid(volumes.mesh_of(piece)) for piece in volumes.pieces_of(whole)]
    extrusions = [(solid.base, solid) for solid in solids if isinstance(solid.base, Extrusion)]
    return _stacked(_side_by_side(extrusions)) + meshes


def _side_by_side(extrusions: list[tuple[Extrusion, Solid]]) -> list[tuple[Extrusion, Solid]]:
    """Join the profiles of extrusions that start in one plane and have the same sweep and cuts."""
    groups: list[list[tuple[Extrusion, Solid]]] = []
    for base, solid in extrusions:
        for group in groups:
            first, like = group[0]
            seen = _in_plane_of(first, base)
            if seen and _near(first.sweep, seen.sweep) and same_cuts(like.cuts, solid.cuts):
                group.append((seen, solid))
                break
        else:
            groups.append([(base, solid)])
    joined = []
    for (first, like), *others in groups:
        profiles = regions.union([first.profile, *(base.profile for base, _ in others)])
        bases = [replace(first, profile=profile) for profile in profiles]
        joined += [(base, Solid(base, like.cuts)) for base in bases] if others else [(first, like)]
    return joined


def _stacked(extrusions: list[tuple[Extrusion, Solid]]) -> list[Solid]:
    """Join extrusions that continue one another end to end and have the same cuts."""
    stacks: list[tuple[Extrusion, Solid]] = []
    for base, solid in sorted(extrusions, key=lambda pair: _start_along_sweep(pair[0])):
        for n, (below, like) in enumerate(stacks):
            if _continues(below, base) and same_cuts(like.cuts, solid.cuts):
                longer = replace(below, depth=below.depth + base.depth)
                stacks[n] = longer, Solid(longer, like.cuts)
                break
        else:
            stacks.append((base, solid))
    return [solid for _, solid in stacks]


def _start_along_sweep(extrusion: Extrusion) -> float:
    """Return how far along its own direction the extrusion starts."""
    return round(float(extrusion.transform[:3, 3] @ extrusion.sweep) / extrusion.depth, 6)


def _continues(first: Extrusion, second: Extrusion) -> bool:
    """Return whether `second` starts where `first` ends, with the same profile and direction."""
    lid = first.transform.copy()
    lid[:3, 3] += first.sweep
    seen = _in_plane_of(replace(first, transform=lid), second)
    if seen is None or not _near(first.sweep / first.depth, second.sweep / second.depth):
        return False
    outline = first.profile.shape
    return bool(outline.symmetric_difference(seen.profile.shape).area < SLIVER * outline.length)


def _in_plane_of(host: Extrusion, guest: Extrusion) -> Extrusion | None:
    """Return `guest` rewritten with the transform of `host`, or None unless their profiles are coplanar."""
    if _near(host.transform, guest.transform, 1e-9):
        return guest
    (a, b, _, x), (c, d, _, y), (tilt_x, tilt_y, _, height), _ = (
        inverse(host.transform) @ guest.transform
    ).tolist()
    if max(abs(tilt_x), abs(tilt_y)) > 1e-6 or abs(height) > SLIVER:
        return None
    profile = guest.profile.mapped(lambda p: (a * p[0] + b * p[1] + x, c * p[0] + d * p[1] + y))
    dx, dy, dz = (host.transform[:3, :3].T @ guest.sweep / guest.depth).tolist()
    return replace(guest, profile=profile, transform=host.transform, direction=(dx, dy, dz))


def surely_same(a: Solid, b: Solid) -> bool:
    """Return whether two solids have the same corners, volume and cuts. This is quick, but misses some."""
    if isinstance(a.base, Extrusion) and isinstance(b.base, Extrusion):
        is_alike = _key(a.base) == _key(b.base)
    else:
        first, second = (np.unique(np.round(each.base.points, 6), axis=0) for each in (a, b))
        is_alike = _near(first, second)
    return is_alike and math.isclose(a.base.volume, b.base.volume, rel_tol=1e-5) and same_cuts(a.cuts, b.cuts)


def _key(extrusion: Extrusion) -> tuple[object, ...]:
    """Return an extrusion's corners in any order, and its sweep, in whole micrometres."""
    points = *extrusion.corners, extrusion.sweep.tolist()
    *corners, sweep = [(round(x * 1e6), round(y * 1e6), round(z * 1e6)) for x, y, z in points]
    return set(corners), sweep


def same_cuts(first: _Cuts, second: _Cuts) -> bool:
    """Return whether both lists hold the same cuts in the same order."""
    return len(first) == len(second) and all(map(_same_cut, first, second))


def _same_cut(a: HalfSpace | Solid, b: HalfSpace | Solid) -> bool:
    if a.source and a.source == b.source:
        return True
    if isinstance(a, Solid) and isinstance(b, Solid):
        return (
            _near(a.bounds, b.bounds)
            and abs(a.base.volume - b.base.volume) < 1e-6
            and same_cuts(a.cuts, b.cuts)
        )
    if isinstance(a, Solid) or isinstance(b, Solid):
        return False
    apart = float(np.subtract(a.point, b.point) @ a.normal)
    return _near(a.normal, b.normal) and abs(apart) < SLIVER and _near(_outline(a), _outline(b))


def _outline(cut: HalfSpace) -> object:
    if cut.boundary is None:
        return []
    return transformed(cut.boundary.transform, np.array([edge.start for edge in cut.boundary.profile.outer]))


def _near(first: object, second: object, tolerance: float = SLIVER) -> bool:
    a, b = np.asarray(first, dtype=np.float64), np.asarray(second, dtype=np.float64)
    return a.shape == b.shape and bool((np.abs(a - b) <= tolerance).all())
