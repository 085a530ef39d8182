"""Writing a file whole or not at all."""

import os
from pathlib import Path

from wallwright.errors import WallwrightError


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    temporary = Path(f"{path}.tmp")
    try:
        temporary.write_bytes(content)
        temporary.replace(path)
    except OSError as error:
        raise WallwrightError(f"{path}: cannot be written: {error.strerror}") from error
