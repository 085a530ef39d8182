"""Reads framing settings from a preset's name, or from TOML that changes a preset."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeAlias

from wallwright.errors import WallwrightError
from wallwright.settings.framing import DEFAULT_PRESET, PRESETS, FramingSettings, Lintel
from wallwright.text_files import read_text
from wallwright.wording import hint

Framing: TypeAlias = str | os.PathLike[str] | FramingSettings

VERSION = 1
_KEYS = ("version", "preset", *(field.name for field in fields(FramingSettings)))


def framing_settings(framing: Framing) -> FramingSettings:
    """Return the settings for a preset's name or a file's path. FramingSettings are returned unchanged."""
    if isinstance(framing, FramingSettings):
        return framing
    if isinstance(framing, str) and framing in PRESETS:
        return PRESETS[framing]
    path = Path(framing)
    if not path.suffix and not os.path.lexists(path):
        raise WallwrightError(
            f'"{framing}" is neither a framing preset nor a file. {hint(str(framing), PRESETS)}'
        )
    text = read_text(path)
    try:
        table = tomllib.loads(text)
        # The table may be headed as it is in wallwright.toml.
        if isinstance(table.get("framing"), dict):
            table = table.pop("framing") | table
        return from_table(table)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise WallwrightError(f"{path}: not valid TOML: {error}") from None
    except WallwrightError as error:
        raise WallwrightError(f"{path}: {error}") from None


def from_table(table: Mapping[str, Any]) -> FramingSettings:
    """Return the settings of the table's `preset`, changed by the table's other keys."""
    changes = dict(table)
    if (version := changes.pop("version", VERSION)) != VERSION:
        raise WallwrightError(f"version is {version!r}, but this release reads only version {VERSION}")
    _refuse_unknown(changes, _KEYS)
    preset = changes.pop("preset", DEFAULT_PRESET)
    if not isinstance(preset, str) or preset not in PRESETS:
        raise WallwrightError(f'preset "{preset}" does not exist. {hint(str(preset), PRESETS)}')
    changes = {key: tuple(given) if isinstance(given, list) else given for key, given in changes.items()}
    if isinstance(changes.get("lintels"), tuple):
        changes["lintels"] = tuple(map(_lintel, changes["lintels"]))
    return replace(PRESETS[preset], **changes)


def as_table(settings: FramingSettings) -> dict[str, Any]:
    """Return all the settings as plain data, which `from_table` reads."""
    return vars(settings) | {"lintels": [row._asdict() for row in settings.lintels]}


def _lintel(row: object) -> Lintel:
    if isinstance(row, dict):
        _refuse_unknown(row, Lintel._fields, " in lintels")
    if not isinstance(row, dict) or len(row) < len(Lintel._fields):
        raise WallwrightError("each of lintels must be like { span_mm = 1200, depth_mm = 145, jacks = 1 }")
    return Lintel(**row)


def _refuse_unknown(table: Mapping[str, Any], keys: tuple[str, ...], where: str = "") -> None:
    for key in table:
        if key not in keys:
            raise WallwrightError(f'unknown key "{key}"{where}. {hint(key, keys)}')
