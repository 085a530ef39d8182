"""The findings that a project has accepted, so that a check can report only new ones."""

import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeAlias

from wallwright.checking.check import offenders_of, selected_rules
from wallwright.errors import WallwrightError
from wallwright.files import write_bytes
from wallwright.findings import Finding
from wallwright.reports.escaping import printable
from wallwright.reports.report import Report, Tally
from wallwright.settings import Settings
from wallwright.text_files import read_text
from wallwright.wording import hint

# Version 2 adds reasons. A baseline that has none is written as version 1.
VERSION = 2
_KEYS = ("version", "files", "reasons")

# Entries are counted by rule and element, since a GlobalId may repeat and an element may break a rule twice.
Entries: TypeAlias = Counter[tuple[str, str]]
Reasons: TypeAlias = Mapping[tuple[str, str], str]


@dataclass(frozen=True)
class Baseline:
    """A Baseline holds the accepted findings of each model, by its path from the baseline's folder."""

    path: Path
    files: Mapping[str, Entries] = field(default_factory=dict)
    reasons: Mapping[str, Reasons] = field(default_factory=dict)

    def sift(self, report: Report) -> Report:
        """Return the report with the findings that the baseline lists moved to `accepted`."""
        left = Counter(self.files.get(self._name_for(report), {}))
        new: list[Finding] = []
        accepted: list[Finding] = []
        for finding in report.findings:
            key = _key_of(finding)
            (accepted if left[key] > 0 else new).append(finding)
            left[key] -= 1
        return replace(report, findings=new, accepted=accepted)

    def tally(self, reports: Sequence[Report], settings: Mapping[str, Settings]) -> Tally:
        """Count the findings accepted in sifted reports, and the baseline's entries that are gone.

        An entry is gone only if its file was checked for that rule and element.
        """
        missing: dict[str, Entries] = {}
        for report in reports:
            if report.error is None and (name := self._name_for(report)):
                entries = missing.get(name, self.files[name]) & (self.files[name] - _entries_of(report))
                missing[name] = _looked_for(entries, settings[report.path])
        gone = sum(entries.total() for entries in missing.values())
        return Tally(sum(len(report.accepted) for report in reports), gone)

    def reasons_for(self, report: Report) -> dict[Finding, str]:
        """Return why each accepted finding of a sifted report was accepted, or "" where nobody said."""
        reasons = self.reasons.get(self._name_for(report), {})
        return {finding: reasons.get(_key_of(finding), "") for finding in report.accepted}

    def accepting(self, report: Report, findings: Iterable[Finding], reason: str) -> "Baseline":
        """Return the baseline with some more of the report's findings in it."""
        keys = Counter(map(_key_of, findings))
        return self._amended(report, keys, dict.fromkeys(keys, reason) if reason else {})

    def without(self, report: Report, findings: Iterable[Finding]) -> "Baseline":
        """Return the baseline with some of the report's findings no longer accepted."""
        keys = Counter(map(_key_of, findings))
        return self._amended(report, {key: -count for key, count in keys.items()}, {})

    def write(self) -> None:
        """Write the baseline, sorted and with one finding to a line."""
        files: dict[str, dict[str, list[str]]] = {name: {} for name in sorted(self.files)}
        reasons: dict[str, dict[str, dict[str, str]]] = {}
        for name, rules in files.items():
            for rule, element in sorted(self.files[name].elements()):
                rules.setdefault(rule, []).append(element)
                if reason := self.reasons.get(name, {}).get((rule, element)):
                    reasons.setdefault(name, {}).setdefault(rule, {})[element] = reason
        document = {"version": 1, "files": files} | ({"version": 2, "reasons": reasons} if reasons else {})
        write_bytes(self.path, f"{json.dumps(document, indent=2)}\n".encode())

    def _amended(self, report: Report, change: Mapping[tuple[str, str], int], reasons: Reasons) -> "Baseline":
        name, match = _name_in(self.path, report.path), self._name_for(report)
        # A model that is listed under another name starts with what it has in common with that one.
        entries = Counter(self.files.get(match, {}))
        if match != name:
            entries &= _entries_of(report)
        entries.update(change)
        reasons = {**self.reasons.get(match, {}), **reasons}
        return Baseline(self.path, {**self.files, name: +entries}, {**self.reasons, name: reasons})

    def _name_for(self, report: Report) -> str:
        """Return the name under which the baseline lists the report's file, or "" if it lists none.

        A file that was renamed or moved is matched with the only one, or with the one that shares most
        findings.
        """
        name = _name_in(self.path, report.path)
        if name in self.files:
            return name
        if len(self.files) == 1:
            return next(iter(self.files))
        today = _entries_of(report)
        shared = {name: (entries & today).total() for name, entries in self.files.items()}
        candidates = [name for name, count in shared.items() if count]
        return max(candidates, key=lambda name: shared[name], default="")


