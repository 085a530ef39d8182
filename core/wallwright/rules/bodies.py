"""Who has a Body, and what a layered wall's must be like."""

import math
from collections.abc import Iterator

from wallwright.elements.walls import Wall
from wallwright.fixes import shapes
from wallwright.fixes.identity import make_plain_wall
from wallwright.geometry.contact import in_contact
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.transforms import Z, angle_between
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Entity, Unmeasurable, is_a, label, ref, refs
from wallwright.ifc.index import representation_of
from wallwright.ifc.solids import body_in, first_operand, opening_solids
from wallwright.rules.rule import (
    ASSEMBLY,
    DECOMPOSITION,
    ELEMENTED_CASE,
    STANDARD_CASE,
    WALL_TYPE,
    Fault,
    layered,
    rule,
)
from wallwright.rules.survey import Survey

# In walls nested more deeply than this, each would read the parts of all the others.
_DEEPEST = 20


@rule("body-on-whole", "error", ELEMENTED_CASE, DECOMPOSITION, ASSEMBLY, of=Survey.wholes)
def body_on_whole(model: Survey, whole: Entity) -> Iterator[Fault]:
    """A whole has a Body of its own.

    The shape of a whole is the sum of its parts. With a Body too, it is drawn twice, clashes with itself, and
    doubles the volumes. It is an error on an IfcWallElementedCase, or where a part has a Body as well.
    Otherwise, and always on an assembly, it is a warning. Export either the whole's shape or its parts.

    Fix (unsafe, since the parts may not fill the whole): drop the Body, where every innermost part has one.
    """
    if model.has_body(whole):
        twice = whole.id() in model.over_body
        is_error = whole.is_a("IfcWallElementedCase") or (twice and not whole.is_a("IfcElementAssembly"))
        yield Fault(
            whole,
            f"It has a Body, {'and so do its parts' if twice else 'which belongs on its parts'}.",
            "error" if is_error else "warning",
            fix=None if whole.id() in model.over_leaf_without_body else shapes.drop_body(whole),
        )


@rule("part-without-body", "warning", DECOMPOSITION, of=Survey.leaves)
def part_without_body(model: Survey, leaf: Entity) -> Iterator[Fault]:
    """A part has no Body, and neither has its whole.

    Nothing is drawn for it and it has no volume. Check that the part is visible in the exported view, or
    delete it.
    """
    if leaf.id() not in model.under_body and not leaf.is_a("IfcWall") and not _may_have_body(model, leaf):
        wholes = model.hierarchy.wholes_of(leaf)
        yield Fault(leaf, f"It has no Body, and neither has {label(wholes[0])}.", related=wholes)


@rule("missing-body", "error", STANDARD_CASE, of=Survey.solid_walls)
def missing_body(model: Survey, wall: Entity) -> Iterator[Fault]:
    """A wall has neither a Body nor parts.

    Nothing is drawn for it, but schedules still count it. It is an error on an IfcWallStandardCase, and a
    warning on any other wall. Look for a wall that its neighbours or openings have cut away, and delete it.
    """
    if not wall.is_a("IfcWallElementedCase") and not _may_have_body(model, wall):
        yield Fault(wall, "It has no Body.", layered(wall))


@rule("body-not-extruded", "error", STANDARD_CASE, WALL_TYPE, of=Survey.layered_walls)
def body_not_extruded(model: Survey, wall: Wall) -> Iterator[Fault]:
    """A layered wall's Body is not an extrusion, plain or clipped.

    A Brep, a mesh or a mapped shape has no height and no footprint to edit, whatever its label says. It is
    an error on an IfcWallStandardCase, and a warning on any other layered wall. Look for an edited profile
    or a sweep, or for an export setting that turns everything into meshes.

    Fix (safe): replace a mapped extrusion by the extrusion itself. Otherwise, make a standard case an
    IfcWall.
    """
    items = _body_items(model, wall.entity)
    if other := next(filter(None, map(_unless_extruded, items)), None):
        is_case = wall.entity.is_a("IfcWallStandardCase")
        fix = shapes.unmap(wall) or (make_plain_wall(wall.entity) if is_case else None)
        yield Fault(wall.entity, f"Its Body is {other}, and not an extrusion.", layered(wall.entity), fix=fix)


