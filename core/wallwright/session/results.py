"""What a session remembers of a conversion and of a take-off."""

from dataclasses import dataclass
from functools import cached_property

from wallwright.conversion.results import Conversion
from wallwright.quantities.results import GROUPINGS, Takeoff, Total


@dataclass(frozen=True)
class Conversions:
    """What one conversion did with each wall, sorted into the lists that a user needs."""

    all: tuple[Conversion, ...] = ()

    @cached_property
    def converted(self) -> list[Conversion]:
        return [each for each in self.all if each.status == "converted"]

    @cached_property
    def refused(self) -> list[Conversion]:
        return [each for each in self.all if each.status == "refused"]

    @cached_property
    def remarks(self) -> list[Conversion]:
        """Return the walls that were refused, and then the walls that were converted with notes."""
        return self.refused + [each for each in self.converted if each.notes]

    @cached_property
    def lossy(self) -> list[Conversion]:
        """Return the walls that were refused because converting them would lose something."""
        return [each for each in self.refused if each.losses]


@dataclass(frozen=True)
class TakenOff:
    """A take-off, its totals under each grouping, and the revision that was measured."""

    takeoff: Takeoff
    totals: dict[str, list[Total]]
    revision: str

    @classmethod
    def of(cls, takeoff: Takeoff, revision: str) -> "TakenOff":
        return cls(takeoff, {grouping: takeoff.totals(grouping) for grouping in GROUPINGS}, revision)
