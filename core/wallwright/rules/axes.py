"""A wall's Axis and its Surface, the two representations that stand in for its body."""

import math
from collections.abc import Iterator

from wallwright.elements.element import Wall
from wallwright.fixes.shapes import derive_axis
from wallwright.geometry.axes import Arc, Polyline
from wallwright.ifc.entities import (
    is_a,
)
from wallwright.rules import subjects
from wallwright.rules.rule import (
    ELEMENTED_CASE,
    STANDARD_CASE,
    Fault,
    rule,
    severity_of_layered,
)
from wallwright.wording import listed

# IfcBoundedSurface, and what the standard's own Surface Geometry concept adds: swept curves and faces.
_BOUNDED_SURFACES = (
    *("IfcBoundedSurface", "IfcSurfaceOfLinearExtrusion", "IfcSectionedSurface"),
    *("IfcFaceSurface", "IfcFaceBasedSurfaceModel"),
)


@rule("missing-axis", "error", STANDARD_CASE, of=subjects.layered_walls)
def missing_axis(wall: Wall) -> Iterator[Fault]:
    """A layered wall has no Axis.

    Layers are placed from the Axis and walls are joined along it, so without one the wall arrives as a shape
    that cannot be edited. It is an error on an IfcWallStandardCase, and a warning on any other layered wall.
    Export with a view that keeps walls parametric.

    Fix (safe): draw the Axis from which the usage fits the body.
    """
    if wall.representations.named("Axis"):
        return
    is_mislabelled = wall.survey.schema != "IFC2X3" and any(
        item.is_a("IfcCurve") for item in wall.representations.unlabelled_items
    )
    if not is_mislabelled:
        yield Fault(wall, "It has no Axis.", severity_of_layered(wall), fix=derive_axis(wall))


@rule("invalid-axis", "error", ELEMENTED_CASE, of=subjects.walls)
def invalid_axis(wall: Wall) -> Iterator[Fault]:
    """A wall's Axis is not an open, bounded curve with a length.

    A wall needs a start and an end for its joins, and a direction for its layers. Draw the wall again, and
    split one that closes on itself.
    """
    if wall.drawn_axis and wall.drawn_axis.flaw:
        yield Fault(wall, f"Its Axis is not valid: {wall.drawn_axis.flaw}.")


@rule("axis-not-line-or-arc", "error", STANDARD_CASE, of=subjects.layered_walls)
def axis_not_line_or_arc(wall: Wall) -> Iterator[Fault]:
    """A layered wall's Axis is neither one straight line nor one circular arc.

    Most programs can rebuild only those two, and straighten or drop any other. Points in a row count as a
    line. It is an error on an IfcWallStandardCase, and a warning on any other layered wall. Split the wall
    at its corners, or export it as an IfcWall without a usage.
    """
    drawn = wall.drawn_axis
    if drawn and (drawn.oddity or isinstance(drawn.axis, Polyline)):
        problem = drawn.oddity or f"it has {len(drawn.path)} segments"
        yield Fault(wall, f"Its Axis is neither a line nor an arc: {problem}.", severity_of_layered(wall))


@rule("axis-not-along-x", "error", STANDARD_CASE, of=subjects.layered_walls)
def axis_not_along_x(wall: Wall) -> Iterator[Fault]:
    """A layered wall's Axis does not start out along the wall's own +X.

    Some programs measure the layers from the Axis and others from the x axis, so the wall comes out turned or
    mirrored in one of them. For an arc, its tangent at the start counts. It is an error on an
    IfcWallStandardCase, and a warning on any other layered wall. This comes from the exporter.
    """
    axis = wall.drawn_axis and wall.drawn_axis.axis
    if axis and not isinstance(axis, Polyline) and not wall.stacking.is_usual:
        verb = "starts" if isinstance(axis, Arc) else "runs"
        message = f"Its Axis {verb} at {math.degrees(wall.stacking.turn):.4g}° to the wall's +X."
        yield Fault(wall, message, severity_of_layered(wall))


@rule("invalid-surface", "warning", ELEMENTED_CASE, of=subjects.walls)
def invalid_surface(wall: Wall) -> Iterator[Fault]:
    """A wall's Surface holds something other than bounded surfaces.

    Energy and structural analysis take the Surface for the wall's face, and cannot use a solid, a curve or an
    endless plane. Export solids as the Body.
    """
    for surface in wall.representations.named("Surface"):
        if others := {item.is_a() for item, _ in surface.contents if not is_a(item, *_BOUNDED_SURFACES)}:
            yield Fault(wall, f"Its Surface holds {listed(f'an {each}' for each in sorted(others))}.")
