"""The layers of a Body that has items of its own for each, as in a Reference View file."""

import re
from collections.abc import Sequence
from dataclasses import replace

from wallwright.elements.evidence import Evidence
from wallwright.elements.layers import THINNEST, Layer, Span, is_same_span, weighed
from wallwright.elements.part_layers import layers_of_parts
from wallwright.elements.parts import Part
from wallwright.elements.representations import Representations
from wallwright.elements.stacking import Stacking
from wallwright.geometry.solids import Solid
from wallwright.ifc.curves import regions_of_profile
from wallwright.ifc.entities import Entity, Unmeasurable, is_a, ref, text
from wallwright.ifc.index import Index
from wallwright.ifc.styles import styles_of_material, surface_styles_in


def layers_of_items(evidence: Evidence, stacking: Stacking, in_order: bool = False) -> list[Layer]:
    """Return the layers that the Body's items make up, in the order of the material definition.

    A solid is tied to its material by the profile that it fills. An item is tied by a shape aspect's name or
    by its colour, or with `in_order` by its place. The list is empty unless there are several, all tied.
    """
    kind_of = _by_profile(evidence, stacking) or _by_item(evidence, in_order)
    # Items of different materials stay apart even where they lie side by side, so that each is counted.
    by_material: dict[int, list[Part]] = {}
    for part in kind_of:
        by_material.setdefault(part.material.id() if part.material else 0, []).append(part)
    layers = []
    for parts in by_material.values():
        for layer in layers_of_parts(parts, stacking):
            own = tuple(part for part in parts if part in layer.parts)
            layers.append(replace(kind_of[own[0]], low=layer.low, high=layer.high, parts=own))
    layers = weighed(evidence.survey, sorted(layers, key=lambda layer: layer.low))
    return max(layers, layers[::-1], key=lambda order: _agreement(order, evidence.kinds))


def _agreement(layers: list[Layer], kinds: list[Layer]) -> int:
    return sum(layer.material == kind.material for layer, kind in zip(layers, kinds, strict=False))


def _share(kind: Layer, solids: Sequence[Solid], item: int) -> Part:
    return Part(kind.name, tuple(solids), (kind.material,) if kind.material else (), item=item)


def _by_item(evidence: Evidence, in_order: bool) -> dict[Part, Layer]:
    kinds, items = evidence.kinds, evidence.items
    if len(items) < 2 or not all(items) or is_a(evidence.materials.definition, "IfcMaterial"):
        return {}
    found: list[Layer | None] = list(kinds) if in_order else _kinds_of(evidence.shapes, kinds)
    if len(found) != len(items) or not all(found):
        return {}
    return {_share(kind, items[n], n): kind for n, kind in enumerate(filter(None, found))}


def _by_profile(evidence: Evidence, stacking: Stacking) -> dict[Part, Layer]:
    """Tie each solid to the material profile that it fills from face to face, or else tie none.

    Archicad draws the components of a complex wall in plan, and extrudes them together as one item.
    """
    solids = [(n, solid) for n, item in enumerate(evidence.items) for solid in item]
    if len(solids) < 2 or not is_a(evidence.materials.definition, "IfcMaterialProfileSet"):
        return {}
    try:
        bands = [(kind, _span_of_profile(evidence.survey, kind, stacking)) for kind in evidence.kinds]
    except Unmeasurable:
        return {}
    kind_of = {}
    for n, solid in solids:
        span = stacking.span([solid])
        filled = [kind for kind, band in bands if is_same_span(span, band, THINNEST)]
        if len({kind.material_name for kind in filled}) != 1:
            return {}
        kind_of[_share(filled[0], [solid], n)] = filled[0]
    return kind_of


def _span_of_profile(index: Index, kind: Layer, stacking: Stacking) -> Span:
    regions = regions_of_profile(index, ref(kind.entity, "Profile"))
    distances = [stacking.distance((*edge.start, 0.0)) for region in regions for edge in region.outer]
    return min(distances, default=0.0), max(distances, default=0.0)


def _kinds_of(shapes: Representations, kinds: list[Layer]) -> list[Layer | None]:
    """Return the kind of layer that each item is of, or None where nothing tells.

    Revit hands out aspects in the order of the layers even where its items are in another order. So colours
    that tell every item's material outrank them.
    """
    aspects = {item.id(): text(aspect, "Name") for aspect, shown in shapes.aspects for item in shown}
    shown, styles = (shapes.body.shown, shapes.body.item_styles) if shapes.body else ([], [])
    names = (
        next(filter(None, (aspects.get(e.id()) for e in (item, *through))), None) for item, through in shown
    )
    named = [_named(kinds, name) for name in names]
    coloured = [_coloured(shapes.index, kinds, surface_styles_in(own)) for own in styles]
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


def _coloured(index: Index, kinds: list[Layer], styles: list[Entity]) -> Layer | None:
    if not styles:
        return None
    matches = {
        kind.material.id(): kind
        for kind in reversed(kinds)
        if kind.material and styles[0] in surface_styles_in(styles_of_material(index, kind.material))
    }
    return next(iter(matches.values())) if len(matches) == 1 else _named(kinds, text(styles[0], "Name"))
