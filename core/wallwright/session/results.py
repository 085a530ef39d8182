"""What a session remembers of a conversion and of a take-off."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from wallwright.conversion.results import Case, Conversion
from wallwright.findings import Finding, FixResult
from wallwright.quantities.results import GROUPINGS, Takeoff, Total
from wallwright.settings.framing_file import Framing


@dataclass(frozen=True)
class Conversions:
    """What one conversion did with each element, sorted into the lists that a user needs."""

    all: tuple[Conversion, ...] = ()
    cures: Mapping[int, Finding] = field(default_factory=dict)
    """For a refused element, the finding that its reason cites, if that has a fix."""
    to: Case = "standard"
    options: Mapping[str, Any] = field(default_factory=dict)
    """What the conversion was asked, so that it can be done again with losses."""

    def after(self, fixed: FixResult) -> "Conversions":
        """Return these conversions without the refusals that the fixes have cured."""
        done = {(change.finding.step_id, change.finding.rule) for change in fixed.changes}
        cured = {wall for wall, finding in self.cures.items() if (wall, finding.rule) in done}
        return replace(self, all=tuple(each for each in self.all if each.step_id not in cured))

    @cached_property
    def converted(self) -> list[Conversion]:
        return [each for each in self.all if each.status == "converted"]

    @cached_property
    def refused(self) -> list[Conversion]:
        return [each for each in self.all if each.status == "refused"]

    @cached_property
    def remarks(self) -> list[Conversion]:
        """Return the elements that were refused, and then the others that have notes."""
        return self.refused + [each for each in self.all if each.notes and each.status != "refused"]

    @cached_property
    def lossy(self) -> list[Conversion]:
        """Return the elements that were refused because converting them would lose something."""
        return [each for each in self.refused if each.losses]


class TakeoffChoices(NamedTuple):
    """These are what a user chose for one take-off. None leaves a choice to the project's settings."""

    framing: Framing | None = None
    elements: Sequence[str] | None = None
    join: bool | None = None

    def stored(self) -> dict[str, Any]:
        """Return the choices as plain values that a .blend can hold."""
        framing = str(self.framing) if isinstance(self.framing, str | Path) else ""
        return {"framing": framing, "elements": ",".join(self.elements or ()), "join": bool(self.join)}

    @classmethod
    def restore(cls, stored: Mapping[str, Any]) -> "TakeoffChoices":
        kinds = stored.get("elements")
        return cls(
            stored["framing"] or None, kinds.split(",") if kinds else None, bool(stored.get("join")) or None
        )


@dataclass(frozen=True)
class TakenOff:
    """A take-off, its totals under each grouping, and the revision that was measured."""

    takeoff: Takeoff
    totals: dict[str, list[Total]]
    revision: str
    choices: TakeoffChoices

    @classmethod
    def of(cls, takeoff: Takeoff, revision: str, choices: TakeoffChoices) -> "TakenOff":
        return cls(takeoff, {each: takeoff.totals(each) for each in GROUPINGS}, revision, choices)

    @cached_property
    def assumptions(self) -> list[tuple[str, int]]:
        """List what was assumed, each once with the number of its elements, and the commonest first."""
        causes = dict.fromkeys((remark.note, remark.step_id) for remark in self.takeoff.remarks)
        return Counter(note for note, _ in causes).most_common()
