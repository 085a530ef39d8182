"""The stacking of a slab, a roof or a covering: layers that lie on one another, square to a normal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from wallwright.elements.layers import Layer, Span, span_of
from wallwright.elements.stacking import Datum, Face, Stacking
from wallwright.geometry import volumes
from wallwright.geometry.axes import Line
from wallwright.geometry.plate_envelope import envelope_of_plates
from wallwright.geometry.plates import ON_EDGE, Plate, normal_of
from wallwright.geometry.sides import Sides
from wallwright.geometry.slices import sliced
from wallwright.geometry.solids import Extrusion, HalfSpace, Mesh, Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Array, Transform, Vector, inverse, transform_at
from wallwright.geometry.volumes import NotClosed, Volume

# A cut that is nearer than this cosine to the layers shapes a face, and not an edge.
_ALONG_FACE = math.cos(math.radians(25))
# A plate whose normal rises by less than this stands upright.
_UPRIGHT = math.sin(math.radians(5))
_NOT_FLAT = "It is not flat, so its area is that of its faces as they slope or bend."
_STEPPED = "It is a thin sheet with steps or sides, and those add nothing to its area."


@dataclass(frozen=True, eq=False)
class AlongNormal(Stacking):
    """Distances count from the xy plane of `frame`, and grow along its z. `up` is where the world's z points.

    It `is_anchored` where a usage counts in this very frame, as it does in the Position of an extrusion.
    """

    frame: Transform
    up: Vector
    direction: str = field(default="AXIS3", kw_only=True)

    @cached_property
    def normal(self) -> Vector:
        x, y, z = self.frame[:3, 2].tolist()
        return x, y, z

    @property
    def broken_rule(self) -> None:
        return None

    @property
    def origin(self) -> str:
        return "the plane of its profile" if self.direction == "AXIS3" else "its origin"

    @property
    def likely_sense(self) -> int:
        return -1 if self._rise > _UPRIGHT else 1

    @property
    def likely_side(self) -> str:
        if abs(self._rise) > _UPRIGHT:
            return "on top"
        n = int(np.abs(self.normal).argmax())
        return f"on the side towards its own {'-' if self.normal[n] > 0 else '+'}{'XYZ'[n]}"

    @property
    def stands_upright(self) -> bool:
        return abs(self._rise) <= _UPRIGHT

    def distance(self, point: Vector) -> float:
        (x, y, z), (a, b, c) = point, self.normal
        return a * x + b * y + c * z - self._level

    def sides(self, solids: Sequence[Solid], cut: bool = False) -> Sides:
        bases = (volumes.mesh_of(volumes.volume_of(s)) if cut and s.cuts else s.base for s in solids)
        distances = [distance for base in bases for distance in self._reach(base)]
        return Sides(min(distances, default=0.0), max(distances, default=0.0), 0.0, 0.0)

    def may_shave(self, cut: HalfSpace | Solid) -> bool:
        return isinstance(cut, Solid) or self._cosine(cut.normal) > 1 - 1e-6

    def is_followed_by(self, solids: Sequence[Solid]) -> bool:
        if all(self.even_thickness([solid], ()) for solid in solids):
            return True
        try:
            return self.main_faces(volumes.union_of(solids)) is not None
        except NotClosed:
            return False

    def has_parallel_faces(self, solids: Sequence[Solid]) -> bool:
        return self.is_followed_by(solids)

    def misleads(self, solids: Sequence[Solid], layers: Span) -> bool:
        return False

    def slices(
        self, solid: Solid, boundaries: Sequence[float], faces: Span, is_voided: bool
    ) -> list[list[Solid]]:
        # On its edge it is a straight wall, and is sliced as one.
        turn, back = ON_EDGE @ self._to_frame, self.frame @ inverse(ON_EDGE)
        bands = list(pairwise([-math.inf, *boundaries, math.inf]))
        turned = Solid(solid.base.moved(turn), tuple(cut.moved(turn) for cut in solid.cuts))
        return [
            [Solid(piece.base.moved(back), solid.cuts if piece.cuts else ()) for piece in pieces]
            for pieces in sliced(turned, Line(), bands, faces)
        ]

    def band(self, span: Span, around: Sequence[Solid]) -> Volume:
        import shapely

        points = np.concatenate([solid.base.moved(self._to_frame).points[:, :2] for solid in around])
        return volumes.prism(shapely.box(*points.min(axis=0) - 1, *points.max(axis=0) + 1), *span, self.frame)

    def main_faces(self, body: Volume) -> Span | None:
        plate = None if body.is_empty() else self.plate(body)
        return plate.facets.main_faces if plate and plate.is_flat else None

    def even_thickness(self, solids: Sequence[Solid], voids: Sequence[Solid]) -> float | None:
        if len(solids) != 1 or not self._lies_flat(solids[0].base):
            return None
        if any(
            isinstance(c, Solid) or c.boundary or self._cosine(c.normal) > _ALONG_FACE for c in solids[0].cuts
        ):
            return None
        low, high = self.span(solids)
        return high - low if all(self._passes_through(void, low, high) for void in voids) else None

    def is_unbroken(self, solid: Solid, is_precut: bool) -> bool:
        return isinstance(solid.base, Extrusion) and not (solid.base.profile.holes or is_precut)

    def face(self, gross: Volume, net: Volume | None) -> Face:
        plane, plate = self, self.plate(gross)
        if not plate.is_flat:
            # A pane of a glazed roof, say, lies in a plane of its own.
            own = replace(self, frame=transform_at(z=normal_of([Solid(volumes.mesh_of(gross))], self.up)))
            if (turned := own.plate(gross)).is_flat:
                plane, plate = own, turned
        left = plate.area if net is None else min(plate.area, plate.area_of(plane._in_frame(net)))
        oddity = _NOT_FLAT if not plate.is_flat else _STEPPED if plate.is_stepped else ""
        return Face(plate.area, left, plate.thickness, oddity)

    def holes(self, body: Volume, openings: Sequence[Volume]) -> Volume:
        if body.is_empty():
            return body
        return volumes.moved(self.plate(body).holes([*map(self._in_frame, openings)]), self.frame)

    def envelope(self, layers: Sequence[Layer], voids: Volume) -> Solid | None:
        solids = [solid for layer in layers for solid in layer.solids]
        if not self.is_followed_by(solids):
            return None
        (low, high), (first, last) = span_of(layers), self.span(solids, cut=True)
        span, seen = (min(low, first), max(high, last)), [solid.moved(self._to_frame) for solid in solids]
        envelope = envelope_of_plates(seen, span, self._up_in_frame, self._in_frame(voids))
        return envelope and envelope.moved(self.frame)

    def is_extruded(self, solids: Sequence[Solid], forward: bool = False) -> bool:
        return all(solid.is_clipped_extrusion and self._lies_flat(solid.base) for solid in solids)

    def is_even(self, solids: Sequence[Solid]) -> bool:
        spans = np.array([self.span([solid]) for solid in solids])
        return not self.tolerance.exceeded_by(np.ptp(spans, axis=0).max())

    def suits(self, placement: Transform) -> bool:
        return True

    def datum_in(self, solids: Sequence[Solid]) -> Datum | None:
        if self.is_anchored and self.direction != "AXIS3":
            return Datum(self.direction)
        base = solids[0].base
        if not (isinstance(base, Extrusion) and self._lies_flat(base)):
            return None
        x, y, z = base.transform[:3, 3].tolist()
        return Datum("AXIS3", self.distance((x, y, z)), 1 if base.transform[:3, 2] @ self.normal > 0 else -1)

    def plate(self, volume: Volume) -> Plate:
        """Return the volume as a plate in this stacking's frame."""
        return Plate(self._in_frame(volume), self._up_in_frame, self.tolerance)

    @cached_property
    def _level(self) -> float:
        return float(self.frame[:3, 3] @ self.frame[:3, 2])

    @cached_property
    def _to_frame(self) -> Transform:
        return inverse(self.frame)

    @property
    def _up_in_frame(self) -> Vector:
        x, y, z = (self.up @ self.frame[:3, :3]).tolist()
        return x, y, z

    @property
    def _rise(self) -> float:
        return self._up_in_frame[2]

    def _in_frame(self, volume: Volume) -> Volume:
        return volumes.moved(volume, self._to_frame)

    def _cosine(self, direction: Vector | Array) -> float:
        return abs(float(np.dot(direction, self.normal)))

    def _lies_flat(self, base: Extrusion | Mesh) -> bool:
        """Tell whether it is an extrusion whose profile is parallel to the layers."""
        if not isinstance(base, Extrusion):
            return False
        return base.transform is self.frame or self._cosine(base.transform[:3, 2]) > 1 - 1e-12

    def _reach(self, base: Extrusion | Mesh) -> tuple[float, ...]:
        """Return the distances of its two extremes. Those of a flat extrusion need none of its corners."""
        if isinstance(base, Extrusion) and self._lies_flat(base):
            x, y, z = base.transform[:3, 3].tolist()
            start = self.distance((x, y, z))
            return start, start + float(base.sweep @ self.normal)
        heights = base.points @ self.normal
        return (
            (float(heights.min()) - self._level, float(heights.max()) - self._level) if len(heights) else ()
        )

    def _passes_through(self, void: Solid, low: float, high: float) -> bool:
        """Tell whether the void surely leaves no recess, having no corner between the two faces."""
        distances = void.base.points @ self.normal - self._level
        return not void.cuts and bool(((distances <= low + NOISE) | (distances >= high - NOISE)).all())
