"""Which way an element's layers run, and its body as measured that way."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from wallwright.elements.layers import Layer, Span
from wallwright.geometry.contact import spared_points
from wallwright.geometry.sides import Sides
from wallwright.geometry.solids import HalfSpace, Solid
from wallwright.geometry.tolerance import NOISE, Tolerance
from wallwright.geometry.transforms import Transform, Vector
from wallwright.geometry.volumes import NotClosed, Volume, union_of


class Face(NamedTuple):
    """This is the area of a layer's face, before and after its openings, and the layer's thickness.

    `oddity` is a sentence that says so where the layer does not run as its stacking does.
    """

    gross: float
    net: float
    thickness: float
    oddity: str = ""


class Datum(NamedTuple):
    """A datum is the `distance` that a usage counts from. Its `sign` is -1 where it counts the other way."""

    direction: str
    distance: float = 0.0
    sign: int = 1

    def placing(self, layers: Sequence[Layer], sense: int) -> tuple[float, int]:
        """Return the offset and the sense of a usage that puts these layers where they lie."""
        start = layers[0].low if sense > 0 else layers[0].high
        return (start - self.distance) * self.sign + 0.0, sense * self.sign


@dataclass(frozen=True, eq=False)
class Stacking(ABC):
    """A stacking gives each point of an element a distance across its layers.

    Slicing, the verdict on the layers, areas and the way back from parts all ask the stacking, and none of
    them knows which kind it is. All solids and points are in the element's own coordinates.
    """

    tolerance: Tolerance

    # These are a wall's, unless a subclass says otherwise.

    # The LayerSetDirection of a usage that stacks layers this way, and whether its offset counts from zero.
    direction: str = field(default="AXIS2", kw_only=True)
    is_anchored: bool = field(default=True, kw_only=True)

    @property
    def origin(self) -> str:
        """Name what distances count from, for a message."""
        return "the axis"

    @property
    def likely_sense(self) -> int:
        """Give 1 if the first layer most likely lies at the lowest distance, and otherwise -1."""
        return 1

    @property
    def likely_side(self) -> str:
        """Say where the first layer lies by `likely_sense`."""
        return "on the right, looking along the axis"

    def datum_in(self, solids: Sequence[Solid]) -> Datum | None:
        """Return what a usage would count from in a Body of these solids, or None if they give it nothing."""
        return Datum(self.direction)

    def by_plane(self, solids: Sequence[Solid]) -> "list[tuple[Stacking, Sequence[Solid]]]":
        """Share out the solids among stackings that each run just one way."""
        return [(self, solids)]

    # Each subclass says these for itself.

    @property
    @abstractmethod
    def normal(self) -> Vector:
        """Give the direction in which distances grow, in the middle of the element."""

    @property
    def slant(self) -> float:
        """Give the true thickness of a layer that measures 1 in the usage's own direction."""
        return 1.0

    @property
    @abstractmethod
    def broken_rule(self) -> str | None:
        """Give the id of the rule that the stacking itself breaks by lying unusually, if it does."""

    @abstractmethod
    def distance(self, point: Vector) -> float:
        """Return how far across the layers a point lies."""

    @abstractmethod
    def sides(self, solids: Sequence[Solid], cut: bool = False) -> Sides:
        """Return where the faces of the solids lie: before their cuts, or with `cut` after them."""

    @abstractmethod
    def may_shave(self, cut: HalfSpace | Solid) -> bool:
        """Tell whether the cut might take a skin off a whole face, and so leave a thinner body."""

    @abstractmethod
    def is_followed_by(self, solids: Sequence[Solid]) -> bool:
        """Tell whether the solids run as the layers do, so that their distances mean something."""

    @abstractmethod
    def has_parallel_faces(self, solids: Sequence[Solid]) -> bool:
        """Tell whether both faces of the solids keep their distance over most of their extent."""

    @abstractmethod
    def misleads(self, solids: Sequence[Solid], layers: Span) -> bool:
        """Tell whether the layers would fit the solids if only this stacking lay as it usually does."""

    @abstractmethod
    def slices(
        self, solid: Solid, boundaries: Sequence[float], faces: Span, is_voided: bool
    ) -> list[list[Solid]]:
        """Cut a solid of a body with these faces at each rising distance. Return the pieces of each slice."""

    @abstractmethod
    def band(self, span: Span, around: Sequence[Solid]) -> Volume:
        """Return the space between two distances, reaching beyond the solids in every other direction."""

    @abstractmethod
    def main_faces(self, body: Volume) -> Span | None:
        """Return the distances at which most of each side of the body lies, or None if no such two exist."""

    @abstractmethod
    def even_thickness(self, solids: Sequence[Solid], voids: Sequence[Solid]) -> float | None:
        """Return the solids' thickness if they plainly have no other, even after the voids."""

    def area_taken(self, solid: Solid, voids: Sequence[Solid]) -> float | None:
        """Return the area that the voids take from a solid of even thickness, if that is plain to see."""
        return None

    @abstractmethod
    def is_unbroken(self, solid: Solid, is_precut: bool) -> bool:
        """Tell whether a solid of even thickness plainly has no holes, though some may have been cut."""

    @abstractmethod
    def face(self, gross: Volume, net: Volume | None) -> Face:
        """Measure the face of a layer of any shape. `net` is what its openings leave, if it has any."""

    @abstractmethod
    def holes(self, body: Volume, openings: Sequence[Volume]) -> Volume:
        """Return what would fill the holes already cut in the body, at these openings or elsewhere."""

    @abstractmethod
    def envelope(self, layers: Sequence[Layer], voids: Volume) -> Solid | None:
        """Return the one clipped extrusion that holds all the layers' parts, or None if they lie apart."""

    @abstractmethod
    def is_extruded(self, solids: Sequence[Solid], forward: bool = False) -> bool:
        """Tell whether the solids are extruded along a standard case's line, or even in its sense."""

    @abstractmethod
    def is_even(self, solids: Sequence[Solid]) -> bool:
        """Tell whether the extruded solids have one thickness throughout."""

    @abstractmethod
    def suits(self, placement: Transform) -> bool:
        """Tell whether a usage can describe the layers of an element that stands so in the world."""

    def span(self, solids: Sequence[Solid], cut: bool = False) -> Span:
        """Return the lowest and the highest distance that the solids reach."""
        sides = self.sides(solids, cut)
        return sides.low, sides.high

    def faces(self, sides: Sides) -> Span:
        """Return the distances of the two main faces. What stands out from them at a join does not count."""
        return sides.between_joins(self.tolerance) or (sides.low, sides.high)


