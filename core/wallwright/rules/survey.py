"""A model as the rules see it: the lists that they run over, and what several of them ask."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from wallwright.elements.hierarchy import Hierarchy
from wallwright.elements.storeys import Storeys
from wallwright.elements.walls import Wall
from wallwright.files import Skipped
from wallwright.geometry.tolerance import Tolerance
from wallwright.ifc.entities import Entity, File, instances, is_a, ref, refs, text
from wallwright.ifc.index import Index, representations_of
from wallwright.ifc.labels import identifiers, spelling
from wallwright.ifc.relationships import ENDS

T = TypeVar("T")


class listing(cached_property[list[T]]):
    """A list that is made once. A rule names it as `Survey.parts`, and calls that with the survey."""

    def __call__(self, survey: "Survey") -> list[T]:
        return self.__get__(survey)


class Shape(NamedTuple):
    """A representation, with the product or type that has it, or that first maps it."""

    owner: Entity
    representation: Entity
    items: list[Entity]
    is_mapped: bool


class Survey(Index):
    def __init__(
        self, ifc: File, tolerance: Tolerance, strict: bool, max_nesting: int, skipped: Sequence[Skipped]
    ) -> None:
        super().__init__(ifc, tolerance)
        self.strict = strict
        self.max_nesting = max_nesting
        self._skipped = skipped
        self._representations: dict[int, dict[str | None, list[Entity]]] = {}
        self._walls: dict[int, Wall] = {}

    # What the rules run over

    @listing
    def all_walls(self) -> list[Entity]:
        return self.walls

    @listing
    def wall_types(self) -> list[Entity]:
        return instances(self.ifc, "IfcWallType")

    @listing
    def assemblies(self) -> list[Entity]:
        return instances(self.ifc, "IfcElementAssembly")

    @listing
    def building_element_parts(self) -> list[Entity]:
        return instances(self.ifc, "IfcBuildingElementPart")

    @listing
    def solid_walls(self) -> list[Entity]:
        """The walls without parts."""
        return [wall for wall in self.walls if not self.hierarchy.has_parts(wall)]

    @listing
    def layered_walls(self) -> list[Wall]:
        """A standard case is one by its class, even where it lacks its usage."""
        walls = (wall for wall in self.solid_walls if wall.is_a("IfcWallStandardCase") or self.usage_of(wall))
        return [self.measured(wall) for wall in walls]

    @listing
    def wholes(self) -> list[Entity]:
        return [each for each in self._outside_cycles if self.hierarchy.has_parts(each)]

    @listing
    def parts(self) -> list[Entity]:
        return [each for each in self._outside_cycles if self.hierarchy.wholes_of(each)]

    @listing
    def leaves(self) -> list[Entity]:
        """Those that should have a shape and a material, which an empty assembly or a void should not."""
        bodiless = "IfcElementAssembly", "IfcVirtualElement", "IfcFeatureElementSubtraction"
        leaves = (part for part in self.parts if not self.hierarchy.has_parts(part))
        return [leaf for leaf in leaves if leaf.is_a("IfcElement") and not is_a(leaf, *bodiless)]

    @listing
    def fillings(self) -> list[tuple[Entity, Entity]]:
        return self.hierarchy.fillings

    @listing
    def cycles(self) -> list[list[Entity]]:
        return self.hierarchy.cycles

    @listing
    def openings(self) -> list[Entity]:
        return _distinct(opening for host in self._hosts for opening in self.openings_of(host))

    @listing
    def subjects(self) -> list[Entity]:
        """Walls, wall types, assemblies, other wholes, their parts and their openings."""
        return _distinct([*self.wall_types, *self._hosts, *self.openings])

    @listing
    def objects(self) -> list[Entity]:
        """The subjects, or under the strict profile every object and type."""
        if not self.strict:
            return self.subjects
        return [*instances(self.ifc, "IfcTypeObject"), *instances(self.ifc, "IfcObject")]

    @listing
    def products(self) -> list[Entity]:
        return [each for each in self.objects if each.is_a("IfcProduct")]

    @listing
    def contained_products(self) -> list[Entity]:
        return [product for product in self.products if self.containment.above(product)]

    @listing
    def shapes(self) -> list[Shape]:
        """Those of the objects, and all that they map. One that is mapped many times is listed once."""
        shapes: list[Shape] = []
        sources: set[int] = set()
        for owner in self.objects:
            maps = refs(owner, "RepresentationMaps")
            pending = [(each, False) for group in self.representations(owner).values() for each in group]
            while pending or maps:
                if pending:
                    representation, is_mapped = pending.pop(0)
                    items = refs(representation, "Items")
                    shapes.append(Shape(owner, representation, items, is_mapped))
                    maps += filter(None, (ref(item, "MappingSource") for item in items))
                elif (source := ref(maps.pop(), "MappedRepresentation")) and source.id() not in sources:
                    sources.add(source.id())
                    pending.append((source, True))
        return shapes

    @listing
    def relationships(self) -> list[Entity]:
        return [each for ifc_class in ENDS for each in instances(self.ifc, ifc_class)]

    @listing
    def namesakes(self) -> list[list[Entity]]:
        """Each group that shares a GlobalId with one of the objects."""
        groups: dict[str | None, list[Entity]] = {}
        for each in instances(self.ifc, "IfcObjectDefinition"):
            groups.setdefault(text(each, "GlobalId"), []).append(each)
        repeated = [group for global_id, group in groups.items() if global_id and len(group) > 1]
        known = {each.id() for each in self.objects} if repeated else set()
        return [group for group in repeated if any(each.id() in known for each in group)]

    @listing
    def skipped(self) -> list[Skipped]:
        return list(self._skipped)

    # What they ask

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self)

    @cached_property
    def storeys(self) -> Storeys:
        return Storeys(self)

    def measured(self, wall: Entity) -> Wall:
        if wall.id() not in self._walls:
            self._walls[wall.id()] = Wall(self, wall)
        return self._walls[wall.id()]

    def representations(self, product: Entity) -> dict[str | None, list[Entity]]:
        """By identifier, as the standard spells it where it is a known one."""
        step_id = product.id()
        if step_id not in self._representations:
            groups: dict[str | None, list[Entity]] = {}
            for representation in representations_of(product):
                written = text(representation, "RepresentationIdentifier")
                identifier = spelling(written, identifiers(self.schema)) or written
                groups.setdefault(identifier, []).append(representation)
            self._representations[step_id] = groups
        return self._representations[step_id]

    def has_body(self, product: Entity) -> bool:
        return any(refs(body, "Items") for body in self.representations(product).get("Body", ()))

    def unlabelled_items(self, product: Entity) -> list[Entity]:
        """Those of its representations that have no known identifier, and so may be anything."""
        groups = self.representations(product).items()
        unknown = (group for identifier, group in groups if identifier not in identifiers(self.schema))
        return [item for group in unknown for each in group for item in refs(each, "Items")]

    def container_of(self, element: Entity) -> Entity | None:
        """The storey or space that holds it, or its outermost whole."""
        top = self.hierarchy.outermost.get(element.id(), element)
        holders = (link.other for link in (*self.containment.above(top), *self.aggregation.above(top)))
        return next((each for each in holders if is_spatial(each)), None)

    @cached_property
    def in_wall(self) -> set[int]:
        return self.hierarchy.below(lambda whole: whole.is_a("IfcWall"))

    @cached_property
    def under_body(self) -> set[int]:
        return self.hierarchy.below(self.has_body)

    @cached_property
    def over_body(self) -> set[int]:
        return self.hierarchy.above(self.has_body)

    @cached_property
    def over_leaf_without_body(self) -> set[int]:
        return self.hierarchy.above(lambda part: not (self.hierarchy.has_parts(part) or self.has_body(part)))

    @cached_property
    def over_material(self) -> set[int]:
        return self.hierarchy.above(self.material_of)

    @cached_property
    def _hosts(self) -> list[Entity]:
        return _distinct([*self.walls, *self.assemblies, *self.hierarchy.members.values()])

    @cached_property
    def _outside_cycles(self) -> list[Entity]:
        """In a cycle nobody can tell the whole from the part, so only the cycle is reported."""
        looped = self.hierarchy.looped
        return [each for step_id, each in self.hierarchy.members.items() if step_id not in looped]


def is_spatial(entity: Entity) -> bool:
    return bool(entity.is_a("IfcSpatialStructureElement") or entity.is_a("IfcSpatialElement"))


def _distinct(entities: Iterable[Entity]) -> list[Entity]:
    return list({entity.id(): entity for entity in entities}.values())
