"""The command `wallwright check`."""

from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any

import click

from wallwright.checking.check import findings_of
from wallwright.cli import console, options, paths
from wallwright.cli.workers import Failure, run_all
from wallwright.elements.survey import Survey
from wallwright.files import write_bytes
from wallwright.progress import Progress
from wallwright.reports.baseline import Baseline, named_baseline, read_baseline, tally_of, write_baseline
from wallwright.reports.export import FORMATS, Format, format_of, illustrated, render
from wallwright.reports.lines import as_plain
from wallwright.reports.report import Report, Tally, findings_in
from wallwright.reports.text import check_text
from wallwright.settings import Settings
from wallwright.spreading import on_all_cores
from wallwright.wording import counted


@click.command()
@click.argument("files", metavar="FILE...", type=options.file_name, nargs=-1, required=True)
@click.option(
    "--format",
    type=click.Choice(FORMATS),
    help="The report's format.  [default: by the suffix of OUT, or text]",
)
@click.option("-o", "--output", metavar="OUT", type=options.file_name, help="Write the report to this file.")
@options.csv_style
@options.profile
@options.select
@options.ignore
@options.fail_on
@click.option(
    "--baseline",
    metavar="FILE",
    type=options.file_name,
    help="Report only the findings that this file does not list.",
)
@click.option(
    "--write-baseline",
    "record",
    metavar="FILE",
    type=options.file_name,
    help="Record today's findings in this file.",
)
@click.option(
    "-j", "--jobs", metavar="N", type=click.IntRange(min=1), default=1, help="Check N files at once."
)
@options.unfolded
@options.config
@options.max_size
@options.encoding
def check(
    files: Sequence[str],
    format: Format | None,
    output: str | None,
    baseline: str | None,
    record: str | None,
    jobs: int,
    unfolded: bool,
    max_size: int,
    **given: Any,
) -> int:
    """Find the faults of walls, slabs and assemblies."""
    flags = options.Flags(**given)
    inputs = [*files, *map(flags.file_for, files)]
    output = paths.report_target(output, [*inputs, baseline, record])
    if record == "-":
        raise click.UsageError("--write-baseline needs the name of a file.")
    record = paths.report_target(record, inputs)
    format = format or (format_of(output) if output else "text")
    if format == "bcf" and not output and console.is_terminal():
        raise click.UsageError("BCF is a zip file: name it with -o.")
    settings = flags.settings_for(files)
    paths.report_target(output, [each.baseline for each in settings])
    known = None if baseline is None else read_baseline(Path(baseline))
    baselines = [known or named_baseline(each) for each in settings]

    work = [partial(_check, *each, format, max_size) for each in zip(files, settings, baselines, strict=True)]
    title = Path(files[0]).name if len(files) == 1 else counted(len(files), "file")
    with console.Bar(f"Checking {title}") as bar, on_all_cores() if jobs == 1 else nullcontext():
        reports = list(map(_report_of, files, run_all(work, jobs, bar)))

    _show_notices_and_errors(reports)
    has_failed = any(report.error for report in reports)
    if record:
        _record(record, reports, has_failed)
    tally = tally_of(reports, baselines, dict(zip(files, settings, strict=True)))
    if format != "text":
        # One sheet has one style, so the settings of the first file decide.
        _deliver(render(reports, format, tally, csv_style=settings[0].csv_style), output, reports, tally)
    elif output:
        text = as_plain(check_text(reports, tally, fold=False, flags=flags.words))
        _deliver(text.encode(), output, reports, tally)
    elif not all(report.error for report in reports):
        console.show(check_text(reports, tally, fold=not unfolded, flags=flags.words))
    if has_failed:
        return console.COULD_NOT_RUN
    has_faults = any(map(options.fails, (report.findings for report in reports), settings))
    return console.FAULTS if has_faults else console.DONE


def _check(
    path: str,
    settings: Settings,
    baseline: Baseline | None,
    format: Format,
    max_size: int,
    progress: Progress,
) -> Report:
    model = paths.open_model(path, max_size, settings.encoding)
    survey = Survey(model, settings)
    findings = findings_of(survey, progress)
    report = Report(path, model.ifc.schema, findings=findings, notices=model.notices)
    return illustrated(baseline.sift(report) if baseline else report, survey, format)


def _report_of(path: str, result: Report | Failure) -> Report:
    if isinstance(result, Report):
        return result
    return Report(path, error=f"{path}: {result.message.removeprefix(f'{path}: ')}")


def _show_notices_and_errors(reports: Sequence[Report]) -> None:
    for report in reports:
        for notice in report.notices:
            console.notice(f"{report.path}: {notice}")
        if report.error:
            console.error(report.error)


def _deliver(content: bytes, output: str | None, reports: Sequence[Report], tally: Tally | None) -> None:
    if output:
        write_bytes(output, content)
    else:
        console.write_bytes(content)
    if any(report.error for report in reports):
        return
    if output:
        console.notice(
            f"Wrote {counted(len(findings_in(reports)), 'new finding' if tally else 'finding')} to {output}."
        )
    if tally:
        console.notice(str(tally))


def _record(path: str, reports: Sequence[Report], has_failed: bool) -> None:
    if has_failed:
        console.notice(f"{path} was not written, since a file could not be checked.")
        return
    write_baseline(Path(path), reports)
    count = sum(len(report.findings) + len(report.accepted) for report in reports)
    console.notice(f"Recorded {counted(count, 'finding')} in {path}.")
