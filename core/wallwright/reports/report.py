"""What a check found in one file, as plain data that can pass between processes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from wallwright.findings import Finding
from wallwright.reports.plans import Plan
from wallwright.reports.sections import Section
from wallwright.reports.topics import Topic


@dataclass(frozen=True)
class Report:
    """A Report holds what a check found in one file, or the `error` that kept it from being checked.

    Findings that a baseline accepts are in `accepted`, not in `findings`. `plans`, `sections` and `topics`
    are filled only for the formats that show them.
    """

    path: str
    schema: str | None = None
    error: str | None = None
    findings: Sequence[Finding] = ()
    accepted: Sequence[Finding] = ()
    notices: Sequence[str] = ()
    plans: Sequence[Plan] = ()
    sections: Mapping[Finding, Section] = field(default_factory=dict)
    topics: Sequence[Topic] = ()


@dataclass(frozen=True)
class Tally:
    """A Tally counts the findings that a baseline accepted, and its entries that no longer occur."""

    accepted: int
    gone: int

    def __str__(self) -> str:
        return f"Baseline: {self.accepted:,} accepted, {self.gone:,} gone."


def findings_in(reports: Iterable[Report]) -> list[Finding]:
    return [finding for report in reports for finding in report.findings]
