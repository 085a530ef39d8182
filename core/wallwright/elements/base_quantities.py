"""The base quantities that a file stores for its elements."""

import math
from collections import defaultdict
from typing import NamedTuple

from wallwright.elements.element import Element
from wallwright.elements.survey import Survey
from wallwright.ifc.entities import Entity, instances, number, ref, referrers, refs, text
from wallwright.ifc.index import Link
from wallwright.ifc.units import size_of

# For each class of quantity: the attribute that holds its value, and its power of a length.
VALUES = {
    "IfcQuantityLength": ("LengthValue", 1),
    "IfcQuantityArea": ("AreaValue", 2),
    "IfcQuantityVolume": ("VolumeValue", 3),
}


class Quantity(NamedTuple):
    """A quantity is a stored figure, in a unit that is a `power` of a length. `link` leads to its set.

    `units` has the size of that unit in m, m² or m³, or two likely ones where the file declares none.
    """

    figure: float
    power: int
    units: tuple[float, ...]
    entity: Entity
    link: Link

    def unit_nearest(self, amount: float) -> float:
        """Return the unit in which the figure comes nearest to an amount."""
        if self.figure <= 0 or amount <= 0:
            return self.units[0]
        return min(self.units, key=lambda unit: abs(math.log(self.figure * unit / amount)))


def base_quantities_of(element: Element) -> dict[str, list[Quantity]]:
    """Return by name the lengths, areas and volumes in the element's own sets of base quantities."""
    survey, found = element.survey, dict[str, list[Quantity]]()
    for link in _sets(survey).get(element.step_id, ()):
        for entity in refs(link.other, "Quantities"):
            attribute, power = VALUES.get(entity.is_a(), ("", 0))
            name, figure = text(entity, "Name"), number(entity, attribute)
            if name and figure is not None:
                units = (size_of(own),) if (own := ref(entity, "Unit")) else _units(survey)[power]
                found.setdefault(name, []).append(Quantity(figure, power, units, entity, link))
    return found


def _units(survey: Survey) -> dict[int, tuple[float, ...]]:
    def read() -> dict[int, tuple[float, ...]]:
        assigned = (
            unit for each in instances(survey.ifc, "IfcUnitAssignment") for unit in refs(each, "Units")
        )
        declared, units = {text(unit, "UnitType") for unit in assigned}, survey.units
        return {
            1: (units.length,),
            2: (units.area,) if "AREAUNIT" in declared else (1.0, units.length**2),
            3: (units.volume,) if "VOLUMEUNIT" in declared else (1.0, units.length**3),
        }

    return survey.remembered("units of quantities", read)


def _sets(survey: Survey) -> dict[int, list[Link]]:
    """Map step ids to sets of base quantities. They are far fewer than property sets, so are read first."""

    def read() -> dict[int, list[Link]]:
        links = defaultdict(list)
        for each in filter(_is_base_set, instances(survey.ifc, "IfcElementQuantity")):
            for relationship in referrers(survey.ifc, each, "IfcRelDefinesByProperties"):
                for owner in refs(relationship, "RelatedObjects"):
                    links[owner.id()].append(Link(relationship, each))
        return links

    return survey.remembered(Quantity, read)


def _is_base_set(quantities: Entity) -> bool:
    """Tell whether the set follows the standard. One with a name of its own may mean anything by a word."""
    name = (text(quantities, "Name") or "").replace(" ", "").lower()
    return not name or name.endswith("basequantities")
