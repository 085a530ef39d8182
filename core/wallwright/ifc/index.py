"""Who is related to whom, read once."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from wallwright.geometry.tolerance import Tolerance
from wallwright.ifc.entities import Entity, File, instances, is_a, ref, refs, text, value
from wallwright.ifc.placements import Placements
from wallwright.ifc.units import units_of

T = TypeVar("T")

Schema = Literal["IFC2X3", "IFC4", "IFC4X3"]


class Link(NamedTuple):
    """One end of a relationship, as seen from the other."""

    relationship: Entity
    other: Entity


class Relation:
    """All relationships of one class, to be followed in both directions."""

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
    """A model as it is now. After an edit, make a new one: each table is read when first asked for."""

    def __init__(self, ifc: File, tolerance: Tolerance | None = None) -> None:
        self.ifc = ifc
        self.tolerance = tolerance or Tolerance()
        self.schema: Schema = (
            "IFC2X3" if ifc.schema == "IFC2X3" else "IFC4X3" if ifc.schema == "IFC4X3" else "IFC4"
        )
        self.units = units_of(ifc)
        self.placements = Placements(self.units)
        self._answers: dict[Hashable, Any] = {}

    def remembered(self, question: Hashable, answer: Callable[[], T]) -> T:
        """For what many elements share, such as a layer set."""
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
    def materials(self) -> Relation:
        return Relation(self.ifc, "IfcRelAssociatesMaterial", "RelatingMaterial", "RelatedObjects")

    @cached_property
    def walls(self) -> list[Entity]:
        return instances(self.ifc, "IfcWall")

    def parts_of(self, whole: Entity) -> list[Entity]:
        parts = {link.other.id(): link.other for link in self.aggregation.below(whole)}
        return [part for part in parts.values() if part.is_a("IfcProduct")]

    def whole_of(self, part: Entity) -> Entity | None:
        """The element that aggregates this one. A storey or site that does so is no whole."""
        return next(
            (link.other for link in self.aggregation.above(part) if link.other.is_a("IfcElement")), None
        )

    def descendants_of(self, whole: Entity) -> list[Entity]:
        """The parts at every depth, each once, a whole before its parts."""
        found: dict[int, Entity] = {whole.id(): whole}
        pending = self.parts_of(whole)[::-1]
        while pending:
            part = pending.pop()
            if found.setdefault(part.id(), part) is part:
                pending += [each for each in self.parts_of(part) if each.id() not in found][::-1]
        return list(found.values())[1:]

    def leaves_of(self, whole: Entity) -> list[Entity]:
        return [part for part in self.descendants_of(whole) if not self.parts_of(part)]

    def type_of(self, element: Entity) -> Entity | None:
        return self.typing.first_above(element)

    def own_material_of(self, element: Entity) -> Entity | None:
        return self.materials.first_above(element)

    def material_of(self, element: Entity) -> Entity | None:
        """Its own material definition, or else its type's."""
        element_type = self.type_of(element)
        return self.own_material_of(element) or (element_type and self.own_material_of(element_type))

    def usage_of(self, wall: Entity) -> Entity | None:
        materials = (link.other for link in self.materials.above(wall))
        return next((each for each in materials if each.is_a("IfcMaterialLayerSetUsage")), None)

    def openings_of(self, element: Entity) -> list[Entity]:
        """Whatever voids it: openings and voiding features."""
        return [link.other for link in self.voiding.below(element) if link.other.is_a("IfcProduct")]

    def storey_of(self, element: Entity) -> Entity | None:
        """The storey that it lies in, through its wholes, hosts and spaces."""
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


def representations_of(product: Entity) -> list[Entity]:
    return refs(ref(product, "Representation"), "Representations", "IfcRepresentation")


def representation_of(product: Entity, identifier: str) -> Entity | None:
    """The representation with that identifier, in any letter case. A 3D model's goes before a drawing's."""
    wanted = identifier.lower()
    found = [
        r
        for r in representations_of(product)
        if (text(r, "RepresentationIdentifier") or "").lower() == wanted
    ]
    return min(found, key=_is_drawing) if len(found) > 1 else next(iter(found), None)


def _is_drawing(representation: Entity) -> bool:
    context = ref(representation, "ContextOfItems")
    return text(context, "TargetView") not in (None, "MODEL_VIEW") or not is_a(
        context, "IfcRepresentationContext"
    )
