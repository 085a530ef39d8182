"""Prints results to standard output, and all else to standard error."""

import io
import os
import sys
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from wallwright.errors import WallwrightError
from wallwright.reports.escaping import printable
from wallwright.reports.lines import Line, as_plain

if TYPE_CHECKING:
    import rich.progress

DONE, FAULTS, COULD_NOT_RUN = 0, 1, 2

_WIDEST = 120
_STYLES = {
    "error": "bold red",
    "warning": "bold yellow",
    "info": "bold blue",
    "good": "green",
    "strong": "bold",
    "faint": "dim",
    "command": "cyan",
}


def prepare() -> None:
    """Set up the streams to show an escape for any character that they lack.

    Also silence the libraries' warnings, which mean nothing to a user.
    """
    if not sys.warnoptions:
        warnings.simplefilter("ignore")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def flush() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError):
            stream.flush()


def is_terminal() -> bool:
    return bool(sys.stdout and sys.stdout.isatty())


def show(lines: Iterable[Line]) -> None:
    """Print the lines, wrapped and in colour on a terminal. In a pipe each line stays whole, for grep."""
    if is_terminal() or os.environ.get("FORCE_COLOR"):
        with _writing():
            _show_styled(lines)
    else:
        write_text(as_plain(lines))


def write_text(text: str) -> None:
    with _writing():
        sys.stdout.write(text)


def write_bytes(content: bytes) -> None:
    with _writing():
        sys.stdout.flush()
        sys.stdout.buffer.write(content)


def notice(message: str) -> None:
    """Print a message to standard error."""
    if sys.stderr:
        with suppress(OSError):
            print(printable(message), file=sys.stderr)


def error(message: str) -> None:
    notice(f"Error: {message}")


@contextmanager
def _writing() -> Iterator[None]:
    """Turn a failure to write to standard output into a WallwrightError.

    A broken pipe is ignored, so that a reader such as `head` does not change the exit status.
    """
    if sys.stdout is None:
        raise WallwrightError("standard output is closed")
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        pass
    except OSError as failure:
        raise WallwrightError(f"standard output cannot be written: {failure.strerror}") from None


def _show_styled(lines: Iterable[Line]) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console()
    page = []
    for line in lines:
        text = Text.assemble(*((words, _STYLES.get(style, "")) for words, style in line.spans))
        # A command that is broken across lines cannot be pasted.
        is_command = any(style == "command" for _, style in line.spans)
        for row in (
            [text] if is_command else text.wrap(console, max(min(console.width, _WIDEST) - line.indent, 20))
        ):
            row.rstrip()
            page.append(Text(" " * line.indent) + row)
    console.print(Text("\n").join(page), soft_wrap=True)


class Bar:
    """A Bar shows progress, on a terminal only. It has no thread of its own, since the process may fork."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._bar: rich.progress.Progress | None = None
        self._drawn = 0.0

    def __enter__(self) -> "Bar":
        if sys.stderr and sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

            self._bar = Progress(
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TaskProgressColumn(),
                TimeElapsedColumn(),
                console=Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._task = self._bar.add_task(printable(self._title), total=None)
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar:
            self._bar.stop()

    def __call__(self, done: float, total: float) -> None:
        if self._bar and time.monotonic() - self._drawn > 0.1:
            self._bar.update(self._task, completed=min(done, 0.99 * total), total=total or None, refresh=True)
            self._drawn = time.monotonic()

    def stage(self, title: str) -> None:
        """Change the bar's title."""
        if self._bar:
            self._bar.update(self._task, description=printable(title), refresh=True)
