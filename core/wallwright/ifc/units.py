"""The model's units, and lengths as a message gives them."""

from dataclasses import dataclass

from wallwright.ifc.entities import Entity, File, instances, number, ref, refs, text

_PREFIXES = {"KILO": 1e3, "HECTO": 1e2, "DECA": 10, "DECI": 0.1, "CENTI": 0.01, "MILLI": 1e-3, "MICRO": 1e-6}
_SYMBOLS = {1e3: "km", 1.0: "m", 0.1: "dm", 0.01: "cm", 0.001: "mm", 0.0254: "in", 0.3048: "ft", 0.9144: "yd"}


@dataclass(frozen=True)
class Units:
    """These are the sizes of a model's units, in metres, radians, square metres and cubic metres."""

    length: float = 1.0
    angle: float = 1.0
    area: float = 1.0
    volume: float = 1.0

    @property
    def symbol(self) -> str:
        return _SYMBOLS.get(round(self.length, 6), "units")

    def figure(self, metres: float) -> str:
        """Write a length in the model's unit, to about a tenth of a millimetre, without the symbol."""
        decimals = 1 if self.length < 0.005 else 3 if self.length < 0.2 else 4
        return f"{round(metres / self.length, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")

    def show(self, metres: float) -> str:
        return f"{self.figure(metres)} {self.symbol}"

    def show_span(self, low: float, high: float) -> str:
        return f"{self.figure(low)} to {self.show(high)}"


def units_of(ifc: File) -> Units:
    assignments = [ref(project, "UnitsInContext") for project in instances(ifc, "IfcProject")]
    assignment = next(filter(None, [*assignments, *instances(ifc, "IfcUnitAssignment")]), None)
    named = {text(unit, "UnitType"): unit for unit in reversed(refs(assignment, "Units"))}
    return Units(
        length=_size(named.get("LENGTHUNIT")),
        angle=_size(named.get("PLANEANGLEUNIT")),
        area=_size(named.get("AREAUNIT"), power=2),
        volume=_size(named.get("VOLUMEUNIT"), power=3),
    )


def _size(unit: Entity | None, power: int = 1) -> float:
    size, seen = 1.0, set()
    while unit and unit.id() not in seen and (factor := ref(unit, "ConversionFactor")):
        seen.add(unit.id())
        measure = ref(factor, "ValueComponent")
        amount = measure[0] if measure and not measure.id() else number(factor, "ValueComponent")
        size *= amount if isinstance(amount, int | float) and amount > 0 else 1.0
        unit = ref(factor, "UnitComponent")
    return size * _PREFIXES.get(text(unit, "Prefix") or "", 1.0) ** power
