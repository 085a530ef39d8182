"""Measuring every wall of a model, by its layers or by its parts."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wallwright.elements.layering import UnknownOrder, lacks_only_outer_layers, layers_of, slices_of
from wallwright.elements.layers import THINNEST, Layer, is_air, materials_in
from wallwright.elements.walls import Wall
from wallwright.files import Model, as_file
from wallwright.geometry.axes import Axis
from wallwright.geometry.envelope import likely_axis
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Entity, File, Unmeasurable, is_a, label, refs, text
from wallwright.ifc.index import Index, representation_of
from wallwright.ifc.solids import body_in, opening_solids
from wallwright.progress import Progress, tracked
from wallwright.quantities.amounts import Void, amounts_of, blank_of, blanks_of_member, thickness_of
from wallwright.quantities.lumber import Blank, cut_list, likely_preset, sheet_list, stock_list
from wallwright.quantities.results import Item, Remark, Takeoff, Unmeasured
from wallwright.settings.framing_file import Framing, framing_settings

# These may be among a wall's parts, but are none of its substance. An inner wall is measured by itself.
_NO_PARTS = ("IfcWall", "IfcDoor", "IfcWindow", "IfcFeatureElement")


class _Piece(NamedTuple):
    """A layer or a part, in the wall's frame."""

    name: str | None
    material: str | None
    solids: list[Solid]
    voids: list[Void]
    part: Entity | None = None


@dataclass
class _Found:
    items: list[Item] = field(default_factory=list)
    members: list[Blank] = field(default_factory=list)
    sheets: list[Blank] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def takeoff(
    model: Model | File, *, framing: Framing | None = None, progress: Progress | None = None
) -> Takeoff:
    """The area and volume of each layer or part of each wall, and for frames what to cut and to buy.

    `framing` tells the sizes of stock and sheets. Without it they are metric, or US for two-by lumber.
    """
    settings = None if framing is None else framing_settings(framing)
    index, whole = Index(as_file(model)), _Found()
    unmeasured, remarks = [], []
    for entity in tracked(index.walls, progress):
        identity = text(entity, "GlobalId"), entity.id(), text(entity, "Name")
        try:
            found = _measured(Wall(index, entity))
        except Exception as error:  # one wall must never stop the others
            is_foreseen = isinstance(error, Unmeasurable | NotClosed)
            reason = str(error) if is_foreseen else f"measuring it failed: {type(error).__name__}: {error}"
            unmeasured.append(Unmeasured(*identity, f"{reason[:1].upper()}{reason[1:]}."))
            continue
        whole.items += found.items
        whole.members += found.members
        whole.sheets += found.sheets
        remarks += [Remark(*identity, note) for note in found.notes]
    settings, cuts = settings or likely_preset(whole.members), cut_list(whole.members)
    stock, sheets = stock_list(cuts, settings), sheet_list(whole.sheets, settings)
    return Takeoff(tuple(whole.items), tuple(unmeasured), cuts, stock, sheets, tuple(remarks))


def _measured(wall: Wall) -> _Found:
    index, entity, found = wall.index, wall.entity, _Found()
    pieces = _pieces(wall, found.notes)
    place = (
        text(entity, "GlobalId"),
        entity.id(),
        text(entity, "Name"),
        text(index.type_of(entity), "Name"),
        text(index.storey_of(entity), "Name"),
    )
    axis = _axis(wall, pieces)
    for name, material, solids, voids, part in pieces:
        amounts = amounts_of(solids, voids, thickness_of(solids, axis, index.tolerance))
        if amounts.gross_volume <= 0:
            continue
        found.items.append(Item(*place, name, material, amounts, text(part, "GlobalId")))
        names = text(part, "ObjectType") or name, text(part, "Tag")
        if is_a(part, "IfcPlate"):
            found.sheets.append(Blank(material, blank_of(solids), *names))
        elif is_a(part, "IfcMember", "IfcBeam", "IfcColumn"):
            found.members += [Blank(material, sides, *names) for sides in blanks_of_member(solids)]
    if pieces and not found.items:
        raise Unmeasurable("its body has no volume")
    return found


def _axis(wall: Wall, pieces: list[_Piece]) -> Axis:
    if wall.axis_path or not pieces:
        return wall.axis
    # Studs are thinnest along the wall, so a frame is taken as a whole.
    is_frame = any(is_a(piece.part, "IfcMember") for piece in pieces)
    shapes = [piece.solids for piece in pieces]
    return likely_axis([[solid for shape in shapes for solid in shape]] if is_frame else shapes)


