"""What a check found in one file, as plain data that can pass between processes."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from wallwright.findings import SEVERITIES, Finding, Severity
from wallwright.wording import counted

if TYPE_CHECKING:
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
    plans: Sequence["Plan"] = ()
    sections: Mapping[Finding, "Section"] = field(default_factory=dict)
    topics: Sequence["Topic"] = ()


@dataclass(frozen=True)
class Tally:
    """A Tally counts the findings that a baseline accepted, and its entries that no longer occur."""

    accepted: int
    gone: int

    def __str__(self) -> str:
        return f"Baseline: {self.accepted:,} accepted, {self.gone:,} gone."


def findings_in(reports: Iterable[Report]) -> list[Finding]:
    return [finding for report in reports for finding in report.findings]


def worst_of(findings: Iterable[Finding]) -> Severity:
    return min((finding.severity for finding in findings), key=SEVERITIES.index)


def by_rule(findings: Iterable[Finding]) -> dict[str, list[Finding]]:
    """Return the findings grouped by rule id. The most severe come first, among rules and within each."""
    groups: dict[str, list[Finding]] = {}
    for finding in sorted(findings, key=lambda each: (SEVERITIES.index(each.severity), each.rule)):
        groups.setdefault(finding.rule, []).append(finding)
    return groups


def severity_counts(findings: Iterable[Finding]) -> dict[Severity, str]:
    """Return a count in words, such as "2 errors", for each severity that occurs."""
    counts = Counter(finding.severity for finding in findings)
    return {s: counted(counts[s], s, "info" if s == "info" else None) for s in SEVERITIES if counts[s]}


def title_of(finding: Finding) -> str:
    """Return what to call the element of a finding: its name, or else its class and step id."""
    if finding.name and finding.name.strip():
        return finding.name
    if finding.step_id is None:
        return finding.ifc_class or "The file"
    return f"{finding.ifc_class or 'Entity'} #{finding.step_id}"
