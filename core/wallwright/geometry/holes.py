"""Finds the extrusions that cut the holes and notches of a body out of its envelope."""

from collections.abc import Iterator

import numpy as np

from wallwright.geometry import volumes
from wallwright.geometry.regions import SLIVER, Region, grown, regions_of
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Transform, Vector, X, Z, inverse, transform_at
from wallwright.geometry.volumes import Volume

# A cutter stands this far proud of a face, so that it leaves no film.
_PROUD = 0.05


def through_holes(envelope: Volume, kept: Volume, normal: Vector) -> list[Solid]:
    """Return a cutter for each place in the envelope where one sees through `kept` along the normal."""
    view = _view(normal)
    outer, inner = _seen(envelope, view), _seen(kept, view)
    if outer.is_empty():
        return []
    _, _, near, _, _, far = outer.bounding_box()
    outline, solid = volumes.shadow_of(outer), volumes.shadow_of(inner)
    holes = grown(grown(outline.difference(solid), -SLIVER), SLIVER)
    # A kernel fails on a cutter that is flush with an edge of the envelope, so it reaches beyond.
    wider = holes.buffer(_PROUD, join_style="mitre", mitre_limit=1.5)
    beyond = wider.difference(grown(outline, -NOISE).union(solid))
    reaching = grown(grown(holes.union(beyond), -SLIVER), SLIVER)
    regions = [each for each in regions_of(reaching) if each.shape.intersects(holes)]
    return [_prism(region, view, near - _PROUD, far + _PROUD) for region in regions]


def recess(hollow: Volume, kept: Volume, normal: Vector, margin: float) -> Solid | None:
    """Return one extrusion that takes away a hollow and spares `kept`, or None if there is none."""
    along = normal[1], -normal[0], 0.0
    for direction in (normal, Z, along if any(along) else X):
        for cutter in _prisms_around(hollow, _view(direction)):
            if not volumes.is_thicker(volumes.volume_of(cutter) ^ kept, margin):
                return cutter
    return None


def _prisms_around(hollow: Volume, view: Transform) -> Iterator[Solid]:
    """Yield the prisms that hold the hollow, those that stand proud of it at their ends first."""
    seen = _seen(hollow, view)
    _, _, near, _, _, far = seen.bounding_box()
    regions = regions_of(volumes.shadow_of(seen))
    for before, after in ((_PROUD, _PROUD), (_PROUD, 0), (0, _PROUD), (0, 0)) if len(regions) == 1 else ():
        yield _prism(regions[0], view, near - before, far + after)


def _view(direction: Vector) -> Transform:
    level = direction[1], -direction[0], 0.0
    return transform_at((0.0, 0.0, 0.0), direction, level if any(level) else X)


def _seen(volume: Volume, view: Transform) -> Volume:
    return volume.transform(np.array(inverse(view)[:3]))


def _prism(region: Region, view: Transform, near: float, far: float) -> Solid:
    return Solid(Extrusion(region, view @ transform_at((0.0, 0.0, near)), far - near))
