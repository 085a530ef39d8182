"""Hands plain statements to IfcOpenShell's parser."""

import inspect
from collections.abc import Iterable

import ifcopenshell

from wallwright.errors import WallwrightError
from wallwright.files.plain import Plain
from wallwright.ifc.entities import File, by_step_id

# New entities are not numbered above a step id as high as this, since too few ids would be left.
_OUT_OF_REACH = 2_000_000_000
HAS_LAZY_MODE = "lazy" in inspect.signature(ifcopenshell.open).parameters


def parse(plain: Plain, *, lazy: bool) -> File:
    """Return the model that a stored text describes."""
    try:
        if plain.path:
            ifc = ifcopenshell.open(plain.path, ".ifc", **({"lazy": True} if lazy and HAS_LAZY_MODE else {}))
        else:
            ifc = ifcopenshell.file.from_string(plain.read(0, plain.size).decode("latin-1"))
    except (ifcopenshell.Error, RuntimeError) as error:
        raise WallwrightError(f"cannot be parsed: {error}") from error
    ifc.wallwright_cleanup = _Cleanup(ifc, plain)
    return ifc


def reserve(ifc: File, taken: Iterable[int]) -> None:
    """Have new entities get step ids above those `taken`."""
    highest = max((step_id for step_id in taken if step_id < _OUT_OF_REACH), default=0)
    if highest and not by_step_id(ifc, highest) and not by_step_id(ifc, highest + 1):
        ifc.remove(ifc.create_entity("IfcMaterial", id=highest + 1))


class _Cleanup:
    """A _Cleanup removes the temporary copy when the model is freed.

    It is the file's last attribute to be set, so it is freed after the parser has closed the copy.
    """

    def __init__(self, ifc: File, plain: Plain) -> None:
        self._plain, self._state = plain, vars(ifc).get("state")

    def __del__(self) -> None:
        self._plain.remove()
        # IfcOpenShell 0.9 would hand the history and the transaction to the next file at the same address.
        if self._state:
            self._state[:] = [], [], None
