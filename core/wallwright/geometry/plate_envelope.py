"""Finds the one clipped extrusion that holds the layers of a slab, in a frame whose z is their normal."""

from collections.abc import Iterator, Sequence

import numpy as np

from wallwright.geometry import regions, volumes
from wallwright.geometry.axes import Line
from wallwright.geometry.curves import COARSE, Point
from wallwright.geometry.envelope import clippings_of
from wallwright.geometry.merging import same_cuts
from wallwright.geometry.regions import Region
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.transforms import Array, Vector, Z, transform_at, transformed, unit
from wallwright.geometry.volumes import Volume


def envelope_of_plates(solids: Sequence[Solid], span: Point, up: Vector, voids: Volume) -> Solid | None:
    """Return one solid between two heights that holds all the solids, or None if they have no one outline.

    It is swept as they are, or else square or plumb, whichever fits better. It may hold more than they do.
    """
    bases = [solid.base for solid in solids if isinstance(solid.base, Extrusion) and _lies_flat(solid.base)]
    slants = [_slant(base.sweep) for base in bases]
    if len(bases) == len(solids) and all(
        solid.is_clipped_extrusion and same_cuts(solid.cuts, solids[0].cuts) and np.allclose(slant, slants[0])
        for solid, slant in zip(solids, slants, strict=True)
    ):
        outlines = regions.union([_profile_at(span[0], base) for base in bases])
        return Solid(_swept(outlines[0], span, slants[0]), solids[0].cuts) if len(outlines) == 1 else None
    whole = volumes.union_of(solids)
    plumb = [_slant(np.array(up))] if abs(up[2]) > 0.1 else []
    fits = _enclosing(whole, span, [_slant(np.array(Z)), *plumb, *slants[:1]])
    base = min(fits, key=lambda each: round(each.volume, 7), default=None)
    # A cut that is flush with an edge may leave a film, which casts no shadow and would be left outside.
    if base is None or np.any(
        np.diff(np.reshape(whole.bounding_box(), (2, 3)) - Solid(base).bounds, axis=0) > COARSE
    ):
        return None
    # A cut along a face would take away an outer layer of air.
    return Solid(
        base, tuple(c for c in clippings_of(base, whole, Line(), voids) if abs(c.normal[2]) < 1 - 1e-9)
    )


def _lies_flat(extrusion: Extrusion) -> bool:
    return bool(np.abs(extrusion.transform[:2, 2]).max() < 1e-6)


def _slant(sweep: Array) -> Array:
    """Return how far the sweep goes along x and y while it rises by 1."""
    return np.asarray(sweep[:2] / sweep[2])


def _profile_at(height: float, extrusion: Extrusion) -> Region:
    shift = _slant(extrusion.sweep) * (height - extrusion.transform[2, 3])

    def move(point: Point) -> Point:
        x, y = (transformed(extrusion.transform, np.array(point))[:2] + shift).tolist()
        return x, y

    return extrusion.profile.mapped(move)


def _swept(profile: Region, span: Point, slant: Array) -> Extrusion:
    direction = unit([*slant.tolist(), 1.0])
    return Extrusion(
        profile, transform_at((0.0, 0.0, span[0])), (span[1] - span[0]) / direction[2], direction
    )


def _enclosing(whole: Volume, span: Point, slants: Sequence[Array]) -> Iterator[Extrusion]:
    """Yield the extrusion that just holds the volume, for each slant at which its shadow is one region."""
    for slant in slants:
        shear = np.eye(4)[:3]
        shear[:2, 2], shear[:2, 3] = -slant, slant * span[0]
        outlines = regions.regions_of(volumes.shadow_of(whole.transform(shear)))
        if len(outlines) == 1:
            yield _swept(outlines[0], span, slant)
