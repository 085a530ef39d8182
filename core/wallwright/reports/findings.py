"""Grouping, counting and naming findings, as every format does."""

from collections import Counter
from collections.abc import Iterable

from wallwright.findings import SEVERITIES, Finding, Severity
from wallwright.wording import counted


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
