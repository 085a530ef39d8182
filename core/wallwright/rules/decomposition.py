"""Which elements must have parts, which may not, and what the parts may be."""

from collections.abc import Iterator

from wallwright.fixes import relationships
from wallwright.fixes.identity import make_plain_wall, make_voiding_feature
from wallwright.ifc.entities import Entity, is_a, label
from wallwright.ifc.relationships import ENDS
from wallwright.rules.rule import (
    ASSEMBLY,
    DECOMPOSITION,
    ELEMENTED_CASE,
    SCHEMA,
    STANDARD_CASE,
    Fault,
    listed,
    named,
    rule,
)
from wallwright.rules.survey import Survey

_CASE_PARTS = "IfcMember", "IfcPlate", "IfcBuildingElementPart", "IfcBuildingElementProxy", "IfcBeam"
# The first class that a whole is of decides.
_USUAL_PARTS = {"IfcWall": (*_CASE_PARTS, "IfcElementAssembly", "IfcMechanicalFastener")}
_STRICT_PARTS = {
    "IfcWallElementedCase": _CASE_PARTS,
    "IfcWall": ("IfcBuildingElementPart", "IfcElementAssembly", "IfcMechanicalFastener", "IfcMember"),
    "IfcSlab": ("IfcBeam", "IfcBuildingElementPart", "IfcCovering", "IfcPlate"),
    "IfcRoof": ("IfcSlab",),
    "IfcRamp": ("IfcRailing", "IfcRampFlight", "IfcSlab"),
    "IfcStair": ("IfcRailing", "IfcSlab", "IfcStairFlight"),
}


@rule("elemented-case-without-parts", "error", ELEMENTED_CASE, of=Survey.all_walls)
def elemented_case_without_parts(model: Survey, wall: Entity) -> Iterator[Fault]:
    """An IfcWallElementedCase has no parts.

    The class promises that the wall is made of its parts, so programs look there for its shape and its
    materials, and find nothing. Export the parts with the wall, or export it as an IfcWall.

    Fix (safe): make it an IfcWall.
    """
    if wall.is_a("IfcWallElementedCase") and not model.hierarchy.has_parts(wall):
        yield Fault(wall, "It is an IfcWallElementedCase, but has no parts.", fix=make_plain_wall(wall))


@rule("assembly-without-parts", "error", ASSEMBLY, of=Survey.assemblies)
def assembly_without_parts(model: Survey, assembly: Entity) -> Iterator[Fault]:
    """An IfcElementAssembly has no parts.

    An assembly is nothing but the sum of its members. An empty one usually means that they were filtered
    out of the export. Export them too, or delete the assembly, or give it the class of what it really is.
    """
    if not model.hierarchy.has_parts(assembly):
        yield Fault(assembly, "It is an assembly, but has no parts.")


@rule("standard-case-with-parts", "error", STANDARD_CASE, of=Survey.wholes)
def standard_case_with_parts(model: Survey, wall: Entity) -> Iterator[Fault]:
    """An IfcWallStandardCase has parts.

    A standard case is one extruded body with material layers, and programs that rebuild it from those
    ignore its parts. Export the wall as an IfcWall, or turn off the export of its parts.

    Fix (safe): make it an IfcWall.
    """
    if wall.is_a("IfcWallStandardCase"):
        count = len(model.hierarchy.parts_of(wall))
        message = f"It is an IfcWallStandardCase, but has {count} part{'s' * (count > 1)}."
        yield Fault(wall, message, fix=make_plain_wall(wall))


@rule("unexpected-part-class", "warning", ELEMENTED_CASE, DECOMPOSITION, "BLT003", of=Survey.parts)
def unexpected_part_class(model: Survey, part: Entity) -> Iterator[Fault]:
    """A part is of a class that does not belong in its whole.

    A wall is made of members, plates, beams, building element parts, proxies, assemblies and fasteners.
    Anything else, such as a slab or another wall, is hidden from programs that list a storey's elements.
    Change the part's export class, or take it out of the wall.

    The strict profile holds walls, slabs, roofs, ramps and stairs to the exact lists of the standard, and
    makes this an error in an IfcWallElementedCase.
    """
    table = _STRICT_PARTS if model.strict else _USUAL_PARTS
    for whole in model.hierarchy.wholes_of(part):
        expected = next((classes for kind, classes in table.items() if whole.is_a(kind)), None)
        if expected and not is_a(part, *expected):
            message = f"It is a part of {label(whole)}, whose parts should be {listed(expected, 'or')}."
            is_error = model.strict and whole.is_a("IfcWallElementedCase")
            yield Fault(part, message, "error" if is_error else "warning", [whole])


