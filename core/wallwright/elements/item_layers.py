"""The layers of a Body that has items of its own for each, as in a Reference View file."""

import re
from dataclasses import replace

from wallwright.elements.layers import Layer, layer_entities_in, layer_of
from wallwright.elements.materials import Materials
from wallwright.elements.part_layers import layers_of_parts
from wallwright.elements.parts import Part
from wallwright.elements.representations import Representations
from wallwright.elements.stacking import Stacking
from wallwright.ifc.entities import Entity, is_a, refs, text
from wallwright.ifc.index import Index
from wallwright.ifc.solids import solids_of
from wallwright.ifc.styles import styles_of_item, styles_of_material, surface_styles_in


def layers_of_items(shapes: Representations, materials: Materials, stacking: Stacking) -> list[Layer]:
    """Return the layers that the Body's items make up, in the order of the material definition.

    An item is tied to its material by the name of a shape aspect, or by its colour. The list is empty unless
    there are several items, and each of them is tied to one.
    """
    index, items = shapes.index, shapes.body.items if shapes.body else ()
    if len(items) < 2 or is_a(materials.definition, "IfcMaterial"):
        return []
    members = refs(materials.definition, "MaterialConstituents") or layer_entities_in(materials.layer_set)
    kinds = list(map(layer_of, members)) or [Layer(each, 0.0, 0.0) for each in materials.distinct]
    found = _kinds_of(shapes, kinds, items)
    if not all(found):
        return []
    kind_of = {
        Part(kind.name, tuple(solids_of(index, item)), (kind.material,) if kind.material else ()): kind
        for item, kind in zip(items, filter(None, found), strict=True)
    }
    # Items of different materials stay apart even where they lie side by side, so that each is counted.
    by_material: dict[int, list[Part]] = {}
    for part in kind_of:
        by_material.setdefault(part.material.id() if part.material else 0, []).append(part)
    layers = []
    for parts in by_material.values():
        for layer in layers_of_parts(parts, stacking):
            own = tuple(part for part in parts if part in layer.parts)
            layers.append(replace(kind_of[own[0]], low=layer.low, high=layer.high, parts=own))
    layers.sort(key=lambda layer: layer.low)
    return max(layers, layers[::-1], key=lambda order: _agreement(order, kinds))


def _agreement(layers: list[Layer], kinds: list[Layer]) -> int:
    return sum(layer.material == kind.material for layer, kind in zip(layers, kinds, strict=False))


def _kinds_of(shapes: Representations, kinds: list[Layer], items: tuple[Entity, ...]) -> list[Layer | None]:
    """Return the kind of layer that each item is of, or None where nothing tells.

    Revit hands out aspects in the order of the layers even where its items are in another order. So colours
    that tell every item's material outrank them.
    """
    aspects = {item.id(): text(aspect, "Name") for aspect, shown in shapes.aspects for item in shown}
    named = [_named(kinds, aspects.get(item.id())) for item in items]
    coloured = [_coloured(shapes.index, kinds, item) for item in items]
    colours_tell = all(coloured) and len({kind.material_name for kind in coloured if kind}) > 1
    return [
        colour if not name or (colours_tell and colour and colour.material != name.material) else name
        for name, colour in zip(named, coloured, strict=True)
    ]


def _named(kinds: list[Layer], name: str | None) -> Layer | None:
    if name is None:
        return None
    # Revit numbers a repeated name, on the constituents or on the aspects.
    names = name, re.sub(r" \(\d+\)$", "", name)
    return next((kind for each in names for kind in kinds if each in (kind.name, kind.material_name)), None)


def _coloured(index: Index, kinds: list[Layer], item: Entity) -> Layer | None:
    styles = surface_styles_in(styles_of_item(index, item))
    if not styles:
        return None
    matches = {
        kind.material.id(): kind
        for kind in reversed(kinds)
        if kind.material and styles[0] in surface_styles_in(styles_of_material(index, kind.material))
    }
    return next(iter(matches.values())) if len(matches) == 1 else _named(kinds, text(styles[0], "Name"))
