"""How a Body looks, and what of that its slices cannot keep."""

from collections.abc import Iterator

from wallwright.conversion.to_layers.losses import listed, name_of
from wallwright.editing.shapes import aspects_of
from wallwright.elements.layers import materials_in
from wallwright.elements.walls import Wall
from wallwright.ifc.data import fingerprint, portable
from wallwright.ifc.entities import Entity, ref, referrers, refs
from wallwright.ifc.index import Index
from wallwright.ifc.styles import styles_of_item


def styles_of_body(index: Index, body: Entity) -> list[Entity]:
    """Those of the first item that has any."""
    return next((styles for _, styles in _styled_items(index, body) if styles), [])


def appearance_notes(wall: Wall, body: Entity, keeps_items: bool) -> Iterator[str]:
    ifc = wall.index.ifc
    # One that only names a material has passed that on to a part.
    materials = {name_of(each) for each in materials_in(wall.index.material_of(wall.entity))}
    if names := {name_of(each) for each in aspects_of(ifc, wall.entity.Representation, [body])} - materials:
        yield f"The shape aspects of its Body go: {listed(names)}."
    items = [] if keeps_items else list(_styled_items(wall.index, body))
    looks = {tuple(fingerprint(portable(s)) for s in styles) for _, styles in items if styles and items[1:]}
    meshes = [item for item, _ in items if item.is_a("IfcTessellatedItem")]
    if len(looks) > 1 or any(referrers(ifc, mesh, "IfcIndexedColourMap") for mesh in meshes):
        yield "The colours of single items or faces of its Body go."


def _styled_items(index: Index, body: Entity) -> Iterator[tuple[Entity, list[Entity]]]:
    """Through mappings, whose own styles serve only the items that have none."""
    pending: list[tuple[Entity, list[Entity]]] = [(item, []) for item in reversed(refs(body, "Items"))]
    seen = set()
    while pending:
        item, inherited = pending.pop()
        styles = styles_of_item(index, item) or inherited
        if not item.is_a("IfcMappedItem"):
            yield item, styles
        elif item.id() not in seen:
            seen.add(item.id())
            sources = refs(ref(ref(item, "MappingSource"), "MappedRepresentation"), "Items")
            pending += [(source, styles) for source in reversed(sources)]
