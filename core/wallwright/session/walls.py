"""A wall as a view presents it: a summary, the lines of its layers, and its parts pulled apart."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wallwright.elements.layers import layer_set_in, layers_in, materials_in
from wallwright.elements.walls import Wall
from wallwright.geometry import curves
from wallwright.geometry.sides import Sides, sides_of
from wallwright.geometry.transforms import Array, Vector, transformed
from wallwright.ifc.entities import Entity, Unmeasurable, text
from wallwright.ifc.index import Index
from wallwright.ifc.solids import body_in
from wallwright.session.elements import Element, element_of, name_of

# How far apart neighbouring layers are when fully exploded, in metres.
_GAP = 0.8


@dataclass(frozen=True)
class Summary:
    element: Element
    case: str
    type_name: str | None
    has_parts: bool
    # Its layers with their thickness, or its parts with their number.
    rows: list[tuple[str, str]]
    # Where the layers and the body lie, if they disagree.
    mismatch: tuple[str, str] | None


class Guides(NamedTuple):
    """Line segments in the world, each as two points. The axis has an arrowhead."""

    axis: Array
    layers: Array


def summary_of(index: Index, step_id: int) -> Summary:
    entity = index.ifc.by_id(step_id)
    wall, wall_type = Wall(index, entity), index.type_of(entity)
    if parts := index.leaves_of(entity):
        case, rows = "Elemented case", _part_rows(index, parts)
    else:
        case = "Standard case" if wall.usage else "No parts, no layer set usage"
        rows = _material_rows(index, entity)
    mismatch = None
    with suppress(Unmeasurable):
        if wall.fit.verdict != "fits":
            mismatch = index.units.show_span(*wall.fit.layers), index.units.show_span(*wall.fit.body)
    return Summary(
        element_of(index, entity),
        case,
        name_of(wall_type) if wall_type else None,
        bool(parts),
        rows,
        mismatch,
    )


def _material_rows(index: Index, entity: Entity) -> list[tuple[str, str]]:
    material = index.usage_of(entity) or index.material_of(entity)
    try:
        layers = layers_in(index, layer_set_in(material))
    except Unmeasurable:
        return [(name_of(each), "") for each in materials_in(material)]
    return [(layer.title, index.units.show(layer.thickness)) for layer in layers]


def _part_rows(index: Index, parts: list[Entity]) -> list[tuple[str, str]]:
    """Parts are counted by what they are made of, since a frame has hundreds."""

    def title(part: Entity) -> str:
        materials = materials_in(index.material_of(part))
        return ", ".join(map(name_of, materials)) or text(part, "Name") or part.is_a()

    return [(name, f"× {count}") for name, count in Counter(map(title, parts)).items()]


def guides_of(index: Index, step_id: int) -> Guides:
    """The axis at the wall's foot, and its layers as declared, at its foot and top. Empty where unknown."""
    wall = Wall(index, index.ifc.by_id(step_id))
    axis: list[tuple[Vector, Vector]] = []
    layers: list[tuple[Vector, Vector]] = []
    try:
        transform = wall.transform
        first, last, bottom, top = _extent(wall)
    except Unmeasurable:
        return Guides(np.empty((0, 2, 3)), np.empty((0, 2, 3)))

    def line(across: float, height: float, beyond: float = 0.0) -> list[tuple[Vector, Vector]]:
        points = curves.flattened(wall.axis.parallel(across, first, last + beyond), curves.COARSE)
        return list(pairwise((x, y, height) for x, y in points))

    def at(along: float, across: float, height: float) -> Vector:
        return *wall.axis.at(along, across), height

    axis += line(0.0, bottom, beyond=0.4)
    axis += [(at(last + 0.4, 0.0, bottom), at(last + 0.2, side, bottom)) for side in (-0.08, 0.08)]
    with suppress(Unmeasurable):
        faces = sorted({face for layer in wall.layers for face in (layer.low, layer.high)})
        for face in faces:
            layers += line(face, bottom) + line(face, top)
            layers += [(at(end, face, bottom), at(end, face, top)) for end in (first, last)]
        if faces:
            layers += [
                (at(e, faces[0], z), at(e, faces[-1], z)) for e in (first, last) for z in (bottom, top)
            ]
    return Guides(*(transformed(transform, np.array(each).reshape(-1, 2, 3)) for each in (axis, layers)))


def _extent(wall: Wall) -> tuple[float, float, float, float]:
    """From where to where it runs along its axis, and its lowest and highest level."""
    first, last, heights = 0.0, wall.axis.length, [0.0]
    with suppress(Unmeasurable):
        heights = [z for solid in wall.body for z in solid.base.points[:, 2].tolist()]
        if not last:
            first, last = wall.sides.first, wall.sides.last
    if last <= first:
        raise Unmeasurable("it has neither an Axis nor a Body")
    return first, last, min(heights), max(heights)


def explosion_of(index: Index, step_id: int) -> dict[int, Vector]:
    """How far each part moves in the world to set the layers apart. Parts of one layer move together."""
    wall = Wall(index, index.ifc.by_id(step_id))
    try:
        turn, axis = wall.transform[:3, :3], wall.axis
    except Unmeasurable:
        return {}
    parts: dict[int, Sides] = {}
    for part in index.leaves_of(wall.entity):
        with suppress(Unmeasurable):
            parts[part.id()] = sides_of(body_in(index, part, wall.entity), axis)
    bands = _bands(list(parts.values()))
    side = turn[:, :2] @ np.subtract(axis.at(axis.length / 2, 1.0), axis.at(axis.length / 2))
    ranks = {
        key: next(n for n, band in enumerate(bands) if _holds(band, part)) for key, part in parts.items()
    }
    # The first layer is mostly the outer one. It goes furthest, and the layer on the other side stays.
    still = len(bands) - 1 if 2 * next(iter(ranks.values()), 0) < len(bands) else 0
    return {key: tuple((side * _GAP * (rank - still)).tolist()) for key, rank in ranks.items()}


def _bands(parts: list[Sides]) -> list[Sides]:
    """The thickest part of each layer, from right to left."""
    bands: list[Sides] = []
    for part in sorted(parts, key=lambda sides: -sides.thickness):
        if not any(_holds(band, part) for band in bands):
            bands.append(part)
    return sorted(bands, key=lambda band: band.low + band.high)


def _holds(band: Sides, part: Sides) -> bool:
    return band.low <= (part.low + part.high) / 2 <= band.high
