"""Which elements must have parts, which may not, and what the parts may be."""

from collections.abc import Iterator

from wallwright.elements.element import Element
from wallwright.elements.unread import partly_read
from wallwright.elements.wholes import (
    is_in_wall,
    levels_under,
)
from wallwright.fixes import relationships
from wallwright.fixes.identity import make_plain, make_voiding_feature
from wallwright.ifc.entities import (
    Entity,
    is_a,
)
from wallwright.ifc.relationships import ENDS
from wallwright.rules import subjects
from wallwright.rules.rule import (
    ASSEMBLY,
    DECOMPOSITION,
    ELEMENTED_CASE,
    SCHEMA,
    STANDARD_CASE,
    Fault,
    named,
    rule,
    severity_of_layered,
)
from wallwright.wording import counted, listed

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


@rule("elemented-case-without-parts", "error", ELEMENTED_CASE, of=subjects.walls, also=subjects.slabs)
def elemented_case_without_parts(element: Element) -> Iterator[Fault]:
    """An IfcWallElementedCase or an IfcSlabElementedCase has no parts.

    The class promises that it is made of its parts, so programs look there for its shape and its
    materials, and find nothing. Export the parts too, or export it as an IfcWall or an IfcSlab.

    Fix (safe): give it the plain class.
    """
    if element.is_elemented_case and not element.parts:
        yield Fault(element, f"It is an {element.entity.is_a()}, but has no parts.", fix=make_plain(element))


@rule("assembly-without-parts", "error", ASSEMBLY, of=subjects.assemblies)
def assembly_without_parts(assembly: Element) -> Iterator[Fault]:
    """An IfcElementAssembly has no parts.

    An assembly is nothing but the sum of its members. An empty one usually means that they were filtered
    out of the export. Export them too, or delete the assembly, or give it the class of what it really is.
    """
    if not assembly.parts:
        yield Fault(assembly, "It is an assembly, but has no parts.")


@rule("standard-case-with-parts", "error", STANDARD_CASE, of=subjects.wholes)
def standard_case_with_parts(whole: Element) -> Iterator[Fault]:
    """An IfcWallStandardCase or an IfcSlabStandardCase has parts.

    A standard case is one extruded body with material layers, and programs that rebuild it from those
    ignore its parts. Export it as an IfcWall or an IfcSlab, or turn off the export of its parts.

    Fix (safe): give it the plain class.
    """
    if whole.is_standard_case:
        message = f"It is an {whole.entity.is_a()}, but has {counted(len(whole.parts), 'part')}."
        yield Fault(whole, message, severity_of_layered(whole), fix=make_plain(whole))


@rule("unexpected-part-class", "warning", ELEMENTED_CASE, DECOMPOSITION, "BLT003", of=subjects.parts)
def unexpected_part_class(part: Element) -> Iterator[Fault]:
    """A part is of a class that does not belong in its whole.

    A wall is made of members, plates, beams, building element parts, proxies, assemblies and fasteners.
    Anything else, such as a slab or another wall, is hidden from programs that list a storey's elements.
    Change the part's export class, or take it out of the wall.

    The strict profile holds walls, slabs, roofs, ramps and stairs to the exact lists of the standard, and
    makes this an error in an IfcWallElementedCase.
    """
    table = _STRICT_PARTS if part.survey.strict else _USUAL_PARTS
    for whole in part.wholes:
        expected = next((classes for kind, classes in table.items() if whole.is_a(kind)), None)
        if expected and not part.is_a(*expected):
            message = f"It is a part of {whole.label}, whose parts should be {listed(expected, 'or')}."
            is_error = part.survey.strict and whole.is_a("IfcWallElementedCase")
            yield Fault(part, message, "error" if is_error else "warning", [whole])


@rule("aggregation-cycle", "error", SCHEMA, of=subjects.cycles)
def aggregation_cycle(cycle: list[Element]) -> Iterator[Fault]:
    """An element is a part of itself, directly or through other wholes.

    A program that walks from wholes to parts never comes to an end, and hangs or crashes. Break up the
    group or assembly, and build it again. Until then, its members are not judged as wholes or as parts.
    """
    first, *others = cycle
    message = f"It is a part of itself, through {named(others)}." if others else "It is a part of itself."
    yield Fault(first, message, related=others)


