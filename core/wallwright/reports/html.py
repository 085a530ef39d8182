"""The HTML report: one file that needs nothing outside itself."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from wallwright.findings import SEVERITIES
from wallwright.reports.findings import Entry, by_rule, entries_of, title_of, worst_of
from wallwright.reports.plans import Mark, Plan
from wallwright.reports.report import Report, Tally, findings_in
from wallwright.reports.sections import Section
from wallwright.reports.templating import filled
from wallwright.rules.catalogue import RULES
from wallwright.wording import counted

# This many rows and plans show at first. A browser lays out no more than these, whatever the total.
_FIRST_ROWS = 100
_FIRST_PLANS = 6


class Row(NamedTuple):
    """A Row is one entry in the table. `elements` are the HTML ids of its marks on the plans."""

    number: int
    entry: Entry
    path: str
    elements: list[str]
    section: Section | None


class Sheet(NamedTuple):
    """A Sheet is a plan, with the HTML id and the rows of each of its marks."""

    plan: Plan
    path: str
    marks: list[tuple[Mark, str, list[Row]]]


def check_html(reports: Sequence[Report], tally: Tally | None = None) -> bytes:
    """Return the reports as one HTML page, in UTF-8."""
    rows = _rows(reports)
    # Equal sections are drawn once.
    sections = dict.fromkeys(row.section for row in rows if row.section)
    findings = findings_in(reports)
    page = filled(
        "report.html",
        title_of=title_of,
        worst_of=worst_of,
        title=Path(reports[0].path).name if len(reports) == 1 else counted(len(reports), "model"),
        today=date.today().isoformat(),
        reports=reports,
        tally=tally,
        severities=SEVERITIES,
        counts=Counter(finding.severity for finding in findings),
        fixes=Counter(finding.fix for finding in findings),
        rules=[(RULES[rule_id], group) for rule_id, group in by_rule(findings).items()],
        storeys=list(dict.fromkeys(finding.storey for finding in findings if finding.storey)),
        sheets=_sheets(reports, rows),
        sections={section: number for number, section in enumerate(sections)},
        rows=rows,
        first_rows=_FIRST_ROWS,
        first_plans=_FIRST_PLANS,
    )
    return page.encode()


def _rows(reports: Sequence[Report]) -> list[Row]:
    """Return a numbered row for each entry, the most severe first."""
    rows = []
    for file, report in enumerate(reports):
        marked = {mark.step_id for plan in report.plans for mark in plan.marks}
        for entry in entries_of(report.findings):
            elements = [f"e{file}-{step_id}" for step_id in entry.step_ids if step_id in marked]
            rows.append(Row(0, entry, report.path, elements, report.sections.get(entry.first)))
    rows.sort(key=lambda row: (SEVERITIES.index(row.entry.first.severity), row.entry.first.rule))
    return [row._replace(number=number) for number, row in enumerate(rows, start=1)]


def _sheets(reports: Sequence[Report], rows: list[Row]) -> list[Sheet]:
    """Return a sheet for each plan. If not all of them show at first, those with faults come first."""
    rows_of: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        for element in row.elements:
            rows_of[element].append(row)
    sheets = []
    for file, report in enumerate(reports):
        for plan in report.plans:
            marks = ((mark, f"e{file}-{mark.step_id}") for mark in plan.marks)
            sheets.append(Sheet(plan, report.path, [(mark, name, rows_of[name]) for mark, name in marks]))
    return sorted(sheets, key=lambda sheet: not sheet.marks) if len(sheets) > _FIRST_PLANS else sheets
