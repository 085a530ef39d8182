"""A wall's axis: the one that is drawn, or the one that is assumed where none is."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from wallwright.elements.parts import Part
from wallwright.elements.representations import Representation, Representations
from wallwright.elements.survey import Survey
from wallwright.geometry import curves
from wallwright.geometry.axes import Arc, Axis, Line, axis_along
from wallwright.geometry.curves import Circle, Edge, Path
from wallwright.geometry.envelope import likely_axis
from wallwright.geometry.sides import faces_along
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.tolerance import Tolerance
from wallwright.ifc.curves import NoParameters, mover, path_of
from wallwright.ifc.entities import Unmeasurable, is_a


@dataclass(frozen=True)
class DrawnAxis:
    """This is what a wall's Axis representation says.

    `axis` is set where distances can be measured from it. Otherwise a clause says why not: `flaw` for an Axis
    that is not valid, and `unread` for a valid one of a kind that we cannot read.
    """

    path: Path = ()
    axis: Axis | None = None
    flaw: str | None = None
    unread: str | None = None


def read_axis(survey: Survey, representations: Representations) -> DrawnAxis | None:
    """Read a wall's Axis. Return None where it has none."""
    main = representations.main("Axis")
    if main is None:
        return None
    for item, _ in (shown for each in representations.named("Axis") for shown in each.contents):
        if not is_a(item, "IfcBoundedCurve", "IfcOffsetCurve2D"):
            return DrawnAxis(flaw=f"it holds an {item.is_a()}, which is no bounded curve")
    try:
        path = tuple(_edges(survey, main))
    except NoParameters as error:
        return DrawnAxis(unread=str(error))
    except Unmeasurable as error:
        return DrawnAxis(flaw=str(error))
    if not survey.tolerance.exceeded_by(sum(edge.length for edge in path)):
        return DrawnAxis(path, flaw="it has no length")
    if not survey.tolerance.exceeded_by(math.dist(path[0].start, path[-1].end)):
        return DrawnAxis(path, flaw="it ends where it starts")
    return DrawnAxis(path, axis_along(path, survey.tolerance.length))


def _edges(survey: Survey, axis: Representation) -> Iterator[Edge]:
    for shown in axis.contents:
        path = path_of(survey, shown.item)
        yield from curves.mapped(path, mover(shown.transform(survey))) if shown.through else path


def assumed_axis(parts: Sequence[Part], tolerance: Tolerance, has_usage: bool) -> Axis:
    """Return the axis of a wall that has no Axis, and is made of these parts.

    A usage counts from the wall's own x axis, or on a curved wall from the arc that starts out along it. Any
    other wall is measured in the direction in which its parts are thinnest.
    """
    solids = [solid for part in parts for solid in part.solids]
    if has_usage:
        arcs = [arc for arc in _arcs_along_x(solids, tolerance) if faces_along(solids, arc, tolerance) == 2]
        return arcs[0] if arcs and not faces_along(solids, Line(), tolerance) else Line()
    if not solids:
        return Line()
    # Studs are thinnest along the wall, so a frame is taken as a whole.
    is_frame = any(is_a(part.entity, "IfcMember") for part in parts)
    return likely_axis([solids] if is_frame else [part.solids for part in parts])


def _arcs_along_x(solids: list[Solid], tolerance: Tolerance) -> list[Arc]:
    """Return the arcs that start at the origin along +X, and share a centre with an edge of the solids."""
    footprints = (solid.base.footprint for solid in solids if isinstance(solid.base, Extrusion))
    centres = {circle.centre: None for footprint in footprints if footprint for circle in footprint.circles}
    return [
        Arc(Circle((0.0, y), abs(y)), -math.copysign(math.pi / 2, y), math.copysign(1.8 * math.pi, y))
        for x, y in centres
        if tolerance.exceeded_by(y) and not tolerance.exceeded_by(x)
    ]
