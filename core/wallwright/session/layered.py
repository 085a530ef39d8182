"""A layered element as a view presents it: a summary, the lines of its layers, and its parts apart."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from wallwright.elements.element import Element, Wall, element_of
from wallwright.elements.layering import Verdict
from wallwright.elements.layers import layers_in, span_of
from wallwright.elements.materials import layer_set_in
from wallwright.elements.survey import Survey
from wallwright.geometry import curves
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import ORIGIN, Array, Vector, inverse, transform_at, transformed
from wallwright.geometry.volumes import NotClosed, union_of
from wallwright.ifc.entities import Unmeasurable
from wallwright.kinds import Kind
from wallwright.session.colours import Colour, colour_of
from wallwright.session.elements import Identity, identity_of, title_of

_Lines: TypeAlias = list[tuple[Vector, Vector]]

# How far apart neighbouring layers are when fully exploded, in metres.
_GAP = 0.8
_MISMATCHES = Verdict.BESIDE_BODY, Verdict.WRONG_THICKNESS, Verdict.LACKS_OUTER_LAYERS, Verdict.TAPERED


@dataclass(frozen=True)
class Summary:
    """A summary is what the sidebar says of one element."""

    element: Identity
    kind: Kind | None
    case: str
    type_name: str | None
    has_parts: bool
    # Its layers with their thickness, or its parts with their number.
    rows: list[tuple[str, str]]
    # Where the layers and the body lie, if they disagree.
    mismatch: tuple[str, str] | None
    # The colour that each of its materials has in a cut.
    colours: dict[str, Colour]


class Guides(NamedTuple):
    """Guides are line segments in the world, each as two points. The axis has an arrowhead."""

    axis: Array
    layers: Array


def summary_of(survey: Survey, step_id: int) -> Summary:
    element = element_of(survey, survey.ifc.by_id(step_id))
    if element.parts:
        case, rows = "Elemented case", _part_rows(element)
    else:
        case = "Standard case" if element.materials.usage else "No parts, no layer set usage"
        rows = _material_rows(element)
    mismatch = None
    with suppress(Unmeasurable):
        if element.usage and element.layering.verdict in _MISMATCHES:
            show = survey.units.show_span
            mismatch = show(*span_of(element.usage.layers)), show(*element.section.span)
    type_name = title_of(element.type.entity) if element.type else None
    materials = (each for part in element.leaves or [element] for each in part.materials.distinct)
    colours = {title_of(each): colour_of(survey, each) for each in materials}
    identity = identity_of(survey, element.entity)
    return Summary(identity, element.kind, case, type_name, bool(element.parts), rows, mismatch, colours)


def _material_rows(element: Element) -> list[tuple[str, str]]:
    survey, materials = element.survey, element.materials
    try:
        layers = layers_in(survey, layer_set_in(materials.usage) or materials.layer_set)
    except Unmeasurable:
        return [(title_of(each), "") for each in materials.distinct]
    return [(layer.title, survey.units.show(layer.thickness)) for layer in layers]


def _part_rows(whole: Element) -> list[tuple[str, str]]:
    """Count the parts by what they are made of, since a frame has hundreds."""

    def title(part: Element) -> str:
        return ", ".join(map(title_of, part.materials.distinct)) or part.name or part.entity.is_a()

    return [(name, f"× {count}") for name, count in Counter(map(title, whole.leaves)).items()]


def guides_of(survey: Survey, step_id: int) -> Guides:
    """Return an element's axis, and its layers where its usage puts them, as far as known."""
    element = element_of(survey, survey.ifc.by_id(step_id))
    with suppress(Unmeasurable, NotClosed):
        lines = _wall_lines(element) if isinstance(element, Wall) else _slab_lines(element)
        return Guides(*(transformed(element.placement, np.array(x).reshape(-1, 2, 3)) for x in lines))
    return Guides(np.empty((0, 2, 3)), np.empty((0, 2, 3)))