def _pieces(wall: Wall, notes: list[str]) -> list[_Piece]:
    """None for a wall that only groups others."""
    index, voids = wall.index, _Voids(wall)
    leaves = list(_leaves(index, wall.entity))
    bodiless = [leaf for leaf in leaves if not _has_body(leaf)]
    if len(bodiless) < len(leaves) and not (bodiless and _has_body(wall.entity)):
        notes += [f"Its part {label(leaf)} has no Body, and is not counted." for leaf in bodiless]
        parts = [_part(wall, leaf, voids) for leaf in leaves if _has_body(leaf)]
        return [part for part in parts if not is_air(part.material)] or parts
    if any(part.is_a("IfcWall") and _has_body(part) for part in index.descendants_of(wall.entity)):
        return []
    return _layers(wall, voids.cutting(wall.entity), notes)


def _leaves(index: Index, wall: Entity) -> Iterator[Entity]:
    seen, pending = {wall.id()}, index.parts_of(wall)[::-1]
    while pending:
        part = pending.pop()
        if part.id() not in seen and not is_a(part, *_NO_PARTS):
            seen.add(part.id())
            inner = index.parts_of(part)
            if inner and (not _has_body(part) or any(map(_has_body, index.descendants_of(part)))):
                pending += inner[::-1]
            else:
                yield part


def _has_body(element: Entity) -> bool:
    return bool(refs(representation_of(element, "Body"), "Items"))


class _Voids:
    """What cuts each element of a wall: its own openings, and those of its wholes."""

    def __init__(self, wall: Wall) -> None:
        self._wall = wall
        self._own: dict[int, list[Void]] = {}

    def cutting(self, element: Entity) -> list[Void]:
        index, trail = self._wall.index, {}
        current: Entity | None = element
        while current and current.id() not in trail:
            if current.id() not in self._own:
                shapes = (
                    opening_solids(index, each, self._wall.entity) for each in index.openings_of(current)
                )
                self._own[current.id()] = [Void(solid) for solids in shapes for solid in solids]
            trail[current.id()] = self._own[current.id()]
            current = index.whole_of(current)
        return [void for voids in trail.values() for void in voids]


def _part(wall: Wall, part: Entity, voids: _Voids) -> _Piece:
    try:
        solids = body_in(wall.index, part, wall.entity)
    except Unmeasurable as error:
        raise Unmeasurable(f"of its part {label(part)}, {error}") from None
    return _Piece(text(part, "Name"), _material_name(wall.index, part), solids, voids.cutting(part), part)


def _material_name(index: Index, element: Entity) -> str | None:
    names = [text(material, "Name") for material in materials_in(index.material_of(element))]
    return " + ".join(filter(None, names)) or None


def _layers(wall: Wall, voids: list[Void], notes: list[str]) -> list[_Piece]:
    """A body that cannot be divided is counted whole."""
    body = wall.body
    try:
        layers = _placed_layers(wall, notes)
    except Unmeasurable as error:
        notes.append(f"It is counted whole, not by layers: {error}.")
        return [_Piece(None, _material_name(wall.index, wall.entity), body, voids)]
    pieces = [
        _Piece(layer.title, layer.material_name, solids, voids)
        for layer, solids in zip(layers, slices_of(wall, layers), strict=True)
        if solids and not layer.is_gap
    ]
    if not pieces:
        raise Unmeasurable("all of its layers are air or membranes")
    return pieces


def _placed_layers(wall: Wall, notes: list[str]) -> list[Layer]:
    try:
        layers = layers_of(wall)
    except UnknownOrder as error:
        notes.append("The order of its layers is a guess, which matters only where it is mitred or clipped.")
        return error.guess
    if all(layer.material is None for layer in layers):
        raise Unmeasurable("it has no material")
    if not wall.usage or sum(layer.thickness >= THINNEST for layer in layers) == 1:
        return layers
    fit = wall.fit
    if text(wall.usage, "LayerSetDirection") != "AXIS2":
        raise Unmeasurable("they are not stacked across it (wrong-layer-direction)")
    if fit.verdict == "layer-offset-mismatch":
        notes.append("Its layers lie beside its body (layer-offset-mismatch), and are measured as if in it.")
        shift = fit.body[0] - fit.layers[0]
        return [replace(layer, low=layer.low + shift, high=layer.high + shift) for layer in layers]
    if fit.verdict != "fits" and not (fit.taper == 0 and lacks_only_outer_layers(wall, layers, fit.body)):
        raise Unmeasurable(f"they do not fit its body ({fit.verdict})")
    return layers
