"""The space that an element takes up in the world, built only as far as a question needs it."""

from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from itertools import compress

import numpy as np

from wallwright.elements.element import Element
from wallwright.elements.parts import Part
from wallwright.elements.voids import Void, space_of
from wallwright.geometry import volumes
from wallwright.geometry.solids import HalfSpace, Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Array, Transform, transformed
from wallwright.geometry.volumes import Volume


class Space:
    """A space is some parts of an element, each less the voids that cut it. Its volumes are in the world."""

    def __init__(self, parts: Mapping[Part, tuple[Void, ...]], placement: Transform) -> None:
        self._parts = {part: voids for part, voids in parts.items() if part.solids}
        self._placement = placement
        self._built: dict[Part, Volume] = {}

    @classmethod
    def of(cls, element: Element) -> "Space":
        """Return the space of an element's Body and its parts, with any air in its layers."""
        parts = {Part(None, element.body): element.voids} if element.has_body else {}
        for part in (each for each in element.fabric if each.has_body):
            parts[Part(None, part.body_in(element))] = element.voids_in(part)
        return cls(parts, element.placement)

    @cached_property
    def net(self) -> Volume:
        return volumes.joined(map(self._net, self._parts))

    @cached_property
    def gross(self) -> Volume:
        """Give its volume before the voids."""
        return self._placed(volumes.joined(part.volume for part in self._parts))

    def shared_with(self, other: "Space") -> Volume:
        return self._near(other) ^ other._near(self)

    @cached_property
    def signature(self) -> Hashable:
        """Give a value that only an exact copy in the same place has too. It needs no volume."""
        return tuple(
            (self._figures(solid), *(self._figures(void.solid) for void in voids))
            for part, voids in self._parts.items()
            for solid in part.solids
        )

    def _figures(self, solid: Solid) -> bytes:
        figures = np.concatenate(list(_figures_of(solid.moved(self._placement))), axis=None)
        return bytes(np.rint(figures / NOISE).astype(np.int64))

    @cached_property
    def _boxes(self) -> Array:
        corners = (np.concatenate([each.base.points for each in part.solids]) for part in self._parts)
        placed = (transformed(self._placement, points) for points in corners)
        return np.reshape([(points.min(axis=0), points.max(axis=0)) for points in placed], (-1, 2, 3))

    def _near(self, other: "Space") -> Volume:
        """Return the volume of just those parts that reach another space. Most of a frame's do not."""
        if len(self._parts) < 2:
            return self.net
        own, others = self._boxes[:, None], other._boxes[None]
        reach = np.minimum(own[..., 1, :], others[..., 1, :]) - np.maximum(own[..., 0, :], others[..., 0, :])
        return volumes.joined(map(self._net, compress(self._parts, (reach > 0).all(axis=2).any(axis=1))))

    def _net(self, part: Part) -> Volume:
        if part not in self._built:
            voids = self._parts[part]
            self._built[part] = self._placed(part.volume - space_of(voids) if voids else part.volume)
        return self._built[part]

    def _placed(self, volume: Volume) -> Volume:
        return volume.transform(np.array(self._placement[:3]))


def is_deeper(volume: Volume, margin: float) -> bool:
    """Tell whether some of a volume is thicker than the margin. Its mean thickness mostly settles that."""
    if not volumes.has_substance(volume):
        return False
    return bool(volume.volume() > 2 * margin * volume.surface_area()) or volumes.is_thicker(volume, margin)


def _figures_of(solid: Solid) -> Iterator[Array]:
    yield from (solid.base.points, np.array(solid.base.volume))
    for cut in solid.cuts:
        if isinstance(cut, HalfSpace):
            yield np.array([cut.point, cut.normal])
            yield from _figures_of(Solid(cut.boundary)) if cut.boundary else ()
        else:
            yield from _figures_of(cut)
