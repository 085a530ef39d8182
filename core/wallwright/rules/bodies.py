"""Who has a Body, and what a layered element's must be like."""

import math
from collections.abc import Iterator, Sequence

from wallwright.elements.element import Element, Wall
from wallwright.elements.layering import Verdict
from wallwright.elements.strays import left_behind
from wallwright.elements.wholes import (
    has_leaf_without_body,
    has_part_with_body,
    has_whole_with_body,
    is_in_cycle,
    levels_under,
)
from wallwright.fixes import shapes
from wallwright.fixes.identity import make_plain
from wallwright.geometry.contact import in_contact
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.transforms import Z, angle_between
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import (
    Unmeasurable,
    is_a,
)
from wallwright.rules import subjects
from wallwright.rules.rule import (
    ASSEMBLY,
    DECOMPOSITION,
    ELEMENTED_CASE,
    STANDARD_CASE,
    WALL_TYPE,
    Fault,
    rule,
    severity_of_layered,
)

# In walls nested more deeply than this, each would read the parts of all the others.
_DEEPEST = 20


@rule("body-on-whole", "error", ELEMENTED_CASE, DECOMPOSITION, ASSEMBLY, of=subjects.wholes)
def body_on_whole(whole: Element) -> Iterator[Fault]:
    """A whole has a Body of its own.

    The shape of a whole is the sum of its parts. With a Body too, it is drawn twice, clashes with itself, and
    doubles the volumes. It is an error on an IfcWallElementedCase, or where a part has a Body as well.
    Otherwise, and always on an assembly, it is a warning. Export either the whole's shape or its parts.

    Fix (unsafe, since the Body's colour and its air go too): drop the Body, where the parts hold all of it.
    """
    if whole.has_body:
        twice = has_part_with_body(whole)
        is_error = whole.is_a("IfcWallElementedCase") or (twice and not whole.is_a("IfcElementAssembly"))
        yield Fault(
            whole,
            f"It has a Body, {'and so do its parts' if twice else 'which belongs on its parts'}.",
            "error" if is_error else "warning",
            fix=None if has_leaf_without_body(whole) else shapes.drop_body(whole),
        )


@rule("part-without-body", "warning", DECOMPOSITION, of=subjects.leaves)
def part_without_body(leaf: Element) -> Iterator[Fault]:
    """A part has no Body, and neither has its whole.

    Nothing is drawn for it and it has no volume. Check that the part is visible in the exported view, or
    delete it.
    """
    if not has_whole_with_body(leaf) and not leaf.is_a("IfcWall") and not _may_have_body(leaf):
        yield Fault(leaf, f"It has no Body, and neither has {leaf.wholes[0].label}.", related=leaf.wholes)


@rule("missing-body", "error", STANDARD_CASE, of=subjects.solid_walls, also=subjects.solid_slabs)
def missing_body(element: Element) -> Iterator[Fault]:
    """A wall, a slab or a roof has neither a Body nor parts.

    Nothing is drawn for it, but schedules still count it. It is an error on an IfcWallStandardCase, and a
    warning on any other element. Look for one that its neighbours or openings have cut away, and delete it.
    """
    if element.needs_body and not _may_have_body(element):
        yield Fault(element, "It has no Body.", severity_of_layered(element))


@rule(
    "body-not-extruded",
    "error",
    STANDARD_CASE,
    WALL_TYPE,
    of=subjects.layered_walls,
    also=subjects.layered_slabs,
)
def body_not_extruded(element: Element) -> Iterator[Fault]:
    """A layered element's Body is not an extrusion, plain or clipped.

    A Brep, a mesh or a mapped shape has no height and no footprint to edit, whatever its label says. A slab's
    layers then have no plane to count from, so their order is unknown. It is
    an error on an IfcWallStandardCase, and a warning on any other element.
    Look for an edited profile
    or a sweep, or for an export setting that turns everything into meshes.

    Fix (safe): replace a mapped extrusion by the extrusion itself. Otherwise, give a standard case the
    plain class.
    """
    body = element.representations.body
    if body and (others := list(body.other_than_extrusions.values())):
        fix = shapes.unmap(element) or (make_plain(element) if element.is_standard_case else None)
        habit = (
            None
            if element.kind == "walls"
            else f"the exporter writes {others[0]} for a layered {element.noun}"
        )
        message = f"Its Body is {others[0]}, and not an extrusion."
        yield Fault(element, message, severity_of_layered(element), fix=fix, cause=habit)


