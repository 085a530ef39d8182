"""Which storey an element stands in, going by its placement alone."""

from contextlib import suppress

from wallwright.geometry.tolerance import Tolerance
from wallwright.ifc.entities import Entity, Unmeasurable, instances, ref
from wallwright.ifc.index import Index


class Storeys:
    def __init__(self, index: Index, tolerance: Tolerance) -> None:
        self._index, self._tolerance = index, tolerance
        storeys = instances(index.ifc, "IfcBuildingStorey")
        placed = [(placement, each) for each in storeys if (placement := ref(each, "ObjectPlacement"))]
        self._by_placement: dict[int, Entity | None] = {placement.id(): each for placement, each in placed}
        self._levels: list[tuple[float, Entity]] = []
        for storey in storeys:
            with suppress(Unmeasurable):
                self._levels.append((index.placements.world(storey)[2, 3], storey))

    def around(self, element: Entity) -> Entity | None:
        """Return the storey that the element is placed relative to, or else the highest not above it."""
        return self._parent_of(ref(element, "ObjectPlacement")) or self._below(element)

    def _parent_of(self, placement: Entity | None) -> Entity | None:
        trail = []
        while placement and placement.id() not in self._by_placement:
            self._by_placement[placement.id()] = None
            trail.append(placement.id())
            placement = ref(placement, "PlacementRelTo")
        storey = placement and self._by_placement[placement.id()]
        self._by_placement.update(dict.fromkeys(trail, storey))
        return storey

    def _below(self, element: Entity) -> Entity | None:
        try:
            height = self._index.placements.world(element)[2, 3] + self._tolerance.length
        except Unmeasurable:
            return None
        lower = [level for level in self._levels if level[0] <= height]
        return max(lower, key=lambda level: level[0])[1] if lower else None
