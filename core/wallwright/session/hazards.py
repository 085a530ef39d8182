"""Loops, very long chains and misplaced references, on which the geometry kernel crashes or hangs."""

import math
from collections.abc import Iterable

from wallwright.ifc.entities import Entity, children_of, instances, is_a, ref, value
from wallwright.ifc.index import Index
from wallwright.ifc.kernel import faulty_slot

_DEEPEST = 400
# The kernel survives damage below these, and they hold most of a model's entities.
_ENDS = (
    "IfcRelationship",
    "IfcPlacement",
    "IfcPolyline",
    "IfcFacetedBrep",
    "IfcTessellatedFaceSet",
    "IfcFaceBasedSurfaceModel",
)
# Required, and yet left out by some exporters. The kernel does without them.
_DISPENSABLE = "WorldCoordinateSystem", "Dimensions"


class Hazards:
    """Measures how deep the kernel would have to go, looking at each entity once."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._depths: dict[int, float] = {}
        units = instances(index.ifc, "IfcNamedUnit")
        self._units_loop = any(self._depth(unit) > _DEEPEST for unit in units)

    def endanger(self, entity: Entity) -> bool:
        """For a product, that includes its placement, its material, its wholes and all their openings."""
        return self._units_loop or self._depth(entity) > _DEEPEST

    def _depth(self, root: Entity) -> float:
        depths = self._depths
        pending: list[tuple[Entity, list[Entity] | None]] = [(root, None)]
        while pending:
            entity, needs = pending.pop()
            if needs is not None:
                depths[entity.id()] = 1 + max((depths[each.id()] for each in needs), default=0)
            elif entity.id() not in depths:
                # It stays endless for whatever leads back to it before it is finished.
                depths[entity.id()] = math.inf
                if entity.is_a("IfcObjectDefinition") or _is_well_formed(entity):
                    needs = [each for each in self._needs(entity) if each and each.id()]
                    pending += [(entity, needs), *((each, None) for each in needs)]
        return depths[root.id()]

    def _needs(self, entity: Entity) -> Iterable[Entity | None]:
        if not entity.is_a("IfcObjectDefinition"):
            return () if is_a(entity, *_ENDS) else children_of(entity)
        index = self._index
        above = [*index.aggregation.above(entity), *index.nesting.above(entity)]
        if not entity.is_a("IfcProduct"):
            return [link.other for link in above]
        products = entity, *index.openings_of(entity)
        return (
            index.material_of(entity),
            *(link.other for link in above),
            *(link.relationship for link in (*above, *index.voiding.below(entity))),
            *(ref(product, name) for product in products for name in ("ObjectPlacement", "Representation")),
        )


def _is_well_formed(entity: Entity) -> bool:
    slot = faulty_slot(entity)
    return slot is None or (slot in _DISPENSABLE and value(entity, slot) is None)