@rule("extrusion-not-vertical", "error", STANDARD_CASE, of=subjects.layered_walls)
def extrusion_not_vertical(wall: Wall) -> Iterator[Fault]:
    """A layered wall is not extruded straight up, in its own frame and in the world.

    Programs take the extrusion's depth for the wall's height and its profile for the footprint. It is an
    error on an IfcWallStandardCase, and a warning on any other layered wall. Export a leaning wall, or one
    that is drawn in elevation, as an IfcWall without a usage.
    """
    body = wall.representations.body
    if not body or not all(body.items[n].is_a("IfcMappedItem") for n in body.other_than_extrusions):
        return
    sweeps = [solid.base.sweep for solid in wall.body if isinstance(solid.base, Extrusion)]
    for whose in ("wall's", "world's"):
        turned = sweeps if whose == "wall's" else [wall.placement[:3, :3] @ sweep for sweep in sweeps]
        angle = max((angle_between(sweep.tolist(), Z) for sweep in turned), default=0.0)
        if angle > wall.survey.tolerance.angle:
            message = f"It is extruded at {math.degrees(angle):.4g}° to the {whose} +Z."
            yield Fault(wall, message, severity_of_layered(wall))
            return


@rule(
    "thickness-not-constant",
    "error",
    STANDARD_CASE,
    of=subjects.layered_walls,
    also=subjects.layered_slabs,
    shows_section=True,
)
def thickness_not_constant(element: Element) -> Iterator[Fault]:
    """The faces of a layered element are not parallel, or on a curved wall not concentric.

    Layers have one thickness each, so they cannot fill such a body. Ends that are shaped by joins do not
    count. It is an error on an IfcWallStandardCase, and a warning on any other element. Export a tapered
    wall, or a floor that is laid to falls, without a usage.
    """
    section, show = element.section, element.survey.units.show
    if section.taper and section.follows_stacking and element.layering.verdict is not Verdict.UNUSABLE_AXIS:
        message = f"Along its length, a side drifts {show(section.taper)} across the axis."
        yield Fault(element, message, severity_of_layered(element))
    elif element.kind != "walls" and element.layering.rule == "thickness-not-constant":
        yield Fault(element, "One of its faces is a plane, and the other is not parallel to that.")


@rule("opening-misses-wall", "warning", ELEMENTED_CASE, of=subjects.walls, also=subjects.slabs)
def opening_misses_wall(wall: Element) -> Iterator[Fault]:
    """An opening touches neither the wall, slab, roof or covering that it voids, nor any of its parts.

    It cuts nothing, so the door or window that it holds stands in solid wall, or in the air. It is usually
    left over from moving or shortening the wall. Host it in the right element, or delete it.
    """
    if is_in_cycle(wall) or levels_under(wall) > _DEEPEST:
        return
    stray = {opening: voids for opening in wall.openings if (voids := _voids(wall, opening))}
    bodies = [each for each in (wall, *wall.descendants) if each.has_body] if stray else []
    # Each part is read only if the ones before it have left an opening untouched.
    for element in bodies:
        solids = wall.body if element is wall else element.body_in(wall)
        stray = {opening: voids for opening, voids in stray.items() if not _may_touch(wall, voids, solids)}
        if not stray:
            return
    for opening in stray if bodies and not left_behind(wall) else ():
        yield Fault(opening, f"It does not touch {wall.label}, which it voids.", related=[wall])


def _voids(wall: Element, opening: Element) -> list[Solid]:
    try:
        return [void.solid for void in wall.shape_of(opening)]
    except Unmeasurable:
        return []


def _may_touch(wall: Element, voids: Sequence[Solid], solids: Sequence[Solid]) -> bool:
    try:
        return in_contact(voids, solids, wall.survey.tolerance.length)
    except NotClosed:
        return True


def _may_have_body(product: Element) -> bool:
    """Tell whether it has a Body, or solids under an unknown label, which are a fault of the label."""
    return product.has_body or not all(
        is_a(item, "IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcBoundingBox")
        for item in product.representations.unlabelled_items
    )
