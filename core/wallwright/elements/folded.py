"""The stacking of a roof or a floor whose solids lie in several planes, each with all the layers."""

from collections.abc import Sequence
from dataclasses import dataclass

from wallwright.elements.along_normal import AlongNormal
from wallwright.elements.layers import Layer, Span
from wallwright.elements.stacking import Datum, Stacking
from wallwright.geometry import volumes
from wallwright.geometry.sides import Sides
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import Volume


@dataclass(frozen=True, eq=False, kw_only=True)
class Folded(AlongNormal):
    """Each solid is measured in the one of the `planes` in which it lies between the distances `within`.

    What is asked of no solid, such as the normal, is answered for the first plane.
    """

    planes: tuple[AlongNormal, ...]
    within: Span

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
        spans = (self._plane_of(solid).span([solid], cut) for solid in solids)
        distances = [distance for span in spans if span[1] > span[0] for distance in span]
        return Sides(min(distances, default=0.0), max(distances, default=0.0), 0.0, 0.0)

    def is_followed_by(self, solids: Sequence[Solid]) -> bool:
        return all(self._plane_of(solid).is_followed_by([solid]) for solid in solids)

    def slices(
        self, solid: Solid, boundaries: Sequence[float], faces: Span, is_voided: bool
    ) -> list[list[Solid]]:
        return self._plane_of(solid).slices(solid, boundaries, faces, is_voided)

    def main_faces(self, body: Volume) -> Span | None:
        around = [Solid(volumes.mesh_of(body))]
        faces = (plane.main_faces(body ^ plane.band(self.within, around)) for plane in self.planes)
        return next(filter(None, faces), None)

    def even_thickness(self, solids: Sequence[Solid], voids: Sequence[Solid]) -> float | None:
        return self._plane_of(solids[0]).even_thickness(solids, voids)

    def by_plane(self, solids: Sequence[Solid]) -> list[tuple[Stacking, Sequence[Solid]]]:
        groups: dict[Stacking, list[Solid]] = {}
        for solid in solids:
            groups.setdefault(self._plane_of(solid), []).append(solid)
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

    def _plane_of(self, solid: Solid) -> AlongNormal:
        def overreach(plane: AlongNormal) -> float:
            low, high = plane.span([solid])
            return max(self.within[0] - low, 0.0) + max(high - self.within[1], 0.0)

        return min(self.planes, key=overreach)
