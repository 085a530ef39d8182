"""A wall's Axis and its Surface, the two representations that stand in for its body."""

import math
from collections.abc import Iterator

from wallwright.elements.walls import Wall
from wallwright.fixes.shapes import derive_axis
from wallwright.geometry.axes import Arc, Polyline
from wallwright.geometry.transforms import X, angle_between
from wallwright.ifc.curves import NoParameters
from wallwright.ifc.entities import Entity, Unmeasurable, is_a, ref, refs
from wallwright.rules.rule import ELEMENTED_CASE, STANDARD_CASE, Fault, layered, listed, rule
from wallwright.rules.survey import Survey

# IfcBoundedSurface, and what the standard's own Surface Geometry concept adds: swept curves and faces.
_BOUNDED_SURFACES = (
    *("IfcBoundedSurface", "IfcSurfaceOfLinearExtrusion", "IfcSectionedSurface"),
    *("IfcFaceSurface", "IfcFaceBasedSurfaceModel"),
)


@rule("missing-axis", "error", STANDARD_CASE, of=Survey.layered_walls)
def missing_axis(model: Survey, wall: Wall) -> Iterator[Fault]:
    """A layered wall has no Axis.

    Layers are placed from the Axis and walls are joined along it, so without one the wall arrives as a shape
    that cannot be edited. It is an error on an IfcWallStandardCase, and a warning on any other layered wall.
    Export with a view that keeps walls parametric.

    Fix (safe): draw the Axis from which the usage fits the body.
    """
    if "Axis" in model.representations(wall.entity):
        return
    is_mislabelled = model.schema != "IFC2X3" and any(
        item.is_a("IfcCurve") for item in model.unlabelled_items(wall.entity)
    )
    if not is_mislabelled:
        yield Fault(wall.entity, "It has no Axis.", layered(wall.entity), fix=derive_axis(wall))


@rule("invalid-axis", "error", ELEMENTED_CASE, of=Survey.all_walls)
def invalid_axis(model: Survey, wall: Entity) -> Iterator[Fault]:
    """A wall's Axis is not an open, bounded curve with a length.

    A wall needs a start and an end for its joins, and a direction for its layers. Draw the wall again, and
    split one that closes on itself.
    """
    if flaw := _flaw_of_axis(model, model.measured(wall)):
        yield Fault(wall, f"Its Axis is not valid: {flaw}.")


@rule("axis-not-line-or-arc", "error", STANDARD_CASE, of=Survey.layered_walls)
def axis_not_line_or_arc(model: Survey, wall: Wall) -> Iterator[Fault]:
    """A layered wall's Axis is neither one straight line nor one circular arc.

    Most programs can rebuild only those two, and straighten or drop any other. Points in a row count as a
    line. It is an error on an IfcWallStandardCase, and a warning on any other layered wall. Split the wall
    at its corners, or export it as an IfcWall without a usage.
    """
    try:
        if not isinstance(wall.axis, Polyline) or _flaw_of_axis(model, wall):
            return
        problem = f"it has {len(wall.axis_path or ())} segments"
    except NoParameters as error:
        if _flaw_of_axis(model, wall):
            return
        problem = str(error)
    yield Fault(wall.entity, f"Its Axis is neither a line nor an arc: {problem}.", layered(wall.entity))


@rule("axis-not-along-x", "error", STANDARD_CASE, of=Survey.layered_walls)
def axis_not_along_x(model: Survey, wall: Wall) -> Iterator[Fault]:
    """A layered wall's Axis does not start out along the wall's own +X.

    Some programs measure the layers from the Axis and others from the x axis, so the wall comes out turned or
    mirrored in one of them. For an arc, its tangent at the start counts. It is an error on an
    IfcWallStandardCase, and a warning on any other layered wall. This comes from the exporter.
    """
    angle = angle_between((*wall.axis.heading, 0.0), X)
    if (
        angle > model.tolerance.angle
        and not isinstance(wall.axis, Polyline)
        and not _flaw_of_axis(model, wall)
    ):
        verb = "starts" if isinstance(wall.axis, Arc) else "runs"
        message = f"Its Axis {verb} at {math.degrees(angle):.4g}° to the wall's +X."
        yield Fault(wall.entity, message, layered(wall.entity))


@rule("invalid-surface", "warning", ELEMENTED_CASE, of=Survey.all_walls)
def invalid_surface(model: Survey, wall: Entity) -> Iterator[Fault]:
    """A wall's Surface holds something other than bounded surfaces.

    Energy and structural analysis take the Surface for the wall's face, and cannot use a solid, a curve or an
    endless plane. Export solids as the Body.
    """
    for surface in model.representations(wall).get("Surface", ()):
        if others := {item.is_a() for item in _contents(surface) if not is_a(item, *_BOUNDED_SURFACES)}:
            yield Fault(wall, f"Its Surface holds {listed([f'an {each}' for each in sorted(others)])}.")


def _flaw_of_axis(model: Survey, wall: Wall) -> str | None:
    for representation in model.representations(wall.entity).get("Axis", ()):
        for item in _contents(representation):
            if not item.is_a("IfcBoundedCurve") and not item.is_a("IfcOffsetCurve2D"):
                return f"it holds an {item.is_a()}, which is no bounded curve"
    try:
        path = wall.axis_path
    except NoParameters:
        return None
    except Unmeasurable as error:
        return str(error).replace("its Axis", "it")
    if path and not model.tolerance.exceeded_by(math.dist(path[0].start, path[-1].end)):
        is_long = model.tolerance.exceeded_by(sum(edge.length for edge in path))
        return "it ends where it starts" if is_long else "it has no length"
    return None


def _contents(representation: Entity) -> list[Entity]:
    """Its items, with mapped items and sets opened."""
    items = []
    for item in refs(representation, "Items"):
        source = ref(ref(item, "MappingSource"), "MappedRepresentation")
        items += [
            each for held in refs(source, "Items") or [item] for each in refs(held, "Elements") or [held]
        ]
    return items
