"""The kinds of element that have layers, and the IFC class of each."""

from collections.abc import Collection, Iterable, Mapping
from typing import Literal

from wallwright.errors import WallwrightError
from wallwright.wording import counted, hint, listed

Kind = Literal["walls", "slabs", "roofs", "coverings"]
CLASS_OF_KIND: dict[Kind, str] = {
    "walls": "IfcWall",
    "slabs": "IfcSlab",
    "roofs": "IfcRoof",
    "coverings": "IfcCovering",
}
KINDS = tuple(CLASS_OF_KIND)


def kinds_named(given: object) -> tuple[Kind, ...]:
    """Return the kinds that a list, or a text such as "walls,slabs" or "all", names. Each comes once."""
    words = given.replace(",", " ").split() if isinstance(given, str) else given
    if not isinstance(words, Collection) or isinstance(words, Mapping) or not words:
        raise WallwrightError(f'must be "all", or some of {listed(KINDS)}, not {given!r}')
    names = [str(word).strip().lower() for word in words]
    for name in names:
        if name not in (*KINDS, "all"):
            raise WallwrightError(f'"{name}" is no kind of element. {hint(name, [*KINDS, "all"])}')
    return tuple(kind for kind in KINDS if kind in names or "all" in names)


def noun_for(kinds: Iterable[Kind]) -> str:
    """Return the word for one element of these kinds, such as "slab", or "element" if they are several."""
    first, *others = set(kinds) or {"walls"}
    return "element" if others else first.removesuffix("s")


def on_left_out(counts: Mapping[Kind, int]) -> str:
    """Return the sentences that say how many layered elements of other kinds there are, if there are any."""
    if not counts:
        return ""
    total, each = sum(counts.values()), (counted(n, noun_for([kind])) for kind, n in counts.items())
    return (
        f"The model has {counted(total, 'other layered element')}: {listed(each)}. "
        f"--elements all includes {'it' if total == 1 else 'them'}."
    )


def nouns_for(kinds: Iterable[Kind]) -> str:
    """Return the kinds as alternatives in the singular, such as "wall or slab"."""
    return listed((noun_for([kind]) for kind in kinds), "or")
