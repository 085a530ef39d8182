"""Words lengths, areas, volumes and masses for people, in metric or in imperial units."""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import NamedTuple

from wallwright.elements.words import METAL
from wallwright.settings.reporting import UNIT_SYSTEMS, UnitSystem, one_of

_INCH = 0.0254
_FOOT = 12 * _INCH
_POUND = 0.45359237

# The nominal size of dressed softwood by its actual size, in inches. The last four are those of timbers.
_NOMINAL = {0.75: 1, 1.5: 2, 2.5: 3, 3.5: 4, 4.5: 5, 5.5: 6, 7.25: 8, 9.25: 10, 11.25: 12, 13.25: 14}
_NOMINAL |= {7.5: 8, 9.5: 10, 11.5: 12, 13.5: 14}
_THINNEST_TIMBER = 4.5
# Metric models round a 2x4 to 38 × 89 mm.
_ROUNDING = 0.0005


class Unit(NamedTuple):
    """A Unit has a symbol, a size in SI units, and the number of decimals that are worth showing."""

    symbol: str
    size: float
    decimals: int

    def figure(self, amount: float, decimals: int | None = None) -> str:
        """Return an amount that is given in SI units as a figure in this unit, without the symbol."""
        return f"{amount / self.size:,.{self.decimals if decimals is None else decimals}f}"


class Measures(ABC):
    """Measures words the figures of one system of units. All lengths are given in metres."""

    area: Unit
    volume: Unit
    mass: Unit
    # What a heading says of the sizes under it. It is empty where each size names its own unit.
    size_unit: str

    @abstractmethod
    def size(self, *sides: float) -> str:
        """Return a thickness, a length to cut or the sides of a box: "45 × 95", or "92 5/8 in"."""

    @abstractmethod
    def length(self, metres: float) -> str:
        """Return a distance as a drawing gives it: 2352.7, or 7'-8 5/8"."""

    def stock(self, *sides: float) -> str:
        """Return a length or a sheet as a merchant sells it: "1200 × 2400", or "4 × 8 ft"."""
        return self.size(*sides)

    def section(self, sides: tuple[float, float], material: str | None = None) -> str:
        """Return the section of a member: "45 × 95", or for imperial lumber its nominal name, "2x4"."""
        return self.size(*sides)

    def heading(self, title: str) -> str:
        """Return the heading of a column of sizes: "Length mm", or "Length"."""
        return f"{title} {self.size_unit}".rstrip()


class Metric(Measures):
    """Metric lengths are in millimetres, to a tenth."""

    area, volume, mass = Unit("m²", 1.0, 2), Unit("m³", 1.0, 3), Unit("kg", 1.0, 0)
    size_unit = "mm"

    def size(self, *sides: float) -> str:
        return " × ".join(map(self.length, sides))

    def length(self, metres: float) -> str:
        return f"{round(metres * 1000, 1) + 0.0:.1f}".removesuffix(".0")


class Imperial(Measures):
    """Imperial lengths are in feet and inches, to a sixteenth."""

    area, volume, mass = Unit("sq ft", _FOOT**2, 2), Unit("cu ft", _FOOT**3, 2), Unit("lb", _POUND, 0)
    size_unit = ""

    def size(self, *sides: float) -> str:
        # A foil would round to nothing.
        figures = (_mixed(n) if (n := _inches(side)) or not side else f"{side / _INCH:.2g}" for side in sides)
        return f"{' × '.join(figures)} in"

    def length(self, metres: float) -> str:
        inches = _inches(metres)
        feet, rest = divmod(abs(inches), 12)
        figure = f"{feet}'-{'0 ' if 0 < rest < 1 else ''}{_mixed(rest)}" if feet else _mixed(rest)
        return f'{"-" if inches < 0 else ""}{figure}"'

    def stock(self, *sides: float) -> str:
        feet = [_inches(side) / 12 for side in sides]
        is_whole = all(each and each.denominator == 1 for each in feet)
        return f"{' × '.join(map(str, feet))} ft" if is_whole else self.size(*sides)

    def section(self, sides: tuple[float, float], material: str | None = None) -> str:
        actual = [inches for side in sorted(sides) for inches in _NOMINAL if _is(side, inches)]
        if len(actual) < 2 or METAL.search(material or ""):
            return self.size(*sides)
        # An engineered joist of 1 1/2 × 9 1/2 in is no 2x10.
        is_lumber = actual[0] >= _THINNEST_TIMBER or actual[1] <= 5.5 or actual[1] % 1 == 0.25
        return "x".join(str(_NOMINAL[each]) for each in actual) if is_lumber else self.size(*sides)


def measures_for(units: UnitSystem) -> Measures:
    """Return the measures of a system of units. An unknown one is an error that lists the choices."""
    return Imperial() if one_of(UNIT_SYSTEMS, units, "units") == "imperial" else Metric()


def _is(metres: float, inches: float) -> bool:
    return abs(metres - inches * _INCH) <= _ROUNDING


def _inches(metres: float) -> Fraction:
    return Fraction(round(metres / _INCH * 16), 16)


def _mixed(inches: Fraction) -> str:
    """Return a number as a whole number and a fraction, such as "92 5/8"."""
    return " ".join(str(each) for each in divmod(inches, 1) if each) or "0"