@rule("nesting-too-deep", "warning", ASSEMBLY, of=subjects.wholes)
def nesting_too_deep(whole: Element) -> Iterator[Fault]:
    """Wholes nest more deeply than the limit, which is five levels unless the settings say otherwise.

    Many programs follow only a few levels, and drop what lies below. Ungroup the levels that mean nothing
    on site. The outermost whole is the one reported.
    """
    levels, limit = levels_under(whole), whole.survey.settings.max_nesting
    if levels > limit and not whole.wholes:
        yield Fault(whole, f"Its parts nest {levels} levels deep, and the limit is {limit}.")


@rule("orphan-part", "warning", DECOMPOSITION, of=subjects.building_element_parts)
def orphan_part(part: Element) -> Iterator[Fault]:
    """An IfcBuildingElementPart belongs to no whole.

    Nothing says which wall or slab it is a layer of, so it is missing from that element's quantities.
    Export the host together with its parts, or export the part as an element in its own right. The parts of
    a type are fine.
    """
    if not any(is_a(owner, "IfcElement", "IfcTypeObject") for owner in part.held_by("aggregation")):
        yield Fault(part, "It is a part, but no element aggregates it.")


@rule("filling-is-part", "warning", ELEMENTED_CASE, of=subjects.fillings)
def filling_is_part(pair: tuple[Element, Element]) -> Iterator[Fault]:
    """A door or window that fills an opening of a wall or an assembly is also a part of it.

    The opening already ties the two together. As a part, the door is counted as wall material, and is
    missing from its storey. Take it out of the wall's group or assembly.

    Fix (safe): take it out of the whole's parts, and contain it in the whole's storey.
    """
    filling, wall = pair
    fix = relationships.free_filling(filling, wall)
    yield Fault(filling, f"It fills an opening of {wall.label}, and is also its part.", None, [wall], fix)


@rule("opening-on-part", "warning", ELEMENTED_CASE, of=subjects.parts)
def opening_on_part(part: Element) -> Iterator[Fault]:
    """An IfcOpeningElement voids a part of a wall or a slab, and not the whole.

    An opening belongs on the whole, where it cuts every part and is counted once. A notch or hole in a single
    part is an IfcVoidingFeature. IFC2X3 lacks that class, so there this is only for information. A part that
    is itself a wall, or a slab of a roof, may have openings.

    Fix (unsafe, since the opening may be meant for the whole): make it an IfcVoidingFeature. One that
    holds a door or window is left alone.
    """
    noun = "wall" if is_in_wall(part) else next((each.noun for each in part.wholes if each.kind), None)
    if noun is None or part.is_a("IfcWall") or (part.kind and noun != "wall"):
        return
    is_old = part.survey.schema == "IFC2X3"
    for opening in part.openings:
        if opening.is_a("IfcOpeningElement"):
            is_filled = part.survey.filling.below(opening.entity)
            fix = None if is_old or is_filled else make_voiding_feature(opening)
            message = f"It voids {part.label}, which is only a part of a {noun}."
            yield Fault(opening, message, "info" if is_old else "warning", [part], fix)


@rule("broken-relationship", "error", SCHEMA, of=subjects.relationships)
def broken_relationship(relationship: Element) -> Iterator[Fault]:
    """An aggregation, material, type, voiding or containment relationship has an empty or missing end.

    It is what a program leaves behind when it deletes or filters out an element carelessly, and importers
    may stop at it. An entity of a class that cannot stand there counts as missing. Export the model again.

    Fix (safe): remove the empty end, or the relationship where nothing is left of that end. It is unsafe
    where the end holds an entity of the wrong class.
    """
    if partly_read(relationship):
        return
    entity = relationship.entity
    ends = ENDS[entity.is_a()]
    for end in ends:
        held = end.held_by(entity)
        wrong = [each for each in held if not end.admits(each)]
        if held and not wrong:
            continue
        strays = [each for each in wrong if isinstance(each, Entity)]
        problem = f"holds {named(strays)}" if strays else "has a gap" if held else "is empty"
        related = [each for side in ends for each in side.held_by(entity) if isinstance(each, Entity)]
        fix = relationships.mend(entity, end, safe=not strays)
        yield Fault(relationship, f"Its {end.attribute} {problem}.", None, related, fix)
        return
