"""Reads a project's settings from wallwright.toml."""

import os
import tomllib
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any

from wallwright.errors import WallwrightError
from wallwright.files.code_pages import encoding_named
from wallwright.findings import SEVERITIES
from wallwright.kinds import kinds_named
from wallwright.rules.catalogue import find_rule
from wallwright.settings import PROFILES, Settings
from wallwright.settings.framing_file import from_table
from wallwright.settings.reporting import CSV_STYLES, UNIT_SYSTEMS, one_of
from wallwright.text_files import read_text
from wallwright.wording import hint

FILE_NAME = "wallwright.toml"
VERSION = 1


def find_settings(model_path: str | os.PathLike[str]) -> Path | None:
    """Return the path of wallwright.toml beside the model, or else in the working folder, or else None."""
    candidates = Path(model_path).parent / FILE_NAME, Path(FILE_NAME)
    return next(filter(os.path.lexists, candidates), None)


def settings_for(model_path: str | os.PathLike[str]) -> Settings:
    """Return the settings that apply to a model, which are the defaults if no file is found."""
    path = find_settings(model_path)
    return read_settings(path) if path else Settings()


def read_settings(path: str | os.PathLike[str]) -> Settings:
    """Return the settings in a TOML file. Raises WallwrightError, naming the file and what is wrong."""
    text = read_text(path)
    try:
        return _settings_in(tomllib.loads(text), Path(path).parent)
    except (RecursionError, ValueError) as error:
        raise WallwrightError(f"{path}: not valid TOML: {error}") from None
    except WallwrightError as error:
        raise WallwrightError(f"{path}: {error}") from None


def _settings_in(document: dict[str, Any], folder: Path) -> Settings:
    version = document.pop("version", VERSION)
    if type(version) is not int or version < VERSION:
        raise WallwrightError(f"version: must be {VERSION}")
    if version > VERSION:
        raise WallwrightError(f"version {version} needs a later wallwright; this one reads version {VERSION}")
    chosen: dict[str, Any] = {}
    for key, given in document.items():
        if key not in _READERS:
            raise WallwrightError(f'unknown key "{key}". {hint(key, [*_READERS, "version"])}')
        try:
            chosen[key] = _READERS[key](given)
        except WallwrightError as error:
            raise WallwrightError(f"{key}: {error}") from None
    if "framing" in chosen:
        chosen["framing"], chosen["frame_layer"] = chosen["framing"]
    if "baseline" in chosen:
        chosen["baseline"] = folder / chosen["baseline"]
    return Settings(**chosen)


def _choice(choices: Collection[str], given: object) -> str:
    if not isinstance(given, str) or given not in choices:
        raise WallwrightError(f'cannot be "{given}". {hint(str(given), choices)}')
    return given


def _strings(given: object, what: str) -> tuple[str, ...]:
    if not isinstance(given, list) or not all(isinstance(each, str) for each in given):
        raise WallwrightError(f'must be a list of {what}, such as ["...", "..."]')
    return tuple(each.strip() for each in given)


def _rule_ids(given: object) -> tuple[str, ...]:
    return tuple(find_rule(each).id for each in _strings(given, "rule ids"))


def _global_ids(given: object) -> tuple[str, ...]:
    global_ids = _strings(given, "GlobalIds")
    for each in global_ids:
        if len(each) != 22:
            raise WallwrightError(f'"{each}" is not a GlobalId, which has 22 characters')
    return global_ids


def _number(highest: float, given: object) -> float:
    if isinstance(given, bool) or not isinstance(given, int | float) or not 0 < given <= highest:
        raise WallwrightError(f"must be a number above 0 and up to {highest:g}, not {given!r}")
    return float(given)


def _flag(given: object) -> bool:
    if not isinstance(given, bool):
        raise WallwrightError(f"must be true or false, not {given!r}")
    return given


def _file_name(given: object) -> str:
    if not isinstance(given, str) or not given.strip() or not given.isprintable():
        raise WallwrightError(f"must be the name of a file, not {given!r}")
    return given


def _depth(given: object) -> int:
    if type(given) is not int or given < 1:
        raise WallwrightError(f"must be a whole number from 1, not {given!r}")
    return given


def _table(given: object) -> dict[str, Any]:
    if not isinstance(given, dict):
        raise WallwrightError("must be a table, headed by its name in square brackets")
    # In TOML a key belongs to the last heading above it, which is easy to miss.
    for key in given.keys() & _READERS.keys():
        raise WallwrightError(f'"{key}" belongs at the top of the file, above the first heading')
    return dict(given)


def _severities(given: object) -> dict[str, str]:
    severities = _table(given)
    for rule_id, severity in severities.items():
        find_rule(rule_id)
        try:
            _choice(SEVERITIES, severity)
        except WallwrightError as error:
            raise WallwrightError(f"{rule_id} {error}") from None
    return severities


def _priorities(given: object) -> dict[str, int]:
    priorities, seen = _table(given), dict[str, str]()
    for name, priority in priorities.items():
        if type(priority) is not int or not 0 <= priority <= 100:
            raise WallwrightError(f'"{name}" must be a whole number from 0 to 100, not {priority!r}')
        if (twin := seen.setdefault(name.strip().casefold(), name)) != name:
            raise WallwrightError(f'"{twin}" and "{name}" are the same name, as case does not count')
    return priorities


def _framing(given: object) -> tuple[object, object]:
    table = _table(given)
    layer = table.pop("layer", "auto")
    if not ((isinstance(layer, str) and layer.strip()) or (type(layer) is int and layer > 0)):
        raise WallwrightError(f'layer must be "auto", "thickest", a name or a number from 1, not {layer!r}')
    return from_table(table), layer


_READERS: dict[str, Callable[[object], object]] = {
    "profile": partial(_choice, PROFILES),
    "select": _rule_ids,
    "ignore": _rule_ids,
    "fail_on": partial(_choice, (*SEVERITIES, "never")),
    "tolerance_mm": partial(_number, 1000),
    "tolerance_degrees": partial(_number, 45),
    "max_nesting": _depth,
    "ignored_elements": _global_ids,
    "allow_guess": _flag,
    "air_materials": partial(_strings, what="names"),
    "solid_materials": partial(_strings, what="names"),
    "layerless_types": _flag,
    "baseline": _file_name,
    "properties": _flag,
    "units": partial(one_of, UNIT_SYSTEMS),
    "csv_style": partial(one_of, CSV_STYLES),
    "encoding": encoding_named,
    "elements": kinds_named,
    "join": _flag,
    "severities": _severities,
    "priorities": _priorities,
    "framing": _framing,
}
