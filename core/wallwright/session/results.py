"""What a session remembers of a conversion and of a take-off."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from wallwright.conversion.results import Conversion
from wallwright.findings import Finding, FixResult
from wallwright.quantities.results import GROUPINGS, Takeoff, Total


@dataclass(frozen=True)
class Conversions:
    """What one conversion did with each wall, sorted into the lists that a user needs."""

    all: tuple[Conversion, ...] = ()
    cures: Mapping[int, Finding] = field(default_factory=dict)
    """For a refused wall, the finding that its reason cites, if that has a fix."""

    def after(self, fixed: FixResult) -> "Conversions":
        """Return these conversions without the refusals that the fixes have cured."""
        done = {(change.finding.step_id, change.finding.rule) for change in fixed.changes}
        cured = {wall for wall, finding in self.cures.items() if (wall, finding.rule) in done}
        return Conversions(tuple(each for each in self.all if each.step_id not in cured), self.cures)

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
    framing: str | None
    """The preset or the file that gave the sizes to buy, in place of the project's settings."""

    @classmethod
    def of(cls, takeoff: Takeoff, revision: str, framing: str | None) -> "TakenOff":
        return cls(takeoff, {each: takeoff.totals(each) for each in GROUPINGS}, revision, framing)

    @cached_property
    def assumptions(self) -> list[tuple[str, int]]:
        """List what was assumed, each once with the number of its walls, and the commonest first."""
        causes = dict.fromkeys((remark.note, remark.step_id) for remark in self.takeoff.remarks)
        return Counter(note for note, _ in causes).most_common()
