"""Points, directions and placements, as transforms in metres."""

import math

import numpy as np

from wallwright.geometry.transforms import IDENTITY, ORIGIN, Transform, Vector, Z, inverse, transform_at
from wallwright.ifc.entities import Entity, Unmeasurable, is_a, number, ref, value, values_of
from wallwright.ifc.units import Units


class UnsupportedPlacement(Unmeasurable):
    """Raised for a grid or linear placement, which is valid but is not worked out here."""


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


class Placements:
    """The placements of a model are each worked out once, however long or looped their chains."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self._positions: dict[int, Transform] = {}
        self._directions: dict[int, Vector] = {}
        self._world: dict[int, Transform | Unmeasurable] = {}

    def position(self, position: Entity | None) -> Transform:
        """Return the transform of an IfcAxis2Placement, or the identity where none is given."""
        if position is None:
            return IDENTITY
        step_id = position.id()
        if step_id not in self._positions:
            if not is_a(position, "IfcPlacement"):
                raise Unmeasurable(f"{position.is_a()} #{step_id} stands where a position should")
            values = values_of(position)
            origin = self._point(values["Location"])
            z, x = self._direction(values.get("Axis")), self._direction(values.get("RefDirection"))
            plain = origin == ORIGIN and z in (None, Z) and x in (None, (1, 0, 0))
            try:
                self._positions[step_id] = IDENTITY if plain else transform_at(origin, z or Z, x)
            except ValueError:
                raise Unmeasurable(
                    f"the axes of position #{step_id} are parallel or have no length"
                ) from None
        return self._positions[step_id]

    def _point(self, point: object) -> Vector:
        return point_of(point if isinstance(point, Entity) else None, self._units)

    def _direction(self, direction: object) -> Vector | None:
        """Read a direction only once, since most positions share a handful of them."""
        if not isinstance(direction, Entity):
            return None
        step_id = direction.id()
        if step_id not in self._directions:
            self._directions[step_id] = direction_of(direction)
        return self._directions[step_id]

    def mapping(self, mapped_item: Entity) -> Transform:
        """Return the transform that an IfcMappedItem applies to its source. It may scale and mirror."""
        operator = ref(mapped_item, "MappingTarget", "IfcCartesianTransformationOperator")
        if operator is None:
            raise Unmeasurable(f"the mapped item #{mapped_item.id()} has no target")
        origin = self.position(ref(ref(mapped_item, "MappingSource"), "MappingOrigin"))
        return np.asarray(self.operator(operator) @ origin)

    def operator(self, operator: Entity) -> Transform:
        """Return the transform of an IfcCartesianTransformationOperator. It may scale and mirror."""
        x, y, z = (self._direction(ref(operator, f"Axis{n}")) for n in (1, 2, 3))
        if is_a(operator, "IfcCartesianTransformationOperator3D"):
            # The standard's default, by which turning only Axis1 round mirrors.
            y = y or (0.0, 1.0, 0.0)
        elif y and not x:
            x = y[1], -y[0], 0.0
        try:
            target = transform_at(point_of(ref(operator, "LocalOrigin"), self._units), z or Z, x)
        except ValueError:
            raise Unmeasurable(f"the axes of the mapping #{operator.id()} are parallel") from None
        scale = number(operator, "Scale") or 1.0
        mirror = -1.0 if y and target[:3, 1] @ y < -1e-9 else 1.0
        scales = (
            scale,
            mirror * (number(operator, "Scale2") or scale),
            number(operator, "Scale3") or scale,
            1.0,
        )
        return np.asarray(target @ np.diag(scales))

    def world(self, product: Entity) -> Transform:
        """Return the transform from a product to the world. Raise Unmeasurable for a broken placement."""
        placement = ref(product, "ObjectPlacement")
        if placement is None:
            raise Unmeasurable("it has no placement")
        known = self._world.get(placement.id())
        return known if isinstance(known, np.ndarray) else self._resolve(placement)

    def relative(self, product: Entity, host: Entity) -> Transform:
        """Return the transform from a product's coordinates to those of another, such as its whole."""
        placement = ref(product, "ObjectPlacement", "IfcLocalPlacement")
        parent, position = ref(placement, "PlacementRelTo"), ref(placement, "RelativePlacement")
        if parent and position and parent == ref(host, "ObjectPlacement"):
            return self.position(position)
        return inverse(self.world(host)) @ self.world(product)

    def _resolve(self, placement: Entity) -> Transform:
        chain: dict[int, Entity] = {}
        link: Entity | None = placement
        while link is not None and (step_id := link.id()) not in self._world and step_id not in chain:
            chain[step_id] = link
            link = ref(link, "PlacementRelTo")
        result: Transform | Unmeasurable = IDENTITY
        if link is not None and step_id in chain:
            loop = list(chain)[list(chain).index(step_id) :]
            result = Unmeasurable(f"its placement loops at #{min(loop)}")
        elif link is not None:
            result = self._world[step_id]
        for step_id, link in reversed(chain.items()):
            if not isinstance(result, Unmeasurable):
                try:
                    relative = self._to_parent(link)
                    result = result if relative is IDENTITY else result @ relative
                except Unmeasurable as error:
                    result = error
            self._world[step_id] = result
        if isinstance(result, Unmeasurable):
            raise result.with_traceback(None)
        return result

    def _to_parent(self, placement: Entity) -> Transform:
        ifc_class = placement.is_a()
        if ifc_class in ("IfcGridPlacement", "IfcLinearPlacement"):
            if fallback := ref(placement, "CartesianPosition"):
                return self.position(fallback)
            raise UnsupportedPlacement(f"it is placed by an {ifc_class}")
        if ifc_class != "IfcLocalPlacement":
            raise Unmeasurable(f"{ifc_class} #{placement.id()} stands where a placement should")
        position = ref(placement, "RelativePlacement")
        if position is None:
            raise Unmeasurable(f"the placement #{placement.id()} has no position")
        return self.position(position)
