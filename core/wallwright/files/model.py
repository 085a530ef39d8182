"""A model, and the file that it came from."""

import os
from pathlib import Path
from typing import Literal, NamedTuple

import ifcopenshell

from wallwright.errors import WallwrightError
from wallwright.files.atomic import write_bytes

MAX_SIZE = 4 * 2**30


class Skipped(NamedTuple):
    step_id: int | None
    kind: Literal["unknown-class", "dangling-reference", "repeated-id", "malformed"]
    message: str


class Model:
    def __init__(self, ifc: ifcopenshell.file, path: Path) -> None:
        self.ifc, self.path = ifc, path
        self.notices: tuple[str, ...] = ()
        self.skipped: tuple[Skipped, ...] = ()

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        if not overwrite and Path(path).resolve() == self.path.resolve():
            raise WallwrightError(f"{path}: is the input, which is replaced only with overwrite")
        write_bytes(path, self.ifc.to_string().encode())


def open(path: str | os.PathLike[str], *, max_size: int = MAX_SIZE) -> Model:
    try:
        return Model(ifcopenshell.open(path), Path(path))
    except (OSError, ifcopenshell.Error, NotImplementedError) as error:
        raise WallwrightError(f"{path}: {error}") from error


def as_file(model: Model | ifcopenshell.file) -> ifcopenshell.file:
    return model.ifc if isinstance(model, Model) else model
