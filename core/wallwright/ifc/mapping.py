"""Mapped items, which show the items of another representation in another place."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wallwright.geometry.transforms import IDENTITY, Transform
from wallwright.ifc.entities import Entity, ref, refs
from wallwright.ifc.index import Index

_DEEPEST = 12


class Shown(NamedTuple):
    """An item, with the mapped items through which it is shown, the outermost first."""

    item: Entity
    through: tuple[Entity, ...] = ()

    def transform(self, index: Index) -> Transform:
        """Return the transform from the item's coordinates to those of the product that shows it."""
        transform = IDENTITY
        for mapped_item in self.through:
            transform = transform @ index.placements.mapping(mapped_item)
        return transform


def mapped_representation(item: Entity) -> Entity | None:
    """Return the representation that an IfcMappedItem shows, or None for any other item."""
    return ref(ref(item, "MappingSource"), "MappedRepresentation")


def opened(items: Sequence[Entity], through: tuple[Entity, ...] = ()) -> Iterator[Shown]:
    """Yield the items, with each mapped item replaced by those that it shows.

    A mapped item that shows nothing, or shows itself, is yielded as it is.
    """
    for item in items:
        sources = refs(mapped_representation(item), "Items")
        if sources and item not in through and len(through) < _DEEPEST:
            yield from opened(sources, (*through, item))
        else:
            yield Shown(item, through)
