"""Narrowing a list of findings, and setting it out under headings."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

from wallwright.checking.check import offenders_of
from wallwright.findings import SEVERITIES, Finding
from wallwright.reports.findings import Entry, entries_of
from wallwright.rules.catalogue import RULES


@dataclass(frozen=True)
class Filter:
    """Which findings to list. An empty rule, storey or search lets every finding through."""

    severities: frozenset[str] = frozenset(SEVERITIES)
    rule: str = ""
    storey: str = ""
    search: str = ""
    accepted: bool = False
    """Whether to list the accepted findings too."""

    def apply(self, findings: Sequence[Finding]) -> list[Finding]:
        """Return the findings that pass, the gravest first and otherwise in their order."""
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
    """A row shows the entry at `number`, or is the heading of `heads` findings that start there."""

    number: int
    heads: int = 0


@dataclass(frozen=True)
class FindingList:
    """The open findings of a check, the accepted ones with their reasons, and what a filter lists."""

    all: Sequence[Finding] = ()
    filter: Filter = Filter()
    accepted: Mapping[Finding, str] = field(default_factory=dict)

    @cached_property
    def listed(self) -> list[Finding]:
        """List the findings that pass the filter, the accepted ones last."""
        return [finding for findings in self._passing for finding in findings]

    @cached_property
    def entries(self) -> list[Entry]:
        """List the same findings, with those of one cause as one entry."""
        return [entry for findings in self._passing for entry in entries_of(findings)]

    @cached_property
    def _passing(self) -> tuple[list[Finding], list[Finding]]:
        accepted = list(self.accepted) if self.filter.accepted else []
        return self.filter.apply(self.all), self.filter.apply(accepted)

    @cached_property
    def keys(self) -> list[str]:
        """Give each entry a name by which it is found again after a check, an edit or an undo."""
        seen: Counter[str] = Counter()
        keys = []
        for subject in (f"{entry.first.rule} #{entry.first.step_id}" for entry in self.entries):
            seen[subject] += 1
            keys.append(f"{subject} {seen[subject]}")
        return keys

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Give the number of the entry that has each of the `keys`."""
        return {key: number for number, key in enumerate(self.keys)}

    @cached_property
    def rows(self) -> list[Row]:
        return rows_of(self.entries)

    @cached_property
    def counts(self) -> Counter[str | None]:
        """Count all the findings by severity, and also by their fix: "safe", "unsafe" or None."""
        return Counter(key for finding in self.all for key in (finding.severity, finding.fix))

    def counts_by(self, field: Literal["rule", "storey"]) -> Counter[str]:
        """Count all the findings of each rule, or of each storey."""
        return Counter(name for finding in self.all if (name := getattr(finding, field)))

    def at(self, number: int) -> Entry | None:
        """Return the entry of that number, counting from 0, if there is one."""
        return self.entries[number] if 0 <= number < len(self.entries) else None

    def row_of(self, number: int) -> int:
        """Return which row shows the entry of that number, or -1 if none does."""
        last = bisect_right(self.rows, number, key=lambda row: row.number) - 1
        return last if last >= 0 and self.rows[last].number == number else -1


def explanation_of(finding: Finding) -> list[str]:
    """Return the paragraphs that explain a finding's rule. A summary comes first, and any fix last."""
    return RULES[finding.rule].explanation.split("\n\n")


def rows_of(entries: list[Entry]) -> list[Row]:
    """Return a row for each entry, and a heading before each run of entries of one rule."""
    rows: list[Row] = []
    headings = [(entry.first.severity, entry.first.rule) for entry in entries]
    for _, group in groupby(range(len(entries)), headings.__getitem__):
        numbers = list(group)
        rows += [Row(numbers[0], sum(len(entries[n].findings) for n in numbers)), *map(Row, numbers)]
    return rows


def _has_all(finding: Finding, words: list[str]) -> bool:
    fields = finding.rule, finding.name, finding.ifc_class, finding.storey, finding.message, finding.cause
    text = " ".join(filter(None, (*fields, *offenders_of(finding)))).casefold()
    return all(word in text for word in words)
