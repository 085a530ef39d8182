"""The text that the commands `check`, `fix` and `rules` print."""

import os
import shlex
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from wallwright.findings import Change, Finding, FixResult, Severity
from wallwright.reports.findings import Entry, by_rule, entries_of, severity_counts, worst_of
from wallwright.reports.lines import BLANK, Line, Span, line, rest, shown
from wallwright.reports.report import Report, Tally, findings_in
from wallwright.rules.catalogue import FAMILIES, RULES
from wallwright.rules.rule import Rule
from wallwright.wording import counted


def check_text(
    reports: Sequence[Report], tally: Tally | None = None, *, fold: bool, flags: Sequence[str] = ()
) -> Iterator[Line]:
    """Yield the lines of a check's report.

    `flags` are the arguments of this check that a `fix` command must repeat to see the same findings.
    """
    for report in reports:
        if len(reports) > 1 or report.findings or report.error:
            state: Span | None = None
            if report.error:
                state = " could not be checked", "error"
            elif not report.findings:
                state = " no findings", "good"
            schema = f" ({report.schema})" if report.schema else ""
            yield line((report.path, "strong"), (schema, "faint"), state)
            yield BLANK
            yield from _groups(report.findings, fold)
    checked = [report for report in reports if not report.error]
    if checked:
        place = checked[0].path if len(reports) == 1 else counted(len(checked), "file")
        yield line(*_counts(findings_in(checked), "new " if tally else ""), f" in {place}.")
    if failed := len(reports) - len(checked):
        yield line((f"{counted(failed, 'file')} could not be checked.", "error"))
    if tally:
        yield line(str(tally))
    for report in checked:
        yield from _fix_commands(report.findings, report.path, flags, of_several=len(reports) > 1)
    if findings := findings_in(checked):
        yield line("To read about a rule: ", _command("rules", next(iter(by_rule(findings)))))


def fix_text(
    result: FixResult, source: str, target: str | None, *, fold: bool, flags: Sequence[str] = ()
) -> Iterator[Line]:
    """Yield the lines that say what was fixed and what is left. A `target` of None means a dry run."""
    actions: dict[str, list[Change]] = {}
    for change in result.changes:
        actions.setdefault(change.finding.rule, []).append(change)
    for rule_id, changes in actions.items():
        yield _heading(("fixed" if target else "would fix", "good"), rule_id, len(changes))
        done = (replace(each.finding, message=each.action.rstrip(".") + ".", fix=None) for each in changes)
        yield from _entries(entries_of(done), fold)
        yield BLANK
    yield from _groups(result.remaining, fold)
    fixed = counted(len(result.changes), "finding") if result.changes else "nothing"
    if target:
        yield line((f"Fixed {fixed}", "good" if result.changes else ""), f" and wrote {target}.")
    else:
        yield line((f"Would fix {fixed}", "good" if result.changes else ""), ". This dry run wrote nothing.")
    yield line(*_counts(result.remaining), " left.")
    yield from _fix_commands(result.remaining, target or source, flags)


def _groups(findings: Sequence[Finding], fold: bool) -> Iterator[Line]:
    for rule_id, group in by_rule(findings).items():
        severity = worst_of(group)
        yield _heading((severity, severity), rule_id, len(group))
        yield line((RULES[rule_id].summary, "faint"), indent=2)
        yield from _entries(entries_of(group), fold, severity)
        yield BLANK


def _entries(entries: Sequence[Entry], fold: bool, severity: Severity | None = None) -> Iterator[Line]:
    """Yield the lines of one rule's entries. One whose severity is not that of the heading says so."""
    for entry in shown(entries, fold):
        first = entry.first
        own: Span = f"  {first.severity}" if severity and severity != first.severity else "", first.severity
        yield _element(entry, own, first.fix and (f"  {first.fix} fix", "good"))
        yield line(first.message, indent=4)
        if entry.cause:
            yield line(entry.cause, (" --all lists them." if fold else "", "faint"), indent=4)
        for other in () if fold else entry.findings[1:]:
            yield _element(Entry((other,)), indent=6)
            if other.message != first.message:
                yield line(other.message, indent=8)
    yield from rest(entries, fold)


def _heading(state: Span, rule_id: str, count: int) -> Line:
    return line(state, " ", (rule_id, "strong"), f" ({count:,})")


def _element(entry: Entry, *tags: Span | None, indent: int = 2) -> Line:
    finding = entry.first
    identity = finding.global_id or (f"#{finding.step_id}" if finding.name and finding.step_id else "")
    if finding.other_step_id:
        identity = " and ".join(filter(None, (identity, *finding.related[:1])))
    return line(
        (entry.title, "strong"),
        entry.place and f", {entry.place}",
        (identity and f"  {identity}", "faint"),
        *tags,
        indent=indent,
    )


def _counts(findings: Sequence[Finding], adjective: str = "") -> list[Span]:
    """Return the counts of the findings by severity, such as "2 new errors, 1 new warning"."""
    spans: list[Span] = []
    for severity, count in severity_counts(findings).items():
        spans += [(", ", ""), (count.replace(" ", f" {adjective}"), severity)]
    return spans[1:] or [(f"No {adjective}findings", "good")]


def _fix_commands(
    findings: Sequence[Finding], path: str, flags: Sequence[str], of_several: bool = False
) -> Iterator[Line]:
    """Yield the lines that give the commands to fix the findings."""
    safe, unsafe = (sum(finding.fix == kind for finding in findings) for kind in ("safe", "unsafe"))
    source = Path(path)
    target = source.parent / f"{source.stem}-fixed{source.suffix}"
    words = ("fix", _operand(path), "-o", _operand(str(target)), *flags)
    place = f" in {path}" if of_several else ""
    if safe:
        yield line(f"{counted(safe, 'finding')}{place} can be fixed safely:")
        yield line(_command(*words), indent=2)
    if unsafe:
        subject = f"{unsafe:,} more" if safe else counted(unsafe, "finding") + place
        yield line(f"{subject} can be fixed with --unsafe, which may guess or lose data:")
        yield line(_command(*words, "--unsafe"), indent=2)
    if findings and not (safe or unsafe or of_several):
        yield line("None can be fixed automatically.")


def _operand(path: str) -> str:
    """Return the path in a form that a command cannot take for an option."""
    return f".{os.sep}{path}" if path.startswith("-") else path


def _command(*words: str) -> Span:
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return join(["wallwright", *words]), "command"


def catalogue_text() -> Iterator[Line]:
    """Yield the lines that list all rules by family."""
    for family, rules in FAMILIES.items():
        yield line((family, "strong"))
        for rule in rules:
            yield line((rule.id, "strong"), "  ", (rule.severity, rule.severity), indent=2)
            yield line(rule.summary, indent=4)
        yield BLANK
    yield line("To read about one: ", _command("rules", "RULE"))


def rule_text(rule: Rule) -> Iterator[Line]:
    """Yield the lines that explain one rule."""
    yield line((rule.id, "strong"), "  ", (rule.severity, rule.severity))
    for paragraph in rule.explanation.split("\n\n"):
        yield BLANK
        yield line(paragraph)
    if rule.source:
        yield BLANK
        yield line((f"Source: {rule.source}", "faint"))
