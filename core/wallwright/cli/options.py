"""The options that several commands share, and the settings that they make."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import click

from wallwright.cli import console
from wallwright.errors import WallwrightError
from wallwright.files import MAX_SIZE
from wallwright.files.code_pages import encoding_named
from wallwright.findings import SEVERITIES, Finding
from wallwright.kinds import KINDS, Kind, kinds_named
from wallwright.rules.catalogue import find_rule
from wallwright.settings import PROFILES, Profile, Settings
from wallwright.settings.reporting import CSV_STYLES, CsvStyle, UnitSystem
from wallwright.settings_file import find_settings, read_settings


def file_name(given: str) -> str:
    """Return the name as given, but refuse an empty one, which most likely comes from an unset variable."""
    if not given:
        raise ValueError("the name is empty.")
    return given


def _rule_ids(_context: object, _option: object, lists: Sequence[str]) -> tuple[str, ...] | None:
    words = (word for each in lists for word in each.replace(",", " ").split())
    return tuple(find_rule(word).id for word in words) if lists else None


def _encoding(_context: object, _option: object, given: str | None) -> str | None:
    return None if given is None else encoding_named(given)


def _kinds(_context: object, _option: object, lists: Sequence[str]) -> tuple[Kind, ...] | None:
    try:
        return kinds_named(",".join(lists)) if lists else None
    except WallwrightError as error:
        raise click.BadParameter(str(error)) from None


def _size(_context: object, _option: object, given: str | None) -> int:
    if given is None:
        return MAX_SIZE
    match = re.fullmatch(r"(\d{1,18}(?:\.\d+)?) *(?:([kmgt])(i?))?b?", given.strip().lower())
    if not match or not float(match[1]):
        raise click.BadParameter(f"{given!r} is not a size such as 500MB or 4GiB.")
    return int(float(match[1]) * (1024 if match[3] else 1000) ** " kmgt".index(match[2] or " "))


profile = click.option(
    "--profile", type=click.Choice(PROFILES), help="With strict, the standard is taken to the letter."
)
select = click.option(
    "--select", metavar="RULE,...", multiple=True, callback=_rule_ids, help="Run only these rules."
)
ignore = click.option(
    "--ignore", metavar="RULE,...", multiple=True, callback=_rule_ids, help="Skip these rules."
)
fail_on = click.option(
    "--fail-on",
    type=click.Choice([*SEVERITIES, "never"]),
    help="The lowest severity that gives exit status 1.  [default: error]",
)
csv_style = click.option(
    "--csv-style",
    type=click.Choice(CSV_STYLES),
    help="What parts the cells of CSV. With semicolon, numbers have decimal commas.  [default: comma]",
)
elements = click.option(
    "--elements",
    metavar="KIND,...",
    multiple=True,
    callback=_kinds,
    help=f"Some of {', '.join(KINDS)}, or all.  [default: walls]",
)
join = click.option(
    "--join/--no-join", default=None, help="Make the layers of walls meet at corners and tees."
)
config = click.option(
    "--config",
    metavar="FILE",
    type=file_name,
    help="Use these settings, not the wallwright.toml beside the model or in the working folder.",
)
max_size = click.option(
    "--max-size",
    metavar="SIZE",
    callback=_size,
    help=f"Refuse a larger model, packed or unpacked.  [default: {MAX_SIZE // 2**30}GiB]",
)
encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_encoding,
    help="The code page of the model's text, such as cp1251 or gbk.  [default: UTF-8, or else cp1252]",
)
unfolded = click.option("--all", "unfolded", is_flag=True, help="Show long lists in full.")
new_model = click.option(
    "-o", "--output", metavar="OUT", type=file_name, help="The .ifc or .ifczip file to write."
)
dry_run = click.option("--dry-run", is_flag=True, help="Say what would be done, and write nothing.")
overwrite = click.option("--overwrite", is_flag=True, help="Allow OUT to be the input file.")


@dataclass(frozen=True)
class Flags:
    """Flags holds the settings given on the command line. None leaves a setting to the settings file."""

    config: str | None = None
    profile: Profile | None = None
    select: tuple[str, ...] | None = None
    ignore: tuple[str, ...] | None = None
    fail_on: str | None = None
    units: UnitSystem | None = None
    csv_style: CsvStyle | None = None
    encoding: str | None = None
    elements: tuple[Kind, ...] | None = None
    join: bool | None = None

    def file_for(self, model: str) -> Path | None:
        """Return the path of the settings file that applies to a model, if there is one."""
        return find_settings(model) if self.config is None else Path(self.config)

    def settings_for(self, models: Iterable[str]) -> list[Settings]:
        """Return the settings for each model: those of its settings file, overridden by these flags."""
        read = cache(self._read)
        return [read(self.file_for(model)) for model in models]

    def _read(self, path: Path | None) -> Settings:
        settings = read_settings(path) if path else Settings()
        if path and self.config is None:
            console.notice(f"Using the settings in {path}.")
        given: dict[str, Any] = {k: v for k, v in vars(self).items() if k != "config" and v is not None}
        # A rule asked for by name runs, even if the file ignores it.
        given.setdefault("ignore", tuple(each for each in settings.ignore if each not in (self.select or ())))
        return replace(settings, **given)

    @property
    def words(self) -> list[str]:
        """Return the arguments to type again in order to get the same findings."""
        lists = {"select": self.select, "ignore": self.ignore}
        given = {"config": self.config, "profile": self.profile, "encoding": self.encoding}
        given |= {name: ",".join(ids) for name, ids in lists.items() if ids is not None}
        return [word for name, typed in given.items() if typed is not None for word in (f"--{name}", typed)]


def fails(findings: Iterable[Finding], settings: Settings) -> bool:
    """Return whether any finding is at least as severe as `settings.fail_on`."""
    failing = () if settings.fail_on == "never" else SEVERITIES[: SEVERITIES.index(settings.fail_on) + 1]
    return any(finding.severity in failing for finding in findings)
