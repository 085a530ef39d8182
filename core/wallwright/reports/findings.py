"""Grouping, counting and naming findings, as every format does."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from wallwright.findings import SEVERITIES, Finding, Severity
from wallwright.wording import counted


@dataclass(frozen=True)
class Entry:
    """An entry is what a person is shown: one finding, or all those of a rule that have one cause."""

    findings: tuple[Finding, ...]

    @property
    def first(self) -> Finding:
        """Give the finding that speaks for all of them."""
        return self.findings[0]

    @property
    def title(self) -> str:
        others = len(self.findings) - 1
        return title_of(self.first) + (f" and {others:,} more" if others else "")

    @property
    def storeys(self) -> list[str]:
        return list(dict.fromkeys(each.storey for each in self.findings if each.storey))

    @property
    def place(self) -> str | None:
        """Name its storey, or count its storeys."""
        storeys = self.storeys
        return counted(len(storeys), "storey") if len(storeys) > 1 else next(iter(storeys), None)

    @property
    def cause(self) -> str | None:
        """Say what its findings have in common, if it has several."""
        count = len(self.findings)
        return f"These {count:,} findings have one cause: {self.first.cause}." if count > 1 else None

    @property
    def step_ids(self) -> list[int]:
        """List the elements at fault."""
        return list(dict.fromkeys(step_id for each in self.findings for step_id in each.step_ids))


def entries_of(findings: Iterable[Finding]) -> list[Entry]:
    """Return the findings as entries, each in the place of its first finding.

    Those of one cause stay apart if they differ in severity or in their kind of fix.
    """
    groups: dict[Hashable, list[Finding]] = {}
    for number, each in enumerate(findings):
        groups.setdefault((each.rule, each.cause or number, each.severity, each.fix), []).append(each)
    return [Entry(tuple(group)) for group in groups.values()]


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