@dataclass(frozen=True, eq=False)
class Section:
    """A section is a body as measured across its layers."""

    stacking: Stacking
    solids: Sequence[Solid]

    @cached_property
    def sides(self) -> Sides:
        """Give its sides before its cuts, unless they shave it from end to end, as Revit's do at a join."""
        if any(self.stacking.may_shave(cut) for solid in self.solids for cut in solid.cuts):
            shaved = self._sides_after_cuts
            loss = self._sides_before_cuts.thickness - shaved.thickness
            if shaved.thickness and self.stacking.tolerance.exceeded_by(loss):
                return shaved
        return self._sides_before_cuts

    @cached_property
    def span(self) -> Span:
        """Give the distances of its two main faces."""
        return self.stacking.faces(self.sides)

    @cached_property
    def main_faces(self) -> Span | None:
        """Give where most of each side lies, whatever stands out from it. This needs its volume."""
        try:
            return self.stacking.main_faces(union_of(self.solids))
        except NotClosed:
            return None

    @property
    def is_wedge(self) -> bool:
        """Tell whether a cut or the shape of a mesh slants most of a face, which its sides do not show."""
        if self.sides.stretches and not any(solid.cuts for solid in self.solids):
            return False
        return not (self.stacking.even_thickness(self.solids, ()) or self.main_faces)

    def fits_but_for_projections(self, layers: Span) -> bool:
        """Tell whether the layers fill the body, apart from a coping, a pilaster or the like."""
        faces = None if self.taper else self.main_faces
        return faces is not None and self._match(faces, layers)

    @cached_property
    def taper(self) -> float:
        """Give how far a face drifts across the layers, which is zero where the thickness is constant."""
        return self.sides.taper(self.stacking.tolerance)

    @cached_property
    def follows_stacking(self) -> bool:
        return self.stacking.is_followed_by(self.solids)

    def fits(self, layers: Span) -> bool:
        """Tell whether layers between these two distances fill the body."""
        sides = self.sides
        if self.taper:
            return False
        if self._match((sides.low, sides.high), layers) or self._match(self.span, layers):
            return True
        if self._is_stub(layers):
            return True
        return self._match((self._sides_after_cuts.low, self._sides_after_cuts.high), layers)

    def lacks_only_outer(self, layers: Sequence[Layer]) -> bool:
        """Tell whether both faces lie on boundaries of the layers, so that only whole layers are missing."""
        boundaries = [edge for layer in layers for edge in (layer.low, layer.high)]
        exceeds = self.stacking.tolerance.exceeded_by
        return not self.taper and all(any(not exceeds(face - e) for e in boundaries) for face in self.span)

    def _match(self, body: Span, layers: Span) -> bool:
        low, high = body[0] - layers[0], body[1] - layers[1]
        return not any(map(self.stacking.tolerance.exceeded_by, (low, high, high - low)))

    def _is_stub(self, layers: Span) -> bool:
        """Tell whether the body is so short that its joins have cut one of its faces away."""
        sides, tolerance = self.sides, self.stacking.tolerance
        if not sides.stretches or max(layers[0] - sides.low, sides.high - layers[1]) > tolerance.length:
            return False
        faces = [sides.main_face(left, tolerance) for left in (False, True)]
        return None in faces and not any(
            face is not None and tolerance.exceeded_by(face - layer)
            for face, layer in zip(faces, layers, strict=True)
        )

    @cached_property
    def _sides_before_cuts(self) -> Sides:
        return self.stacking.sides(self.solids)

    @cached_property
    def _sides_after_cuts(self) -> Sides:
        uncut = self._sides_before_cuts
        if not any(solid.cuts for solid in self.solids):
            return uncut
        # Where the cuts surely leave something of both faces, no volume need be built.
        spared = [self.stacking.distance(p) for solid in self.solids for p in spared_points(solid).tolist()]
        if spared and max(spared) - min(spared) > uncut.thickness - NOISE:
            return uncut
        try:
            return self.stacking.sides(self.solids, cut=True)
        except NotClosed:
            return uncut
