"""Narrowing a list of findings, and setting it out under headings."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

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


class Row(NamedTuple):
    """The finding of that number; or a heading, over that one and `heads` findings in all."""

    number: int
    heads: int = 0


def rows_of(findings: list[Finding]) -> list[Row]:
    rows: list[Row] = []
    for _, group in groupby(range(len(findings)), lambda n: (findings[n].severity, findings[n].rule)):
        numbers = list(group)
        rows += [Row(numbers[0], len(numbers)), *map(Row, numbers)]
    return rows


def _has_all(finding: Finding, words: list[str]) -> bool:
    fields = finding.rule, finding.name, finding.ifc_class, finding.storey, finding.global_id, finding.message
    text = " ".join(filter(None, fields)).casefold()
    return all(word in text for word in words)