def tally_of(
    reports: Sequence[Report], baselines: Sequence[Baseline | None], settings: Mapping[str, Settings]
) -> Tally | None:
    """Add up the tallies of reports that each have a baseline or none. Return None if none has one."""
    groups: dict[Path, tuple[Baseline, list[Report]]] = {}
    for report, baseline in zip(reports, baselines, strict=True):
        if baseline:
            groups.setdefault(baseline.path, (baseline, []))[1].append(report)
    tallies = [baseline.tally(group, settings) for baseline, group in groups.values()]
    return Tally(sum(t.accepted for t in tallies), sum(t.gone for t in tallies)) if tallies else None


def _looked_for(entries: Entries, settings: Settings) -> Entries:
    rules, ignored = {rule.id for rule in selected_rules(settings)}, set(settings.ignored_elements)
    return Counter(
        {
            (rule, offenders): count
            for (rule, offenders), count in entries.items()
            if rule in rules and ignored.isdisjoint([offenders, *offenders.split()])
        }
    )


def _key_of(finding: Finding) -> tuple[str, str]:
    """Return the rule, and the GlobalIds of one or two elements, by which a baseline knows a finding.

    Without a GlobalId the message has to serve, less the step ids that change with each export.
    """
    return finding.rule, printable(" ".join(offenders_of(finding)) or re.sub(r"#\d+", "#", finding.message))


def _entries_of(report: Report) -> Entries:
    return Counter(map(_key_of, [*report.findings, *report.accepted]))


def _name_in(baseline: Path, model: str) -> str:
    """Return the path from the baseline's folder to the model, which is the same in every checkout."""
    try:
        return printable(Path(os.path.relpath(model, baseline.parent)).as_posix())
    except ValueError:  # on another drive
        return printable(Path(model).name)


def write_baseline(path: Path, reports: Iterable[Report]) -> None:
    """Write all findings of the reports as a baseline. Those that it held already keep their reasons."""
    old = Baseline(path)
    with suppress(WallwrightError):
        old = read_baseline(path) if path.is_file() else old
    named = {_name_in(path, report.path): report for report in reports}
    files = {name: _entries_of(report) for name, report in named.items()}
    reasons = {name: old.reasons.get(old._name_for(report), {}) for name, report in named.items()}
    Baseline(path, files, reasons).write()


def named_baseline(settings: Settings) -> Baseline | None:
    """Return the baseline that the settings name, if any. One that is yet to be written accepts nothing."""
    path = settings.baseline
    if path is None:
        return None
    return read_baseline(path) if os.path.lexists(path) else Baseline(path)


def read_baseline(path: Path) -> Baseline:
    text = read_text(path)
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
        return Baseline(path, _files_in(document), _reasons_in(document))
    except json.JSONDecodeError as error:
        cause = f"line {error.lineno} is not JSON ({error.msg})" if text.strip() else "it is empty"
        raise WallwrightError(f"{path}: is not a baseline: {cause}") from None
    except (RecursionError, ValueError):
        raise WallwrightError(f"{path}: is not a baseline") from None
    except WallwrightError as error:
        raise WallwrightError(f"{path}: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object's pairs as a dictionary, but refuse a repeated key.

    A merge of two branches can repeat a key, and JSON would silently keep the last.
    """
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise WallwrightError(f'the key "{key}" is repeated')
    return dict(pairs)


def _files_in(document: Any) -> dict[str, Entries]:
    if not isinstance(document, dict):
        raise WallwrightError("is not a baseline; --write-baseline makes one")
    version = document.get("version")
    if type(version) is int and version > VERSION:
        raise WallwrightError(
            f"version {version} needs a later wallwright; this one reads baselines up to version {VERSION}"
        )
    for key in document:
        if key not in _KEYS:
            raise WallwrightError(f'unknown key "{key}". {hint(key, _KEYS)}')
    if version not in (1, VERSION):
        raise WallwrightError(f'"version" must be 1 or {VERSION}')
    if not isinstance(document.get("files"), dict):
        raise WallwrightError('is not a baseline, since "files" is not an object; --write-baseline makes one')
    return {name: _entries_in(name, rules) for name, rules in document["files"].items()}


def _entries_in(name: str, rules: Any) -> Entries:
    if not isinstance(rules, dict):
        raise WallwrightError(f'"{name}" must be an object with a key for each rule')
    for rule, elements in rules.items():
        if not isinstance(elements, list) or not all(isinstance(each, str) for each in elements):
            raise WallwrightError(f'"{rule}" of "{name}" must be a list of GlobalIds')
    return Counter((rule, element) for rule, elements in rules.items() for element in elements)


def _reasons_in(document: dict[str, Any]) -> dict[str, Reasons]:
    try:
        return {
            name: {(rule, each): why.strip() for rule, given in rules.items() for each, why in given.items()}
            for name, rules in document.get("reasons", {}).items()
        }
    except AttributeError:
        raise WallwrightError('"reasons" must hold a text for each file, rule and GlobalId') from None
