"""The stacking of a roof or a floor that lies in several planes, each with all the layers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

from wallwright.elements.along_normal import AlongNormal
from wallwright.elements.layers import Layer, Span
from wallwright.elements.stacking import Datum, Stacking
from wallwright.geometry import volumes
from wallwright.geometry.folds import unfolded
from wallwright.geometry.sides import Sides
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import Volume


@dataclass(frozen=True, eq=False, kw_only=True)
class Folded(AlongNormal):
    """Each solid is measured in the one of the `planes` in which it lies between the distances `within`.

    Each plane has its origin by the middle of its solids.
    A solid that is folded itself is taken apart first. What is asked of no solid, such as the normal,
    is answered for the first plane.
    """

    planes: tuple[AlongNormal, ...]
    within: Span
    _known_pieces: dict[Solid, list[Solid]] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, planes: Sequence[AlongNormal], within: Span) -> "Folded":
        first = planes[0]
        return cls(
            first.tolerance,
            first.frame,
            first.up,
            is_anchored=first.is_anchored,
            planes=tuple(planes),
            within=within,
        )

    def sides(self, solids: Sequence[Solid], cut: bool = False) -> Sides:
        spans = (plane.span(own, cut) for plane, own in self.by_plane(solids))
        distances = [distance for span in spans if span[1] > span[0] for distance in span]
        return Sides(min(distances, default=0.0), max(distances, default=0.0), 0.0, 0.0)

    def is_followed_by(self, solids: Sequence[Solid]) -> bool:
        return all(plane.is_followed_by(own) for plane, own in self.by_plane(solids))

    def slices(
        self, solid: Solid, boundaries: Sequence[float], faces: Span, is_voided: bool
    ) -> list[list[Solid]]:
        each = [self._plane_of(own).slices(own, boundaries, faces, is_voided) for own in self._pieces(solid)]
        return [list(chain(*pieces)) for pieces in zip(*each, strict=True)]

    def main_faces(self, body: Volume) -> Span | None:
        around = [Solid(volumes.mesh_of(body))]
        if len(self._pieces(around[0])) > 1:
            return self.within
        faces = (plane.main_faces(body ^ plane.band(self.within, around)) for plane in self.planes)
        return next(filter(None, faces), None)

    def even_thickness(self, solids: Sequence[Solid], voids: Sequence[Solid]) -> float | None:
        return self._plane_of(solids[0]).even_thickness(solids, voids)

    def by_plane(self, solids: Sequence[Solid]) -> list[tuple[Stacking, Sequence[Solid]]]:
        groups: dict[Stacking, list[Solid]] = {}
        for piece in chain(*map(self._pieces, solids)):
            groups.setdefault(self._plane_of(piece), []).append(piece)
        return list(groups.items())

    def envelope(self, layers: Sequence[Layer], voids: Volume) -> Solid | None:
        return None

    def is_extruded(self, solids: Sequence[Solid], forward: bool = False) -> bool:
        return all(self._plane_of(solid).is_extruded([solid]) for solid in solids)

    def datum_in(self, solids: Sequence[Solid]) -> Datum | None:
        datums = [self._plane_of(solid).datum_in([solid]) for solid in solids]
        first = datums[0]
        agree = first and all(
            each
            and each.sign == first.sign
            and not self.tolerance.exceeded_by(each.distance - first.distance)
            for each in datums
        )
        return first if agree else None

    def _pieces(self, solid: Solid) -> list[Solid]:
        if solid not in self._known_pieces:
            is_folded = self._overreach(solid, self._plane_of(solid)) > self.tolerance.length
            self._known_pieces[solid] = unfolded(solid, self.up, self.tolerance) if is_folded else [solid]
        return self._known_pieces[solid]

    def _plane_of(self, solid: Solid) -> AlongNormal:
        """Return the plane that holds the solid. Of several, take where it is thinnest, then the nearest."""
        middle = solid.bounds.mean(axis=0)

        def misfit(plane: AlongNormal) -> tuple[float, ...]:
            low, high = plane.span([solid])
            lengths = self._overreach(solid, plane), high - low, math.dist(middle, plane.frame[:3, 3])
            return tuple(round(each / self.tolerance.length) for each in lengths)

        return min(self.planes, key=misfit)

    def _overreach(self, solid: Solid, plane: AlongNormal) -> float:
        low, high = plane.span([solid])
        return max(self.within[0] - low, 0.0) + max(high - self.within[1], 0.0)
