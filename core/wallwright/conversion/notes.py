"""Notes that both directions of conversion give."""

from collections.abc import Iterable

from wallwright.ifc.entities import Entity, text
from wallwright.wording import listed


def some_of(names: Iterable[str]) -> str:
    """List the first few of the distinct names in quotes, and count the rest."""
    return listed((f'"{name}"' for name in sorted(set(names))), most=4)


def unused_materials(materials: Iterable[Entity], used: Iterable[str | None]) -> list[str]:
    """Return a sentence that names the element's materials that no layer has, if there are any."""
    names = {text(material, "Name") for material in materials} - set(used)
    unused = [name for name in names if name]
    return [f"Materials that no layer has cannot be kept: {some_of(unused)}."] if unused else []
