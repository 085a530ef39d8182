"""A check's findings, or a take-off, in any of its formats."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, TypeAlias

from wallwright.elements.survey import Survey
from wallwright.errors import WallwrightError
from wallwright.files import Model, write_bytes
from wallwright.findings import Finding
from wallwright.ifc.entities import File
from wallwright.quantities.results import Takeoff
from wallwright.reports import data, text
from wallwright.reports.lines import as_plain
from wallwright.reports.plans import plans_of
from wallwright.reports.report import Report, Tally
from wallwright.reports.sections import sections_of
from wallwright.reports.takeoff import TAKEOFF_FORMATS, render_takeoff
from wallwright.reports.topics import topics_of
from wallwright.reports.viewpoints import Viewpoint
from wallwright.settings import Settings
from wallwright.settings.reporting import CSV_STYLES, CsvStyle, UnitSystem, one_of

Format: TypeAlias = Literal["text", "json", "csv", "html", "bcf"]
FORMATS: tuple[Format, ...] = ("text", "json", "csv", "html", "bcf")

# Gives a PNG picture of a topic's viewpoint.
Snapshot: TypeAlias = Callable[[Viewpoint], bytes | None]

_SUFFIXES: dict[str, Format] = {
    **dict.fromkeys(("", ".txt", ".log", ".out"), "text"),
    ".json": "json",
    ".csv": "csv",
    ".html": "html",
    ".htm": "html",
    ".bcf": "bcf",
    ".bcfzip": "bcf",
}


def export(
    path: str | os.PathLike[str],
    model: Model | File,
    results: Sequence[Finding] | Takeoff,
    *,
    format: Format | None = None,
    settings: Settings | None = None,
    units: UnitSystem | None = None,
    csv_style: CsvStyle | None = None,
    snapshot: Snapshot | None = None,
) -> None:
    """Write a model's findings or its take-off to a file. Without a format, the path's suffix decides.

    `settings` are those of the check. `units` and `csv_style` override the settings or the take-off's own.
    """
    name = model.path.name if isinstance(model, Model) else "model.ifc"
    if isinstance(model, Model) and is_same_file(path, model.path):
        raise WallwrightError(f"{path}: is the model itself, which a report never replaces")
    if isinstance(results, Takeoff):
        format = format or format_of(path, TAKEOFF_FORMATS)
        write_bytes(path, render_takeoff(results, format, title=name, units=units, csv_style=csv_style))
        return
    format = one_of(FORMATS, format or format_of(path), "format")
    survey = Survey(model, settings or Settings())
    csv_style = one_of(CSV_STYLES, csv_style or survey.settings.csv_style, "csv_style")
    report = illustrated(Report(name, survey.schema, findings=results), survey, format)
    write_bytes(path, render([report], format, snapshot=snapshot, csv_style=csv_style))


def viewpoints_of(model: Model | File, findings: Sequence[Finding], settings: Settings) -> list[Viewpoint]:
    """Return the viewpoints that `export` will want pictures of, so that they can be rendered first."""
    topics = topics_of(Survey(model, settings), findings)
    return list(dict.fromkeys(topic.viewpoint for topic in topics))


def format_of(path: str | os.PathLike[str], among: Sequence[Format] = FORMATS) -> Format:
    format = _SUFFIXES.get(Path(path).suffix.lower())
    if format is None or format not in among:
        suffixes = ", ".join(".txt" if each == "text" else f".{each}" for each in among)
        raise WallwrightError(
            f"{path}: its suffix names no format; end it in one of {suffixes}, or name the format"
        )
    return format


def is_same_file(first: str | os.PathLike[str], second: str | os.PathLike[str]) -> bool:
    """Tell whether two paths name one file, however they are spelt or linked, and even if it is missing."""
    try:
        return Path(first).samefile(second)
    except OSError:
        return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))


def illustrated(report: Report, survey: Survey, format: Format) -> Report:
    """Return the report with the plans, sections or topics that its format needs."""
    findings = report.findings
    if format == "html":
        return replace(report, plans=plans_of(survey, findings), sections=sections_of(survey, findings))
    if format == "bcf" and findings:
        return replace(report, topics=topics_of(survey, findings))
    return report


def render(
    reports: Sequence[Report],
    format: Format,
    tally: Tally | None = None,
    snapshot: Snapshot | None = None,
    csv_style: CsvStyle = "comma",
) -> bytes:
    if format == "html":
        from wallwright.reports.html import check_html

        return check_html(reports, tally)
    if format == "bcf":
        from wallwright.reports.bcf import check_bcf

        return check_bcf(reports, snapshot)
    if format == "csv":
        return data.check_csv(reports, csv_style)
    if format == "json":
        return data.check_json(reports, tally)
    return as_plain(text.check_text(reports, tally, fold=False)).encode()