@rule("aggregation-cycle", "error", SCHEMA, of=Survey.cycles)
def aggregation_cycle(model: Survey, cycle: list[Entity]) -> Iterator[Fault]:
    """An element is a part of itself, directly or through other wholes.

    A program that walks from wholes to parts never comes to an end, and hangs or crashes. Break up the
    group or assembly, and build it again. Until then, its members are not judged as wholes or as parts.
    """
    first, *others = cycle
    message = f"It is a part of itself, through {named(others)}." if others else "It is a part of itself."
    yield Fault(first, message, related=others)


@rule("nesting-too-deep", "warning", ASSEMBLY, of=Survey.wholes)
def nesting_too_deep(model: Survey, whole: Entity) -> Iterator[Fault]:
    """Wholes nest more deeply than the limit, which is five levels unless the settings say otherwise.

    Many programs follow only a few levels, and drop what lies below. Ungroup the levels that mean nothing
    on site. The outermost whole is the one reported.
    """
    levels = model.hierarchy.levels[whole.id()]
    if levels > model.max_nesting and not model.hierarchy.wholes_of(whole):
        yield Fault(whole, f"Its parts nest {levels} levels deep, and the limit is {model.max_nesting}.")


@rule("orphan-part", "warning", DECOMPOSITION, of=Survey.building_element_parts)
def orphan_part(model: Survey, part: Entity) -> Iterator[Fault]:
    """An IfcBuildingElementPart belongs to no whole.

    Nothing says which wall or slab it is a layer of, so it is missing from that element's quantities.
    Export the host together with its parts, or export the part as an element in its own right. The parts of
    a type are fine.
    """
    owners = (link.other for link in model.aggregation.above(part))
    if not any(is_a(owner, "IfcElement", "IfcTypeObject") for owner in owners):
        yield Fault(part, "It is a part, but no element aggregates it.")


@rule("filling-is-part", "warning", ELEMENTED_CASE, of=Survey.fillings)
def filling_is_part(model: Survey, pair: tuple[Entity, Entity]) -> Iterator[Fault]:
    """A door or window that fills an opening of a wall is also a part of that wall.

    The opening already ties the two together. As a part, the door is counted as wall material, and is
    missing from its storey. Take it out of the wall's group or assembly.

    Fix (safe): take it out of the wall's parts, and contain it in the wall's storey.
    """
    filling, wall = pair
    fix = relationships.free_filling(model, filling, wall, model.container_of(wall))
    yield Fault(filling, f"It fills an opening of {label(wall)}, and is also its part.", None, [wall], fix)


@rule("opening-on-part", "warning", ELEMENTED_CASE, of=Survey.parts)
def opening_on_part(model: Survey, part: Entity) -> Iterator[Fault]:
    """An IfcOpeningElement voids a part of a wall, and not the wall.

    An opening belongs on the wall, where it cuts every part and is counted once. A notch or hole in a single
    part is an IfcVoidingFeature. IFC2X3 lacks that class, so there this is only for information. A part that
    is itself a wall may have openings.

    Fix (unsafe, since the opening may be meant for the whole wall): make it an IfcVoidingFeature. One that
    holds a door or window is left alone.
    """
    if part.id() not in model.in_wall or part.is_a("IfcWall"):
        return
    is_old = model.schema == "IFC2X3"
    for opening in model.openings_of(part):
        if opening.is_a("IfcOpeningElement"):
            fix = None if is_old or model.filling.below(opening) else make_voiding_feature(opening)
            message = f"It voids {label(part)}, which is only a part of a wall."
            yield Fault(opening, message, "info" if is_old else "warning", [part], fix)


@rule("broken-relationship", "error", SCHEMA, of=Survey.relationships)
def broken_relationship(model: Survey, relationship: Entity) -> Iterator[Fault]:
    """An aggregation, material, type, voiding or containment relationship has an empty or missing end.

    It is what a program leaves behind when it deletes or filters out an element carelessly, and importers
    may stop at it. An entity of a class that cannot stand there counts as missing. Export the model again.

    Fix (safe): remove the empty end, or the relationship where nothing is left of that end. It is unsafe
    where the end holds an entity of the wrong class.
    """
    ends = ENDS[relationship.is_a()]
    for end in ends:
        held = end.held_by(relationship)
        wrong = [each for each in held if not end.admits(each)]
        if held and not wrong:
            continue
        strays = [each for each in wrong if isinstance(each, Entity)]
        problem = f"holds {named(strays)}" if strays else "has a gap" if held else "is empty"
        related = [each for side in ends for each in side.held_by(relationship) if isinstance(each, Entity)]
        fix = relationships.mend(relationship, end, safe=not strays)
        yield Fault(relationship, f"Its {end.attribute} {problem}.", None, related, fix)
        return
