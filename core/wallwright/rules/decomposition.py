"""Which elements must have parts, which may not, and what the parts may be."""

from collections.abc import Iterator

from wallwright.fixes.identity import make_plain_wall
from wallwright.model.entities import Entity
from wallwright.rules.rule import ASSEMBLY, ELEMENTED_CASE, STANDARD_CASE, Fault, rule
from wallwright.rules.survey import Survey


@rule("elemented-case-without-parts", "error", ELEMENTED_CASE, of=Survey.walls)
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