@rule("extrusion-not-vertical", "error", STANDARD_CASE, of=Survey.layered_walls)
def extrusion_not_vertical(model: Survey, wall: Wall) -> Iterator[Fault]:
    """A layered wall is not extruded straight up, in its own frame and in the world.

    Programs take the extrusion's depth for the wall's height and its profile for the footprint. It is an
    error on an IfcWallStandardCase, and a warning on any other layered wall. Export a leaning wall, or one
    that is drawn in elevation, as an IfcWall without a usage.
    """
    items = _body_items(model, wall.entity)
    if any(_unless_extruded(item) and not item.is_a("IfcMappedItem") for item in items):
        return
    sweeps = [solid.base.sweep for solid in wall.body if isinstance(solid.base, Extrusion)]
    for whose in ("wall's", "world's"):
        turned = sweeps if whose == "wall's" else [wall.transform[:3, :3] @ sweep for sweep in sweeps]
        angle = max((angle_between(sweep.tolist(), Z) for sweep in turned), default=0.0)
        if angle > model.tolerance.angle:
            message = f"It is extruded at {math.degrees(angle):.4g}° to the {whose} +Z."
            yield Fault(wall.entity, message, layered(wall.entity))
            return


@rule("thickness-not-constant", "error", STANDARD_CASE, of=Survey.layered_walls)
def thickness_not_constant(model: Survey, wall: Wall) -> Iterator[Fault]:
    """The long sides of a layered wall are not parallel, or on a curve not concentric.

    Layers have one thickness each, so they cannot fill such a body. Ends that are shaped by joins do not
    count. It is an error on an IfcWallStandardCase, and a warning on any other layered wall. Export a
    tapered wall as an IfcWall without a usage.
    """
    taper = wall.sides.taper(model.tolerance)
    if taper and wall.follows_axis:
        message = f"Along its length, a side drifts {model.units.show(taper)} across the axis."
        yield Fault(wall.entity, message, layered(wall.entity))


@rule("opening-misses-wall", "warning", ELEMENTED_CASE, of=Survey.all_walls)
def opening_misses_wall(model: Survey, wall: Entity) -> Iterator[Fault]:
    """An opening touches neither the wall that it voids nor any of that wall's parts.

    It cuts nothing, so the door or window that it holds stands in solid wall, or in the air. It is usually
    left over from moving or shortening the wall. Host it in the right wall, or delete it.
    """
    if wall.id() in model.hierarchy.looped or model.hierarchy.levels.get(wall.id(), 0) > _DEEPEST:
        return
    stray = [(each, voids) for each in model.openings_of(wall) if (voids := _voids(model, each, wall))]
    is_measured = False
    for solids in _bodies_in(model, wall) if stray else ():
        stray = [(each, voids) for each, voids in stray if not _may_touch(model, voids, solids)]
        is_measured = True
        if not stray:
            return
    for opening, _ in stray if is_measured else ():
        yield Fault(opening, f"It does not touch {label(wall)}, which it voids.", related=[wall])


def _voids(model: Survey, opening: Entity, wall: Entity) -> list[Solid]:
    try:
        return opening_solids(model, opening, wall)
    except Unmeasurable:
        return []


def _bodies_in(model: Survey, wall: Entity) -> Iterator[list[Solid]]:
    """Its own and its parts', each read only when it is needed."""
    if model.has_body(wall):
        yield model.measured(wall).body
    yield from (body_in(model, part, wall) for part in model.descendants_of(wall) if model.has_body(part))


def _may_touch(model: Survey, voids: list[Solid], solids: list[Solid]) -> bool:
    try:
        return in_contact(voids, solids, model.tolerance.length)
    except NotClosed:
        return True


def _body_items(model: Survey, wall: Entity) -> list[Entity]:
    bodies = model.representations(wall).get("Body", ())
    return refs(bodies[0] if len(bodies) == 1 else representation_of(wall, "Body"), "Items")


def _may_have_body(model: Survey, product: Entity) -> bool:
    """Solids under an unknown label are a fault of the label."""
    return model.has_body(product) or not all(
        is_a(item, "IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcBoundingBox")
        for item in model.unlabelled_items(product)
    )


def _unless_extruded(item: Entity) -> str | None:
    """What it is instead of an extrusion that half spaces may clip."""
    base, operands = first_operand(ref(item, "TreeRootExpression") or item)
    if base.is_a() != "IfcExtrudedAreaSolid":
        return f"an {base.is_a()}"
    solids = [operand for operand in operands if operand and not operand.is_a("IfcHalfSpaceSolid")]
    return f"a Boolean difference with an {solids[0].is_a()}" if solids else None
