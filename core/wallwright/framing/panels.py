"""Splits a layer of a straight wall into a core that has its full depth, and trims that do not.

Coordinates are the elevation's: x along the wall, y upward and z through it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from wallwright.framing.elevation import SNAP, without
from wallwright.framing.members import Box
from wallwright.geometry import volumes
from wallwright.geometry.curves import Point
from wallwright.geometry.regions import Shape, grown, polygons_of
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.volumes import Volume

# The core and the trims together may miss the layer's volume by this share of it.
_SHORTFALL = 0.002


class Unframeable(Exception):
    """Unframeable is raised for a layer that cannot be framed. Its message is a clause that says why."""


@dataclass(frozen=True)
class Panel:
    """A Panel is a layer that is ready to be framed or boarded.

    It starts at z = `back`. Its `core` is the outline less the voids. A void is all that an opening touches,
    even a shallow opening. The `trims` are the rest of the layer: mitres, the wedge under a roof, the back of
    a recess.
    """

    back: float
    depth: float
    outline: Shape
    voids: tuple[Shape, ...]
    core: Shape
    trims: tuple[Volume, ...]


def panel_of(layer: Volume, openings: Sequence[Volume], faces: Point, tolerance: float) -> Panel:
    """Split the layer into a core and trims, or raise Unframeable.

    `faces` are the z of the back and of the front, where the layer is said to lie.
    """
    left, bottom, back, right, top, front = layer.bounding_box()
    extent = Box(left - 1, bottom - 1, right + 1, top + 1)
    # A join may leave a lug that stands out from a face.
    back = back if back > faces[0] - tolerance else faces[0]
    front = front if front < faces[1] + tolerance else faces[1]
    depth = front - back
    if depth < 4 * tolerance:
        raise Unframeable("it is too thin")
    within = block(extent, back, front)
    outline = _full_outline(layer ^ within, extent, back, front, tolerance)
    overlaps = (opening ^ within for opening in openings)
    cuts = [cut for cut in overlaps if _depth_of(cut) > tolerance]
    voids = tuple(piece for cut in cuts for piece in polygons_of(volumes.shadow_of(cut)))
    core, net = without(outline, voids), layer - volumes.joined(cuts)
    rest = net.volume() - core.area * depth
    trims: tuple[Volume, ...] = ()
    if core.is_empty or rest > 3 * core.area * depth:
        raise Unframeable("too little of it has the layer's full thickness")
    if rest > SNAP * core.area * depth:
        lugs = volumes.pieces_of(net - block(extent, back - NOISE, front + NOISE))
        trims = (*_trims(net ^ within, core, extent, back, front), *lugs)
    if abs(rest - sum(trim.volume() for trim in trims)) > _SHORTFALL * net.volume():
        raise Unframeable("its faces are not flat and parallel")
    return Panel(back, depth, outline, voids, core, trims)


def block(box: Box, back: float, front: float) -> Volume:
    """Return the volume of the box between two values of z."""
    import manifold3d

    return manifold3d.Manifold.cube((box.width, box.height, front - back)).translate(
        (box.left, box.bottom, back)
    )


def _depth_of(volume: Volume) -> float:
    bounds = volume.bounding_box()
    return float(bounds[5] - bounds[2]) if volumes.has_substance(volume) else 0.0


def _full_outline(layer: Volume, extent: Box, back: float, front: float, tolerance: float) -> Shape:
    """Return the part of the elevation in which the layer has its full depth."""
    shadow = volumes.shadow_of(layer)
    if shadow.area * (front - back) - layer.volume() < NOISE * layer.volume():
        return shadow
    # Where a face is a hair out of true, only the looser reading finds the full depth.
    exact, loose = (
        without(shadow, [volumes.shadow_of(block(extent, back + inset, front - inset) - layer)])
        for inset in (NOISE / 10, tolerance)
    )
    return exact if exact.area > 0.9 * loose.area else loose


def _trims(net: Volume, core: Shape, extent: Box, back: float, front: float) -> Iterator[Volume]:
    """Yield the parts of `net` outside the core.

    The trims at the two ends are cut off from the others, so that each stays a simple shape.
    """
    import shapely

    beside_core = without(volumes.shadow_of(net), [core])
    first, _, last, _ = core.bounds
    for left, right in ((extent.left, first), (first, last), (last, extent.right)):
        stretch = beside_core.intersection(shapely.box(left, extent.bottom, right, extent.top))
        for zone in polygons_of(grown(stretch, -NOISE)):
            yield from volumes.pieces_of(net ^ volumes.prism(zone, back - 1, front + 1))
