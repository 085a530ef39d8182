"""A wall's layers, whatever tells them, and its body's share in each."""

import math
import re
from dataclasses import replace
from itertools import pairwise

from wallwright.elements.layers import (
    THINNEST,
    Layer,
    layer_set_in,
    layers_in,
    materials_in,
    span_of,
    stacked,
)
from wallwright.elements.walls import Span, Wall
from wallwright.geometry import volumes
from wallwright.geometry.axes import Arc
from wallwright.geometry.sides import sides_of
from wallwright.geometry.slices import sliced, survives
from wallwright.geometry.solids import Solid
from wallwright.ifc.entities import Entity, Unmeasurable, number, ref, referrers, refs, text
from wallwright.ifc.index import representation_of
from wallwright.ifc.solids import solids_of
from wallwright.ifc.styles import styles_of_item, styles_of_material, surface_styles_in

# Exporters put the corners of a reveal right on a layer boundary. On a curved wall they then touch the part
# along a line, and geometry kernels fail to subtract the opening. This is below any model's precision.
_OFF_TANGENT = 2e-6


class UnknownOrder(Unmeasurable):
    """The layers are known, and fit the body, but not on which side the first one lies."""

    def __init__(self, guess: list[Layer]) -> None:
        super().__init__(
            "it has no layer set usage, and nothing else tells on which side its first layer lies"
        )
        self.guess = guess


def layers_of(wall: Wall) -> list[Layer]:
    """From its usage, or else measured: a single material, an item for each layer, or a bare layer set.

    Those of a usage are as declared, and may not fit the body. Raises Unmeasurable.
    """
    if wall.usage:
        return wall.layers
    definition = wall.index.material_of(wall.entity)
    materials = materials_in(definition)
    if definition is None or not materials:
        raise Unmeasurable("it has no material")
    if layers := _layers_by_item(wall, definition, materials):
        return layers
    if layer_set := layer_set_in(definition):
        return _laid_into_body(wall, layers_in(wall.index, layer_set))
    if len(materials) == 1:
        return [Layer(materials[0], *wall.span)]
    if _has_thicknesses(definition):
        constituents = refs(definition, "MaterialConstituents")
        thickness = wall.span[1] - wall.span[0]
        return _laid_into_body(
            wall, [_layer_of(each, 0.0, each.Fraction * thickness) for each in constituents]
        )
    raise Unmeasurable("it has several materials, and nothing tells where each of them lies")


def slices_of(wall: Wall, layers: list[Layer]) -> list[list[Solid]]:
    """The body's share in each layer, gaps too, without the openings. Together they are the whole body."""
    if any(layer.solids for layer in layers):
        return [list(layer.solids) for layer in layers]
    thick = [n for n, layer in enumerate(layers) if layer.thickness >= THINNEST]
    if len(thick) == 1:
        return [list(wall.body) if n in thick else [] for n in range(len(layers))]
    held = sorted(layers_within(wall, layers), key=lambda n: layers[n].low)
    # The outer bands are left open, so that the slices fill the body to the last hair.
    shift = _OFF_TANGENT if isinstance(wall.axis, Arc) and wall.index.openings_of(wall.entity) else 0.0
    edges = [-math.inf, *(layers[n].low + shift for n in held[1:]), math.inf]
    bands = list(pairwise(edges))
    slices: list[list[Solid]] = [[] for _ in layers]
    try:
        for solid in wall.body:
            for n, pieces in zip(held, sliced(solid, wall.axis, bands), strict=True):
                slices[n] += pieces
    except volumes.NotClosed as error:
        raise Unmeasurable(str(error)) from None
    return slices


def layers_within(wall: Wall, layers: list[Layer]) -> list[int]:
    """The numbers of the layers that have a thickness, less those that lie beside the body."""
    margin = wall.index.tolerance.length
    low, high = wall.sides.low, wall.sides.high
    thick = [n for n, layer in enumerate(layers) if layer.thickness >= THINNEST]
    if max(low - span_of(layers)[0], span_of(layers)[1] - high) <= margin:
        return thick
    return [n for n in thick if layers[n].high > low + margin and layers[n].low < high - margin] or thick


def lacks_only_outer_layers(wall: Wall, layers: list[Layer], span: Span) -> bool:
    """Whether both faces of the body lie on boundaries of the layers."""
    boundaries = [edge for layer in layers for edge in (layer.low, layer.high)]
    return all(any(not wall.index.tolerance.exceeded_by(face - each) for each in boundaries) for face in span)


def remaining(solids: list[Solid], voids: list[Solid]) -> list[Solid]:
    """Those of which their cuts and the voids leave something. One that is not closed is taken to."""
    kept = []
    for solid in solids:
        try:
            if survives(solid, voids):
                kept.append(solid)
        except volumes.NotClosed:
            kept.append(solid)
    return kept


