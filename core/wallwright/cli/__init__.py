"""The command line, which only parses arguments and prints results."""

from collections.abc import Sequence

import click

from wallwright.cli import console
from wallwright.cli.check import check
from wallwright.cli.convert import convert
from wallwright.cli.fix import fix
from wallwright.cli.rules import rules
from wallwright.cli.takeoff import takeoff
from wallwright.cli.workers import describe

_INTERRUPTED = 130


@click.group(
    commands=[check, fix, convert, takeoff, rules],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit status: 0 done, 1 findings or refused walls, 2 could not run.",
)
@click.version_option(package_name="wallwright", message="%(prog)s %(version)s")
def wallwright() -> None:
    """Check, fix and convert the walls, slabs and assemblies of IFC building models."""


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    try:
        return int(wallwright.main(arguments, "wallwright", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
    except (click.Abort, KeyboardInterrupt):
        console.notice("Interrupted.")
        return _INTERRUPTED
    except Exception as error:
        console.error(describe(error))
    return console.COULD_NOT_RUN
