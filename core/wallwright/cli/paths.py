"""Opens a command's model, and checks its output paths before the long work begins."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

import click

import wallwright
from wallwright import Model, WallwrightError
from wallwright.cli import console
from wallwright.cli.workers import describe
from wallwright.files.atomic import naming
from wallwright.reports.export import is_same_file
from wallwright.spreading import on_all_cores

AnyPath: TypeAlias = str | Path

# Models are held until the process ends, so that no time is spent on freeing them.
_opened: list[Model] = []


def open_model(path: str, max_size: int, encoding: str | None) -> Model:
    try:
        _opened.append(wallwright.open(path, max_size=max_size, lazy=True, encoding=encoding))
    except WallwrightError as error:
        advice = "; --max-size raises it" if "the size limit" in str(error) else ""
        raise WallwrightError(f"{error}{advice}") from None
    return _opened[-1]


@contextmanager
def working_on(
    path: str, max_size: int, encoding: str | None, verb: str
) -> Iterator[tuple[Model, console.Bar]]:
    """Open the model, and yield it with a progress bar. Any error becomes one that names a file."""
    notices: Iterable[str] = ()
    try:
        with console.Bar(f"Reading {Path(path).name}") as bar, on_all_cores():
            model = open_model(path, max_size, encoding)
            notices = model.notices
            bar.stage(f"{verb} {Path(path).name}")
            yield model, bar
    except WallwrightError:
        raise
    except Exception as error:
        raise WallwrightError(f"{path}: {describe(error)}") from None
    for notice in notices:
        console.notice(f"{path}: {notice}")


def report_target(output: str | None, inputs: Iterable[AnyPath | None]) -> str | None:
    """Check that a report can be written to `output`, and return it, or None for standard output."""
    if output in (None, "-"):
        return None
    _vetted(output, inputs)
    # This happens with `--write-baseline *.ifc`, where the flag swallows the first model.
    if Path(output).suffix.lower() in (".ifc", ".ifczip") and Path(output).exists():
        raise WallwrightError(f"{output}: is a model, which a report or baseline never replaces")
    return output


def model_target(
    output: str | None, source: str, inputs: Iterable[AnyPath | None], *, dry_run: bool, overwrite: bool
) -> str | None:
    """Check that a model can be written to `output`, and return it, or None for a dry run."""
    if dry_run:
        return None
    if output in (None, "-"):
        raise click.UsageError("Name the file to write with -o, or give --dry-run.")
    if is_same_file(output, source) and Path(source).exists() and not overwrite:
        raise WallwrightError(f"{output}: is the input file, which is replaced only with --overwrite")
    return _vetted(output, inputs)


def _vetted(output: str, inputs: Iterable[AnyPath | None]) -> str:
    """Return `output`, or raise WallwrightError if it cannot be written or is one of the inputs."""
    with naming(output, "written"):
        for each in filter(None, inputs):
            if is_same_file(output, each):
                raise WallwrightError(
                    f"would replace {each}, which this command also uses; choose another name"
                )
        path = Path(output)
        if path.is_dir() or output.endswith(("/", os.sep)):
            raise WallwrightError("is a folder, not a file")
        if path.exists() and not os.access(path, os.W_OK):
            raise WallwrightError("cannot be written: it is read-only")
        if path.is_file() or not path.exists():
            folder = Path(os.path.realpath(path)).parent
            if not folder.is_dir():
                raise WallwrightError("cannot be written: its folder does not exist")
            tempfile.TemporaryFile(dir=folder).close()
    return output
