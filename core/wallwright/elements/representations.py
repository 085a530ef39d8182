"""An element's representations, and the items that they hold."""

from dataclasses import dataclass
from functools import cached_property

from wallwright.geometry.solids import Solid
from wallwright.ifc import labels
from wallwright.ifc.data import are_equal
from wallwright.ifc.entities import Entity, is_a, ref, referrers, refs, text
from wallwright.ifc.index import Index
from wallwright.ifc.mapping import Shown, mapped_representation, opened
from wallwright.ifc.solids import solids_of, unlike_extrusion
from wallwright.ifc.styles import styles_of_item


@dataclass(frozen=True, eq=False)
class Representation:
    """A representation is one of an element's shapes, such as its Body or its Axis.

    `identifier` is spelt as the standard spells it, where it is a known one.
    """

    index: Index
    entity: Entity
    identifier: str | None
    items: tuple[Entity, ...]

    @property
    def context(self) -> Entity | None:
        return ref(self.entity, "ContextOfItems")

    @property
    def written_identifier(self) -> str | None:
        return text(self.entity, "RepresentationIdentifier")

    @property
    def written_type(self) -> str | None:
        return text(self.entity, "RepresentationType")

    @property
    def is_drawing(self) -> bool:
        """Tell whether it is meant for a plan or another drawing, and not for the 3D model."""
        context = self.context
        is_for_model = text(context, "TargetView") in (None, "MODEL_VIEW")
        return not (is_for_model and is_a(context, "IfcRepresentationContext"))

    @cached_property
    def sources(self) -> list["Representation"]:
        """List the representations that its mapped items show."""
        return [_read(self.index, each) for item in self.items if (each := mapped_representation(item))]

    @cached_property
    def shown(self) -> list[Shown]:
        """List its items, with mapped items opened."""
        return list(opened(self.items))

    @property
    def contents(self) -> list[Shown]:
        """List its items, with mapped items and geometric sets opened."""
        return [
            Shown(member, through)
            for item, through in self.shown
            for member in refs(item, "Elements") or [item]
        ]

    @property
    def solids(self) -> list[Solid]:
        """List the solids of its items. Raise Unmeasurable."""
        return [solid for item in self.items for solid in solids_of(self.index, item)]

    @property
    def other_than_extrusions(self) -> dict[int, str]:
        """Say what each item is that is no plain or clipped extrusion, by its place among the items."""
        return {n: kind for n, item in enumerate(self.items) if (kind := unlike_extrusion(item))}

    @cached_property
    def item_styles(self) -> list[list[Entity]]:
        """List the styles of each shown item. One that has none takes those of its mapped items."""
        return [
            next(filter(None, (styles_of_item(self.index, each) for each in (item, *through[::-1]))), [])
            for item, through in self.shown
        ]

    @property
    def styles(self) -> list[Entity]:
        """Give the styles of the first item that has any."""
        return next(filter(None, self.item_styles), [])

    @cached_property
    def has_one_look(self) -> bool:
        """Tell whether all of its items have equal styles, or none has any."""
        first, *others = self.item_styles or [[]]
        return all(
            len(first) == len(own)
            and all(are_equal(self.index, a, b) for a, b in zip(first, own, strict=True))
            for own in others
        )

    @property
    def common_styles(self) -> list[Entity]:
        """Give the styles that all of its items have."""
        return self.styles if self.has_one_look else []

    @property
    def has_coloured_faces(self) -> bool:
        meshes = (item for item, _ in self.shown if is_a(item, "IfcTessellatedItem"))
        return any(referrers(self.index.ifc, mesh, "IfcIndexedColourMap") for mesh in meshes)

    @property
    def cad_layer(self) -> Entity | None:
        """Give the IfcPresentationLayerAssignment that holds it, or else one of its items."""
        for each in (self.entity, *self.items):
            for assignment in referrers(self.index.ifc, each, "IfcPresentationLayerAssignment"):
                return assignment
        return None


@dataclass(frozen=True, eq=False)
class Representations:
    """These are all the representations of a product, in the order of the file. `shape` lists them."""

    index: Index
    shape: Entity | None
    all: tuple[Representation, ...]

    def named(self, identifier: str) -> list[Representation]:
        return [each for each in self.all if each.identifier == identifier]

    def main(self, identifier: str) -> Representation | None:
        """Return the one with this identifier. Of several, prefer one with items, then one for 3D."""
        found = self.named(identifier)
        if len(found) > 1:
            return min(found, key=lambda each: (not each.items, each.is_drawing))
        return found[0] if found else None

    @cached_property
    def body(self) -> Representation | None:
        """Give the Body. One that has no items counts as none."""
        body = self.main("Body")
        return body if body and body.items else None

    @property
    def unlabelled_items(self) -> list[Entity]:
        """List the items of the representations that have no known identifier, and so may be anything."""
        known = labels.identifiers(self.index.schema)
        return [item for each in self.all if each.identifier not in known for item in each.items]

    @property
    def is_shared(self) -> bool:
        """Tell whether another product has the very same shape."""
        return self.shape is not None and len(referrers(self.index.ifc, self.shape, "IfcProduct")) > 1

    @cached_property
    def aspects(self) -> list[tuple[Entity, list[Entity]]]:
        """List the shape aspects, each with the items that it shows."""
        aspects = referrers(self.index.ifc, self.shape, "IfcShapeAspect") if self.shape else []
        return [
            (aspect, [item for each in refs(aspect, "ShapeRepresentations") for item in refs(each, "Items")])
            for aspect in aspects
        ]

    def aspects_of(self, representation: Representation) -> list[Entity]:
        """Return the shape aspects that show an item of the representation."""
        own = {item.id() for item in representation.items}
        return [aspect for aspect, items in self.aspects if any(item.id() in own for item in items)]


def representations_of(index: Index, product: Entity) -> Representations:
    shape = ref(product, "Representation")
    listed = refs(shape, "Representations", "IfcRepresentation")
    return Representations(index, shape, tuple(_read(index, each) for each in listed))


def maps_of(index: Index, element_type: Entity) -> list[Representation]:
    """Return the representations that a type keeps for its occurrences to map."""
    mapped = (ref(each, "MappedRepresentation") for each in refs(element_type, "RepresentationMaps"))
    return [_read(index, each) for each in mapped if each]


def _read(index: Index, entity: Entity) -> Representation:
    written = text(entity, "RepresentationIdentifier")
    identifier = labels.spelling(written, labels.identifiers(index.schema)) or written
    return Representation(index, entity, identifier, tuple(refs(entity, "Items")))
