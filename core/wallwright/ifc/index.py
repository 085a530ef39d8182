"""A model's relationships, each kind read once into a table."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from wallwright.ifc.entities import Entity, File, instances, ref, value
from wallwright.ifc.placements import Placements
from wallwright.ifc.units import units_of

T = TypeVar("T")

Schema = Literal["IFC2X3", "IFC4", "IFC4X3"]
Holding = Literal["containment", "aggregation", "nesting", "adhesion", "voiding"]


class Link(NamedTuple):
    """A link is a relationship, with the entity at its other end."""

    relationship: Entity
    other: Entity


class Relation:
    """A relation holds all relationships of one class. The relating end is above, the related below."""

    def __init__(self, ifc: File, ifc_class: str, relating: str, related: str) -> None:
        self._up: dict[int, list[Link]] = defaultdict(list)
        self._down: dict[int, list[Link]] = defaultdict(list)
        for relationship in instances(ifc, ifc_class):
            head = ref(relationship, relating)
            if head is None or not head.id():
                continue
            members = value(relationship, related)
            listed = members if isinstance(members, tuple) else (members,)
            up, down = Link(relationship, head), self._down[head.id()]
            for step_id, member in {each.id(): each for each in listed if isinstance(each, Entity)}.items():
                if step_id:
                    self._up[step_id].append(up)
                    down.append(Link(relationship, member))

    def above(self, related: Entity) -> list[Link]:
        return self._up.get(related.id(), [])

    def below(self, relating: Entity) -> list[Link]:
        return self._down.get(relating.id(), [])

    def first_above(self, related: Entity) -> Entity | None:
        links = self.above(related)
        return links[0].other if links else None


class Index:
    """An index answers for a model as it is now. Each table is read when it is first asked for."""

    def __init__(self, ifc: File) -> None:
        self.ifc = ifc
        self.schema: Schema = (
            "IFC2X3" if ifc.schema == "IFC2X3" else "IFC4X3" if ifc.schema == "IFC4X3" else "IFC4"
        )
        self.units = units_of(ifc)
        self.placements = Placements(self.units)
        self._answers: dict[Hashable, Any] = {}

    def remembered(self, question: Hashable, answer: Callable[[], T]) -> T:
        """Return what `answer` gave when the question was first asked."""
        if question not in self._answers:
            self._answers[question] = answer()
        known: T = self._answers[question]
        return known

    @cached_property
    def aggregation(self) -> Relation:
        return Relation(self.ifc, "IfcRelAggregates", "RelatingObject", "RelatedObjects")

    @cached_property
    def nesting(self) -> Relation:
        return Relation(self.ifc, "IfcRelNests", "RelatingObject", "RelatedObjects")

    @cached_property
    def containment(self) -> Relation:
        return Relation(self.ifc, "IfcRelContainedInSpatialStructure", "RelatingStructure", "RelatedElements")

    @cached_property
    def adhesion(self) -> Relation:
        return Relation(self.ifc, "IfcRelAdheresToElement", "RelatingElement", "RelatedSurfaceFeatures")

    @cached_property
    def voiding(self) -> Relation:
        return Relation(self.ifc, "IfcRelVoidsElement", "RelatingBuildingElement", "RelatedOpeningElement")

    @cached_property
    def filling(self) -> Relation:
        return Relation(self.ifc, "IfcRelFillsElement", "RelatingOpeningElement", "RelatedBuildingElement")

    @cached_property
    def typing(self) -> Relation:
        return Relation(self.ifc, "IfcRelDefinesByType", "RelatingType", "RelatedObjects")

    @cached_property
    def material_association(self) -> Relation:
        return Relation(self.ifc, "IfcRelAssociatesMaterial", "RelatingMaterial", "RelatedObjects")

    @cached_property
    def holding(self) -> dict[Holding, Relation]:
        """Give the relations by which an element can have its place in the model."""
        return {
            "containment": self.containment,
            "aggregation": self.aggregation,
            "nesting": self.nesting,
            "adhesion": self.adhesion,
            "voiding": self.voiding,
        }

    def type_of(self, element: Entity) -> Entity | None:
        return self.typing.first_above(element)

    def openings_of(self, element: Entity) -> list[Entity]:
        """Return the openings and voiding features that void the element."""
        return [link.other for link in self.voiding.below(element) if link.other.is_a("IfcProduct")]

    def storey_of(self, element: Entity) -> Entity | None:
        """Return the storey that holds the element, directly or through its wholes, hosts and spaces."""
        trail: dict[int, None] = {}
        current: Entity | None = element
        while current and not current.is_a("IfcBuildingStorey"):
            if current.id() in self._storeys or current.id() in trail:
                current = self._storeys.get(current.id())
                break
            trail[current.id()] = None
            current = self._parent_of(current)
        self._storeys.update(dict.fromkeys(trail, current))
        return current

    @cached_property
    def _storeys(self) -> dict[int, Entity | None]:
        return {}

    def _parent_of(self, element: Entity) -> Entity | None:
        relations = (self.containment, self.aggregation, self.voiding, self.filling, self.nesting)
        return next(filter(None, (relation.first_above(element) for relation in relations)), None)
