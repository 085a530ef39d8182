"""Hands plain statements to IfcOpenShell's parser."""

import inspect
import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import ifcopenshell

from wallwright.errors import WallwrightError
from wallwright.files import source
from wallwright.files.plain import Plain
from wallwright.ifc.entities import File, by_step_id

# New entities are not numbered above a step id as high as this, since too few ids would be left.
_OUT_OF_REACH = 2_000_000_000
HAS_LAZY_MODE = "lazy" in inspect.signature(ifcopenshell.open).parameters


def parse(plain: Plain, *, lazy: bool, keep: bool = False) -> File:
    """Return the model that `plain` describes.

    A large `plain` is emptied, as the parser needs its memory, unless it is to be kept.
    """
    copy = _on_disk(plain) if plain.size > source.IN_MEMORY else None
    try:
        if copy:
            if not keep:
                plain.clear()
            ifc = ifcopenshell.open(copy, **({"lazy": True} if lazy and HAS_LAZY_MODE else {}))
        else:
            ifc = ifcopenshell.file.from_string(plain.whole().decode("latin-1"))
    except (ifcopenshell.Error, RuntimeError) as error:
        raise WallwrightError(f"cannot be parsed: {error}") from error
    finally:
        _remove(copy)
    ifc.wallwright_cleanup = _Cleanup(ifc, copy)
    return ifc


def reserve(ifc: File, taken: Iterable[int]) -> None:
    """Have new entities get step ids above those `taken`."""
    highest = max((step_id for step_id in taken if step_id < _OUT_OF_REACH), default=0)
    if highest and not by_step_id(ifc, highest) and not by_step_id(ifc, highest + 1):
        ifc.remove(ifc.create_entity("IfcMaterial", id=highest + 1))


def _on_disk(plain: Plain) -> Path | None:
    """Write the text to a temporary file and return its path, or None if that fails.

    In lazy mode the parser goes on reading its file, so it gets one that nobody else will touch.
    """
    path = None
    try:
        handle, name = tempfile.mkstemp(".ifc", "wallwright-")
        path = Path(name)
        with os.fdopen(handle, "wb") as stream:
            stream.writelines(plain.pieces)
    except BaseException as error:
        _remove(path)
        if isinstance(error, OSError):
            return None
        raise
    return path


def _remove(path: Path | None) -> None:
    if path:
        with suppress(OSError):
            path.unlink()


class _Cleanup:
    """A _Cleanup removes the temporary copy when the model is freed.

    It is the file's last attribute to be set, so it is freed after the parser has closed the copy.
    """

    def __init__(self, ifc: File, copy: Path | None) -> None:
        self._copy, self._state = copy, vars(ifc).get("state")

    def __del__(self) -> None:
        # Windows does not remove a file that is open.
        _remove(self._copy)
        # IfcOpenShell 0.9 would hand the history and the transaction to the next file at the same address.
        if self._state:
            self._state[:] = [], [], None
