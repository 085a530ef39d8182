"""The findings that a project has accepted, so that a check can report only new ones."""

import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

from wallwright.checking.check import selected_rules
from wallwright.errors import WallwrightError
from wallwright.files import write_bytes
from wallwright.findings import Finding
from wallwright.reports.escaping import printable
from wallwright.reports.report import Report, Tally
from wallwright.settings import Settings
from wallwright.text_files import read_text
from wallwright.wording import hint

VERSION = 1
_KEYS = ("version", "files")

# Entries are counted by rule and element, since a GlobalId may repeat and an element may break a rule twice.
Entries: TypeAlias = Counter[tuple[str, str]]


@dataclass(frozen=True)
class Baseline:
    """A Baseline holds the accepted findings of each model, by its path from the baseline's folder."""

    path: Path
    files: Mapping[str, Entries]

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


def _looked_for(entries: Entries, settings: Settings) -> Entries:
    rules, ignored = {rule.id for rule in selected_rules(settings)}, set(settings.ignored_elements)
    return Counter(
        {key: count for key, count in entries.items() if key[0] in rules and key[1] not in ignored}
    )


def _key_of(finding: Finding) -> tuple[str, str]:
    """Return the rule and GlobalId by which a baseline knows a finding.

    Without a GlobalId the message has to serve, less the step ids that change with each export.
    """
    return finding.rule, printable(finding.global_id or re.sub(r"#\d+", "#", finding.message))


def _entries_of(report: Report) -> Entries:
    return Counter(map(_key_of, [*report.findings, *report.accepted]))


def _name_in(baseline: Path, model: str) -> str:
    """Return the path from the baseline's folder to the model, which is the same in every checkout."""
    try:
        return printable(Path(os.path.relpath(model, baseline.parent)).as_posix())
    except ValueError:  # on another drive
        return printable(Path(model).name)


def write_baseline(path: Path, reports: Iterable[Report]) -> None:
    """Write all findings of the reports as a baseline, sorted and with one finding to a line."""
    files: dict[str, dict[str, list[str]]] = {}
    for report in reports:
        rules = files[_name_in(path, report.path)] = {}
        for rule, element in sorted(_entries_of(report).elements()):
            rules.setdefault(rule, []).append(element)
    document = {"version": VERSION, "files": dict(sorted(files.items()))}
    write_bytes(path, f"{json.dumps(document, indent=2)}\n".encode())


def read_baseline(path: Path) -> Baseline:
    text = read_text(path)
    try:
        return Baseline(path, _files_in(json.loads(text, object_pairs_hook=_without_repeats)))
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
            f"version {version} needs a later wallwright; this one reads baselines of version {VERSION}"
        )
    for key in document:
        if key not in _KEYS:
            raise WallwrightError(f'unknown key "{key}". {hint(key, _KEYS)}')
    if version != VERSION:
        raise WallwrightError(f'"version" must be {VERSION}')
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
