"""wallwright convert"""

from dataclasses import replace
from typing import Any, Literal

import click

import wallwright
from wallwright.cli import console, options, paths
from wallwright.elements.scope import left_out
from wallwright.elements.survey import Survey
from wallwright.reports.data import conversion_json
from wallwright.settings import Profile, Settings
from wallwright.settings.framing import PRESETS
from wallwright.settings.framing_file import framing_settings


@click.command()
@click.argument("file", type=options.file_name)
@click.option(
    "--to", type=click.Choice(["elemented", "standard"]), required=True, help="Parts, or one layered body."
)
@options.new_model
@click.option(
    "--walls", metavar="SELECTOR", help="GlobalIds or an IfcOpenShell selector query.  [default: all]"
)
@click.option(
    "--class",
    "wall_class",
    type=click.Choice(["auto", "case", "plain"]),
    default="auto",
    help="A case class such as IfcWallStandardCase, or plain IfcWall.  [default: auto]",
)
@options.elements
@options.join
@options.profile
@click.option(
    "--allow-loss", is_flag=True, help="Convert, or frame anew, though something is lost, and say what."
)
@click.option(
    "--allow-guess",
    is_flag=True,
    default=None,
    help="Convert where only a guess is missing, such as the side of the first layer, and say what.",
)
@click.option("--quantities", is_flag=True, help="Write each part's quantities into the model.")
@click.option(
    "--properties",
    is_flag=True,
    default=None,
    help="Give each part the properties and classifications of its wall and its layer.",
)
@click.option("--surface", is_flag=True, help="Give each elemented wall a Surface representation.")
@click.option(
    "--framing",
    metavar="PRESET|FILE",
    help=f"Frame a layer with studs: {', '.join(PRESETS)}, a TOML file, or none. Not a structural design.",
)
@click.option(
    "--frame-layer", metavar="auto|thickest|NAME|NUMBER", help="The layer to frame.  [default: auto]"
)
@click.option(
    "--format", type=click.Choice(["text", "json"]), default="text", help="Of the report.  [default: text]"
)
@options.dry_run
@options.overwrite
@options.unfolded
@options.config
@options.max_size
@options.encoding
def convert(
    file: str,
    to: Literal["elemented", "standard"],
    output: str | None,
    profile: Profile | None,
    framing: str | None,
    frame_layer: str | None,
    format: str,
    dry_run: bool,
    overwrite: bool,
    unfolded: bool,
    config: str | None,
    max_size: int,
    encoding: str | None,
    **choices: Any,
) -> int:
    """Turn layered elements into parts, or parts into layered elements."""
    from wallwright.reports.conversions import conversion_text  # late, so that a check starts sooner

    flags = options.Flags(config, profile, encoding=encoding)
    inputs = [flags.file_for(file), None if framing in PRESETS else framing]
    output = paths.model_target(output, file, inputs, dry_run=dry_run, overwrite=overwrite)
    settings = _framed(flags.settings_for([file])[0], to, framing, frame_layer)
    with paths.working_on(file, max_size, settings.encoding, "Converting") as (model, bar):
        kinds = choices["elements"] or settings.elements
        others = left_out(Survey(model, settings), kinds) if format == "text" else {}
        conversions = wallwright.convert(
            model,
            to,
            settings,
            framing=settings.framing,
            frame_layer=settings.frame_layer,
            dry_run=dry_run,
            progress=bar,
            **choices,
        )
        if output:
            bar.stage("Saving")
            model.save(output, overwrite)
    if format == "json":
        console.write_bytes(conversion_json(conversions))
    else:
        console.show(
            conversion_text(conversions, to, output, fold=not unfolded, kinds=kinds, left_out=others)
        )
    return console.FAULTS if any(each.status == "refused" for each in conversions) else console.DONE


def _framed(settings: Settings, to: str, framing: str | None, layer: str | None) -> Settings:
    if to == "standard" and framing not in (None, "none"):
        raise click.UsageError("--framing goes with --to elemented.")
    if to == "standard" or framing == "none":
        settings = replace(settings, framing=None, frame_layer="auto")
    elif framing is not None:
        settings = replace(settings, framing=framing_settings(framing))
    if layer not in (None, "auto") and settings.framing is None:
        raise click.UsageError("--frame-layer goes with --to elemented and --framing.")
    return settings if layer is None else replace(settings, frame_layer=layer)
