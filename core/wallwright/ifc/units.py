"""The model's units, and lengths as a message gives them."""

import math
from dataclasses import dataclass

from wallwright.ifc.entities import Entity, File, instances, number, number_in, ref, refs, text

_PREFIXES = {"KILO": 1e3, "HECTO": 1e2, "DECA": 10, "DECI": 0.1, "CENTI": 0.01, "MILLI": 1e-3, "MICRO": 1e-6}
_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}
# Units may be defined by one another in a circle.
_DEEPEST = 8
_SYMBOLS = {1e3: "km", 1.0: "m", 0.1: "dm", 0.01: "cm", 0.001: "mm", 0.0254: "in", 0.3048: "ft", 0.9144: "yd"}


@dataclass(frozen=True)
class Units:
    """These are the sizes of a model's units, in metres, radians, m², m³ and kg/m³."""

    length: float = 1.0
    angle: float = 1.0
    area: float = 1.0
    volume: float = 1.0
    density: float = 1.0

    @property
    def symbol(self) -> str:
        return _SYMBOLS.get(round(self.length, 6), "units")

    def figure(self, metres: float) -> str:
        """Write a length in the model's unit, to about a tenth of a millimetre, without the symbol."""
        decimals = 1 if self.length < 0.005 else 3 if self.length < 0.2 else 4
        return f"{round(metres / self.length, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")

    def show(self, metres: float) -> str:
        return f"{self.figure(metres)} {self.symbol}"

    def show_volume(self, cubic_metres: float) -> str:
        """Write a volume to a thousandth, in cubic feet if lengths are imperial and otherwise in m³."""
        size, symbol = (0.3048**3, "ft³") if self.symbol in ("in", "ft", "yd") else (1.0, "m³")
        return f"{cubic_metres / size:.3f}".rstrip("0").rstrip(".") + f" {symbol}"

    def show_span(self, low: float, high: float) -> str:
        return f"{self.figure(low)} to {self.show(high)}"


def units_of(ifc: File) -> Units:
    assignments = [ref(project, "UnitsInContext") for project in instances(ifc, "IfcProject")]
    assignment = next(filter(None, [*assignments, *instances(ifc, "IfcUnitAssignment")]), None)
    named = {text(unit, "UnitType"): unit for unit in reversed(refs(assignment, "Units"))}
    return Units(
        length=size_of(named.get("LENGTHUNIT")),
        angle=size_of(named.get("PLANEANGLEUNIT")),
        area=size_of(named.get("AREAUNIT")),
        volume=size_of(named.get("VOLUMEUNIT")),
        density=size_of(named.get("MASSDENSITYUNIT")),
    )


def size_of(unit: Entity | None, depth: int = 0) -> float:
    """Return the size of a unit in SI units, whose unit of mass is the kilogram."""
    if depth > _DEEPEST:
        return 1.0
    if factor := ref(unit, "ConversionFactor"):
        amount = number_in(factor, "ValueComponent") or 1.0
        return (amount if amount > 0 else 1.0) * size_of(ref(factor, "UnitComponent"), depth + 1)
    if not depth and (elements := refs(unit, "Elements")):
        return math.prod(
            size_of(ref(each, "Unit"), 1) ** (number(each, "Exponent") or 1) for each in elements
        )
    name = text(unit, "Name")
    size: float = _PREFIXES.get(text(unit, "Prefix") or "", 1.0) ** _POWERS.get(name or "", 1)
    return size / 1000 if name == "GRAM" else size
