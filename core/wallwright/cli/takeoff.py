"""wallwright takeoff"""

import click

import wallwright
from wallwright.cli import console, options, paths
from wallwright.files import write_bytes
from wallwright.reports.export import Format, format_of
from wallwright.reports.takeoff import as_csv, as_json, as_text

_FORMATS: tuple[Format, ...] = ("text", "json", "csv")


@click.command()
@click.argument("file", type=options.file_name)
@click.option("--format", type=click.Choice(_FORMATS), help="Without it, the suffix of OUT decides, or text.")
@click.option(
    "-o", "--output", metavar="OUT", type=options.file_name, help="Write the take-off to this file."
)
@options.config
@options.max_size
@options.encoding
def takeoff(
    file: str,
    format: Format | None,
    output: str | None,
    config: str | None,
    max_size: int,
    encoding: str | None,
) -> int:
    """Measure the area and volume of each layer or part."""
    flags = options.Flags(config, encoding=encoding)
    output = paths.report_target(output, [file, flags.file_for(file)])
    format = format or (format_of(output, _FORMATS) if output else "text")
    [settings] = flags.settings_for([file])
    with paths.working_on(file, max_size, settings.encoding, "Measuring") as (model, bar):
        result = wallwright.takeoff(model, settings, progress=bar)
    if format == "text" and not output:
        console.write_text(as_text(result))
        return console.DONE
    content = (
        as_csv(result) if format == "csv" else (as_json if format == "json" else as_text)(result).encode()
    )
    if output:
        write_bytes(output, content)
        console.notice(f"Wrote {output}.")
    else:
        console.write_bytes(content)
    return console.DONE
