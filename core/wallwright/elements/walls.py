"""The one measurement of a wall, which rules, fixes, converters and reports all share."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from wallwright.elements.layers import Layer, layers_of_usage, span_of
from wallwright.geometry import curves, volumes
from wallwright.geometry.axes import Axis, Line, Polyline, axis_along
from wallwright.geometry.contact import spared_points
from wallwright.geometry.curves import Path
from wallwright.geometry.sides import Sides, faces_along, sides_of
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Transform, X, Z, angle_between
from wallwright.ifc.curves import path_of
from wallwright.ifc.entities import Entity, Unmeasurable, ref, refs
from wallwright.ifc.index import Index, representation_of
from wallwright.ifc.solids import body_of, opening_solids

Span = tuple[float, float]


@dataclass(frozen=True)
class Fit:
    """How a wall's layers lie in its body. Any verdict but "fits" is the id of the rule that they break."""

    verdict: Literal["fits", "thickness-not-constant", "layer-thickness-mismatch", "layer-offset-mismatch"]
    layers: Span
    body: Span
    taper: float = 0.0


class Wall:
    """A wall's geometry, in metres and in its own frame.

    Each property is measured when first asked for, and raises Unmeasurable where that cannot be done.
    """

    def __init__(self, index: Index, entity: Entity) -> None:
        self.index = index
        self.entity = entity
        self.usage = index.usage_of(entity)

    @property
    def transform(self) -> Transform:
        """From the wall's frame to the world's."""
        return self.index.placements.world(self.entity)

    @cached_property
    def axis_path(self) -> Path | None:
        """The Axis as it is drawn; None where the wall has none."""
        representation = representation_of(self.entity, "Axis")
        if representation is None:
            return None
        path = tuple(edge for item in refs(representation, "Items") for edge in self._axis_edges(item))
        if not path:
            raise Unmeasurable("its Axis has no length")
        return path

    @cached_property
    def axis(self) -> Axis:
        """What layers are measured from: the Axis, or without one the wall's own x axis."""
        return axis_along(self.axis_path, self.index.tolerance.length) if self.axis_path else Line()

    @cached_property
    def layers(self) -> list[Layer]:
        """Where its usage says that the layers lie, in the order of the set. Empty without a usage."""
        return layers_of_usage(self.index, self.usage) if self.usage else []

    @cached_property
    def body(self) -> list[Solid]:
        """Without its openings."""
        return body_of(self.index, self.entity)

    @cached_property
    def openings(self) -> list[Solid]:
        openings = self.index.openings_of(self.entity)
        return [solid for opening in openings for solid in opening_solids(self.index, opening, self.entity)]

    @cached_property
    def sides(self) -> Sides:
        """Before its cuts, unless they shave it thinner from end to end, as Revit's do at a join."""
        sides, cuts = self._sides_uncut, (cut for solid in self.body for cut in solid.cuts)
        if any(_may_shave(cut, self.axis) for cut in cuts):
            shaved = self._sides_as_cut
            if shaved.thickness and self.index.tolerance.exceeded_by(sides.thickness - shaved.thickness):
                return shaved
        return sides

    @cached_property
    def span(self) -> Span:
        """From one face of the body to the other, across the axis. A join's lugs do not count."""
        low, high = self.sides.between_joins(self.index.tolerance) or (self.sides.low, self.sides.high)
        return low, high

    @cached_property
    def fit(self) -> Fit:
        """Of the layers of its usage."""
        if not self.layers:
            raise Unmeasurable("it has no layer set usage")
        return self.fit_of(span_of(self.layers))

    def fit_of(self, layers: Span) -> Fit:
        sides, tolerance = self.sides, self.index.tolerance

        def match(low: float, high: float) -> bool:
            errors = low - layers[0], high - layers[1], (high - low) - (layers[1] - layers[0])
            return not any(map(tolerance.exceeded_by, errors))

        if taper := sides.taper(tolerance):
            return Fit("thickness-not-constant", layers, (sides.low, sides.high), taper)
        if match(sides.low, sides.high) or match(*self.span) or self._is_stub(layers):
            return Fit("fits", layers, layers)
        low, high = self.span
        if match(self._sides_as_cut.low, self._sides_as_cut.high):
            return Fit("fits", layers, layers)
        thickness_differs = tolerance.exceeded_by((high - low) - (layers[1] - layers[0]))
        return Fit(
            "layer-thickness-mismatch" if thickness_differs else "layer-offset-mismatch", layers, (low, high)
        )

    def about(self, axis: Axis) -> "Wall":
        """The same wall, measured from another axis."""
        other = Wall(self.index, self.entity)
        other.axis, other.body = axis, self.body
        return other

    @cached_property
    def follows_axis(self) -> bool:
        """Whether distances across the axis mean anything: not where the body leans, or runs another way."""
        tolerance = self.index.tolerance
        for base in (solid.base for solid in self.body):
            if isinstance(base, Extrusion) and base.footprint is None:
                tilt = angle_between(base.sweep, Z)
                if abs(math.remainder(tilt, math.pi / 2)) > tolerance.angle:
                    return False
        if self.axis.length and self._axis_is_plain:
            return True
        # Without an Axis one side will do, so that a taper still shows.
        return faces_along(self.body, self.axis, tolerance) >= (2 if self.axis.length else 1)

    @property
    def fits_own_x_axis(self) -> bool:
        """Whether it is a turned or kinked Axis, and not the usage, that puts the layers beside the body."""
        return not self._axis_is_plain and self.about(Line()).fit.verdict == "fits"

    @property
    def _axis_is_plain(self) -> bool:
        turn = angle_between((*self.axis.heading, 0.0), X)
        return turn <= self.index.tolerance.angle and not isinstance(self.axis, Polyline)

    def _is_stub(self, layers: Span) -> bool:
        """Whether it is so short that its joins have cut one of its long sides away."""
        sides, tolerance = self.sides, self.index.tolerance
        if not sides.stretches or max(layers[0] - sides.low, sides.high - layers[1]) > tolerance.length:
            return False
        faces = [sides.main_face(left, tolerance) for left in (False, True)]
        return None in faces and not any(
            face is not None and tolerance.exceeded_by(face - layer)
            for face, layer in zip(faces, layers, strict=True)
        )

    @cached_property
    def _sides_uncut(self) -> Sides:
        return sides_of(self.body, self.axis)

    @cached_property
    def _sides_as_cut(self) -> Sides:
        uncut = self._sides_uncut
        if not any(solid.cuts for solid in self.body):
            return uncut
        # Where the cuts surely leave something of both faces, no volume need be built.
        spared = [self.axis.across((x, y)) for s in self.body for x, y, _ in spared_points(s).tolist()]
        if spared and max(spared) - min(spared) > uncut.thickness - NOISE:
            return uncut
        try:
            return sides_of(self.body, self.axis, cut=True)
        except volumes.NotClosed:
            return uncut

    def _axis_edges(self, item: Entity) -> Path:
        if item.is_a("IfcGeometricSet"):
            return tuple(edge for curve in refs(item, "Elements") for edge in path_of(self.index, curve))
        if not item.is_a("IfcMappedItem"):
            return path_of(self.index, item)
        (a, b, _, x), (c, d, _, y) = self.index.placements.mapping(item)[:2].tolist()
        sources = refs(ref(ref(item, "MappingSource"), "MappedRepresentation"), "Items")
        path = tuple(edge for source in sources for edge in path_of(self.index, source))
        return curves.mapped(path, lambda p: (a * p[0] + b * p[1] + x, c * p[0] + d * p[1] + y))


def _may_shave(cut: HalfSpace | Solid, axis: Axis) -> bool:
    """A roof that slopes across a low wall thins it too, but leaves its layers where they are."""
    if isinstance(cut, Solid):
        return True
    if cut.boundary:
        return not 0.001 < abs(cut.normal[2]) < 0.999
    return isinstance(axis, Line) and abs(cut.normal[0] * axis.left[0] + cut.normal[1] * axis.left[1]) > 0.999