def _slab_lines(slab: Element) -> tuple[_Lines, _Lines]:
    """Return an arrow the way its layers are listed, and its outline at each of their faces."""
    if not slab.usage:
        return [], []
    frame = transform_at(z=slab.stacking.normal)
    frame[:3, 3] -= frame[:3, 2] * slab.stacking.distance(ORIGIN)
    rings = union_of(slab.body).transform(inverse(frame)[:3]).project().simplify(NOISE).to_polygons()
    if not rings:
        return [], []
    faces = sorted({face for layer in slab.usage.layers for face in (layer.low, layer.high)})
    edges = [edge for ring in rings for edge in pairwise([*ring.tolist(), ring[0].tolist()])]
    layers = [((*a, face), (*b, face)) for a, b in edges for face in faces]
    layers += [((*a, faces[0]), (*a, faces[-1])) for a, _ in edges]
    (x, y), sense = edges[0][0], slab.sense
    start, tip = (faces[0], faces[-1] + 0.4) if sense > 0 else (faces[-1], faces[0] - 0.4)
    arrow = [((x, y, start), (x, y, tip))]
    arrow += [((x, y, tip), (x + side, y, tip - 0.2 * sense)) for side in (-0.08, 0.08)]
    return transformed(frame, np.array(arrow)).tolist(), transformed(frame, np.array(layers)).tolist()


def _wall_lines(wall: Wall) -> tuple[_Lines, _Lines]:
    first, last, bottom, top = _extent(wall)

    def line(across: float, height: float, beyond: float = 0.0) -> _Lines:
        points = curves.flattened(wall.axis.parallel(across, first, last + beyond), curves.COARSE)
        return list(pairwise((x, y, height) for x, y in points))

    def at(along: float, across: float, height: float) -> Vector:
        return *wall.axis.at(along, across), height

    axis = line(0.0, bottom, beyond=0.4)
    axis += [(at(last + 0.4, 0.0, bottom), at(last + 0.2, side, bottom)) for side in (-0.08, 0.08)]
    layers: _Lines = []
    with suppress(Unmeasurable):
        if wall.usage:
            faces = sorted({face for layer in wall.usage.layers for face in (layer.low, layer.high)})
            for face in faces:
                layers += line(face, bottom) + line(face, top)
                layers += [(at(end, face, bottom), at(end, face, top)) for end in (first, last)]
            layers += [
                (at(e, faces[0], z), at(e, faces[-1], z)) for e in (first, last) for z in (bottom, top)
            ]
    return axis, layers


def _extent(wall: Wall) -> tuple[float, float, float, float]:
    """Return from where to where a wall runs along its axis, and its lowest and highest level."""
    first, last, heights = 0.0, wall.axis.length, [0.0]
    with suppress(Unmeasurable):
        heights = [z for solid in wall.body for z in solid.bounds[:, 2].tolist()]
        if not wall.stacking.is_drawn:
            first, last = wall.section.sides.first, wall.section.sides.last
    if last <= first:
        raise Unmeasurable("it has neither an Axis nor a Body")
    return first, last, min(heights), max(heights)


def explosion_of(survey: Survey, step_id: int) -> dict[int, Vector]:
    """Return how far each part moves in the world to set the layers apart. Those of a layer move together."""
    whole = element_of(survey, survey.ifc.by_id(step_id))
    try:
        layers, step = whole.part_layers, whole.placement[:3, :3] @ whole.stacking.normal * _GAP
    except (Unmeasurable, NotClosed):
        return {}
    ranks = {part: rank for rank, layer in enumerate(layers) for part in layer.parts}
    ranked = [(part.entity.id(), ranks[part]) for part in whole.solid_parts if part.entity and part in ranks]
    # The first part is mostly of the outer layer. That goes furthest, and the layer on the other side stays.
    still = len(layers) - 1 if ranked and 2 * ranked[0][1] < len(layers) else 0
    if whole.kind != "walls" and abs(step[2]) > 0.1 * _GAP:
        # A floor or a roof opens upward, where it is seen, and a ceiling downward.
        still = 0 if (step[2] > 0) == (whole.kind != "coverings") else len(layers) - 1
    return {part: tuple((step * (rank - still)).tolist()) for part, rank in ranked}
