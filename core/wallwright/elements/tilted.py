"""The stacking of a wall that does not stand upright in its own coordinates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wallwright.elements.across_axis import AcrossAxis
from wallwright.elements.layers import Layer, Span
from wallwright.elements.stacking import Face
from wallwright.geometry.sides import Sides
from wallwright.geometry.solids import HalfSpace, Solid
from wallwright.geometry.transforms import Transform, Vector, inverse, transformed
from wallwright.geometry.volumes import Volume, moved


@dataclass(frozen=True, eq=False, kw_only=True)
class Tilted(AcrossAxis):
    """A tilted stacking is that of the wall once `righting` has set it upright.

    The wall leans by the angle `lean`, or its placement lies on its side, or both.
    """

    righting: Transform
    lean: float = 0.0

    @cached_property
    def _upright(self) -> AcrossAxis:
        return AcrossAxis(self.tolerance, self.axis, self.is_drawn)

    @cached_property
    def _back(self) -> Transform:
        return inverse(self.righting)

    @property
    def slant(self) -> float:
        return math.cos(self.lean)

    @property
    def normal(self) -> Vector:
        x, y, z = (self._back[:3, :3] @ self._upright.normal).tolist()
        return x, y, z

    def distance(self, point: Vector) -> float:
        x, y, z = transformed(self.righting, np.array(point)).tolist()
        return self._upright.distance((x, y, z))

    def sides(self, solids: Sequence[Solid], cut: bool = False) -> Sides:
        return self._upright.sides(self._righted(solids), cut)

    def may_shave(self, cut: HalfSpace | Solid) -> bool:
        return self._upright.may_shave(cut.moved(self.righting))

    def is_followed_by(self, solids: Sequence[Solid]) -> bool:
        return self._upright.is_followed_by(self._righted(solids))

    def has_parallel_faces(self, solids: Sequence[Solid]) -> bool:
        return self._upright.has_parallel_faces(self._righted(solids))

    def misleads(self, solids: Sequence[Solid], layers: Span) -> bool:
        return False

    def main_faces(self, body: Volume) -> Span | None:
        return self._upright.main_faces(moved(body, self.righting))

    def slices(
        self, solid: Solid, boundaries: Sequence[float], faces: Span, is_voided: bool
    ) -> list[list[Solid]]:
        slices = self._upright.slices(solid.moved(self.righting), boundaries, faces, is_voided)
        return [[piece.moved(self._back) for piece in pieces] for pieces in slices]

    def band(self, span: Span, around: Sequence[Solid]) -> Volume:
        return moved(self._upright.band(span, self._righted(around)), self._back)

    def even_thickness(self, solids: Sequence[Solid], voids: Sequence[Solid]) -> float | None:
        return self._upright.even_thickness(self._righted(solids), self._righted(voids))

    def area_taken(self, solid: Solid, voids: Sequence[Solid]) -> float | None:
        return self._upright.area_taken(solid.moved(self.righting), self._righted(voids))

    def face(self, gross: Volume, net: Volume | None) -> Face:
        net = None if net is None else moved(net, self.righting)
        return self._upright.face(moved(gross, self.righting), net)

    def holes(self, body: Volume, openings: Sequence[Volume]) -> Volume:
        righted = [moved(opening, self.righting) for opening in openings]
        return moved(self._upright.holes(moved(body, self.righting), righted), self._back)

    def envelope(self, layers: Sequence[Layer], voids: Volume) -> Solid | None:
        righted = [
            replace(layer, parts=tuple(replace(p, solids=self._righted(p.solids)) for p in layer.parts))
            for layer in layers
        ]
        envelope = self._upright.envelope(righted, moved(voids, self.righting))
        return envelope and envelope.moved(self._back)

    def is_extruded(self, solids: Sequence[Solid], forward: bool = False) -> bool:
        return False

    def is_even(self, solids: Sequence[Solid]) -> bool:
        return self._upright.is_even(self._righted(solids))

    def _righted(self, solids: Sequence[Solid]) -> tuple[Solid, ...]:
        return tuple(solid.moved(self.righting) for solid in solids)
