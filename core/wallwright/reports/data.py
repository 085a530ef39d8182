"""JSON and CSV, for programs and spreadsheets. JSON is ASCII, so it survives any pipe."""

import json
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from wallwright.findings import Finding
from wallwright.reports.escaping import spreadsheet
from wallwright.reports.report import Report, Tally
from wallwright.settings.reporting import CsvStyle

if TYPE_CHECKING:  # a check is not to import the conversion
    from wallwright.conversion.results import Conversion

VERSION = 1

_FINDING_KEYS = (
    "rule",
    "severity",
    "global_id",
    "step_id",
    "ifc_class",
    "name",
    "storey",
    "message",
    "related",
    "fix",
)
_WALL_KEYS = ("global_id", "step_id", "name", "status", "reason", "notes", "parts")


def check_json(reports: Sequence[Report], tally: Tally | None = None) -> bytes:
    files = [
        {
            "path": report.path,
            "schema": report.schema,
            "error": report.error,
            "findings": [_picked(finding, _FINDING_KEYS) for finding in report.findings],
        }
        for report in reports
    ]
    return _document(files=files, **({"baseline": vars(tally)} if tally else {}))


def conversion_json(conversions: Sequence["Conversion"]) -> bytes:
    return _document(
        walls=[_picked(each, _WALL_KEYS) for each in conversions if each.kind == "walls"],
        other_elements=[_picked(each, (*_WALL_KEYS, "kind")) for each in conversions if each.kind != "walls"],
    )


def _picked(result: object, keys: Sequence[str]) -> dict[str, Any]:
    return {key: getattr(result, key) for key in keys}


def _document(**content: object) -> bytes:
    return f"{json.dumps({'version': VERSION, **content}, indent=2)}\n".encode()


def check_csv(reports: Sequence[Report], style: CsvStyle = "comma") -> bytes:
    rows = (row for report in reports for row in _rows(report))
    return spreadsheet([("path", *_FINDING_KEYS), *rows], style)


def _rows(report: Report) -> Iterator[list[object]]:
    """Yield a row for each finding, and one for a file that could not be read, lest it pass for sound."""
    failure = [Finding("", "error", None, None, None, None, None, report.error)] if report.error else []
    for finding in (*failure, *report.findings):
        cells = _picked(finding, _FINDING_KEYS) | {"related": " ".join(finding.related)}
        yield [report.path, *cells.values()]
