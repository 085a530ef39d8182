"""What a rule can be `of`: the lists that rules run over, one member at a time.

A list that is slow to make and needs no geometry is yielded, so that a helper process can make it.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import NamedTuple, TypeVar

from wallwright.elements.element import Element, Wall, all_of, all_walls, element_of
from wallwright.elements.parts import FITTINGS
from wallwright.elements.representations import Representation, maps_of
from wallwright.elements.survey import Survey
from wallwright.elements.wholes import is_in_cycle
from wallwright.ifc.entities import by_step_id, instances, text
from wallwright.ifc.relationships import ENDS
from wallwright.kinds import KINDS, Kind

T = TypeVar("T")


class Kin(NamedTuple):
    """Kin is all the elements of one kind, as the one subject of a rule that compares them."""

    survey: Survey
    kind: Kind


class Shape(NamedTuple):
    """A shape is a representation, with the product or type that has it, or that first maps it."""

    owner: Element
    representation: Representation
    is_mapped: bool


class Unread(NamedTuple):
    """This is something in the file that could not be read, with the entity that it belongs to, if any."""

    element: Element | None
    message: str


def _once(make: Callable[[Survey], list[T]]) -> Callable[[Survey], list[T]]:
    """Have a list made only once for each survey, however many rules run over it."""
    return wraps(make)(lambda survey: survey.remembered(make, lambda: make(survey)))


def each_kind(survey: Survey) -> list[Kin]:
    """List the kin of each kind."""
    return [Kin(survey, kind) for kind in KINDS]


def walls_together(survey: Survey) -> list[Kin]:
    """List just the kin of the walls."""
    return [Kin(survey, "walls")]


@_once
def walls(survey: Survey) -> list[Wall]:
    """List every wall."""
    return all_walls(survey)


@_once
def solid_walls(survey: Survey) -> list[Wall]:
    """List the walls without parts."""
    return [wall for wall in walls(survey) if not wall.parts]


@_once
def layered_walls(survey: Survey) -> list[Wall]:
    """List the solid walls that have a layer set usage, or are an IfcWallStandardCase."""
    return [wall for wall in solid_walls(survey) if wall.is_a("IfcWallStandardCase") or wall.materials.usage]


@_once
def built_elements(survey: Survey) -> list[Element]:
    """List the walls, slabs, roofs and coverings, but for those in a cycle."""
    return [each for each in all_of(survey, KINDS) if not is_in_cycle(each)]


@_once
def built_wholes(survey: Survey) -> list[Element]:
    """List the `built_elements` that have parts."""
    return [each for each in built_elements(survey) if each.parts]


def built_with_parts(survey: Survey) -> list[Element]:
    """List the `built_elements`, and the parts that they are made of but for fasteners and reinforcement."""
    pieces = (part for whole in built_wholes(survey) for part in whole.substance)
    return _distinct([*built_elements(survey), *(part for part in pieces if not part.is_a(*FITTINGS))])


@_once
def slabs(survey: Survey) -> list[Element]:
    """List every slab, roof and covering."""
    return all_of(survey, ("slabs", "roofs", "coverings"))


@_once
def solid_slabs(survey: Survey) -> list[Element]:
    """List the slabs, roofs and coverings without parts."""
    return [slab for slab in slabs(survey) if not slab.parts]


@_once
def layered_slabs(survey: Survey) -> list[Element]:
    """List those of the `solid_slabs` that have a layer set usage, or are an IfcSlabStandardCase."""
    return [slab for slab in solid_slabs(survey) if slab.is_standard_case or slab.materials.usage]


@_once
def slab_types(survey: Survey) -> list[Element]:
    """List the types of the slabs, roofs and coverings."""
    return _distinct(slab.type for slab in slabs(survey) if slab.type)


def slabs_and_types(survey: Survey) -> list[Element]:
    """List the `slab_types`, and then the `slabs`."""
    return [*slab_types(survey), *slabs(survey)]


def slab_openings(survey: Survey) -> list[Element]:
    """List the openings of slabs, roofs and coverings."""
    return _distinct(opening for slab in slabs(survey) for opening in slab.openings)


def wall_types(survey: Survey) -> list[Element]:
    """List every IfcWallType."""
    return _instances(survey, "IfcWallType")


def assemblies(survey: Survey) -> list[Element]:
    """List every IfcElementAssembly."""
    return _instances(survey, "IfcElementAssembly")


def building_element_parts(survey: Survey) -> list[Element]:
    """List every IfcBuildingElementPart, with a whole or without."""
    return _instances(survey, "IfcBuildingElementPart")


@_once
def wholes(survey: Survey) -> list[Element]:
    """List the elements that have parts, but for those in a cycle."""
    return [each for each in _members(survey) if each.parts and not is_in_cycle(each)]


@_once
def parts(survey: Survey) -> list[Element]:
    """List the products that have a whole, but for those in a cycle."""
    return [each for each in _members(survey) if each.wholes and not is_in_cycle(each)]


@_once
def leaves(survey: Survey) -> list[Element]:
    """List the innermost parts, but for assemblies and voids, which need no shape or material."""
    bodiless = "IfcElementAssembly", "IfcVirtualElement", "IfcFeatureElementSubtraction"
    innermost = (part for part in parts(survey) if not part.parts)
    return [part for part in innermost if part.is_a("IfcElement") and not part.is_a(*bodiless)]


def fillings(survey: Survey) -> list[tuple[Element, Element]]:
    """List each door or window that its own wall aggregates, as a pair of the two."""
    return [(element_of(survey, door), element_of(survey, wall)) for door, wall in survey.hierarchy.fillings]


def cycles(survey: Survey) -> list[list[Element]]:
    """List each group of elements that are all parts of one another."""
    return [[element_of(survey, member) for member in cycle] for cycle in survey.hierarchy.cycles]


@_once
def openings(survey: Survey) -> list[Element]:
    """List the openings of walls, assemblies, wholes and parts."""
    return _distinct(opening for host in _hosts(survey) for opening in host.openings)


@_once
def elements(survey: Survey) -> list[Element]:
    """List the walls, wall types, assemblies and other wholes, with their parts and their openings."""
    return _distinct([*wall_types(survey), *_hosts(survey), *openings(survey)])


@_once
def objects(survey: Survey) -> list[Element]:
    """List the same as `elements`, or under the strict profile every object and type."""
    if not survey.strict:
        return elements(survey)
    return [*_instances(survey, "IfcTypeObject"), *_instances(survey, "IfcObject")]


@_once
def products(survey: Survey) -> list[Element]:
    """List the products among the `objects`."""
    return [each for each in objects(survey) if each.is_a("IfcProduct")]


def shapes(survey: Survey) -> Iterator[Shape]:
    """Yield the representations of the `objects`, and once each those that they map."""
    yield from _shapes(survey)


@_once
def _shapes(survey: Survey) -> list[Shape]:
    found: list[Shape] = []
    seen: set[int] = set()
    for owner in objects(survey):
        own = owner.representations.all
        found += [Shape(owner, each, is_mapped=False) for each in own]
        pending = [*maps_of(survey, owner.entity), *(source for each in own for source in each.sources)]
        while pending:
            source = pending.pop()
            if source.entity.id() not in seen:
                seen.add(source.entity.id())
                found.append(Shape(owner, source, is_mapped=True))
                pending += source.sources
    return found


def relationships(survey: Survey) -> Iterator[Element]:
    """Yield the aggregation, material, type, voiding and containment relationships."""
    return (each for ifc_class in ENDS for each in _instances(survey, ifc_class))


def namesakes(survey: Survey) -> Iterator[list[Element]]:
    """Yield each group that shares a GlobalId with one of the `objects`."""
    groups: dict[str | None, list[int]] = {}
    for each in instances(survey.ifc, "IfcObjectDefinition"):
        groups.setdefault(text(each, "GlobalId"), []).append(each.id())
    repeated = [group for global_id, group in groups.items() if global_id and len(group) > 1]
    known = {each.step_id for each in objects(survey)} if repeated else set()
    for group in filter(known.intersection, repeated):
        yield [element_of(survey, survey.ifc.by_id(step_id)) for step_id in group]


def unread(survey: Survey) -> list[Unread]:
    """List what could not be read of the file."""
    found = []
    for skipped in survey.skipped:
        entity = by_step_id(survey.ifc, skipped.step_id) if skipped.step_id else None
        found.append(Unread(element_of(survey, entity) if entity else None, skipped.message))
    return found


def _instances(survey: Survey, ifc_class: str) -> list[Element]:
    return [element_of(survey, entity) for entity in instances(survey.ifc, ifc_class)]


@_once
def _members(survey: Survey) -> list[Element]:
    return [element_of(survey, entity) for entity in survey.hierarchy.members.values()]


@_once
def _hosts(survey: Survey) -> list[Element]:
    return _distinct([*walls(survey), *assemblies(survey), *_members(survey)])


def _distinct(found: Iterable[Element]) -> list[Element]:
    return list(dict.fromkeys(found))
