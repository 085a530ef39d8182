"""The stacking of a wall: layers that stand side by side, to the left and right of its axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from wallwright.elements.layers import Layer, Span
from wallwright.elements.stacking import Face, Section, Stacking
from wallwright.geometry import areas, axes, volumes
from wallwright.geometry.axes import Arc, Axis, Line, Polyline
from wallwright.geometry.boxes import area_of_boxes
from wallwright.geometry.envelope import Band, envelope_of, is_upright, is_upward
from wallwright.geometry.precut import holes_in
from wallwright.geometry.sides import Sides, faces_along, sides_of
from wallwright.geometry.slices import sliced
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid
from wallwright.geometry.transforms import Transform, Vector, X, Z, angle_between
from wallwright.geometry.volumes import Volume

# Exporters put the corners of a reveal right on a layer boundary. On a curved wall they then touch the part
# along a line, and geometry kernels fail to subtract the opening. This is below any model's precision.
_OFF_TANGENT = 2e-6
_ODD = "It does not stand along one axis, so its area is measured along its own outline."


@dataclass(frozen=True, eq=False)
class AcrossAxis(Stacking):
    """Distances count from the axis, and grow to its left. It `is_drawn` where it is the wall's own Axis."""

    axis: Axis
    is_drawn: bool = False

    @property
    def turn(self) -> float:
        """Give the angle in radians between the start of the axis and the wall's own +X."""
        return angle_between((*self.axis.heading, 0.0), X)

    @property
    def is_usual(self) -> bool:
        """Tell whether the axis is a line or an arc that starts out along +X, as a standard case's is."""
        return self.turn <= self.tolerance.angle and not isinstance(self.axis, Polyline)

    @property
    def broken_rule(self) -> str | None:
        if self.is_usual or not self.is_drawn:
            return None
        return "axis-not-line-or-arc" if isinstance(self.axis, Polyline) else "axis-not-along-x"

    @property
    def normal(self) -> Vector:
        (x0, y0), (x1, y1) = (self.axis.at(self.axis.length / 2, across) for across in (0.0, 1.0))
        return x1 - x0, y1 - y0, 0.0

    def distance(self, point: Vector) -> float:
        return self.axis.across((point[0], point[1]))

    def sides(self, solids: Sequence[Solid], cut: bool = False) -> Sides:
        return sides_of(solids, self.axis, cut)

    def may_shave(self, cut: HalfSpace | Solid) -> bool:
        if isinstance(cut, Solid):
            return True
        # A roof that slopes across a low wall thins it too, but leaves its layers where they are.
        if cut.boundary:
            return not 0.001 < abs(cut.normal[2]) < 0.999
        if not isinstance(self.axis, Line):
            return False
        return abs(cut.normal[0] * self.axis.left[0] + cut.normal[1] * self.axis.left[1]) > 0.999

    def is_followed_by(self, solids: Sequence[Solid]) -> bool:
        for base in (solid.base for solid in solids):
            if isinstance(base, Extrusion) and base.footprint is None:
                lean = math.remainder(angle_between(base.sweep, Z), math.pi / 2)
                if abs(lean) > self.tolerance.angle:
                    return False
        if self.is_drawn and self.is_usual:
            return True
        # Without an Axis one face will do, so that a taper still shows.
        return faces_along(solids, self.axis, self.tolerance) >= (2 if self.is_drawn else 1)

    def has_parallel_faces(self, solids: Sequence[Solid]) -> bool:
        has_main_faces = self.sides(solids).between_joins(self.tolerance) is not None
        return has_main_faces or faces_along(solids, self.axis, self.tolerance) == 2

    def misleads(self, solids: Sequence[Solid], layers: Span) -> bool:
        return not self.is_usual and Section(AcrossAxis(self.tolerance, Line()), solids).fits(layers)

    def slices(
        self, solid: Solid, boundaries: Sequence[float], faces: Span, is_voided: bool
    ) -> list[list[Solid]]:
        shift = _OFF_TANGENT if is_voided and isinstance(self.axis, Arc) else 0.0
        edges = [-math.inf, *(each + shift for each in boundaries), math.inf]
        return sliced(solid, self.axis, list(pairwise(edges)), faces)

    def band(self, span: Span, around: Sequence[Solid]) -> Volume:
        sides = self.sides(around)
        heights = [height for solid in around for height in solid.bounds[:, 2].tolist()]
        strip = axes.band(self.axis, *span, (sides.first - 1, sides.last + 1))
        return volumes.prism(strip, min(heights) - 1, max(heights) + 1)

    def main_faces(self, body: Volume) -> Span | None:
        facets = None if body.is_empty() else areas.Facets(volumes.mesh_of(body), self.axis, self.tolerance)
        return facets.main_faces if facets and facets.has_parallel_faces else None

    def even_thickness(self, solids: Sequence[Solid], voids: Sequence[Solid]) -> float | None:
        thickness = areas.even_thickness(solids[0], self.axis, self.tolerance) if len(solids) == 1 else None
        is_even = thickness and all(areas.passes_through(void, solids[0], self.axis) for void in voids)
        return thickness if is_even else None

    def area_taken(self, solid: Solid, voids: Sequence[Solid]) -> float | None:
        return area_of_boxes(voids, solid, self.axis) if isinstance(self.axis, Line) else None

    def is_unbroken(self, solid: Solid, is_precut: bool) -> bool:
        return isinstance(solid.base, Extrusion) and solid.base.footprint is not None

    def face(self, gross: Volume, net: Volume | None) -> Face:
        gauge = areas.Gauge(gross, self.axis, self.tolerance, trusts_axis=self.is_drawn)
        left = gauge.area if net is None else gauge.area_of(net)
        return Face(gauge.area, left, gauge.thickness, _ODD if gauge.is_odd else "")

    def holes(self, body: Volume, openings: Sequence[Volume]) -> Volume:
        return holes_in(body, openings, self.axis, self.tolerance)

    def envelope(self, layers: Sequence[Layer], voids: Volume) -> Solid | None:
        return envelope_of([Band(each.low, each.high, each.solids) for each in layers], self.axis, voids)

    def is_extruded(self, solids: Sequence[Solid], forward: bool = False) -> bool:
        return is_upward(list(solids)) if forward else is_upright(list(solids))

    def is_even(self, solids: Sequence[Solid]) -> bool:
        sides = self.sides(solids)
        area = sum(solid.base.profile.area for solid in solids if isinstance(solid.base, Extrusion))
        # Mitres at both ends of a short wall leave a triangle, which is half.
        is_filled = area > 0.45 * sides.thickness * (sides.last - sides.first)
        return is_filled and not sides.taper(self.tolerance)

    def suits(self, placement: Transform) -> bool:
        # A usage stacks layers in the wall's own plan, so that plan must be more or less level.
        return bool(abs(placement[2, 2]) >= math.sqrt(0.5))
