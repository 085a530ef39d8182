"""The spaces that openings take out of an element."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from wallwright.geometry import volumes
from wallwright.geometry.slices import survives
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import Volume


@dataclass(frozen=True, eq=False)
class Void:
    """A void is one solid of an opening. Its volume is built only when something needs it."""

    solid: Solid

    @cached_property
    def volume(self) -> Volume:
        return volumes.volume_of(self.solid)


def space_of(voids: Iterable[Void]) -> Volume:
    """Return the space that the voids take together."""
    return volumes.joined(void.volume for void in voids)


def remaining(solids: Iterable[Solid], voids: Sequence[Void]) -> list[Solid]:
    """Return the solids that keep some volume after their cuts and the voids. An open mesh is always kept."""

    def remains(solid: Solid) -> bool:
        try:
            return survives(solid, [void.solid for void in voids])
        except volumes.NotClosed:
            return True

    return list(filter(remains, solids))