def _has_thicknesses(definition: Entity) -> bool:
    fractions = [number(each, "Fraction") for each in refs(definition, "MaterialConstituents")]
    return all(fractions) if fractions else layer_set_in(definition) is not None


def _layer_of(constituent: Entity, low: float, high: float) -> Layer:
    material = ref(constituent, "Material", "IfcMaterial")
    return Layer(material, low, high, text(constituent, "Name"), text(constituent, "Category"))


def _laid_into_body(wall: Wall, layers: list[Layer]) -> list[Layer]:
    low, high = wall.span
    total, show = sum(layer.thickness for layer in layers), wall.index.units.show
    if len(layers) == 1 and wall.index.tolerance.exceeded_by(total - (high - low)):
        return [replace(layers[0], low=low, high=high)]
    if wall.fit_of((low, low + total)).verdict != "fits":
        raise Unmeasurable(f"its layers add up to {show(total)}, but its body is {show(high - low)} thick")
    placed = stacked(layers, low, 1)
    if not all(_alike(a, b) for a, b in zip(layers, reversed(layers), strict=True)):
        raise UnknownOrder(placed)
    return placed


def _alike(a: Layer, b: Layer) -> bool:
    return a.material == b.material and abs(a.thickness - b.thickness) < THINNEST


def _layers_by_item(wall: Wall, definition: Entity, materials: list[Entity]) -> list[Layer]:
    """A Reference View wall has items for each layer, tied to their materials by name or by colour."""
    items = refs(representation_of(wall.entity, "Body"), "Items")
    if len(items) < 2 or definition.is_a("IfcMaterial"):
        return []
    members = refs(definition, "MaterialConstituents") or refs(layer_set_in(definition), "MaterialLayers")
    kinds = [_layer_of(member, 0.0, 0.0) for member in members] or [Layer(m, 0.0, 0.0) for m in materials]
    layers: list[Layer] = []
    for item, kind in zip(items, _kinds_of(wall, kinds, items), strict=True):
        if kind is None:
            return []
        solids = solids_of(wall.index, item)
        sides = sides_of(solids, wall.axis)
        _add(
            layers,
            replace(kind, low=sides.low, high=sides.high, solids=tuple(solids)),
            wall.index.tolerance.length,
        )
    # Exporters also paint every item of a body that is not split into layers in the colour of one.
    if len(layers) == 1 and len(materials) > 1 and _has_thicknesses(definition):
        return []
    layers.sort(key=lambda layer: layer.low)
    forward, backward = (
        sum(layer.material == kind.material for layer, kind in zip(order, kinds, strict=False))
        for order in (layers, layers[::-1])
    )
    return layers[::-1] if backward > forward else layers


def _kinds_of(wall: Wall, kinds: list[Layer], items: list[Entity]) -> list[Layer | None]:
    """Revit hands out aspects in the order of the layers even where its items are in another order.

    So colours that tell every item's material outrank them.
    """
    aspects = _aspect_names(wall)
    named = [_named(kinds, aspects.get(item.id())) for item in items]
    coloured = [_coloured(wall, kinds, item) for item in items]
    colours_tell = all(coloured) and len({kind.material_name for kind in coloured if kind}) > 1
    return [
        colour if not name or (colours_tell and colour and colour.material != name.material) else name
        for name, colour in zip(named, coloured, strict=True)
    ]


def _add(layers: list[Layer], new: Layer, margin: float) -> None:
    """An opening may have cut a layer into several items."""
    for n, old in enumerate(layers):
        if old.material == new.material and min(old.high, new.high) - max(old.low, new.low) > margin:
            low, high = min(old.low, new.low), max(old.high, new.high)
            layers[n] = replace(old, low=low, high=high, solids=old.solids + new.solids)
            return
    layers.append(new)


def _aspect_names(wall: Wall) -> dict[int, str | None]:
    shape = ref(wall.entity, "Representation")
    return {
        item.id(): text(aspect, "Name")
        for aspect in (referrers(wall.index.ifc, shape, "IfcShapeAspect") if shape else ())
        for representation in refs(aspect, "ShapeRepresentations")
        for item in refs(representation, "Items")
    }


def _named(kinds: list[Layer], name: str | None) -> Layer | None:
    if name is None:
        return None
    # Revit numbers a repeated name, on the constituents or on the aspects.
    names = name, re.sub(r" \(\d+\)$", "", name)
    return next((kind for each in names for kind in kinds if each in (kind.name, kind.material_name)), None)


def _coloured(wall: Wall, kinds: list[Layer], item: Entity) -> Layer | None:
    styles = surface_styles_in(styles_of_item(wall.index, item))
    if not styles:
        return None
    matches = {
        kind.material.id(): kind
        for kind in reversed(kinds)
        if kind.material and styles[0] in surface_styles_in(styles_of_material(wall.index, kind.material))
    }
    return next(iter(matches.values())) if len(matches) == 1 else _named(kinds, text(styles[0], "Name"))
