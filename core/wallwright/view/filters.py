"""Narrowing a list of findings."""

from dataclasses import dataclass

from wallwright.findings import SEVERITIES, Finding


@dataclass(frozen=True)
class Filter:
    """An empty rule, storey or search lets everything through."""

    severities: frozenset[str] = frozenset(SEVERITIES)
    rule: str = ""
    storey: str = ""
    search: str = ""

    def apply(self, findings: list[Finding]) -> list[Finding]:
        """The gravest first, and otherwise in their order."""
        words = self.search.casefold().split()
        kept = [
            finding
            for finding in findings
            if finding.severity in self.severities
            and self.rule in ("", finding.rule)
            and self.storey in ("", finding.storey)
            and (not words or _has_all(finding, words))
        ]
        return sorted(kept, key=lambda finding: SEVERITIES.index(finding.severity))


def _has_all(finding: Finding, words: list[str]) -> bool:
    fields = finding.rule, finding.name, finding.ifc_class, finding.storey, finding.global_id, finding.message
    text = " ".join(filter(None, fields)).casefold()
    return all(word in text for word in words)
