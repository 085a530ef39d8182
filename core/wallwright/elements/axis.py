"""A wall's axis, as it is drawn or else assumed, and the stacking that follows from it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from wallwright.elements.across_axis import AcrossAxis
from wallwright.elements.parts import Part
from wallwright.elements.representations import Representation, Representations
from wallwright.elements.survey import Survey
from wallwright.elements.tilted import Tilted
from wallwright.geometry import curves, leaning
from wallwright.geometry.axes import Arc, Axis, Line, axis_along
from wallwright.geometry.curves import Circle, Edge, Path
from wallwright.geometry.envelope import likely_axis
from wallwright.geometry.sides import faces_along
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.tolerance import Tolerance
from wallwright.geometry.transforms import IDENTITY, Transform, inverse, transform_at
from wallwright.ifc.curves import NoParameters, mover, path_of, traced_path
from wallwright.ifc.entities import Entity, Unmeasurable, is_a
from wallwright.ifc.kernel import tessellate


@dataclass(frozen=True)
class DrawnAxis:
    """This is what a wall's Axis representation says.

    `axis` is set where distances can be measured from it. Otherwise `flaw` is a clause that says why it is
    not valid. `oddity` is a clause on an Axis that is not made of lines and arcs, and so had to be traced.
    """

    path: Path = ()
    axis: Axis | None = None
    flaw: str | None = None
    oddity: str | None = None
    is_along_z: bool = False


def read_axis(survey: Survey, representations: Representations) -> DrawnAxis | None:
    """Read a wall's Axis. Return None where it has none."""
    main = representations.main("Axis")
    if main is None:
        return None
    for item, _ in (shown for each in representations.named("Axis") for shown in each.contents):
        if not is_a(item, "IfcBoundedCurve", "IfcOffsetCurve2D"):
            return DrawnAxis(flaw=f"it holds an {item.is_a()}, which is no bounded curve")
    oddity = None
    try:
        try:
            path = tuple(_edges(survey, main, path_of))
        except NoParameters as error:
            oddity, path = str(error), tuple(_edges(survey, main, traced_path))
    except Unmeasurable as error:
        return DrawnAxis(flaw=str(error))
    if not survey.tolerance.exceeded_by(sum(edge.length for edge in path)):
        return DrawnAxis(path, flaw="it has no length", is_along_z=_has_height(survey, main))
    if not survey.tolerance.exceeded_by(math.dist(path[0].start, path[-1].end)):
        return DrawnAxis(path, flaw="it ends where it starts")
    return DrawnAxis(path, axis_along(path, survey.tolerance.length), oddity=oddity)


def _has_height(survey: Survey, axis: Representation) -> bool:
    try:
        heights = [tessellate(survey, shown.item, 1.0).points[:, 2] for shown in axis.contents]
    except Unmeasurable:
        return False
    return any(survey.tolerance.exceeded_by(each.max() - each.min()) for each in heights)


def _edges(survey: Survey, axis: Representation, read: Callable[[Survey, Entity], Path]) -> Iterator[Edge]:
    for shown in axis.contents:
        path = read(survey, shown.item)
        yield from curves.mapped(path, mover(shown.transform(survey))) if shown.through else path


def stacking_of_wall(
    parts: Sequence[Part],
    drawn: Axis | None,
    tolerance: Tolerance,
    has_usage: bool,
    placement: Transform | None,
) -> AcrossAxis:
    """Return the stacking of a wall that is made of these parts, and has this Axis or none.

    Without an Axis, a usage counts from the wall's own x axis, or on a curved wall from the arc that starts
    out along it. Any other wall is set upright as it stands in the world, and measured where it is thinnest.
    """
    is_free = drawn is None and not has_usage
    righting = _setting_upright(placement) if is_free and placement is not None else IDENTITY
    shapes = [[solid.moved(righting) for solid in part.solids] for part in parts]
    solids = [solid for shape in shapes for solid in shape]
    if drawn:
        axis = drawn
    elif has_usage:
        arcs = [arc for arc in _arcs_along_x(solids, tolerance) if faces_along(solids, arc, tolerance) == 2]
        axis = arcs[0] if arcs and not faces_along(solids, Line(), tolerance) else Line()
    else:
        # Studs are thinnest along the wall, so a frame is taken as a whole.
        is_frame = any(is_a(part.entity, "IfcMember") for part in parts)
        axis = likely_axis([solids] if is_frame else shapes) if solids else Line()
    if isinstance(axis, Line) and solids and (lean := leaning.lean_of(solids, axis, tolerance)):
        return Tilted(
            tolerance, axis, bool(drawn), righting=leaning.righting(axis, lean) @ righting, lean=lean
        )
    if righting is IDENTITY:
        return AcrossAxis(tolerance, axis, bool(drawn))
    return Tilted(tolerance, axis, righting=righting)


def _setting_upright(placement: Transform) -> Transform:
    """Return the quarter turn that makes z of whichever of a wall's own axes points most nearly up."""
    up = int(np.abs(placement[2, :3]).argmax())
    if up == 2:
        return IDENTITY
    z = np.eye(3)[up] * np.sign(placement[2, up])
    return inverse(transform_at(z=z.tolist()))


def _arcs_along_x(solids: list[Solid], tolerance: Tolerance) -> list[Arc]:
    """Return the arcs that start at the origin along +X, and share a centre with an edge of the solids."""
    footprints = (solid.base.footprint for solid in solids if isinstance(solid.base, Extrusion))
    centres = {circle.centre: None for footprint in footprints if footprint for circle in footprint.circles}
    return [
        Arc(Circle((0.0, y), abs(y)), -math.copysign(math.pi / 2, y), math.copysign(1.8 * math.pi, y))
        for x, y in centres
        if tolerance.exceeded_by(y) and not tolerance.exceeded_by(x)
    ]
