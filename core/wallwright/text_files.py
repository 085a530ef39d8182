"""Reads the small files that people edit, however their editor saved them."""

import codecs
import os
from pathlib import Path

from wallwright.errors import WallwrightError

_LARGEST = 64 * 2**20


def read_text(path: str | os.PathLike[str]) -> str:
    """Return the text of a file, with each line ending in a line feed alone.

    The file may be UTF-8, or UTF-16, with or without a byte order mark.
    """
    try:
        with Path(path).open("rb") as file:
            content = file.read(_LARGEST + 1)
    except OSError as error:
        raise WallwrightError(f"{path}: cannot be read: {error.strerror}") from None
    if len(content) > _LARGEST:
        raise WallwrightError(f"{path}: is too large to be a settings file or a baseline")
    encoding = _encoding_of(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise WallwrightError(f"{path}: line {line} is not {encoding}; save the file as UTF-8") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _encoding_of(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "UTF-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "UTF-16"
    # These files start with an ASCII character, so its zero byte gives UTF-16 away.
    return {0: "UTF-16-BE", 1: "UTF-16-LE"}.get(content[:2].find(0), "UTF-8")
