"""Laps of double top plates: where a frame ends square at another, its upper plate runs across that."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import permutations, product

import numpy as np

from wallwright.elements.element import Wall
from wallwright.elements.layers import Layer, Span
from wallwright.elements.voids import space_of
from wallwright.geometry import plans, volumes
from wallwright.geometry.axes import Line
from wallwright.geometry.columns import Prism
from wallwright.geometry.plans import HAIR
from wallwright.geometry.transforms import Transform, inverse, transform_at
from wallwright.geometry.volumes import Volume
from wallwright.joining.trades import Trade

# In metres. No wall is longer or higher.
_FAR = 1e4
# Faces that are this close together are flush.
_FLUSH = 2 * HAIR


def laps_among(
    walls: Sequence[Wall],
    layers_of: Callable[[Wall], Sequence[Layer]],
    plates_of: Callable[[Wall], Mapping[int, float]],
) -> Iterator[tuple[Wall, Trade]]:
    """Yield the trades by which the walls of one joint lap. Where two could lap at one place, the first does.

    `plates_of` gives the thickness of one plate, by the place of each layer that has a double top plate.
    """
    taken: dict[Wall, list[Prism]] = {wall: [] for wall in walls}
    for host, branch in permutations(walls, 2):
        for (n, t), (m, other_t) in product(plates_of(host).items(), plates_of(branch).items()):
            lap = _lap(host, layers_of(host)[n], branch, layers_of(branch)[m], t) if t == other_t else None
            if lap is None or any(not plans.is_film(lap.plan ^ each.plan) for each in taken[host]):
                continue
            taken[host].append(lap)
            tongue, nothing = lap.moved(inverse(branch.placement) @ host.placement), plans.from_rings()
            yield host, Trade(_partners(host, walls), lap.bottom, lap.top, lap.plan, nothing, is_lap=True)
            yield (
                branch,
                Trade(_partners(branch, walls), tongue.bottom, tongue.top, nothing, tongue.plan, is_lap=True),
            )


def _lap(host: Wall, frame: Layer, branch: Wall, other: Layer, t: float) -> Prism | None:
    """Return the room in the host for the branch's upper plate, if both have level plates there."""
    axis = host.axis
    assert isinstance(axis, Line), "only straight walls are joined"
    to_axis = inverse(transform_at((*axis.start, 0.0), x=(*axis.heading, 0.0)))
    own = _net(host, frame, to_axis)
    others = _net(branch, other, to_axis @ inverse(host.placement) @ branch.placement)
    for beside in (frame.low - 2 * t, frame.low), (frame.high, frame.high + 2 * t):
        end = others ^ _block((-_FAR, _FAR), beside, (-_FAR, _FAR))
        if not volumes.has_substance(end):
            continue
        left, _, _, right, _, top = end.bounding_box()
        plates = top - 2 * t, top
        if abs(right - left - other.thickness) > _FLUSH or not _fills(end, (left, right), beside, plates):
            continue
        under = own ^ _block((left - 2 * t, right + 2 * t), (frame.low, frame.high), (plates[0], top + t))
        first, _, _, last, _, highest = under.bounding_box()
        # What is left of the host's upper plate on each side is nothing, or else long enough to be nailed.
        is_cut_well = all(abs(rest) < _FLUSH or rest > t for rest in (left - first, last - right))
        if (
            is_cut_well
            and abs(highest - top) < _FLUSH
            and _fills(under, (first, last), (frame.low, frame.high), plates)
        ):
            corners = (left, frame.low), (right, frame.low), (right, frame.high), (left, frame.high)
            return Prism(plans.within([axis.at(*corner) for corner in corners]), top - t, top)
    return None


def _net(wall: Wall, layer: Layer, transform: Transform) -> Volume:
    return (volumes.union_of(layer.solids) - space_of(wall.voids)).transform(np.array(transform[:3]))


def _block(*spans: Span) -> Volume:
    import manifold3d

    return manifold3d.Manifold.cube([high - low for low, high in spans]).translate([low for low, _ in spans])


def _fills(volume: Volume, *spans: Span) -> bool:
    return not volumes.is_thicker(_block(*spans) - volume, _FLUSH)


def _partners(wall: Wall, walls: Sequence[Wall]) -> tuple[str, ...]:
    return tuple(sorted(each.global_id or "" for each in walls if each is not wall))
