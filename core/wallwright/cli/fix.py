"""The command `wallwright fix`."""

from typing import Any

import click

import wallwright
from wallwright.cli import console, options, paths
from wallwright.reports.text import fix_text


@click.command()
@click.argument("file", type=options.file_name)
@options.new_model
@click.option("--unsafe", is_flag=True, help="Also apply the fixes that may guess or lose data.")
@options.profile
@options.select
@options.ignore
@options.fail_on
@options.dry_run
@options.overwrite
@options.unfolded
@options.config
@options.max_size
@options.encoding
def fix(
    file: str,
    output: str | None,
    unsafe: bool,
    dry_run: bool,
    overwrite: bool,
    unfolded: bool,
    max_size: int,
    **given: Any,
) -> int:
    """Repair what can be repaired, and say what is left."""
    flags = options.Flags(**given)
    output = paths.model_target(output, file, [flags.file_for(file)], dry_run=dry_run, overwrite=overwrite)
    [settings] = flags.settings_for([file])
    with paths.working_on(file, max_size, settings.encoding, "Fixing") as (model, bar):
        # The library's dry run would copy the model. Here it is enough not to save the model.
        result = wallwright.fix(model, settings, unsafe=unsafe, progress=bar)
        if output:
            bar.stage("Saving")
            model.save(output, overwrite)
    console.show(fix_text(result, file, output, fold=not unfolded, flags=flags.words))
    return console.FAULTS if options.fails(result.remaining, settings) else console.DONE
