"""The command `wallwright takeoff`."""

from pathlib import Path
from typing import Any

import click

import wallwright
from wallwright.cli import console, options, paths
from wallwright.files import write_bytes
from wallwright.reports.export import Format, format_of
from wallwright.reports.takeoff import TAKEOFF_FORMATS, render_takeoff
from wallwright.settings.framing import PRESETS
from wallwright.settings.reporting import UNIT_SYSTEMS


@click.command()
@click.argument("file", type=options.file_name)
@click.option(
    "--format", type=click.Choice(TAKEOFF_FORMATS), help="Without it, the suffix of OUT decides, or text."
)
@click.option(
    "-o", "--output", metavar="OUT", type=options.file_name, help="Write the take-off to this file."
)
@click.option(
    "--framing",
    metavar="PRESET|FILE",
    type=options.file_name,
    help=f"The sizes to buy, for frames that do not name theirs: {', '.join(PRESETS)}, or a TOML file.",
)
@click.option(
    "--units",
    type=click.Choice(UNIT_SYSTEMS),
    help="Of the text and of HTML. JSON and CSV are always metric.  [default: metric]",
)
@options.elements
@options.join
@options.csv_style
@options.config
@options.max_size
@options.encoding
def takeoff(
    file: str, format: Format | None, output: str | None, framing: str | None, max_size: int, **given: Any
) -> int:
    """Measure the area and volume of each layer or part."""
    flags = options.Flags(**given)
    output = paths.report_target(
        output, [file, flags.file_for(file), None if framing in PRESETS else framing]
    )
    format = format or (format_of(output, TAKEOFF_FORMATS) if output else "text")
    [settings] = flags.settings_for([file])
    with paths.working_on(file, max_size, settings.encoding, "Measuring") as (model, bar):
        result = wallwright.takeoff(model, settings, framing=framing, drawings=format == "html", progress=bar)
    content = render_takeoff(result, format, title=Path(file).name)
    if output:
        write_bytes(output, content)
        console.notice(f"Wrote {output}.")
    elif format == "text":
        console.write_text(content.decode())
    else:
        console.write_bytes(content)
    return console.DONE
