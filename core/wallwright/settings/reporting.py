"""The choices about how results are written: in which units, and in which style of CSV."""

from typing import Literal, TypeAlias, TypeVar

from wallwright.errors import WallwrightError

T = TypeVar("T", bound=str)

UnitSystem: TypeAlias = Literal["metric", "imperial"]
UNIT_SYSTEMS: tuple[UnitSystem, ...] = ("metric", "imperial")

CsvStyle: TypeAlias = Literal["comma", "semicolon"]
CSV_STYLES: tuple[CsvStyle, ...] = ("comma", "semicolon")


def one_of(choices: tuple[T, ...], given: object, keyword: str = "") -> T:
    """Return the given choice. Raise a WallwrightError that lists the choices if it is none of them."""
    for choice in choices:
        if choice == given:
            return choice
    raise WallwrightError(f'{keyword} cannot be "{given}". Choose from {", ".join(choices)}.'.lstrip())
