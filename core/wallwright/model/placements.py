"""Points, directions and placements, as frames in metres."""

import math

import numpy as np

from wallwright.geometry.frames import IDENTITY, ORIGIN, Frame, Vector, Z, frame_at
from wallwright.model.entities import Entity, Unmeasurable, is_a, number, ref, value
from wallwright.model.units import Units


class UnsupportedPlacement(Unmeasurable):
    """A grid or linear placement: valid, but not worked out here."""


def point_of(point: Entity | None, units: Units) -> Vector:
    x, y, z = _triple(point, "Coordinates", "point")
    return x * units.length, y * units.length, z * units.length


def direction_of(direction: Entity | None) -> Vector:
    return _triple(direction, "DirectionRatios", "direction")


def _triple(entity: Entity | None, attribute: str, kind: str) -> Vector:
    numbers = value(entity, attribute)
    if entity is None or not isinstance(numbers, tuple):
        raise Unmeasurable(f"a {kind} is missing")
    if len(numbers) not in (2, 3):
        raise Unmeasurable(f"the {kind} #{entity.id()} has {len(numbers)} coordinates")
    # The members of a list are all of one type.
    if type(numbers[0]) not in (float, int) or not math.isfinite(sum(numbers)):
        raise Unmeasurable(f"the {kind} #{entity.id()} holds something other than numbers")
    return numbers[0], numbers[1], numbers[2] if len(numbers) == 3 else 0.0


def _optional_direction(entity: Entity, attribute: str) -> Vector | None:
    direction = ref(entity, attribute)
    return direction_of(direction) if direction else None


class Placements:
    """Works out each placement once, however long or looped its chain."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self._positions: dict[int, Frame] = {}
        self._world: dict[int, Frame | Unmeasurable] = {}

    def position(self, position: Entity | None) -> Frame:
        """An IfcAxis2Placement. Where it is optional and unset, the identity."""
        if position is None:
            return IDENTITY
        step_id = position.id()
        if step_id not in self._positions:
            if not position.is_a("IfcPlacement"):
                raise Unmeasurable(f"{position.is_a()} #{step_id} stands where a position should")
            origin = point_of(ref(position, "Location"), self._units)
            z, x = _optional_direction(position, "Axis"), _optional_direction(position, "RefDirection")
            plain = origin == ORIGIN and z in (None, Z) and x in (None, (1, 0, 0))
            try:
                self._positions[step_id] = IDENTITY if plain else frame_at(origin, z or Z, x)
            except ValueError:
                raise Unmeasurable(
                    f"the axes of position #{step_id} are parallel or have no length"
                ) from None
        return self._positions[step_id]

    def mapping(self, mapped_item: Entity) -> Frame:
        """What an IfcMappedItem does to its source. It may scale and mirror."""
        operator = ref(mapped_item, "MappingTarget", "IfcCartesianTransformationOperator")
        if operator is None:
            raise Unmeasurable(f"the mapped item #{mapped_item.id()} has no target")
        x, y, z = (_optional_direction(operator, f"Axis{n}") for n in (1, 2, 3))
        try:
            target = frame_at(point_of(ref(operator, "LocalOrigin"), self._units), z or Z, x)
        except ValueError:
            raise Unmeasurable(f"the axes of the mapping #{operator.id()} are parallel") from None
        scale = number(operator, "Scale") or 1.0
        mirror = -1.0 if y and target[:3, 1] @ y < 0 else 1.0
        scales = (
            scale,
            mirror * (number(operator, "Scale2") or scale),
            number(operator, "Scale3") or scale,
            1.0,
        )
        origin = self.position(ref(ref(mapped_item, "MappingSource"), "MappingOrigin"))
        return np.asarray(target @ np.diag(scales) @ origin)

    def world(self, product: Entity) -> Frame:
        """Where a product stands. Raises Unmeasurable where its chain of placements is broken."""
        placement = ref(product, "ObjectPlacement")
        if placement is None:
            raise Unmeasurable("it has no placement")
        return self.resolve(placement)

    def resolve(self, placement: Entity) -> Frame:
        chain: dict[int, Entity] = {}
        link: Entity | None = placement
        while link and link.id() not in self._world and link.id() not in chain:
            chain[link.id()] = link
            link = ref(link, "PlacementRelTo")
        result: Frame | Unmeasurable = IDENTITY
        if link:
            result = self._world.get(link.id(), Unmeasurable(f"its placement loops at #{link.id()}"))
        for step_id, link in reversed(chain.items()):
            if not isinstance(result, Unmeasurable):
                try:
                    result = result @ self._relative(link)
                except Unmeasurable as error:
                    result = error
            self._world[step_id] = result
        if isinstance(result, Unmeasurable):
            raise result.with_traceback(None)
        return result

    def _relative(self, placement: Entity) -> Frame:
        if is_a(placement, "IfcGridPlacement", "IfcLinearPlacement"):
            if fallback := ref(placement, "CartesianPosition"):
                return self.position(fallback)
            raise UnsupportedPlacement(f"it is placed by an {placement.is_a()}")
        if not placement.is_a("IfcLocalPlacement"):
            raise Unmeasurable(f"{placement.is_a()} #{placement.id()} stands where a placement should")
        position = ref(placement, "RelativePlacement")
        if position is None:
            raise Unmeasurable(f"the placement #{placement.id()} has no position")
        return self.position(position)
